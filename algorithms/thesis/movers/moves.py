"""The three moves (Wenk 2017, algorithms 4.3 to 4.5), each priced by its change alone.

A move function gives one turbine its best new place, if that saves anything, and returns the
change in cost.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.jit import kernel, subroutine
from ...electrical.catalogue import link_cost
from ...ground.lengths import link_ground, link_length
from ...routes.graph import Adjacency
from .forest import Forest, attach, cost_into, detach, price_of_load

LEAST_GAIN = 1e-6  # anything smaller is rounding
MOST_ADOPTED = 62  # a subset of a node's nearer children is the bits of one integer


class Scratch(NamedTuple):
    orphans: Ints
    nearer: Ints  # the children that may be adopted
    saving: Floats  # by adopted load: the most that a subset saves
    subset: Ints  # by adopted load: that subset
    sums: Ints  # the loads that some subset has, ascending


def new_scratch(forest: Forest) -> Scratch:
    loads = len(forest.price)
    return Scratch(
        orphans=np.zeros(len(forest.parent), np.int64),
        nearer=np.zeros(MOST_ADOPTED, np.int64),
        saving=np.full(loads, -np.inf),
        subset=np.zeros(loads, np.int64),
        sums=np.zeros(loads, np.int64),
    )


@subroutine
def move_subtree(forest: Forest, adjacency: Adjacency, turbine: int) -> float:
    """The Standard move: the turbine takes its children with it."""
    target, load = forest.parent[turbine], forest.load[turbine]
    removal = detach(forest, turbine)
    best = -removal - LEAST_GAIN
    for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
        node, length = adjacency.node[entry], adjacency.length[entry]
        if link_cost(forest.price, length, load) >= best and not len(forest.lengths.ground):
            break
        price = cost_into(forest, node, length, load) + adjacency.ground[entry]
        price += price_of_load(forest, node, load)  # infinite inside the loose subtree
        if price < best:
            best, target = price, node
    return removal + attach(forest, turbine, target)


@subroutine
def move_alone(
    forest: Forest, adjacency: Adjacency, scratch: Scratch, turbine: int, adopt: bool
) -> float:
    """The Single move, or with `adopt` the Adoption move: children go to the old parent."""
    old_parent, load = forest.parent[turbine], forest.own_load[turbine]
    if not _children_reach(forest, turbine, old_parent):
        return 0.0
    removal, orphan_count = detach(forest, turbine), 0
    while forest.first_child[turbine] != NONE:
        child = scratch.orphans[orphan_count] = forest.first_child[turbine]
        removal += detach(forest, child) + attach(forest, child, old_parent)
        orphan_count += 1

    best, target, adopted = -removal - LEAST_GAIN, NONE, 0
    for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
        node, length = adjacency.node[entry], adjacency.length[entry]
        upstream = price_of_load(forest, node, load)
        if upstream == math.inf:
            continue
        price, subset = cost_into(forest, node, length, load), 0
        if adopt:
            price, subset = _best_adoption(forest, scratch, turbine, node, length)
        price += adjacency.ground[entry]
        if price + upstream < best:
            best, target, adopted = price + upstream, node, subset

    if target == NONE:
        for index in range(orphan_count):
            _hand_over(forest, scratch.orphans[index], turbine)
        attach(forest, turbine, old_parent)
        return 0.0
    for index in range(_list_nearer_children(forest, scratch, turbine, target)):
        if adopted >> index & 1:
            _hand_over(forest, scratch.nearer[index], turbine)
    attach(forest, turbine, target)
    return removal + best


@kernel
def _hand_over(forest: Forest, child: int, node: int) -> None:
    detach(forest, child)
    attach(forest, child, node)


@kernel
def _children_reach(forest: Forest, turbine: int, node: int) -> bool:
    child = forest.first_child[turbine]
    while child != NONE and link_length(forest.lengths, child, node) < math.inf:
        child = forest.next_sibling[child]
    return child == NONE


@kernel
def _ground_saved(forest: Forest, child: int, old: int, new: int) -> float:
    if not len(forest.lengths.ground) or link_length(forest.lengths, child, new) == math.inf:
        return 0.0
    return link_ground(forest.lengths, child, old) - link_ground(forest.lengths, child, new)


@kernel
def _list_nearer_children(forest: Forest, scratch: Scratch, turbine: int, node: int) -> int:
    count, child = 0, forest.first_child[node]
    while child != NONE and count < MOST_ADOPTED:
        may_save = link_length(forest.lengths, child, turbine) < forest.length[child]
        if may_save or _ground_saved(forest, child, node, turbine) > 0:
            scratch.nearer[count] = child
            count += 1
        child = forest.next_sibling[child]
    return count


@kernel
def _best_adoption(
    forest: Forest, scratch: Scratch, turbine: int, node: int, length: float
) -> tuple[float, int]:
    """The cheapest link to `node` over all subsets of its nearer children, and that subset.

    Subsets of one load differ only in what they save, so a knapsack stands for all 2^k of them.
    """
    own = forest.own_load[turbine]
    scratch.sums[0], scratch.saving[0], scratch.subset[0], sum_count = 0, 0.0, 0, 1
    for index in range(_list_nearer_children(forest, scratch, turbine, node)):
        child = scratch.nearer[index]
        load = forest.load[child]
        saving = cost_into(forest, node, forest.length[child], load)
        saving -= cost_into(forest, turbine, link_length(forest.lengths, child, turbine), load)
        saving += _ground_saved(forest, child, node, turbine)
        for position in range(sum_count - 1, -1, -1):  # downwards: a child counts once
            before = scratch.sums[position]
            after = before + load
            if own + after >= len(forest.price):
                continue
            if scratch.saving[after] == -math.inf:
                _insert_sorted(scratch.sums, sum_count, after)
                sum_count += 1
            if scratch.saving[before] + saving > scratch.saving[after]:
                scratch.saving[after] = scratch.saving[before] + saving
                scratch.subset[after] = scratch.subset[before] | 1 << index

    best, subset = math.inf, 0
    for position in range(sum_count):
        adopted = scratch.sums[position]
        price = cost_into(forest, node, length, own + adopted) - scratch.saving[adopted]
        if price < best:
            best, subset = price, scratch.subset[adopted]
        scratch.saving[adopted] = -math.inf
    return best, subset


@kernel
def _insert_sorted(items: Ints, count: int, item: int) -> None:
    while items[count - 1] > item:
        items[count] = items[count - 1]
        count -= 1
    items[count] = item
