"""This module reports a proof's bound and gap, in the summary and in the log."""

from __future__ import annotations

from typing import Any

from ...algorithms.base.control import Control
from ...algorithms.model.bound import OPTIMAL_GAP, is_within_gap
from ...algorithms.solve import Solution
from ...messages import tr
from ...options import DesignOptions


def proof_figures(
    solution: Solution, cost: float, options: DesignOptions, control: Control
) -> dict[str, Any]:
    if (bound := solution.bound) is None:
        return {}
    if bound.value > cost * (1 + OPTIMAL_GAP):
        control.warn(tr("The bound came out above the cost and was dropped. Please report this."))
        return {}
    value = highest = min(bound.value, cost)
    gap, is_optimal = (cost - value) / cost, is_within_gap(value, cost)
    figures = {"lower_bound": value, "gap": gap}
    if is_optimal:
        control.info(tr("This layout is optimal: lower bound {bound:,.0f}, gap 0.", bound=value))
    else:
        text = tr(
            "Lower bound {bound:,.0f}, gap {gap:.2%}: no layout saves more.", bound=value, gap=gap
        )
        control.info(text)
    if bound.on_routes is not None:
        highest = min(bound.on_routes, cost)
        gap_on_routes = (cost - highest) / cost
        figures |= {"lower_bound_on_routes": highest, "gap_on_routes": gap_on_routes}
        text = tr(
            "That bound holds for any routes, and so takes all ground for level and for as cheap "
            "as its cheapest. On the cheapest routes that were found, the lower bound is "
            "{bound:,.0f}, gap {gap:.2%}: no other choice of links saves more.",
            bound=highest,
            gap=gap_on_routes,
        )
        control.info(text)
    if options.gap is not None and not is_within_gap(highest, cost, options.gap / 100):
        text = tr("A gap of {wanted:g} % is not proven.", wanted=options.gap)
        control.warn(f"{text} {_why_gap_is_unproven(solution, control)}")
    elif options.gap is None and solution.was_stopped and bound.source == "spanning tree":
        control.warn(tr("There was no time for a strong bound. This one is valid but weak."))
    return {**figures, "optimal": is_optimal, "bound_source": bound.source}


def _why_gap_is_unproven(solution: Solution, control: Control) -> str:
    if control.cancelled:
        return tr("The run was cancelled.")
    if solution.gives_way:
        return tr("The layout makes room for the export cables, and the bound leaves them out.")
    if solution.was_stopped:
        return tr("The time is up.")
    return tr("The bound can rise no more, and the search finds nothing cheaper.")
