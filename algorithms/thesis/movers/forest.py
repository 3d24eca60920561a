"""This module holds the layout that a mover changes. Each edit returns its change in cost.

An edit changes only the loads on the path to the substation, so pricing it takes no longer than
walking that path.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.children import link_child, unlink_child
from ...base.jit import compiled, kernel
from ...electrical.catalogue import catalogue_of, cost_of_more_load, link_cost
from ...ground.lengths import LinkLengths, link_ground_cost, link_length
from ...routes.graph import CandidateGraph


class Forest(NamedTuple):
    """A `Forest` is a layout with its loads and its lists of children.

    `entry_price` is paid for each cable into a node. `load` and `capacity` are those of a turbine's
    outgoing cable, or of a substation as a whole.
    """

    lengths: LinkLengths
    own_load: Ints
    price: Floats  # per metre, by load
    entry_price: Floats  # by node
    capacity: Ints  # by node
    parent: Ints
    length: Floats  # by turbine
    load: Ints  # by node
    first_child: Ints
    next_sibling: Ints


def new_forest(graph: CandidateGraph, parent: Ints) -> Forest:
    problem, count = graph.problem, graph.problem.turbine_count
    forest = Forest(
        graph.lengths,
        problem.turbine_load,
        catalogue_of(problem).price_by_load,
        problem.rules.switchgear.price_of_each,
        capacity=np.r_[np.full(count, problem.max_load), problem.rules.substation_capacity],
        parent=np.full(count, NONE),
        length=np.zeros(count),
        load=np.r_[problem.turbine_load, np.zeros(problem.substation_count, np.int64)],
        first_child=np.full(problem.node_count, NONE),
        next_sibling=np.full(count, NONE),
    )
    _connect_all(forest, parent)
    return forest


def copy_of(forest: Forest) -> Forest:
    """Return a forest that can be edited apart from this one."""
    changing = "parent", "length", "load", "first_child", "next_sibling"
    return forest._replace(**{name: getattr(forest, name).copy() for name in changing})


@compiled
def _connect_all(forest: Forest, parent: Ints) -> None:
    for turbine in range(len(parent)):
        attach(forest, turbine, parent[turbine])


@kernel
def cost_into(forest: Forest, node: int, length: float, load: int) -> float:
    """Return the cost of a link that ends at `node`, without its ground cost."""
    return link_cost(forest.price, length, load) + forest.entry_price[node]


@kernel
def cost_of_extra_load(forest: Forest, node: int, extra: int) -> float:
    """Return the cost of `extra` load on the path from `node` to its substation.

    The cost is infinite if the load does not fit, or if the path reaches no substation.
    """
    change = 0.0
    while node != NONE and forest.load[node] + extra <= forest.capacity[node]:
        if node >= len(forest.parent):
            return change
        load = forest.load[node]
        change += cost_of_more_load(forest.price, forest.length[node], load, load + extra)
        node = forest.parent[node]
    return math.inf


@kernel
def _add_load(forest: Forest, node: int, extra: int) -> float:
    change = 0.0
    while node != NONE:
        load = forest.load[node]
        forest.load[node] += extra
        if node >= len(forest.parent):
            break
        change += cost_of_more_load(forest.price, forest.length[node], load, load + extra)
        node = forest.parent[node]
    return change


@kernel
def detach(forest: Forest, turbine: int) -> float:
    """Remove a turbine's cable, which leaves its subtree loose."""
    node, load = forest.parent[turbine], forest.load[turbine]
    unlink_child(forest.first_child, forest.next_sibling, node, turbine)
    saved = cost_into(forest, node, forest.length[turbine], load)
    saved += link_ground_cost(forest.lengths, turbine, node)
    forest.parent[turbine], forest.length[turbine] = NONE, 0.0
    return _add_load(forest, node, -load) - saved


@kernel
def attach(forest: Forest, turbine: int, node: int) -> float:
    """Link a loose turbine, with its subtree, to `node`."""
    length, load = link_length(forest.lengths, turbine, node), forest.load[turbine]
    forest.parent[turbine], forest.length[turbine] = node, length
    link_child(forest.first_child, forest.next_sibling, node, turbine)
    cost = cost_into(forest, node, length, load) + link_ground_cost(forest.lengths, turbine, node)
    return cost + _add_load(forest, node, load)
