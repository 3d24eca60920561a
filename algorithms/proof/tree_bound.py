"""This module gives a weak bound from the minimum spanning forest, which any farm can afford."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import Floats
from ..base.jit import compiled
from ..electrical.catalogue import catalogue_of
from ..model.allowance import ordered_length
from ..model.problem import Problem


def tree_bound(problem: Problem) -> float:
    """Return a lower bound on the cost of the cables and the substations' bays.

    If price(q) >= a + b q for every load q, the cables cost at least a L + b M. L is the length of
    the minimum spanning forest. M is the sum of each turbine's load times its distance to the
    nearest substation, which its power must travel at least. The best of many slopes b is taken.
    """
    turbines, substations = np.split(problem.points, [problem.turbine_count])
    distance = KDTree(substations).query(turbines)[0]
    slack, end_length = problem.allowance
    length = forest_length(problem) * (1 + slack) + 2 * end_length * len(turbines)
    moment = ordered_length(problem.allowance, distance) @ problem.turbine_load
    loads = np.arange(problem.turbine_load.min(), problem.max_load + 1)
    price = catalogue_of(problem).price_by_load[loads]
    slopes = np.linspace(0, (price / loads).min(), 101)
    cables = max((price - slope * loads).min() * length + slope * moment for slope in slopes)
    bay = problem.rules.switchgear.price_of_each[problem.turbine_count :].min()
    feeders = problem.rules.feeder_count or math.ceil(problem.total_load / problem.max_load)
    return float(cables + bay * feeders)


def forest_length(problem: Problem) -> float:
    """Return the length on the map of the shortest links that join each turbine to a substation."""
    turbines, substations = np.split(problem.points, [problem.turbine_count])
    distance = KDTree(substations).query(turbines)[0]
    return _forest_length(turbines[:, 0].copy(), turbines[:, 1].copy(), distance)


@compiled
def _forest_length(east: Floats, north: Floats, distance: Floats) -> float:
    """Run Prim's algorithm over all links, in quadratic time and linear memory.

    `distance` is that to the nearest substation. The coordinates are overwritten.
    """
    squared, total = distance * distance, 0.0
    nearest = int(np.argmin(squared))
    for left in range(len(east) - 1, -1, -1):
        x, y = east[nearest], north[nearest]
        total += math.sqrt(squared[nearest])
        east[nearest], north[nearest], squared[nearest] = east[left], north[left], squared[left]
        least = math.inf
        for other in range(left):
            squared[other] = min(squared[other], (east[other] - x) ** 2 + (north[other] - y) ** 2)
            if squared[other] < least:
                least, nearest = squared[other], other
    return total
