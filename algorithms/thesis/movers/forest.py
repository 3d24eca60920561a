"""A layout under change. Every edit returns what it adds to the cost."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.jit import compiled, kernel
from ...ground.lengths import LinkLengths, link_length
from ...routes.graph import CandidateGraph


class Forest(NamedTuple):
    lengths: LinkLengths
    own_load: Ints
    price: Floats  # per metre, by load
    feeder_price: float
    capacity: Ints  # by node: of a turbine's cable, or of a substation
    parent: Ints
    length: Floats  # of each turbine's cable
    load: Ints  # by node
    first_child: Ints
    next_sibling: Ints


def new_forest(graph: CandidateGraph, parent: Ints) -> Forest:
    problem, count = graph.problem, graph.problem.turbine_count
    forest = Forest(
        graph.lengths,
        problem.turbine_load,
        problem.price_by_load,
        float(problem.feeder_price),
        capacity=np.r_[np.full(count, problem.max_load), problem.substation_capacity],
        parent=np.full(count, NONE),
        length=np.zeros(count),
        load=np.r_[problem.turbine_load, np.zeros(problem.substation_count, np.int64)],
        first_child=np.full(problem.node_count, NONE),
        next_sibling=np.full(count, NONE),
    )
    _connect_all(forest, parent)
    return forest


@compiled
def _connect_all(forest: Forest, parent: Ints) -> None:
    for turbine in range(len(parent)):
        attach(forest, turbine, parent[turbine])


@kernel
def link_cost(forest: Forest, node: int, length: float, load: int) -> float:
    """Of a link that ends at `node`."""
    bay = forest.feeder_price if node >= len(forest.parent) else 0.0
    return length * forest.price[load] + bay


@kernel
def price_of_load(forest: Forest, node: int, extra: int) -> float:
    """The cost of more load from `node` on; infinite if it does not fit or reach a substation."""
    change = 0.0
    while node != NONE and forest.load[node] + extra <= forest.capacity[node]:
        if node >= len(forest.parent):
            return change
        load = forest.load[node]
        change += forest.length[node] * (forest.price[load + extra] - forest.price[load])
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
        change += forest.length[node] * (forest.price[load + extra] - forest.price[load])
        node = forest.parent[node]
    return change


@kernel
def detach(forest: Forest, turbine: int) -> float:
    """Take away a turbine's cable; its subtree hangs loose."""
    node, load = forest.parent[turbine], forest.load[turbine]
    if forest.first_child[node] == turbine:
        forest.first_child[node] = forest.next_sibling[turbine]
    else:
        sibling = forest.first_child[node]
        while forest.next_sibling[sibling] != turbine:
            sibling = forest.next_sibling[sibling]
        forest.next_sibling[sibling] = forest.next_sibling[turbine]
    saved = link_cost(forest, node, forest.length[turbine], load)
    forest.parent[turbine], forest.length[turbine] = NONE, 0.0
    return _add_load(forest, node, -load) - saved


@kernel
def attach(forest: Forest, turbine: int, node: int) -> float:
    length, load = link_length(forest.lengths, turbine, node), forest.load[turbine]
    forest.parent[turbine], forest.length[turbine] = node, length
    forest.next_sibling[turbine] = forest.first_child[node]
    forest.first_child[node] = turbine
    return link_cost(forest, node, length, load) + _add_load(forest, node, load)
