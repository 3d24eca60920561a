"""This module holds what a layout's links carry, and says which link leads on from which."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from ..base.arrays import NONE, Ints
from ..model.problem import Problem


class Loading(NamedTuple):
    """A `Loading` says, by link, what the feeders carry in normal operation."""

    ends: Ints  # Power flows from the first to the second.
    load: Ints
    rated_load: Ints  # The cable must be able to carry this, as a ring's must after a failure.


def links_upstream(problem: Problem, ends: Ints, load: Ints) -> Ints:
    """Return, for both ends of each link, the link that takes the power away from there.

    A substation, and a turbine that is not connected, have NONE.
    """
    link_of, closed = np.full(problem.node_count, NONE), np.flatnonzero(load)
    link_of[ends[closed, 0]] = closed
    return link_of[ends]


def group_of_links(turbine_count: int, ends: Ints) -> Ints:
    """Return each link's group. Links that meet at a turbine are in one."""
    link, side = np.nonzero(ends < turbine_count)
    entries = np.ones(len(link)), (link, len(ends) + ends[link, side])
    graph = scipy.sparse.coo_array(entries, shape=(len(ends) + turbine_count,) * 2)
    labels = scipy.sparse.csgraph.connected_components(graph, directed=False)[1]
    return np.unique(labels[: len(ends)], return_inverse=True)[1]
