"""This module holds the three moves of Wenk (2017), algorithms 4.3 to 4.5.

A move gives one turbine its best new parent, if that saves anything, and returns the change in
cost. Only the links that change are priced.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.jit import kernel, subroutine
from ...electrical.catalogue import link_cost
from ...ground.lengths import link_ground_cost, link_length
from ...routes.graph import Adjacency
from .forest import Forest, attach, cost_into, cost_of_extra_load, detach

LEAST_GAIN = 1e-6  # A smaller gain is a rounding error.
MOST_ADOPTED = 62  # A subset of children must fit into the bits of one integer.


class Scratch(NamedTuple):
    """`Scratch` holds the scratch arrays of `move_alone`.

    `orphans` are the moved turbine's former children, and `nearer` are the children that it may
    adopt. The others serve the knapsack: `sums` lists the loads that some subset of those children
    has, in ascending order. For each load, `subset` holds the bits of the best subset, and `saving`
    what it saves.
    """

    orphans: Ints
    nearer: Ints
    saving: Floats  # by adopted load
    subset: Ints  # by adopted load
    sums: Ints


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
    """Make the Standard move, in which the turbine takes its whole subtree with it."""
    target, load = forest.parent[turbine], forest.load[turbine]
    removal = detach(forest, turbine)
    best = -removal - LEAST_GAIN
    for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
        node, length = adjacency.node[entry], adjacency.length[entry]
        if link_cost(forest.price, length, load) >= best and not len(forest.lengths.ground_cost):
            break
        price = cost_into(forest, node, length, load) + adjacency.ground_cost[entry]
        price += cost_of_extra_load(forest, node, load)  # A loose node costs infinity.
        if price < best:
            best, target = price, node
    return removal + attach(forest, turbine, target)


@subroutine
def move_alone(
    forest: Forest, adjacency: Adjacency, scratch: Scratch, turbine: int, adopt: bool
) -> float:
    """Make the Single move, or with `adopt` the Adoption move.

    In both, the turbine leaves its children to its old parent. In the Adoption move, it may also
    take over children of its new parent.
    """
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
        path_cost = cost_of_extra_load(forest, node, load)
        if path_cost == math.inf:
            continue
        price, subset = cost_into(forest, node, length, load), 0
        if adopt:
            price, subset = _best_adoption(forest, scratch, turbine, node, length)
        price += adjacency.ground_cost[entry]
        if price + path_cost < best:
            best, target, adopted = price + path_cost, node, subset

    if target == NONE:
        for index in range(orphan_count):
            _reattach(forest, scratch.orphans[index], turbine)
        attach(forest, turbine, old_parent)
        return 0.0
    for index in range(_list_nearer_children(forest, scratch, turbine, target)):
        if adopted >> index & 1:
            _reattach(forest, scratch.nearer[index], turbine)
    attach(forest, turbine, target)
    return removal + best


@kernel
def _reattach(forest: Forest, child: int, node: int) -> None:
    detach(forest, child)
    attach(forest, child, node)


@kernel
def _children_reach(forest: Forest, turbine: int, node: int) -> bool:
    """Return whether each of the turbine's children has a route to `node`."""
    child = forest.first_child[turbine]
    while child != NONE and link_length(forest.lengths, child, node) < math.inf:
        child = forest.next_sibling[child]
    return child == NONE


@kernel
def _ground_saved(forest: Forest, child: int, old: int, new: int) -> float:
    """Return the ground cost that the child saves by changing from the old parent to the new."""
    if not len(forest.lengths.ground_cost) or link_length(forest.lengths, child, new) == math.inf:
        return 0.0
    return link_ground_cost(forest.lengths, child, old) - link_ground_cost(
        forest.lengths, child, new
    )


@kernel
def _list_nearer_children(forest: Forest, scratch: Scratch, turbine: int, node: int) -> int:
    """List in `nearer` the children of `node` that may gain by adoption, and return their count."""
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
    """Return the least cost of the link to `node` less the savings of adoption, and the subset.

    Subsets of one load differ only in what they save, so a knapsack stands for all 2^k subsets of
    the k nearer children.
    """
    own = forest.own_load[turbine]
    scratch.sums[0], scratch.saving[0], scratch.subset[0], sum_count = 0, 0.0, 0, 1
    for index in range(_list_nearer_children(forest, scratch, turbine, node)):
        child = scratch.nearer[index]
        load = forest.load[child]
        saving = cost_into(forest, node, forest.length[child], load)
        saving -= cost_into(forest, turbine, link_length(forest.lengths, child, turbine), load)
        saving += _ground_saved(forest, child, node, turbine)
        for position in range(sum_count - 1, -1, -1):  # Going down counts each child once.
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
    """Insert an item among the first `count`, which are sorted. It must not be the least."""
    while items[count - 1] > item:
        items[count] = items[count - 1]
        count -= 1
    items[count] = item
