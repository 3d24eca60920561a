"""A part of the farm, renumbered from 0, with the tables that the search looks things up in.

A region has at most a few hundred turbines, so its square tables stay small on any farm.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import NONE, Floats, Ints, Words, starts_of
from ..model.problem import Problem

OVERLOAD_ALLOWED = 1.5  # a feeder may carry this much of its capacity for a while, at a penalty


class Region(NamedTuple):
    own_load: Ints
    price: Floats  # per metre, by load; overloads too
    max_load: int
    feeder_price: float
    radial: bool
    has_detours: bool  # some two nodes have more than one route
    capacity: Ints  # by node; only substations' entries count
    feeder_limit: Ints  # likewise
    ends: Ints  # by link; the routes between two nodes follow each other, shortest first
    length: Floats
    faults: Ints  # rules that a link breaks whatever else the region holds
    last_route: Ints  # the last link with the same ends
    conflicts: Words  # by link, a bit for each link that it crosses
    link_between: NDArray[np.int32]
    start: Ints  # node v has the neighbours start[v] to start[v + 1], nearest first
    neighbour: Ints
    neighbour_link: Ints
    remoteness: Floats  # each turbine's way to its nearest substation


def new_region(
    problem: Problem,
    turbines: Ints,
    limits: Ints,
    ends: Ints,
    length: Floats,
    faults: Ints,
    conflicts: Words,
) -> Region:
    """`limits` has a row of capacity and feeders for each substation of the region."""
    count, nodes = len(turbines), len(turbines) + len(limits)
    keys = ends[:, 0] * nodes + ends[:, 1]
    shortest = np.flatnonzero(np.diff(keys, prepend=-1))
    low, high = ends[shortest].T
    link_between = np.full((nodes, nodes), NONE, np.int32)
    link_between[low, high] = link_between[high, low] = shortest

    tail, head, link = np.r_[low, high], np.r_[high, low], np.r_[shortest, shortest]
    order = np.lexsort((length[link], tail))
    remoteness = np.full(count, length.max())
    np.minimum.at(remoteness, low[high >= count], length[shortest[high >= count]])
    overloads = int(problem.max_load * (OVERLOAD_ALLOWED - 1)) + int(problem.turbine_load.max())
    return Region(
        own_load=problem.turbine_load[turbines],
        price=np.r_[problem.price_by_load, np.full(overloads, problem.price_by_load[-1])],
        max_load=problem.max_load,
        feeder_price=float(problem.feeder_price),
        radial=problem.rules.radial,
        has_detours=len(shortest) < len(ends),
        capacity=np.r_[np.zeros(count, np.int64), limits[:, 0]],
        feeder_limit=np.r_[np.zeros(count, np.int64), limits[:, 1]],
        ends=ends,
        length=length,
        faults=faults,
        last_route=np.searchsorted(keys, keys, "right") - 1,
        conflicts=conflicts,
        link_between=link_between,
        start=starts_of(tail[order], nodes),
        neighbour=head[order],
        neighbour_link=link[order],
        remoteness=remoteness,
    )
