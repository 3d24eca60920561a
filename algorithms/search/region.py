"""A part of the farm, renumbered from 0, with the tables that the search looks things up in.

A region has at most a few hundred turbines, so its square tables stay small on any farm.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import NONE, Flags, Floats, Indices, Ints, Words, starts_of, unsigned
from ..base.jit import kernel
from ..electrical.catalogue import catalogue_of, link_cost
from ..ground.lengths import weight_of
from ..model.problem import Problem
from ..model.switchgear import Switchgear

OVERLOAD_ALLOWED = 1.5  # a feeder may carry this much of its capacity for a while, at a penalty


class FeederQuota(NamedTuple):
    """The feeders that a region must have. Its sizes are numbers of turbines."""

    feeders: int = 0  # 0 if any number will do
    fewest: int = 0
    most: int = 0


class RegionLinks(NamedTuple):
    """The links that a region may use, in its own numbers. `Region` explains them."""

    ends: Ints
    length: Floats
    faults: Ints
    conflicts: Words
    ground: Floats
    change: Floats
    is_kept: Flags
    in_passage: Flags
    passage_capacity: Ints


class Region(NamedTuple):
    own_load: Ints
    price: Floats  # per metre, by load; overloads too
    max_load: int
    has_detours: bool  # some two nodes have more than one route
    minds_angles: bool  # so two links of one turbine can rule each other out
    capacity: Ints  # by node; only substations' entries count
    switchgear: Switchgear
    quota: FeederQuota
    ends: Ints  # by link; the routes between two nodes follow each other, lightest first
    length: Floats
    faults: Ints  # rules that a link breaks whatever else the region holds
    last_route: Ints  # the last link with the same ends
    conflicts: Words  # by link, a bit for each link that rules it out
    fixed_cost: (
        Floats  # by link, whatever its load: for its ground, and for being a change; or empty
    )
    change_price: float
    typical_cost: float  # of a short link with a thin cable
    is_kept: Flags  # by link; empty if none is
    in_passage: Flags  # by link and gap
    passage_capacity: Ints  # in cables
    link_between: NDArray[np.int32]
    start: Indices  # node v has the neighbours start[v] to start[v + 1], nearest first
    neighbour: Indices
    neighbour_link: Indices
    remoteness: Floats  # each turbine's way to its nearest substation


def new_region(
    problem: Problem, nodes: Ints, limits: Ints, quota: FeederQuota, offer: RegionLinks
) -> Region:
    """`limits` has a row of capacity and feeders for each substation among the `nodes`."""
    count, price = len(nodes) - len(limits), catalogue_of(problem).price_by_load
    ends, length = offer.ends, offer.length
    switchgear = problem.rules.switchgear.pick(nodes)
    switchgear.most[count:] = limits[:, 1]
    keys = ends[:, 0] * len(nodes) + ends[:, 1]
    shortest = np.flatnonzero(np.diff(keys, prepend=-1))
    low, high = ends[shortest].T
    link_between = np.full((len(nodes), len(nodes)), NONE, np.int32)
    link_between[low, high] = link_between[high, low] = shortest

    tail, head, link = np.r_[low, high], np.r_[high, low], np.r_[shortest, shortest]
    weight = weight_of(length, offer.ground, catalogue_of(problem).usual_price)
    fixed_cost = offer.ground + offer.change
    order = np.lexsort((weight[link], tail))
    start = starts_of(tail[order], len(nodes))
    nearest, own_load = link[order][start[:count]], problem.turbine_load[nodes[:count]]
    typical = link_cost(price, np.median(length[nearest]), own_load.min())
    remoteness = np.full(count, weight.max())
    np.minimum.at(remoteness, low[high >= count], weight[shortest[high >= count]])
    overloads = int(problem.max_load * (OVERLOAD_ALLOWED - 1)) + int(problem.turbine_load.max())
    return Region(
        own_load=own_load,
        price=np.r_[price, np.full(overloads, price[-1])],
        max_load=problem.max_load,
        has_detours=len(shortest) < len(ends),
        minds_angles=problem.rules.on_routes.has_pair_rules,
        capacity=np.r_[np.zeros(count, np.int64), limits[:, 0]],
        switchgear=switchgear,
        quota=quota,
        ends=ends,
        length=length,
        faults=offer.faults,
        conflicts=offer.conflicts,
        fixed_cost=fixed_cost if fixed_cost.any() else fixed_cost[:0],
        change_price=float(offer.change.max()),
        typical_cost=float(typical + np.median(offer.ground[nearest])),
        is_kept=offer.is_kept,
        in_passage=offer.in_passage,
        passage_capacity=offer.passage_capacity,
        last_route=np.searchsorted(keys, keys, "right") - 1,
        link_between=link_between,
        start=start.astype(np.uint32),
        neighbour=head[order].astype(np.uint32),
        neighbour_link=link[order].astype(np.uint32),
        remoteness=remoteness,
    )


@kernel
def entries_of(region: Region, node: int) -> tuple[Any, Any]:
    """The first entry for its neighbours, and the one after the last."""
    return np.int64(region.start[node]), np.int64(region.start[node + 1])


@kernel
def neighbour_at(region: Region, entry: int) -> tuple[Any, Any]:
    """The node, and the shortest link to it."""
    place = unsigned(entry)
    return np.int64(region.neighbour[place]), np.int64(region.neighbour_link[place])


@kernel
def cost_of_link(region: Region, link: int, load: int) -> float:
    cost = link_cost(region.price, region.length[unsigned(link)], unsigned(load))
    return cost + region.fixed_cost[link] if len(region.fixed_cost) else cost


@kernel
def is_kept(region: Region, link: int) -> bool:
    return len(region.is_kept) > 0 and region.is_kept[link]


@kernel
def priced(region: Region, load: int) -> int:
    """A start may overload a link beyond the last price."""
    return min(load, len(region.price) - 1)


@kernel
def other_end(region: Region, link: int, node: int) -> int:
    return region.ends[link, 0] + region.ends[link, 1] - node
