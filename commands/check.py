"""Judge and price a layout that was drawn by hand or by another tool."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import shapely

from ..algorithms import validation
from ..algorithms.base.arrays import NONE, Ints
from ..algorithms.base.control import Control
from ..algorithms.model.problem import Problem
from ..algorithms.validation import Fault, FaultKind
from ..errors import InfeasibleError
from ..gis.farm.farm import Farm, read_farm
from ..gis.farm.laid_cables import laid_types, thinnest_of
from ..gis.farm.tracing import Traced, trace
from ..gis.reading.formats.opening import Source
from ..gis.reading.geometry.layers import read_shapes
from ..gis.reading.tables.kinds import Kind
from ..gis.results.load_flow import electrical_figures
from ..messages import tr
from ..options import CheckOptions, DesignOptions


@dataclass(frozen=True, eq=False)
class Verdict:
    faults: gpd.GeoDataFrame  # a point for each, with its kind and a message
    summary: dict[str, Any]

    @property
    def valid(self) -> bool:
        return self.faults.empty

    @property
    def total_cost(self) -> float:
        return self.summary["total_cost"]

    def headline(self) -> str:
        text = tr(
            "Faults: {faults}; total cost {total_cost:,.0f}; {total_length_m:,.0f} m of cable; "
            "feeders: {feeders}.",
            **self.summary,
        )
        if "auto_cost" in self.summary:
            text += " " + tr(
                "auto costs {auto_cost:,.0f}, a saving of {saving:.2%}.", **self.summary
            )
        return text


def check(
    layout: Source,
    turbines: Source,
    substations: Source,
    cables: Source,
    *,
    control: Control | None = None,
    **options: Any,
) -> Verdict:
    """Only the lines count, and a field `cable_type` if there is one."""
    chosen, control = CheckOptions.from_keywords(options), control or Control()
    farm = read_farm(turbines, substations, cables, chosen, control)
    problem = farm.problem
    layer = read_shapes(layout, tr("Layout"), Kind.CABLE, chosen, control)
    traced = trace(layer, farm, chosen.tolerance, control)
    connected = np.flatnonzero(traced.parent != NONE)
    network = nx.DiGraph(zip(connected.tolist(), traced.parent[connected].tolist()))
    node_load = validation.loads_in(problem, network)
    load = np.zeros(len(traced.ends), np.int64)
    load[traced.cable_of[connected]] = np.array(node_load)[connected]
    cable = laid_types(layer.table, traced, load, problem, control)
    cable_by_turbine = np.r_[thinnest_of(traced, cable), 0][traced.cable_of]

    faults = [
        *validation.connection_faults(problem, network),
        *_drawing_faults(problem, traced),
        *validation.load_faults(problem, network, node_load, cable_by_turbine),
        *validation.topology_faults(problem, network),
        *(validation.route_faults(problem, traced.ends, traced.lines) if len(load) else ()),
    ]
    summary = _totals(problem, traced, load, cable)
    summary["crossings"] = sum(fault.kind is FaultKind.CROSSING for fault in faults)
    faults = [f for f in faults if not (chosen.allow_crossings and f.kind is FaultKind.CROSSING)]
    summary |= {"faults": len(faults), "faults_by_kind": Counter(f.kind.value for f in faults)}
    if len(connected) == problem.turbine_count:
        stretch, _, length = traced.pieces
        used = np.isin(stretch, traced.cable_of)
        pieces = traced.ends[stretch[used], 0], cable[used], length[used]
        summary |= electrical_figures(farm.ratings, traced.parent, *pieces, control)
    if chosen.compare and len(connected) == problem.turbine_count:
        summary |= _saving(farm, chosen, summary["total_cost"], control)
    return Verdict(_fault_layer(farm, faults), {**summary, "warnings": list(control.warnings)})


def _drawing_faults(problem: Problem, traced: Traced) -> Iterator[Fault]:
    for x, y in traced.loose_ends.tolist():
        text = tr("A line ends at no turbine or substation. Is the tolerance too small?")
        yield Fault(FaultKind.LOOSE_END, text, (x, y))
    groups = nx.utils.UnionFind()
    groups.union(*range(problem.turbine_count, problem.node_count))
    in_forest = np.isin(np.arange(len(traced.ends)), traced.cable_of)
    for stretch in np.argsort(~in_forest, kind="stable"):
        first, second = ends = traced.ends[stretch]
        if groups[first] == groups[second]:
            text = tr("The cable {cable} closes a loop.", cable=validation.link_name(problem, ends))
            yield validation.on_line(traced.lines[stretch], FaultKind.LOOP, text)
        groups.union(first, second)


def _totals(problem: Problem, traced: Traced, load: Ints, cable: Ints) -> dict[str, Any]:
    length, load = traced.pieces.length, load[traced.pieces.stretch]
    laid = [problem.cable_types[index] for index in cable]
    feeders = int((traced.ends >= problem.turbine_count).sum())
    costs = {
        "investment": float(length @ [cable_type.cost_per_m for cable_type in laid]),
        "bay_cost": feeders * problem.feeder_price,
        "loss_cost": float((length * load**2.0) @ [cable_type.loss_price for cable_type in laid]),
    }
    return {
        "total_cost": sum(costs.values()),
        **costs,
        "total_length_m": float(length.sum()),
        "feeders": feeders,
    }


def _saving(farm: Farm, options: CheckOptions, cost: float, control: Control) -> dict[str, float]:
    from .design.one_farm import design_farm

    try:
        best = design_farm(farm, options.converted(DesignOptions), control).total_cost
    except InfeasibleError as error:
        control.warn(str(error))
        return {}
    return {"auto_cost": best, "saving": 1 - best / cost}


def _fault_layer(farm: Farm, faults: list[Fault]) -> gpd.GeoDataFrame:
    positions = np.array([fault.position for fault in faults]).reshape(-1, 2)
    fields = pd.DataFrame(
        [(f.kind.value, f.text) for f in faults], columns=["kind", "message"], dtype=object
    )
    points = shapely.points(farm.projection.from_metres(positions))
    return gpd.GeoDataFrame(fields, geometry=points, crs=farm.projection.crs)
