"""Judge and price a layout that was drawn by hand or by another tool."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ..algorithms.base.arrays import NONE
from ..algorithms.base.control import Control
from ..algorithms.base.parallel import Crew
from ..algorithms.model.export import Exports
from ..algorithms.model.network import Network
from ..algorithms.model.problem import Problem
from ..algorithms.model.totals import totals_of
from ..algorithms.validation import Fault, FaultKind, find_faults, not_allowed
from ..algorithms.validation.faults import link_name
from ..errors import InfeasibleError
from ..gis.farm.drawn_network import drawn_network
from ..gis.farm.drawn_roads import with_roads_as_drawn
from ..gis.farm.farm import Farm, read_farm
from ..gis.farm.tracing import Traced, lies_in_trenches, trace
from ..gis.reading.formats.opening import Source
from ..gis.reading.geometry.layers import read_shapes
from ..gis.reading.tables.kinds import Kind
from ..gis.results.fault_layer import fault_layer
from ..gis.results.ground_layers import crossing_layer, export_layer
from ..gis.results.load_flow import electrical_figures
from ..gis.results.records import ground_headline
from ..gis.results.ring_figures import (
    failure_fields,
    failure_figures,
    open_links,
    ring_figures,
    ring_headline,
    without_reserve,
)
from ..gis.results.trench_layer import trench_figures, trench_layer
from ..messages import listing, tr
from ..options import CheckOptions, DesignOptions


@dataclass(frozen=True, eq=False)
class Verdict:
    faults: gpd.GeoDataFrame  # a point for each, with its kind and a message
    summary: dict[str, Any]
    crossings: gpd.GeoDataFrame | None = None  # of barriers, each with its price
    export: gpd.GeoDataFrame | None = None  # routed past the layout as it is drawn
    trenches: gpd.GeoDataFrame | None = None  # those that its lines share, within the tolerance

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
        text += ring_headline(self.summary) + ground_headline(self.summary)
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
    """Only the lines count, and the fields `cable_type` and `open` if there are such."""
    chosen, control = CheckOptions.from_keywords(options), control or Control()
    layer = read_shapes(layout, tr("Layout"), Kind.CABLE, chosen, control)
    farm = read_farm(turbines, substations, cables, chosen, control, [layer])
    lines, row = farm.projection.lines_in_metres(layer, control)
    traced = trace(lines, row, layer.table, farm.problem, chosen.tolerance)
    as_drawn, lines = with_roads_as_drawn(
        farm.problem, traced.lines, traced.is_exact, chosen.tolerance, control
    )
    network = drawn_network(layer.table, replace(traced, lines=lines), as_drawn, control)
    if chosen.trench_price is None and lies_in_trenches(layer.table, False):
        text = tr("it was designed with shared trenches. Give --trench-price to judge it so.")
        control.warn(layer.table.about(text))

    found = [*_loose_ends(traced), *find_faults(farm.problem, network)]
    faults = not_allowed(found, farm.problem.rules)
    summary = {
        **totals_of(farm.problem, network)._asdict(),
        **trench_figures(network),
        **_loops(farm.problem, network, control),
        **failure_figures(farm, network, control),
        **_outages(farm.problem, network),
        "crossings": sum(fault.kind is FaultKind.CROSSING for fault in found),
        "faults": len(faults),
        "faults_by_kind": Counter(fault.kind.value for fault in faults),
    }
    exports = _exports(farm, network, chosen.threads, control)
    if exports is not None:
        summary["export_cost"] = exports.total
    if (network.parent != NONE).all():
        summary |= electrical_figures(farm.ratings, network, control)
        if chosen.compare:
            summary |= _saving(farm, chosen, summary["total_cost"], control)
    return Verdict(
        fault_layer(farm, faults),
        {**summary, "warnings": list(control.warnings)},
        crossing_layer(farm, network, exports),
        export_layer(farm, exports),
        trench_layer(farm, network),
    )


def _loops(problem: Problem, network: Network, control: Control) -> dict[str, Any]:
    if not problem.rules.has_rings:
        return {}
    ends = network.ends[open_links(problem, network)]
    if len(ends):
        names = ", ".join(link_name(problem, pair) for pair in ends)
        control.info(tr("The loops are open at {names}.", names=names))
    if exposed := [problem.names[turbine] for turbine in without_reserve(problem, network)]:
        text = tr(
            "These turbines have no second way to a substation: {names}.", names=listing(exposed)
        )
        (control.warn if problem.rules.ring_rating == "full" else control.info)(text)
    return {
        **ring_figures(problem, network),
        "open_links": [[problem.names[node] for node in pair] for pair in ends],
        "turbines_without_reserve": len(exposed),
    }


def _outages(problem: Problem, network: Network) -> dict[str, Any]:
    """Of each cable, the worst first."""
    fields = failure_fields(problem, network)
    if not fields:
        return {}
    tail, head = np.array(problem.names, object)[network.ends.T]
    table = pd.DataFrame({"from_id": tail, "to_id": head, **fields})
    table = table.sort_values("yearly_outage_mwh", ascending=False, kind="stable")
    return {"outages": table.to_dict("records")}


def _exports(farm: Farm, network: Network, threads: int, control: Control) -> Exports | None:
    if farm.grid is None:
        return None
    from ..algorithms.routes.on_ground.export import Exporter  # it loads the compiled code

    exporter, crew = Exporter(farm.grid, farm.problem), Crew(control, threads)
    try:
        return exporter.past(farm.problem, network.ends, network.routes, crew)
    except InfeasibleError as error:
        control.warn(str(error))
        return None


def _loose_ends(traced: Traced) -> list[Fault]:
    text = tr("A line ends at no turbine or substation. Is the tolerance too small?")
    return [Fault(FaultKind.LOOSE_END, text, (x, y)) for x, y in traced.loose_ends.tolist()]


def _saving(farm: Farm, options: CheckOptions, cost: float, control: Control) -> dict[str, float]:
    from .design.one_farm import design_farm  # the solver loads only for this option

    try:
        best = design_farm(farm, options.converted(DesignOptions), control).total_cost
    except InfeasibleError as error:
        control.warn(str(error))
        return {}
    return {"auto_cost": best, "saving": 1 - best / cost}
