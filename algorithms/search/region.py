"""A region is a part of the farm, numbered from 0, with the tables that the annealers read.

A region has at most a few hundred turbines, so its square tables stay small on any farm.
`partition.py` decides which turbines and candidates it gets.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import NONE, Flags, Floats, Indices, Ints, Words, starts_of, unsigned
from ..base.jit import kernel
from ..electrical.catalogue import catalogue_of, likely_joint_cost, link_cost
from ..ground.lengths import weight_of
from ..model.switchgear import Switchgear
from ..routes.conflicts import conflict_bits
from .annealing.parameters import OVERLOAD_ALLOWED
from .choices import Choices

FEW_LINKS = 2000  # The conflicts of so few are found before a second thread would have started.


class FeederQuota(NamedTuple):
    """A `FeederQuota` gives the feeders that a region must have, and the turbines on each."""

    feeders: int = 0  # This is 0 if any number will do.
    fewest: int = 0
    most: int = 0


class RegionLimits(NamedTuple):
    """`RegionLimits` are a region's share of the limits that hold for the whole farm."""

    substations: Ints  # Each of the region's substations has a row: its capacity and most feeders.
    quota: FeederQuota
    passage_capacity: Ints


class Region(NamedTuple):
    """A `Region` is a farm of its own, with its turbines numbered before its substations.

    Its links are candidates, sorted by their ends. The routes between two nodes follow each other,
    from the lightest, which `link_between` gives, to its `last_route`. `link_between` is NONE for
    two nodes without a candidate. Node v has the entries `start[v]` to `start[v + 1]` of
    `neighbour` and `neighbour_link`, the lightest first.

    `faults` counts the rules that a link breaks whatever else the region holds: it may be blocked,
    or in conflict with cables of other regions. `conflicts` has a bit for each link of this region
    with which it is in conflict.

    `price` goes on beyond `max_load`, for overloads. `change_price` is the most that a link pays
    for being new, and `typical_cost` is the cost of a short link with a thin cable. `feeder_weight`
    is the weight of a turbine's lightest feeder.
    """

    own_load: Ints  # by turbine
    price: Floats  # per metre, by load
    max_load: int
    has_detours: bool  # Some two nodes have more than one route.
    has_pair_rules: bool  # Two links that meet at a turbine can be in conflict.
    capacity: Ints  # by node, for substations only
    switchgear: Switchgear
    quota: FeederQuota
    ends: Ints  # by link
    length: Floats  # by link
    faults: Ints  # by link
    last_route: Ints  # by link
    conflicts: Words  # by link
    fixed_cost: Floats  # by link; empty if all are 0
    change_price: float
    typical_cost: float
    is_kept: Flags  # by link; empty if none is kept
    in_passage: Flags  # by link and passage
    passage_capacity: Ints  # in cables
    link_between: NDArray[np.int32]  # by two nodes
    start: Indices
    neighbour: Indices
    neighbour_link: Indices
    feeder_weight: Floats  # by turbine


def new_region(
    choices: Choices, nodes: Ints, chosen: Ints, faults: Ints, limits: RegionLimits, threads: int
) -> Region:
    """Make a region of the farm's `nodes` and its `chosen` candidates, both in rising order."""
    problem, links, change = choices.problem, choices.links, choices.changes(chosen)
    count, price = len(nodes) - len(limits.substations), catalogue_of(problem).price_by_load
    ends = np.searchsorted(nodes, links.ends[chosen])
    length, ground = links.length[chosen], links.ground_cost[chosen] + choices.link_costs(chosen)
    conflicts = np.zeros((len(chosen), 0), np.uint64)
    if problem.rules.has_conflicts:
        conflicts = conflict_bits(links, chosen, threads if len(chosen) > FEW_LINKS else 1)
    switchgear = problem.rules.switchgear.pick(nodes)
    switchgear.most[count:] = limits.substations[:, 1]
    keys = ends[:, 0] * len(nodes) + ends[:, 1]
    lightest = np.flatnonzero(np.diff(keys, prepend=-1))
    low, high = ends[lightest].T
    link_between = np.full((len(nodes), len(nodes)), NONE, np.int32)
    link_between[low, high] = link_between[high, low] = lightest

    tail, head, link = np.r_[low, high], np.r_[high, low], np.r_[lightest, lightest]
    weight = weight_of(length, ground, catalogue_of(problem).usual_price)
    fixed_cost = ground + change + likely_joint_cost(problem, links.ends[chosen], length)
    order = np.lexsort((weight[link], tail))
    start = starts_of(tail[order], len(nodes))
    nearest, own_load = link[order][start[:count]], problem.turbine_load[nodes[:count]]
    typical = link_cost(price, np.median(length[nearest]), own_load.min())
    feeder_weight = np.full(count, weight.max())
    np.minimum.at(feeder_weight, low[high >= count], weight[lightest[high >= count]])
    overloads = int(problem.max_load * (OVERLOAD_ALLOWED - 1)) + int(problem.turbine_load.max())
    return Region(
        own_load=own_load,
        price=np.r_[price, np.full(overloads, price[-1])],
        max_load=problem.max_load,
        has_detours=len(lightest) < len(ends),
        has_pair_rules=problem.rules.on_routes.has_pair_rules,
        capacity=np.r_[np.zeros(count, np.int64), limits.substations[:, 0]],
        switchgear=switchgear,
        quota=limits.quota,
        ends=ends,
        length=length,
        faults=faults,
        conflicts=conflicts,
        fixed_cost=fixed_cost if fixed_cost.any() else fixed_cost[:0],
        change_price=float(change.max()),
        typical_cost=float(typical + np.median(ground[nearest])),
        is_kept=choices.are_kept(chosen),
        in_passage=choices.in_passage[chosen],
        passage_capacity=limits.passage_capacity,
        last_route=np.searchsorted(keys, keys, "right") - 1,
        link_between=link_between,
        start=start.astype(np.uint32),
        neighbour=head[order].astype(np.uint32),
        neighbour_link=link[order].astype(np.uint32),
        feeder_weight=feeder_weight,
    )


@kernel
def entries_of(region: Region, node: int) -> tuple[Any, Any]:
    """Return the first entry for a node's neighbours, and the one after the last."""
    return np.int64(region.start[node]), np.int64(region.start[node + 1])


@kernel
def neighbour_at(region: Region, entry: int) -> tuple[Any, Any]:
    """Return the neighbour at this entry, and the lightest link to it."""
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
def capped_load(region: Region, load: int) -> int:
    """Return the nearest load that has a price, as a start may overload a link beyond the last."""
    return min(load, len(region.price) - 1)


@kernel
def other_end(region: Region, link: int, node: int) -> int:
    return region.ends[link, 0] + region.ends[link, 1] - node
