"""This module lays shaped cables side by side.

Each cable begins on the route that it would take alone. Cables that are in each other's way form a
group, which is shaped together as if no other cable were there. If it then comes too near another
cable, that joins the group. At last each bent cable is tidied among all others.
"""

from __future__ import annotations

import numpy as np
import scipy

from ...base.arrays import Ints, keys_of, starts_of
from ...base.control import Control
from ...model.problem import Problem
from .routes import Routes
from .shaper import one_by_one, shape
from .terms import JUDGING, MENDING, TIGHTENING, Terms

MOST_ROUNDS = 12  # In each round, the groups take in the cables that they have come too near.
MOST_FAILURES = 2  # A group that has failed may get more corners in the next round, but no further.
MOST_MENDED = 2  # So few routes may still find their space one by one.


def lay_side_by_side(problem: Problem, routes: Routes, control: Control) -> None:
    """Shape the movable routes until they keep the rules. Those that still do not are `broken`.

    Each must have been shaped alone, so that its corners show on which side it passes what.
    """
    movable, known, failures = routes.is_movable, np.zeros((0, 2), np.int64), 0

    def shape_each(chosen: Ints, terms: Terms, is_alone: bool = False) -> Ints:
        routes.is_fixed[:] = ~movable if is_alone else True
        return shape(problem, routes, one_by_one(chosen), routes, terms)

    routes.reference.size[movable] = 0
    shape_each(every := np.flatnonzero(movable), MENDING, is_alone=True)
    changed = every
    for _ in range(MOST_ROUNDS):
        control.raise_if_cancelled()
        pairs = shape_each(changed, JUDGING)
        pairs = pairs[movable[pairs[:, 1]] & ~np.isin(keys_of(pairs), keys_of(known))]
        if not len(pairs) or failures == MOST_FAILURES:
            break
        known = np.r_[known, pairs]
        start, changed = _groups_of(known, pairs[:, 0], len(movable))
        routes.is_fixed[:] = ~movable
        shape(problem, routes, (start, changed), routes, TIGHTENING)
        failures += bool(routes.broken[changed].any())
    shape_each(every, JUDGING)
    if np.count_nonzero(routes.broken) <= MOST_MENDED:
        shape_each(np.flatnonzero(routes.broken), MENDING)
        shape_each(every, JUDGING)
    if not routes.broken.any():
        shape_each(every[routes.corners.size[every] > 2], TIGHTENING)


def _groups_of(pairs: Ints, changed: Ints, count: int) -> tuple[Ints, Ints]:
    """Return the groups that the pairs join, if they hold one of the `changed` routes.

    Neighbours stand together in a group's order, which keeps its system of equations narrow.
    """
    entries = np.ones(2 * len(pairs)), tuple(np.r_[pairs, pairs[:, ::-1]].T)
    graph = scipy.sparse.csr_matrix(entries, shape=(count, count))
    group = scipy.sparse.csgraph.connected_components(graph)[1]
    order = scipy.sparse.csgraph.reverse_cuthill_mckee(graph, True).astype(np.int64)
    order = order[np.isin(group[order], group[changed])]
    order = order[np.argsort(group[order], kind="stable")]
    names, number = np.unique(group[order], return_inverse=True)
    return starts_of(number, len(names)), order
