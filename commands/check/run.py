"""The verdict on a drawn layout."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ...algorithms.base.arrays import NONE, Ints
from ...algorithms.base.control import Control
from ...algorithms.base.parallel import Crew
from ...algorithms.model.export import Exports
from ...algorithms.model.network import Network
from ...algorithms.model.problem import Problem
from ...algorithms.model.totals import totals_of
from ...algorithms.validation import Fault, FaultKind, find_faults, not_allowed
from ...algorithms.validation.faults import link_name
from ...errors import InfeasibleError
from ...gis.farm.farm import Farm
from ...gis.farm.tracing import Traced
from ...gis.reading.formats.opening import Source
from ...gis.results.fault_layer import fault_layer
from ...gis.results.ground_layers import crossing_layer, export_layer
from ...gis.results.load_flow import electrical_figures
from ...gis.results.records import check_headline
from ...gis.results.ring_figures import (
    failure_fields,
    failure_figures,
    open_links,
    ring_figures,
    without_reserve,
)
from ...gis.results.trench_layer import trench_figures, trench_layer
from ...messages import listing, tr
from ...options import CheckOptions, DesignOptions
from ..design.result import Design
from ..settings import farm_inputs, inputs_and_options
from .drawing import Drawing, read_drawing

MOST_REPORTED = 100  # faults


@dataclass(frozen=True, eq=False)
class Verdict:
    faults: gpd.GeoDataFrame  # a point for each, with its kind and a message
    summary: dict[str, Any]
    crossings: gpd.GeoDataFrame  # of barriers, each with its price
    export: gpd.GeoDataFrame  # routed past the layout as it is drawn
    trenches: gpd.GeoDataFrame  # those that its lines share, within the tolerance
    _drawing: Drawing = field(repr=False)
    _laid: tuple[Network, Ints, Exports | None] = field(repr=False)

    @property
    def valid(self) -> bool:
        return self.faults.empty

    @property
    def total_cost(self) -> float:
        return self.summary["total_cost"]

    @cached_property
    def priced(self) -> gpd.GeoDataFrame:
        """A full cable layer, with the best cable types unless `types` was "drawn"."""
        options = self._drawing.options
        if options.types:
            return self.as_design().cables
        again = replace(self._drawing, options=replace(options, types="best", compare=False))
        return _judged(again, Control.silent()).priced

    def as_design(self) -> Design:
        """The layout as it was judged, with its tables and documents."""
        return self._design

    @cached_property
    def _design(self) -> Design:
        warnings = [*self.faults["message"][:MOST_REPORTED], *self.summary["warnings"]]
        return self._drawing.as_design(*self._laid, {**self.summary, "warnings": warnings})

    def headline(self) -> str:
        return check_headline(self.summary)


def check(
    layout: Source,
    turbines: Source | None = None,
    substations: Source | None = None,
    cables: Source | None = None,
    *,
    control: Control | None = None,
    **options: Any,
) -> Verdict:
    """Only the lines count, and the fields `cable_type` and `open` if there are such."""
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(
        CheckOptions, {"layout": layout, **given, **options}, control
    )
    return _judged(read_drawing(inputs, chosen, control), control)


def _judged(drawing: Drawing, control: Control) -> Verdict:
    farm, chosen = drawing.farm, drawing.options
    network, rows = drawing.network(control)
    found = [*_loose_ends(drawing.traced), *find_faults(farm.problem, network)]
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
        drawing,
        (network, rows, exports),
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
    from ...algorithms.routes.on_ground.export import Exporter  # it loads the compiled code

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
    from ..design.one_farm import design_farm  # the solver loads only for this option

    try:
        best = design_farm(farm, options.converted(DesignOptions), control).total_cost
    except InfeasibleError as error:
        control.warn(str(error))
        return {}
    return {"auto_cost": best, "saving": 1 - best / cost}
