"""A design as plain records: its layer, its figures, and the tables that follow from them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...algorithms.model.network import Network
from ...messages import tr
from ...options import DesignOptions
from ..farm.farm import Farm


class SiteRecord(NamedTuple):
    name: str  # empty without a site field
    farm: Farm
    network: Network
    cables: gpd.GeoDataFrame


@dataclass(frozen=True, eq=False, repr=False)
class DesignRecord:
    cables: gpd.GeoDataFrame  # one line for each turbine, in the turbines' order and CRS
    summary: dict[str, Any]
    sites: list[SiteRecord]
    options: DesignOptions
    inputs: dict[str, Any] = field(default_factory=dict)  # as they were given

    @property
    def total_cost(self) -> float:
        return self.summary["total_cost"]

    @property
    def total_length_m(self) -> float:
        return self.summary["total_length_m"]

    @property
    def warnings(self) -> list[str]:
        return self.summary["warnings"]

    def headline(self) -> str:
        text = tr(
            "Total cost {total_cost:,.0f}; {total_length_m:,.0f} m of cable; turbines: "
            "{turbines}; feeders: {feeders}; solved in {solve_seconds:.2f} s.",
            **self.summary,
        )
        if "changed_links" in self.summary:
            text += " " + tr("Changed links: {changed_links}.", **self.summary)
        return text

    def __repr__(self) -> str:
        return f"<Design: {self.headline()}>"

    @property
    def _site_columns(self) -> list[str]:
        return [self.options.site_field] if self.options.site_field else []

    @property
    def bill_of_materials(self) -> pd.DataFrame:
        """By cable type, thinnest first: count, length and cost."""
        rank = {name: index for index, name in enumerate(self.sites[0].farm.ratings.cables.names)}
        cables = self.cables.sort_values("cable_type", key=lambda names: names.map(rank))
        groups = cables.groupby([*self._site_columns, "cable_type"], sort=False)
        table = groups.agg(
            count=("cost", "size"), length_m=("length_m", "sum"), cost=("cost", "sum")
        )
        return table.reset_index().sort_values(self._site_columns, kind="stable", ignore_index=True)

    @property
    def feeders(self) -> pd.DataFrame:
        """One row a feeder; its type, power and current are those at the substation."""
        cables = self.cables.sort_values("load")
        table = cables.groupby([*self._site_columns, "feeder"]).agg(
            substation=("substation", "last"),
            first_id=("from_id", "last"),
            cable_type=("cable_type", "last"),
            turbines=("load", "last"),
            power_mw=("power_mw", "last"),
            current_a=("current_a", "last"),
            util_pct=("util_pct", "max"),
            length_m=("length_m", "sum"),
            cost=("cost", "sum"),
        )
        return table.reset_index()

    @property
    def clusters(self) -> gpd.GeoDataFrame:
        """The turbines, each with its substation and feeder."""
        fields = self.cables[[*self._site_columns, "from_id", "substation", "feeder"]]
        points = shapely.get_point(self.cables.geometry.to_numpy(), 0)
        return gpd.GeoDataFrame(
            fields.rename(columns={"from_id": "id"}), geometry=points, crs=self.cables.crs
        )

    def to_networkx(self) -> Any:
        """A DiGraph: nodes by id, and an edge with the layer's fields from each turbine on.

        A substation that has the same id as a turbine is called "substation ID". With a site
        field, a node is a pair of site and id.
        """
        import networkx as nx

        graph = nx.DiGraph(crs=self.cables.crs)
        for site in self.sites:
            names, count = site.farm.problem.names, site.network.turbine_count
            taken = set(names[:count])
            ids = [*names[:count], *(f"substation {s}" if s in taken else s for s in names[count:])]
            keys = [(site.name, name) if self.options.site_field else name for name in ids]
            kinds = np.where(np.arange(len(keys)) < count, "turbine", "substation").tolist()
            for key, kind, (x, y) in zip(keys, kinds, site.farm.coordinates.tolist()):
                graph.add_node(key, kind=kind, x=x, y=y)
            for (first, second), fields in zip(site.network.ends, site.cables.to_dict("records")):
                graph.add_edge(keys[first], keys[second], **fields)
        return graph
