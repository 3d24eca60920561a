"""A `TrenchPlan` holds the dug edges as a graph that `polish.py` can bend, split and join.

Each edge holds its cables as a set of bits, so no route is stored, and an edit need not mend any.
Where two edges from one vertex become one, a cable that was in both turns back early. The new edge
therefore holds the cables that were in exactly one of the two.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints, Words, starts_of
from ..base.bits import bit_of, take_lowest_bit
from ..base.children import link_child, unlink_child
from ..base.geometry import Positions
from ..base.jit import compiled, kernel, subroutine
from .data import ProblemData
from .graph import TrenchGraph
from .state import TrenchState

SPARE = 200  # A plan has space for this many new vertices and edges, and one more for each edge.


class TrenchPlan(NamedTuple):
    """A `TrenchPlan` is a graph of half-edges: edge i has the ends 2 i and 2 i + 1.

    The nodes are its first vertices. `vertex` says where an end lies, and is NONE if the edge is
    gone. `first_end` and `next_end` link the ends at one vertex. An edge's `price` is that of a
    metre of all its cables, and a rigid edge may not move. A cable would need a thicker type in a
    trench with more than its `most_circuits`. `incompatible` is that of `ProblemData`. `served` has
    the cables that end at a node. `used` holds the numbers of vertices and of edges that are taken.
    """

    position: Positions  # by vertex
    first_end: Ints  # by vertex
    vertex: Ints  # by end
    next_end: Ints  # by end
    cables: Words  # by edge
    price: Floats  # by edge
    is_rigid: Flags  # by edge
    cable_price: Floats  # by cable
    most_circuits: Ints  # by cable
    incompatible: Words  # by cable
    served: Words  # by node
    used: Ints
    nodes: int


def plan_of(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, is_rigid: Flags, metre_price: float
) -> TrenchPlan:
    """Return the plan of a state that has not been edited. `is_rigid` has a flag for each slot."""
    count, nodes = len(state.parent), len(data.end_length) - data.offset
    price, most_circuits = _cable_prices(data, state, metre_price)
    dug, edge = np.unique(state.edge[: len(is_rigid)], return_inverse=True)
    vertices = np.union1d(np.arange(nodes), graph.ends[dug])
    owner, spare = state.owner[: len(is_rigid)], len(dug) + SPARE
    cables, laid = _cable_sets(len(dug) + spare, count, edge, owner), np.unique(owner)
    tips = data.vertex[np.r_[laid, state.parent[laid]]]
    served = _cable_sets(nodes, count, tips, np.r_[laid, laid])
    vertex = np.r_[np.searchsorted(vertices, graph.ends[dug].ravel()), np.full(2 * spare, NONE)]
    first_end, next_end = np.full(len(vertices) + spare, NONE), np.full(len(vertex), NONE)
    for end, at in enumerate(vertex[: 2 * len(dug)].tolist()):
        link_child(first_end, next_end, at, end)
    return TrenchPlan(
        np.r_[graph.position[vertices], np.zeros(spare)],
        first_end,
        vertex,
        next_end,
        cables,
        np.bincount(edge, price[owner], len(cables)).astype(float),
        np.bincount(edge, is_rigid, len(cables)) > 0,
        price,
        most_circuits,
        data.incompatible,
        served,
        np.array([len(vertices), len(dug)]),
        nodes,
    )


def _cable_sets(sets: int, cables: int, row: Ints, cable: Ints) -> Words:
    """Return so many sets of bits, in which each cable is put into the set of its row."""
    bits = np.zeros((sets, (cables + 63) // 64), np.uint64)
    np.bitwise_or.at(bits, (row, cable >> 6), np.uint64(1) << (cable & 63).astype(np.uint64))
    return bits


def _cable_prices(data: ProblemData, state: TrenchState, default: float) -> tuple[Floats, Ints]:
    """Return the price of each cable, and the most circuits with which that price holds.

    An overloaded cable has no price, and gets the `default`.
    """
    count = len(state.parent)
    by_circuits = data.price[1:, np.minimum(state.load[:count], data.price.shape[1] - 1)]
    price = by_circuits[np.minimum(state.peak_circuits, len(by_circuits)) - 1, np.arange(count)]
    most = (by_circuits <= price).sum(axis=0)
    most[by_circuits[-1] == price] = count
    return np.where(np.isfinite(price), price, default), most


@kernel
def far_vertex(plan: TrenchPlan, end: int) -> int:
    """Return the vertex at the other end of this end's edge."""
    return plan.vertex[end ^ 1]


@kernel
def serves_only(plan: TrenchPlan, edge: int, node: int) -> bool:
    """Tell whether all cables in the edge end at the node."""
    for word in range(plan.cables.shape[1]):
        if plan.cables[edge, word] & ~plan.served[node, word]:
            return False
    return True


@kernel
def has_space(plan: TrenchPlan) -> bool:
    """Tell whether the arrays can take one more vertex and one more edge."""
    return plan.used[0] < len(plan.position) and plan.used[1] < len(plan.price)


@kernel
def move_end(plan: TrenchPlan, end: int, vertex: int) -> None:
    """Move the end to the vertex, or detach it if the vertex is NONE."""
    if plan.vertex[end] != NONE:
        unlink_child(plan.first_end, plan.next_end, plan.vertex[end], end)
    plan.vertex[end] = vertex
    if vertex != NONE:
        link_child(plan.first_end, plan.next_end, vertex, end)


@kernel
def remove(plan: TrenchPlan, edge: int) -> None:
    move_end(plan, 2 * edge, NONE)
    move_end(plan, 2 * edge + 1, NONE)


@subroutine
def combine(plan: TrenchPlan, edge: int, one: int, other: int) -> tuple[int, bool]:
    """Give the edge the cables that are in exactly one of two edges; `other` may be NONE.

    Return the number of those cables, and whether they may share a trench as they are.
    """
    price, circuits, most = 0.0, 0, 2**30
    for word in range(plan.cables.shape[1]):
        bits = plan.cables[one, word]
        if other != NONE:
            bits ^= plan.cables[other, word]
        plan.cables[edge, word] = bits
        while bits:
            lowest, bits = take_lowest_bit(bits)
            cable = 64 * word + lowest
            price, circuits = price + plan.cable_price[cable], circuits + 1
            most = min(most, plan.most_circuits[cable])
            for earlier in range(word + 1 if len(plan.incompatible) else 0):
                most *= plan.incompatible[cable, earlier] & plan.cables[edge, earlier] == 0
    plan.price[edge] = price
    return circuits, circuits <= most


@subroutine
def pull_out(plan: TrenchPlan, one: int, other: int) -> int:
    """Move two ends from their vertex to a new one at the same place; `other` may be NONE.

    A new edge, the stem, leads back to the old vertex. Return the new vertex, or NONE if the cables
    may not share the stem.
    """
    old, new, stem = plan.vertex[one], plan.used[0], plan.used[1]
    circuits, fits = combine(plan, stem, one >> 1, other >> 1)
    if not fits:
        return NONE
    plan.used[0], plan.used[1], plan.position[new] = new + 1, stem + 1, plan.position[old]
    move_end(plan, one, new)
    if other != NONE:
        move_end(plan, other, new)
    if circuits:
        move_end(plan, 2 * stem, old)
        move_end(plan, 2 * stem + 1, new)
    return new


@subroutine
def put_back(plan: TrenchPlan, old: int) -> None:
    """Undo the last `pull_out`."""
    plan.used[0], plan.used[1] = plan.used[0] - 1, plan.used[1] - 1
    remove(plan, plan.used[1])
    while plan.first_end[plan.used[0]] != NONE:
        move_end(plan, plan.first_end[plan.used[0]], old)


@subroutine
def merge(plan: TrenchPlan, vertex: int, into: int) -> None:
    """Move all edges of the vertex to a neighbour, and combine those that then coincide."""
    while plan.first_end[vertex] != NONE:
        end = plan.first_end[vertex]
        twin = plan.first_end[into]
        while twin != NONE and far_vertex(plan, twin) != far_vertex(plan, end):
            twin = plan.next_end[twin]
        if far_vertex(plan, end) == into:
            remove(plan, end >> 1)
        elif twin == NONE:
            move_end(plan, end, into)
        else:
            remove(plan, end >> 1)
            if not combine(plan, twin >> 1, twin >> 1, end >> 1)[0]:
                remove(plan, twin >> 1)


def lines_in(plan: TrenchPlan, data: ProblemData, parent: Ints) -> list[Positions]:
    """Return a line from each turbine that has a parent to that parent."""
    cable, vertex = _walk(plan, data.vertex, parent).reshape(-1, 2).T
    lines = np.split(plan.position[vertex], starts_of(cable, len(parent))[1:-1])
    return [line for line in lines if len(line)]


@compiled
def _walk(plan: TrenchPlan, vertex_of: Ints, parent: Ints) -> Ints:
    """Follow each cable, and return a flat list of pairs of the cable and one of its vertices.

    A loop that a merge has closed is left out.
    """
    found, walked = [0][:0], np.full(len(plan.price), NONE)
    place = np.zeros(len(plan.position), np.int64)
    for cable in range(len(parent)):
        vertex, first = vertex_of[cable], len(found)
        while parent[cable] != NONE:
            if first <= place[vertex] < len(found) and found[place[vertex] + 1] == vertex:
                del found[place[vertex] :]
            place[vertex] = len(found)
            found.extend([cable, vertex])
            if vertex == vertex_of[parent[cable]]:
                break
            end, word, bit = plan.first_end[vertex], cable >> 6, bit_of(cable)
            while walked[end >> 1] == cable or not plan.cables[end >> 1, word] & bit:
                end = plan.next_end[end]
            walked[end >> 1], vertex = cable, far_vertex(plan, end)
    return np.array(found)
