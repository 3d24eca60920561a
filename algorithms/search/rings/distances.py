"""What it takes to link any two nodes of a region, while a ring is being put together.

On the way, a ring may hold a link that is no candidate, as a later turbine may yet split it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ...base.arrays import NONE, Flags, Floats, Ints
from ...model.problem import Problem
from ..region import Region

DISLIKE = 1.0  # of a link that is no candidate or breaks a rule, in costs of a typical link
PULL = 1e4  # of a kept link


class DistanceMatrix(NamedTuple):
    """By two nodes."""

    length: Floats
    fixed_cost: Floats
    bias: Floats  # the toll, and what steers towards the links that may stay
    cannot_end: Flags  # one ring together


def distance_matrix_of(problem: Problem, region: Region, nodes: Ints) -> DistanceMatrix:
    link, exists = region.link_between, region.link_between != NONE
    distance = cdist(problem.points[nodes], problem.points[nodes])
    on_the_map = distance[tuple(region.ends.T)]
    length = np.where(exists, region.length[link], distance + np.median(region.length - on_the_map))
    fixed_cost = np.zeros_like(length)
    if len(region.fixed_cost):
        fixed_cost = np.where(
            exists, region.fixed_cost[link], distance * np.median(region.fixed_cost / on_the_map)
        )
    is_usable = np.zeros_like(exists)
    is_usable[tuple(region.ends[region.faults == 0].T)] = True
    bias = fixed_cost + DISLIKE * region.typical_cost * ~(is_usable | is_usable.T)
    if len(region.is_kept):
        pull = PULL * (region.typical_cost + region.change_price)
        bias -= pull * (exists & region.is_kept[link])
    cannot_end, pairs = np.zeros_like(exists), problem.kept_feeders_together
    cannot_end[tuple(np.searchsorted(nodes, pairs[np.isin(pairs, nodes).all(axis=1)]).T)] = True
    return DistanceMatrix(length, fixed_cost, bias, cannot_end)
