"""The cheapest cable from a loose group of turbines to the rest, where dug legs are free (A*).

Any turbine of the group may become its way out, and any node with room may take it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints, Words, unsigned
from ..base.geometry import Positions, norm
from ..base.heap import Heap, new_heap, pop, push
from ..base.jit import kernel, subroutine
from ..base.randomness import below, uniform
from ..model.switchgear import cost_of_more_cables
from .data import ProblemData, derates, fixed_cost_of, price_of
from .graph import TrenchGraph
from .state import (
    FEEDERS,
    LOGGED,
    LONGEST_LOG,
    TOP,
    TrenchState,
    bill_of,
    foes_in,
    is_too_acute,
    lay,
    turn,
)

BEACONS = 6  # the likeliest nodes to link to; the search heads for these


class Noise(NamedTuple):
    """How one cable is chosen. It may count on later ones to share its costs."""

    digging: float  # the share of a new trench's price that it minds
    loading: float  # the same for the thicker cables that its load needs further on
    blink: float  # the chance that it overlooks a node
    turns: bool  # whether the group may leave from another turbine
    needs_feeder: bool


class SearchLabels(NamedTuple):
    # By vertex; valid where `seen` is the present `visit`.
    seen: Ints
    cost: Floats
    ahead: Floats
    length: Floats
    came_by: Ints  # a leg
    origin: Ints
    # By node; valid where `asked` is the present `visit`.
    asked: Ints
    entry_cost: Floats
    group: Ints
    exit_cost: Floats
    beacon: Positions
    beacon_cost: Floats
    beacon_rank: Floats
    visit: Ints  # one entry
    heap: Heap
    tried: Flags  # by leg: a cable has been laid in it
    stream: Words


def new_scratch(graph: TrenchGraph, data: ProblemData, stream: Words) -> SearchLabels:
    vertices, nodes = len(graph.position), len(data.extra)
    return SearchLabels(
        np.zeros(vertices, np.int64),
        np.empty(vertices),
        np.empty(vertices),
        np.empty(vertices),
        np.empty(vertices, np.int64),
        np.empty(vertices, np.int64),
        np.zeros(nodes, np.int64),
        np.empty(nodes),
        np.empty(nodes, np.int64),
        np.empty(nodes),
        np.zeros(BEACONS, complex),
        np.empty(BEACONS),
        np.empty(BEACONS),
        np.zeros(1, np.int64),
        new_heap(len(graph.edge) + nodes),
        np.zeros(len(graph.ends), bool),
        stream,
    )


class NewCable(NamedTuple):
    root: int
    most_circuits: int  # in its trenches, itself included
    price: float  # of a metre of the new cable


@subroutine
def reconnect(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    noise: Noise,
    root: int,
    limit: float,
) -> bool:
    """False if it finds no cable for less than the limit."""
    scratch.visit[0] += 1
    scratch.heap.size[0] = 0
    new_cable = _new_cable_for(data, state, scratch, root)
    if new_cable.price == math.inf:
        return False
    size = _list_group(data, state, scratch, root, noise.turns)
    if not _choose_beacons(graph, data, state, scratch, noise, new_cable, size):
        return False
    for index in range(size):
        source = scratch.group[index]
        if state.cables[source] < data.switchgear.most[source]:
            cost = scratch.exit_cost[source] + new_cable.price * data.extra[source]
            cost += cost_of_more_cables(data.switchgear, source, state.cables[source], 1)
            vertex, length = data.vertex[source], data.extra[source]
            _reach(graph, scratch, new_cable, vertex, cost, length, NONE, source, limit)
    node, last_edge = _search(graph, data, state, scratch, noise, new_cable, limit)
    return node != NONE and _lay_found(graph, data, state, scratch, node, last_edge)


@kernel
def _new_cable_for(
    data: ProblemData, state: TrenchState, scratch: SearchLabels, root: int
) -> NewCable:
    """Under derating it picks a cable type at random, and may then fill trenches up to that."""
    load = state.load[root]
    if not derates(data):
        return NewCable(root, 2**14, price_of(data, 1, load))
    most = 1
    while price_of(data, most + 1, load) < math.inf:
        most += 1
    circuits = 1 + below(scratch.stream, most)
    while circuits < most and price_of(data, circuits + 1, load) == price_of(data, circuits, load):
        circuits += 1
    return NewCable(root, circuits, price_of(data, circuits, load))


@subroutine
def _list_group(
    data: ProblemData, state: TrenchState, scratch: SearchLabels, root: int, turns: bool
) -> int:
    """With what it costs to turn the cables between the root and each turbine."""
    scratch.group[0], scratch.exit_cost[root], done, size = root, 0.0, 0, 1
    while turns and done < size:
        node, done = scratch.group[done], done + 1
        child = state.first_child[node]
        while child != NONE:
            load = state.load[root] - state.load[child]
            change = bill_of(data, state, child, state.fullest[child], load) - state.bill[child]
            scratch.group[size], scratch.exit_cost[child] = child, scratch.exit_cost[node] + change
            child, size = state.next_sibling[child], size + 1
    return size


@subroutine
def _entry_cost(
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    noise: Noise,
    new_cable: NewCable,
    node: int,
) -> float:
    """All that it costs to bring the group's load in at this node; infinite if it cannot."""
    if scratch.asked[node] == scratch.visit[0]:
        return scratch.entry_cost[node]
    scratch.asked[node], scratch.entry_cost[node] = scratch.visit[0], math.inf
    count, load, size = len(state.parent), state.load[new_cable.root], state.size[new_cable.root]
    if state.cables[node] >= data.switchgear.most[node] or uniform(scratch.stream) < noise.blink:
        return math.inf
    if node < count:
        if noise.needs_feeder or not data.is_free[node]:
            return math.inf
    elif 0 < data.feeder_count <= state.tally[FEEDERS]:
        return math.inf
    cost, above = 0.0, node
    while above < count:
        if state.parent[above] == NONE or state.size[above] + size > data.most:
            return math.inf
        price = price_of(data, state.fullest[above], state.load[above] + load)
        if price == math.inf:
            return math.inf
        cost, above = cost + price * state.length[above] - state.bill[above], state.parent[above]
    if state.load[above] + load > data.room[above]:
        return math.inf
    cost = noise.loading * cost + new_cable.price * data.extra[node]
    cost += cost_of_more_cables(data.switchgear, node, state.cables[node], 1)
    scratch.entry_cost[node] = cost
    return cost


@subroutine
def _choose_beacons(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    noise: Noise,
    new_cable: NewCable,
    size: int,
) -> bool:
    for place in range(BEACONS):
        scratch.beacon_cost[place] = scratch.beacon_rank[place] = math.inf
    for index in range(size):
        source = scratch.group[index]
        for entry in range(data.near_start[source], data.near_start[source + 1]):
            _offer_beacon(graph, data, state, scratch, noise, new_cable, source, data.near[entry])
    if scratch.beacon_rank[0] == math.inf:  # those nearby are full
        for node in range(len(data.extra)):
            _offer_beacon(graph, data, state, scratch, noise, new_cable, new_cable.root, node)
    return scratch.beacon_rank[0] < math.inf


@subroutine
def _offer_beacon(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    noise: Noise,
    new_cable: NewCable,
    source: int,
    node: int,
) -> None:
    """It takes the place of itself, or else of the least likely one."""
    place, worst = graph.position[data.vertex[node]], 0
    way = norm(place - graph.position[data.vertex[source]])
    rank = scratch.exit_cost[source] + 2 * new_cable.price * way
    for other in range(BEACONS):
        if scratch.beacon[other] == place and scratch.beacon_rank[other] < math.inf:
            worst = other
            break
        if scratch.beacon_rank[other] > scratch.beacon_rank[worst]:
            worst = other
    if rank < scratch.beacon_rank[worst]:
        cost = _entry_cost(data, state, scratch, noise, new_cable, node)
        rank += cost + fixed_cost_of(data, source, node)
        if rank < scratch.beacon_rank[worst]:
            scratch.beacon[worst], scratch.beacon_cost[worst] = place, cost
            scratch.beacon_rank[worst] = rank


@kernel
def _reach(
    graph: TrenchGraph,
    scratch: SearchLabels,
    new_cable: NewCable,
    vertex: int,
    cost: float,
    length: float,
    edge: int,
    origin: int,
    limit: float,
) -> None:
    at = unsigned(vertex)
    if scratch.seen[at] != scratch.visit[0]:
        ahead = math.inf
        for place in range(BEACONS):
            way = norm(scratch.beacon[place] - graph.position[at])
            ahead = min(ahead, scratch.beacon_cost[place] + new_cable.price * way)
        scratch.seen[at], scratch.ahead[at] = scratch.visit[0], ahead
    scratch.cost[at], scratch.length[at] = cost, length
    scratch.came_by[at], scratch.origin[at] = edge, origin
    if cost + scratch.ahead[at] < limit:
        push(scratch.heap, cost + scratch.ahead[at], vertex)


@subroutine
def _search(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    noise: Noise,
    new_cable: NewCable,
    limit: float,
) -> tuple[int, int]:
    """The node, and the leg into it."""
    found, last_edge, visit = NONE, NONE, scratch.visit[0]
    nodes, minds_angles = len(data.extra) - data.offset, data.rules.cosine < 1
    while scratch.heap.size[0]:
        promise, vertex = pop(scratch.heap)
        if promise >= limit:
            break
        so_far, origin = scratch.cost[vertex], scratch.origin[vertex]
        if promise > so_far + scratch.ahead[vertex]:
            continue
        scratch.ahead[vertex] = -math.inf  # it is settled
        for entry in range(unsigned(graph.start[vertex]), unsigned(graph.start[vertex + 1])):
            other, edge = graph.neighbour[entry], graph.edge[entry]
            is_seen = scratch.seen[other] == visit
            if is_seen and other >= nodes and scratch.cost[other] <= so_far:
                continue
            cost = so_far + new_cable.price * graph.length[edge]
            if not state.circuits[edge]:
                cost += math.inf if state.dug_rivals[edge] else noise.digging * graph.cost[edge]
            elif foes_in(data, state, edge, new_cable.root):
                continue
            elif derates(data):
                cost += _heating(data, state, new_cable, edge, scratch.came_by[vertex])
            length = scratch.length[vertex] + graph.length[edge]
            if cost >= limit or length > data.rules.max_length:
                continue
            if minds_angles and vertex == data.vertex[origin]:
                way = graph.position[other] - graph.position[vertex]
                if is_too_acute(graph, data, state, vertex, way):
                    continue
            if other < nodes and _may_enter(graph, data, state, other, vertex, length):
                node = other + data.offset
                total = cost + _entry_cost(data, state, scratch, noise, new_cable, node)
                total += fixed_cost_of(data, origin, node)
                if total < limit:
                    found, last_edge, limit = node, edge, total
            if not is_seen or (cost < scratch.cost[other] and scratch.ahead[other] > -math.inf):
                _reach(graph, scratch, new_cable, other, cost, length, edge, origin, limit)
    return found, last_edge


@kernel
def _may_enter(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, node: int, before: int, length: float
) -> bool:
    """`node` is a vertex."""
    if length + data.extra[node + data.offset] > data.rules.max_length:
        return False
    if data.rules.cosine >= 1:
        return True
    return not is_too_acute(graph, data, state, node, graph.position[before] - graph.position[node])


@subroutine
def _heating(
    data: ProblemData, state: TrenchState, new_cable: NewCable, edge: int, before: int
) -> float:
    """The thicker types that one more circuit makes others need. Each is paid on meeting it."""
    circuits = state.circuits[edge] + 1
    if circuits > new_cable.most_circuits:
        return math.inf
    cost, user = 0.0, state.first_user[edge]
    while user != NONE:
        cable = state.owner[user]
        if state.fullest[cable] < circuits:
            price = price_of(data, circuits, state.load[cable])
            if price == math.inf:
                return math.inf
            if not _was_heated(state, cable, before, circuits):
                cost += price * state.length[cable] - state.bill[cable]
        user = state.next_user[user]
    return cost


@kernel
def _was_heated(state: TrenchState, cable: int, edge: int, circuits: int) -> bool:
    if edge == NONE or state.circuits[edge] + 1 < circuits:
        return False
    user = state.first_user[edge]
    while user != NONE and state.owner[user] != cable:
        user = state.next_user[user]
    return user != NONE


@subroutine
def _lay_found(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    node: int,
    edge: int,
) -> bool:
    first = top = state.tally[TOP]
    vertex = data.vertex[node]
    while edge != NONE:
        vertex = graph.ends[edge, 0] + graph.ends[edge, 1] - vertex
        if top == len(state.edge) or vertex == data.vertex[node]:
            return False
        state.edge[top], scratch.tried[edge], top = edge, True, top + 1
        edge = scratch.came_by[vertex]
    source = scratch.origin[vertex]
    depth, above = 0, source
    while state.parent[above] != NONE:
        scratch.group[depth], depth, above = above, depth + 1, state.parent[above]
    if state.tally[LOGGED] + depth + 2 >= LONGEST_LOG:
        return False
    for index in range(depth - 1, -1, -1):
        turn(data, state, scratch.group[index])
    state.tally[TOP] = top
    lay(graph, data, state, source, node, first, top - first)
    return True
