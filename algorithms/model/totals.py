"""The one place that adds up what a layout costs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from .network import Network, Sections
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
    total_length_m: float
    feeders: int


def totals_of(problem: Problem, network: Network) -> Totals:
    return add_up(problem, network.ends, network.load, network.sections, network.ground_cost)


def add_up(problem: Problem, ends: Ints, load: Ints, sections: Sections, ground: Floats) -> Totals:
    """It needs no routes, so a method can also price a layout that it has not drawn."""
    by_section = problem.prices.bill(sections.length, sections.cable, load[sections.link])
    investment, losses = (float(costs.sum()) for costs in by_section)
    cables = np.bincount(ends.ravel(), minlength=problem.node_count)
    by_node = cost_of_more_cables(problem.rules.switchgear, slice(None), 0, cables)
    branches, bays = (float(costs.sum()) for costs in np.split(by_node, [problem.turbine_count]))
    return Totals(
        total_cost=investment + bays + branches + losses + float(ground.sum()),
        investment=investment,
        bay_cost=bays,
        branch_cost=branches,
        loss_cost=losses,
        ground_cost=float(ground.sum()),
        total_length_m=float(sections.length.sum()),
        feeders=int(cables[problem.turbine_count :].sum()),
    )
