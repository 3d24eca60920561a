"""This module chooses the cable types that a given layout may use, by branch and bound.

A subproblem is offered some types, and has *paid* for some of those. Sizing with all that it is
offered gives its bound. If that uses unpaid types, the subproblem is split: each branch goes
without one of them, and pays for those that earlier branches went without.
"""

from __future__ import annotations

import heapq
import itertools

import numpy as np

from ...base.arrays import NONE, Flags
from .branching import SMALL_FARM
from .groups import Groups, Sized
from .losses import within_loss_limit

MOST_SUBPROBLEMS = 600  # This caps the work for a large catalogue.


def with_best_types(groups: Groups) -> Sized:
    """Return the best sizing under all limits. Its cost includes the price of its types."""
    problem, rules = groups.problem, groups.problem.rules
    every, is_small = np.ones(len(problem.cable_types), bool), problem.turbine_count <= SMALL_FARM
    if not rules.limits_types:
        return within_loss_limit(groups, every, True)[0]
    stated = _used_by(groups.stated[groups.stated != NONE], every)
    most, numbers = max(rules.max_types, int(stated.sum())), itertools.count()

    def sized(offered: Flags, fully: bool = is_small) -> Sized:
        return within_loss_limit(groups, offered, fully)[0]

    def paying_for(found: Sized, paid: Flags) -> Sized:
        return found._replace(cost=found.cost + rules.type_price * int(paid.sum()))

    best = _by_dropping(groups, sized(every), stated, most)
    best = paying_for(best, _used_by(best.cable, every))
    waiting = [((0.0, 0.0, 0.0), next(numbers), every, stated)]
    for _ in range(MOST_SUBPROBLEMS):
        if not waiting or waiting[0][0] >= best.rank:
            break
        *_, offered, paid = heapq.heappop(waiting)
        offered = paid if paid.sum() == most else offered
        found = sized(offered)
        used = _used_by(found.cable, every)
        if used.sum() <= most:
            best = min(best, paying_for(found, used), key=lambda each: each.rank)
        for cable in _by_length(groups, found, used & ~paid)[::-1]:
            others = offered & (np.arange(len(every)) != cable)
            if others.any() and paid.sum() <= most:
                bound = paying_for(found, paid).rank
                heapq.heappush(waiting, (bound, next(numbers), others, paid))
            paid = paid | ~others & offered
    found = sized(_used_by(best.cable, every), True)
    return min(best, paying_for(found, _used_by(found.cable, every)), key=lambda each: each.rank)


def _by_dropping(groups: Groups, found: Sized, stated: Flags, most: int) -> Sized:
    """Drop the type that is missed least until few enough are left. This is the first incumbent."""
    while (used := _used_by(found.cable, stated)).sum() > most:
        without = (used & (np.arange(len(used)) != each) for each in np.flatnonzero(used & ~stated))
        tried = (within_loss_limit(groups, offered, False)[0] for offered in without)
        found = min(tried, key=lambda each: each.rank)
    return found


def _by_length(groups: Groups, found: Sized, types: Flags) -> list[int]:
    """Return these types, the one of which least is laid first."""
    length = np.bincount(found.cable, groups.length, len(types))
    return sorted(np.flatnonzero(types).tolist(), key=length.__getitem__)


def _used_by(cable: np.ndarray, like: Flags) -> Flags:
    return np.bincount(cable, minlength=len(like)) > 0
