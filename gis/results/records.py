"""This module holds a finished layout, and derives its tables from it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...options import FarmOptions
from ...options.description import each_of
from .bill import further_rows
from .checksums import Checksums, sources_of
from .fields import FAILURE_FIELDS
from .ground_layers import crossing_layer, export_layer
from .headlines import check_headline, design_headline
from .quantities import drums_of, quantities_of
from .route_list import route_points_of
from .schedule import require_free_site_fields, schedule_of
from .schedule_sheets import SHEETS
from .sector_layer import sector_layer
from .site_record import SiteRecord
from .substation_layer import substation_layer
from .trench_layer import trench_layer


@dataclass(frozen=True, eq=False, repr=False)
class DesignRecord:
    """A `DesignRecord` is a layout with its summary, from which the documents are written.

    `cables` has one line for each turbine, in their order, and then the open links. `inputs` are
    the sources as they were given, and `checksums` describe them as they were read. `command` is
    "design", or "check" for a drawn layout.
    """

    cables: gpd.GeoDataFrame
    summary: dict[str, Any]
    sites: list[SiteRecord]
    options: FarmOptions
    inputs: dict[str, Any] = field(default_factory=dict)
    command: str = "design"
    checksums: Checksums = field(default_factory=dict)

    @property
    def sources(self) -> dict[str, tuple[Any, ...]]:
        """Return every layer, table and raster of the run, by its argument."""
        return sources_of(self.inputs, self.options)

    @property
    def types_in_use(self) -> list[str]:
        """Return the names of the cable types that are laid, with the thinnest first."""
        used = set(self.cables["cable_type"])
        return [name for name in self.sites[0].farm.ratings.cables.names if name in used]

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
        """Return the totals as a few sentences for the user."""
        return (check_headline if self.command == "check" else design_headline)(self.summary)

    def __repr__(self) -> str:
        return f"<Design: {self.headline()}>"

    @property
    def site_columns(self) -> list[str]:
        """Return the site field in a list, which is empty if there is none."""
        return list(each_of(getattr(self.options, "site_field", None) or None))

    @property
    def bill_of_materials(self) -> pd.DataFrame:
        """Return the count, length and cost of each cable type, with the thinnest first.

        Rows for the trenches, the ground, the joints, the substations and the export cables follow.
        """
        rank = {name: index for index, name in enumerate(self.sites[0].farm.ratings.cables.names)}
        cables = self.cables.sort_values("cable_type", key=lambda names: names.map(rank))
        groups = cables.groupby([*self.site_columns, "cable_type"], sort=False)
        table = groups.agg(
            count=("cost", "size"), length_m=("length_m", "sum"), cost=("cost", "sum")
        )
        table, more = table.reset_index(), []
        for site in self.sites:
            own = (site.name,) * len(self.site_columns)
            more += [(*own, *row) for row in further_rows(site)]
        if more:
            table = pd.concat([table, pd.DataFrame(more, columns=table.columns)])
        return table.sort_values(self.site_columns, kind="stable").reset_index(drop=True)

    @property
    def crossings(self) -> gpd.GeoDataFrame:
        """Return a point wherever a cable crosses a barrier, with its price and its angle."""
        return self._of_all_sites(crossing_layer(s.farm, s.network, s.exports) for s in self.sites)

    @property
    def export(self) -> gpd.GeoDataFrame:
        """Return a line from each substation to the grid. It is empty without a grid point."""
        return self._of_all_sites(export_layer(s.farm, s.network, s.exports) for s in self.sites)

    @property
    def trenches(self) -> gpd.GeoDataFrame:
        """Return a line for each stretch of trench. It is empty without a trench price."""
        return self._of_all_sites(trench_layer(site.farm, site.network) for site in self.sites)

    @property
    def sectors(self) -> gpd.GeoDataFrame:
        """Return a polygon for each closed sector. It is empty without any."""
        return self._of_all_sites(sector_layer(site.farm) for site in self.sites)

    @property
    def built_substations(self) -> gpd.GeoDataFrame:
        """Return a point for each substation that is built, with its load and its price."""
        return self._of_all_sites(substation_layer(site.farm, site.network) for site in self.sites)

    @property
    def schedule(self) -> pd.DataFrame:
        """Return a row for each cable, by feeder and from the substation outwards."""
        require_free_site_fields(self.site_columns)
        return self._of_all_sites(map(schedule_of, self.sites))

    @property
    def route_points(self) -> pd.DataFrame:
        """Return the straight pieces and the arcs of each cable of the schedule."""
        require_free_site_fields(self.site_columns)
        return self._of_all_sites(map(route_points_of, self.sites))

    @property
    def schedule_sheets(self) -> dict[str, pd.DataFrame]:
        """Return all tables of the schedule: cables, points, export, crossings and trenches."""
        more = {name: self._of_all_sites(map(sheet, self.sites)) for name, sheet in SHEETS.items()}
        return {"cables": self.schedule, "points": self.route_points, **more}

    @property
    def quantities(self) -> pd.DataFrame:
        """Return what a bidder must supply and lay, with empty columns for the bidder's prices."""
        return self._of_all_sites(map(quantities_of, self.sites))

    @property
    def drums(self) -> pd.DataFrame:
        """Return a row for each drum. It is empty without drum lengths in the cable table."""
        return self._of_all_sites(map(drums_of, self.sites))

    def _of_all_sites(self, layers: Iterable[pd.DataFrame]) -> pd.DataFrame:
        named = (
            layer.assign(**dict.fromkeys(self.site_columns, site.name))
            for site, layer in zip(self.sites, layers)
        )
        return pd.concat(named, ignore_index=True)

    @property
    def feeders(self) -> pd.DataFrame:
        """Return a row for each feeder. Its type, power and current are those at the substation."""
        cables = self.cables[self.cables["feeder"] > 0].sort_values("load")
        more = {"ring": ("ring", "last")} if self.options.topology == "ring" else {}
        more |= {name: (name, "sum") for name in FAILURE_FIELDS if name in self.sites[0].cables}
        table = cables.groupby([*self.site_columns, "feeder"]).agg(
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
        """Return the turbines, each with its substation and feeder."""
        cables = self.cables[self.cables["load"] > 0]
        fields = cables[[*self.site_columns, "from_id", "substation", "feeder"]]
        points = shapely.get_point(cables.geometry.to_numpy(), 0)
        return gpd.GeoDataFrame(
            fields.rename(columns={"from_id": "id"}), geometry=points, crs=self.cables.crs
        )

    def to_networkx(self) -> Any:
        """Return a DiGraph with the nodes by id, and an edge for each cable.

        An edge has the layer's fields, and leads from a turbine to its parent. The open link of a
        ring is an edge too. A substation that has the same id as a turbine is called "substation
        ID". With a site field, a node is a pair of site and id.
        """
        import networkx as nx

        graph = nx.DiGraph(crs=self.cables.crs)
        for site in self.sites:
            names, count = site.farm.problem.names, site.network.turbine_count
            taken = set(names[:count])
            ids = [*names[:count], *(f"substation {s}" if s in taken else s for s in names[count:])]
            keys = [(site.name, name) if self.site_columns else name for name in ids]
            kinds = np.where(np.arange(len(keys)) < count, "turbine", "substation").tolist()
            projection = site.farm.projection
            positions = projection.to_output(site.farm.coordinates).tolist()
            for key, kind, (x, y) in zip(keys, kinds, positions):
                graph.add_node(key, kind=kind, x=x, y=y)
            links = projection.as_output(site.cables).to_dict("records")
            for (first, second), fields in zip(site.network.ends, links):
                graph.add_edge(keys[first], keys[second], **fields)
        return graph
