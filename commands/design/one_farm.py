"""Solve a farm that has been read, and judge the result."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ...algorithms.base.control import Control
from ...algorithms.methods import METHODS
from ...algorithms.model.layout import OPTIMAL_GAP, Bound
from ...algorithms.solve import solve
from ...algorithms.validation import Fault, FaultKind
from ...algorithms.warmup import warm_up
from ...errors import WindcableError
from ...gis.farm.farm import Farm
from ...gis.reading.geometry.layers import Layer
from ...gis.results.cable_layer import cable_layer, totals_of
from ...gis.results.records import Site
from ...messages import listing, tr
from ...options import DesignOptions
from ...version import VERSION
from .result import Design
from .start import start_of


def design_farm(
    farm: Farm, options: DesignOptions, control: Control, start_layer: Layer | None = None
) -> Design:
    problem = farm.problem
    start = None if start_layer is None else start_of(start_layer, farm, options, control)
    warm_up(problem, options, control)
    solution = solve(problem, options, control, start)
    layer, faults = cable_layer(farm, solution.parent, solution.lines)
    counts = _judge(faults, options, control)
    totals = totals_of(farm, solution.parent, layer, control)
    summary = {
        **totals,
        "crossings": counts[FaultKind.CROSSING],
        "clearance_faults": counts[FaultKind.CLEARANCE],
        **_proof(solution.bound, totals["total_cost"], control),
        "solve_seconds": solution.seconds,
        "method": options.method,
        "effort": options.effort,
        "seed": options.seed,
        "version": VERSION,
        "warnings": list(control.warnings),
    }
    control.progress(1, tr("Done"))
    return Design(layer, summary, [Site("", farm, solution.parent, solution.lines, layer)], options)


def _judge(faults: list[Fault], options: DesignOptions, control: Control) -> Counter[FaultKind]:
    """Refuse a layout that is wrong, and warn of faults that the method does not steer by."""
    steers = METHODS[options.method].keeps_all_rules and not options.allow_crossings
    tolerated = () if steers else (FaultKind.CROSSING, FaultKind.CLEARANCE, FaultKind.SPACING)
    if fatal := [fault.text for fault in faults if fault.kind not in tolerated]:
        text = tr(
            "The layout failed windcable's own check, so it was not written. This is a bug; "
            "please report it. {faults}",
            faults=listing(fatal),
        )
        raise WindcableError(text)
    counts = Counter(fault.kind for fault in faults)
    if counts and not options.allow_crossings:
        text = tr(
            "Crossings in this layout: {crossings}; cables too near a node or another cable: "
            "{near}. The method {method} does not avoid them; auto does.",
            crossings=counts[FaultKind.CROSSING],
            near=counts[FaultKind.CLEARANCE] + counts[FaultKind.SPACING],
            method=options.method,
        )
        control.warn(text)
    return counts


def _proof(bound: Bound | None, cost: float, control: Control) -> dict[str, Any]:
    if bound is None:
        return {}
    if bound.value > cost * (1 + OPTIMAL_GAP):
        control.warn(tr("The bound came out above the cost and was dropped. Please report this."))
        return {}
    value = min(bound.value, cost)
    gap = (cost - value) / cost
    if gap <= OPTIMAL_GAP:
        control.info(tr("This layout is optimal: lower bound {bound:,.0f}, gap 0.", bound=value))
    else:
        text = tr(
            "Lower bound {bound:,.0f}, gap {gap:.2%}: no layout saves more.", bound=value, gap=gap
        )
        control.info(text)
    return {
        "lower_bound": value,
        "gap": gap,
        "optimal": gap <= OPTIMAL_GAP,
        "bound_source": bound.source,
    }
