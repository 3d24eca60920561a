"""What `design` returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import geopandas as gpd

from ..algorithms.arrays import Ints
from ..messages import tr
from .farm import Farm


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    cables: gpd.GeoDataFrame  # one line for each turbine, in the turbines' order and CRS
    summary: dict[str, Any]
    farm: Farm
    parent: Ints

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
        return tr(
            "Total cost {total_cost:,.0f}; {total_length_m:,.0f} m of cable; turbines: "
            "{turbines}; feeders: {feeders}; solved in {solve_seconds:.2f} s.",
            **self.summary,
        )

    def __repr__(self) -> str:
        return f"<Design: {self.headline()}>"

    def to_networkx(self) -> Any:
        """Nodes by id, and an edge with the layer's fields from each turbine to its parent.

        A substation that has the same id as a turbine is called "substation ID".
        """
        import networkx as nx

        problem = self.farm.problem
        keys = list(problem.names[: problem.turbine_count])
        taken = set(keys)
        keys += [f"substation {s}" if s in taken else s for s in problem.names[len(keys) :]]
        graph = nx.DiGraph(crs=self.cables.crs)
        for node, (x, y) in enumerate(self.farm.coordinates.tolist()):
            kind = "turbine" if node < problem.turbine_count else "substation"
            graph.add_node(keys[node], kind=kind, x=x, y=y)
        for turbine, fields in enumerate(self.cables.to_dict("records")):
            graph.add_edge(keys[turbine], keys[self.parent[turbine]], **fields)
        return graph
