"""A run looks things up in these tables. None of them changes during the run.

While turbines are being put back, a ring may join two nodes that have no candidate, as a later
turbine may yet come between them. So the tables give a length and a cost for any two nodes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ...base.arrays import NONE, Flags, Floats, Ints
from ...model.problem import Problem
from ..region import Region
from .parameters import KEPT_REWARD, UNUSABLE_PENALTY, WITH_CONFLICTS, WITHOUT_CONFLICTS, Moves
from .prices import RingPrices, ring_prices_of


class RingTables(NamedTuple):
    """`RingTables` hold the region, the prices, the moves, and four matrices by pair of nodes.

    `length` and `fixed_cost` are those of the pair's lightest candidate. For a pair without one,
    they are estimated from the distance.

    `guiding_cost` is the fixed cost, plus a penalty if the pair has no candidate that keeps the
    rules, less a reward if its link is kept. It only guides the choice of where to insert a
    turbine, and is never part of a layout's cost.

    `cannot_end` marks two turbines that must not be the first and the last of one ring. Their kept
    feeders lie in one trench, where a single dig would cut both. It has each pair in both orders.
    """

    region: Region
    prices: RingPrices
    moves: Moves
    length: Floats
    fixed_cost: Floats
    guiding_cost: Floats
    cannot_end: Flags


def ring_tables_of(problem: Problem, region: Region, nodes: Ints) -> RingTables:
    """Build the tables for a region whose nodes have the numbers `nodes` in the whole farm."""
    link, exists = region.link_between, region.link_between != NONE
    distance = cdist(problem.points[nodes], problem.points[nodes])
    straight = distance[tuple(region.ends.T)]
    length = np.where(exists, region.length[link], distance + np.median(region.length - straight))
    fixed_cost = np.zeros_like(length)
    if len(region.fixed_cost):
        estimate = distance * np.median(region.fixed_cost / straight)
        fixed_cost = np.where(exists, region.fixed_cost[link], estimate)
    is_usable = np.zeros_like(exists)
    is_usable[tuple(region.ends[region.faults == 0].T)] = True
    guiding_cost = fixed_cost + UNUSABLE_PENALTY * region.typical_cost * ~(is_usable | is_usable.T)
    if len(region.is_kept):
        reward = KEPT_REWARD * (region.typical_cost + region.change_price)
        guiding_cost -= reward * (exists & region.is_kept[link])
    cannot_end, pairs = np.zeros_like(exists), problem.kept_feeders_together
    cannot_end[tuple(np.searchsorted(nodes, pairs[np.isin(pairs, nodes).all(axis=1)]).T)] = True
    moves = WITH_CONFLICTS if problem.rules.has_conflicts else WITHOUT_CONFLICTS
    prices = ring_prices_of(problem)
    return RingTables(region, prices, moves, length, fixed_cost, guiding_cost, cannot_end)
