"""This module warns of those costs of a layout that the bound leaves out, wholly or in part."""

from __future__ import annotations

from ...messages import tr
from ..base.control import Control
from ..evaluate import evaluate
from ..model.network import Network
from ..model.problem import Problem

WEAK_BEYOND = 0.001  # If this share of the cost is left out, more work hardly narrows the gap.


def warn_of_limits(problem: Problem, network: Network, control: Control) -> bool:
    """Warn if the limits add more to the cost than the choice of types does, and tell whether."""
    rules = problem.rules
    free = problem.without_limits()
    free = free.with_rules(max_types=rules.max_types, type_price=rules.type_price)
    cost = evaluate(free, network.ends, network.routes).totals.total_cost
    if cost >= network.totals.total_cost * (1 - WEAK_BEYOND):
        return False
    text = tr(
        "The electrical limits make this layout dearer, and the bound takes only a part of "
        "that into account. It is valid but weak, and the true gap is probably much smaller."
    )
    control.warn(text)
    return True


def warn_of_failures(problem: Problem, network: Network, control: Control) -> None:
    totals = network.totals
    if problem.rules.has_rings and totals.failure_cost > WEAK_BEYOND * totals.total_cost:
        text = tr(
            "The bound leaves out what failures cost these rings, which is {share:.1%} of the "
            "total. The true gap is probably smaller by about as much.",
            share=totals.failure_cost / totals.total_cost,
        )
        control.warn(text)
