"""This module finds a short Steiner tree of the nodes, which is a start where digging is dear.

Trenches that fork at 120 degrees are shorter than those from node to node. The polish finds such a
fork only where two trenches already meet, and the lattice is too coarse to show the annealing which
other forks would pay. So the tree is put together from small *full* trees, in which every node is a
leaf, as by Zachariasen and Winter (1999). Those of each triangle and each two adjacent triangles of
the Delaunay triangulation are on offer. An annealing chooses among them, and the links of the
minimum spanning tree join the rest.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay, QhullError

from ..base.arrays import NONE, Flags, Floats, Ints, Words
from ..base.geometry import Positions, as_points
from ..base.jit import compiled, kernel
from ..base.randomness import below, uniform

SIXTH_TURN = np.exp(1j * np.pi / 3)
HOTTEST, COLDEST = 0.06, 0.004  # as shares of a mean link
STEPS_FOR_A_TREE = 600
MOST_WORK = 1e8  # Each step looks at all nodes, so a large farm gets fewer steps.


class FullTrees(NamedTuple):
    """`FullTrees` join two, three or four `nodes`, after which their rows are filled with NONE.

    The first two nodes hang on the first of the `forks`, and the others on the second. A tree of
    three has both forks in one place, and a link has them at its first node.
    """

    nodes: Ints
    forks: Positions
    length: Floats


def routes_along_a_steiner_tree(nodes: Positions, ends: Ints, stream: Words) -> list[Positions]:
    """Return a line for each of these links, or none if the nodes have no triangulation."""
    try:
        mesh = Delaunay(as_points(nodes - nodes.mean()))
    except QhullError:  # The nodes are too few, or stand in one line.
        return []
    links, forked = _shortest_links(nodes, mesh), _forked_trees(nodes, mesh)
    if len(links.length) < len(nodes) - 1:  # The triangulation has left out a node.
        return []
    trees = FullTrees._make(np.r_[one, other] for one, other in zip(forked, links))
    steps = int(min(STEPS_FOR_A_TREE * len(forked.length), MOST_WORK / len(nodes)))
    is_taken = _anneal(trees.nodes, trees.length, len(forked.length), steps, stream)
    trenches = nx.Graph()
    for own, (first, second) in zip(trees.nodes[is_taken], trees.forks[is_taken]):
        trenches.add_edges_from([(first, second), *zip(nodes[own[:2]], (first, first))])
        trenches.add_edges_from((node, second) for node in nodes[own[2:][own[2:] != NONE]])
    return [np.array(nx.shortest_path(trenches, *nodes[link])) for link in ends]


def _shortest_links(nodes: Positions, mesh: Delaunay) -> FullTrees:
    """Return the links of the minimum spanning tree, the shortest first."""
    start, other = mesh.vertex_neighbor_vertices
    span = np.abs(nodes[np.repeat(np.arange(len(nodes)), np.diff(start))] - nodes[other])
    tree = minimum_spanning_tree(sparse.csr_matrix((span, other, start), 2 * [len(nodes)])).tocoo()
    order = np.argsort(tree.data, kind="stable")
    ends = np.c_[tree.row, tree.col, np.full((len(order), 2), NONE)][order]
    return FullTrees(ends, nodes[ends[:, [0, 0]]], tree.data[order])


def _forked_trees(nodes: Positions, mesh: Delaunay) -> FullTrees:
    """Return the full trees of three and of four nodes, by Melzak's construction.

    The nodes run anticlockwise. A tree is full if it is as long as the line between its apexes.
    """
    one, corner = np.nonzero(mesh.neighbors > np.arange(len(mesh.neighbors))[:, None])
    own, left, right = (mesh.simplices[one, (corner + step) % 3] for step in range(3))
    far = mesh.simplices[mesh.neighbors[one, corner]].sum(axis=1) - left - right
    threes = np.c_[mesh.simplices, np.full(len(mesh.simplices), NONE)]
    ends = np.r_[threes, np.c_[own, left, far, right], np.c_[left, far, right, own]]
    (a, b, c, d), has_four = nodes[ends].T, ends[:, 3] != NONE
    near, opposite = _apex(a, b), np.where(has_four, _apex(c, d), c)
    first = _fork(near, opposite, a, b)
    second = np.where(has_four, _fork(opposite, near, c, d), first)
    arms = a - first, b - first, first - second, c - second, (d - second) * has_four
    length = np.abs(arms).sum(axis=0)
    is_full = np.isclose(length, np.abs(opposite - near), rtol=1e-9)
    return FullTrees(ends[is_full], np.c_[first, second][is_full], length[is_full])


def _apex(a: Positions, b: Positions) -> Positions:
    """Return the tip of the equilateral triangle on the right of the line from a to b."""
    return a + (b - a) / SIXTH_TURN


def _fork(apex: Positions, target: Positions, a: Positions, b: Positions) -> Positions:
    """Return where the line from the apex to the target leaves the circle through it, a and b."""
    way = np.exp(1j * np.angle(target - apex))
    return apex + 2 * (((a + b + apex) / 3 - apex) * way.conj()).real * way


@compiled
def _anneal(nodes: Ints, length: Floats, forked: int, steps: int, stream: Words) -> Flags:
    """Tell which trees make the shortest spanning one. Links follow the first, `forked` ones.

    A step drops one forked tree, or takes one in and drops those with which it would close a loop.
    """
    group = np.empty(len(length) - forked + 1, np.int64)
    taken, trial = np.zeros(len(length), np.bool_), np.zeros(len(length), np.bool_)
    total = least = _span(nodes, length, (forked, NONE), taken, group)
    best, mean_link = taken.copy(), total / len(group)
    for step in range(steps):
        temperature = mean_link * HOTTEST * (COLDEST / HOTTEST) ** (step / steps)
        tree = below(stream, forked)
        for other in range(forked):
            trial[other] = taken[other] and other != tree
        new = _span(nodes, length, (forked, NONE if taken[tree] else tree), trial, group)
        if new < total - temperature * math.log(1 - uniform(stream)):
            taken, trial, total = trial, taken, new
            if total < least:
                best, least = taken.copy(), total
    return best


@kernel
def _span(nodes: Ints, length: Floats, first: tuple[int, int], taken: Flags, group: Ints) -> float:
    """Join the nodes as Kruskal does, and return the length. `taken` then has what was used.

    `first` has the number of forked trees, and one that goes before all others, or NONE. Then come
    the forked trees that are `taken`, and then all links.
    """
    (forked, new), total = first, 0.0
    for node in range(len(group)):
        group[node] = node
    if new != NONE and _join(nodes[new], group):
        taken[new], total = True, length[new]
    for tree in range(len(length)):
        if tree != new and (tree >= forked or taken[tree]):
            taken[tree] = _join(nodes[tree], group)
            total += length[tree] * taken[tree]
    return total


@kernel
def _join(nodes: Ints, group: Ints) -> bool:
    """Put these nodes into one group, unless two of them are in one already."""
    count = 2 + (nodes[2] != NONE) + (nodes[3] != NONE)
    for one in range(1, count):
        for other in range(one):
            if _root(group, nodes[one]) == _root(group, nodes[other]):
                return False
    for one in range(1, count):
        group[_root(group, nodes[one])] = _root(group, nodes[0])
    return True


@kernel
def _root(group: Ints, node: int) -> int:
    while group[node] != node:
        group[node] = group[group[node]]
        node = group[node]
    return node
