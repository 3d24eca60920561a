"""The one place that adds up what a layout costs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from .network import Network, Sections
from .outages import outages_of
from .problem import Problem
from .switchgear import cost_of_more_cables


class Totals(NamedTuple):
    """Named as in the summary."""

    total_cost: float  # what the methods minimise
    investment: float
    bay_cost: float  # of the switchgear at the substations
    branch_cost: float  # of that at the turbines
    loss_cost: float
    ground_cost: float
    failure_cost: float
    total_length_m: float
    feeders: int


def totals_of(problem: Problem, network: Network) -> Totals:
    ends, load, outage = network.ends, network.load, outages_of(problem, network).sum()
    return add_up(problem, ends, load, network.sections, network.ground_cost, outage)


def add_up(
    problem: Problem, ends: Ints, load: Ints, sections: Sections, ground: Floats, outage_mwh: float
) -> Totals:
    """It needs no routes, so a method can also price a layout that it has not drawn."""
    by_section = problem.prices.bill(sections.length, sections.cable, load[sections.link])
    investment, losses = (float(costs.sum()) for costs in by_section)
    cables = np.bincount(ends.ravel(), minlength=problem.node_count)
    by_node = cost_of_more_cables(problem.rules.switchgear, slice(None), 0, cables)
    branches, bays = (float(costs.sum()) for costs in np.split(by_node, [problem.turbine_count]))
    failures = float(outage_mwh * problem.failures.price) if problem.failures else 0.0
    return Totals(
        total_cost=investment + bays + branches + losses + float(ground.sum()) + failures,
        investment=investment,
        bay_cost=bays,
        branch_cost=branches,
        loss_cost=losses,
        ground_cost=float(ground.sum()),
        failure_cost=failures,
        total_length_m=float(sections.length.sum()),
        feeders=int(cables[problem.turbine_count :].sum()),
    )
