"""A design as plain records: its layer, its figures, and the tables that follow from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...algorithms.ground.pricing import crossings_of, ground_costs
from ...algorithms.model.export import Exports
from ...algorithms.model.network import Network
from ...messages import tr
from ...options import DesignOptions
from ..farm.farm import Farm
from .fields import FAILURE_FIELDS
from .ground_layers import crossing_layer, export_layer
from .ring_figures import ring_headline
from .trench_layer import trench_layer, trench_rows


class SiteRecord(NamedTuple):
    name: str  # empty without a site field
    farm: Farm
    network: Network
    cables: gpd.GeoDataFrame
    exports: Exports | None = None


@dataclass(frozen=True, eq=False, repr=False)
class DesignRecord:
    cables: gpd.GeoDataFrame  # one line for each turbine, in their order and CRS; then open links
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
        text += ring_headline(self.summary) + ground_headline(self.summary)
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
        """By cable type, thinnest first: count, length and cost. Then trenches, ground, export."""
        rank = {name: index for index, name in enumerate(self.sites[0].farm.ratings.cables.names)}
        cables = self.cables.sort_values("cable_type", key=lambda names: names.map(rank))
        groups = cables.groupby([*self._site_columns, "cable_type"], sort=False)
        table = groups.agg(
            count=("cost", "size"), length_m=("length_m", "sum"), cost=("cost", "sum")
        )
        table, more = table.reset_index(), []
        for site in self.sites:
            own = (site.name,) * len(self._site_columns)
            more += [(*own, *row) for row in _ground_rows(site)]
        if more:
            table = pd.concat([table, pd.DataFrame(more, columns=table.columns)])
        return table.sort_values(self._site_columns, kind="stable").reset_index(drop=True)

    @property
    def crossings(self) -> gpd.GeoDataFrame:
        """A point wherever a cable crosses a barrier, with its price."""
        return self._of_all_sites(crossing_layer(s.farm, s.network, s.exports) for s in self.sites)

    @property
    def export(self) -> gpd.GeoDataFrame:
        """A line from each substation to the grid. Empty without a grid point."""
        return self._of_all_sites(export_layer(site.farm, site.exports) for site in self.sites)

    @property
    def trenches(self) -> gpd.GeoDataFrame:
        """A line for each stretch of trench. Empty without a trench price."""
        return self._of_all_sites(trench_layer(site.farm, site.network) for site in self.sites)

    def _of_all_sites(self, layers: Iterable[gpd.GeoDataFrame]) -> gpd.GeoDataFrame:
        named = (
            layer.assign(**dict.fromkeys(self._site_columns, site.name))
            for site, layer in zip(self.sites, layers)
        )
        return pd.concat(named, ignore_index=True)

    @property
    def feeders(self) -> pd.DataFrame:
        """One row a feeder; its type, power and current are those at the substation."""
        cables = self.cables.sort_values("load")
        more = {"ring": ("ring", "last")} if self.options.topology == "ring" else {}
        more |= {name: (name, "sum") for name in FAILURE_FIELDS if name in cables}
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
            ground_cost=("ground_cost", "sum"),
            **more,
        )
        return table.reset_index()

    @property
    def clusters(self) -> gpd.GeoDataFrame:
        """The turbines, each with its substation and feeder."""
        cables = self.cables[self.cables["load"] > 0]
        fields = cables[[*self._site_columns, "from_id", "substation", "feeder"]]
        points = shapely.get_point(cables.geometry.to_numpy(), 0)
        return gpd.GeoDataFrame(
            fields.rename(columns={"from_id": "id"}), geometry=points, crs=self.cables.crs
        )

    def to_networkx(self) -> Any:
        """A DiGraph: nodes by id, and an edge with the layer's fields from each turbine on.

        The open link of a ring is an edge too. A substation that has the same id as a turbine is
        called "substation ID". With a site field, a node is a pair of site and id.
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


def ground_headline(summary: dict[str, Any]) -> str:
    """To follow another sentence. Empty on a flat sheet."""
    text = ""
    if "trench_length_m" in summary:
        text += " " + tr(
            "Of the total, {trench_length_m:,.0f} m of trench and their ground cost "
            "{ground_cost:,.0f}.",
            **summary,
        )
    elif summary.get("ground_cost"):
        text += " " + tr("Of the total, the ground costs {ground_cost:,.0f}.", **summary)
    if "export_cost" in summary:
        text += " " + tr("The export cable costs {export_cost:,.0f} more.", **summary)
    return text


def _ground_rows(site: SiteRecord) -> Iterator[tuple[Any, ...]]:
    """They count the cables or the stretches that pay, or the crossings."""
    ground, trenches = site.farm.problem.ground, site.network.trenches
    if trenches is not None:
        yield from trench_rows(trenches)
    if ground is not None:
        raster, zones, crossings = ground_costs(ground, *site.network.dug)
        if ground.prices.is_given:
            yield "ground: raster", np.count_nonzero(raster), np.nan, raster.sum()
        if len(ground.zones.price):
            yield "ground: zones", np.count_nonzero(zones), np.nan, zones.sum()
        if len(ground.barriers.price):
            count = len(crossings_of(ground.barriers, *site.network.dug).route)
            yield "ground: crossings", count, np.nan, crossings.sum()
    if (exports := site.exports) is not None:
        yield "export: cable", len(exports.cost), exports.length.sum(), exports.cost.sum()
        if paying := np.count_nonzero(exports.ground_cost):
            yield "export: ground", paying, np.nan, exports.ground_cost.sum()
