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
from .state import (
    FEEDERS,
    LOGGED,
    LONGEST_LOG,
    TOP,
    State,
    bill_of,
    foes_in,
    is_too_acute,
    lay,
    turn,
)
from .task import Task, derates, price_of, toll_of
from .web import Web

BEACONS = 6  # the likeliest nodes to link to; the search heads for these


class Mood(NamedTuple):
    """How one cable is chosen. It may count on later ones to share its costs."""

    digging: float  # the share of a new trench's price that it minds
    loading: float  # the same for the thicker cables that its load needs further on
    blink: float  # the chance that it overlooks a node
    turns: bool  # whether the group may leave from another turbine
    needs_feeder: bool


class Scratch(NamedTuple):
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


def new_scratch(web: Web, task: Task, stream: Words) -> Scratch:
    vertices, nodes = len(web.position), len(task.extra)
    return Scratch(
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
        new_heap(len(web.leg) + nodes),
        np.zeros(len(web.ends), bool),
        stream,
    )


class Need(NamedTuple):
    root: int
    most_circuits: int  # in its trenches, itself included
    price: float  # of a metre of the new cable


@subroutine
def reconnect(
    web: Web, task: Task, state: State, scratch: Scratch, mood: Mood, root: int, limit: float
) -> bool:
    """False if it finds no cable for less than the limit."""
    scratch.visit[0] += 1
    scratch.heap.size[0] = 0
    need = _need_of(task, state, scratch, root)
    if need.price == math.inf:
        return False
    size = _list_group(task, state, scratch, root, mood.turns)
    if not _choose_beacons(web, task, state, scratch, mood, need, size):
        return False
    for index in range(size):
        source = scratch.group[index]
        if state.cables[source] < task.switchgear.most[source]:
            cost = scratch.exit_cost[source] + need.price * task.extra[source]
            cost += cost_of_more_cables(task.switchgear, source, state.cables[source], 1)
            vertex, length = task.vertex[source], task.extra[source]
            _reach(web, scratch, need, vertex, cost, length, NONE, source, limit)
    node, last_leg = _search(web, task, state, scratch, mood, need, limit)
    return node != NONE and _lay_found(web, task, state, scratch, node, last_leg)


@kernel
def _need_of(task: Task, state: State, scratch: Scratch, root: int) -> Need:
    """Under derating it picks a cable type at random, and may then fill trenches up to that."""
    load = state.load[root]
    if not derates(task):
        return Need(root, 2**14, price_of(task, 1, load))
    most = 1
    while price_of(task, most + 1, load) < math.inf:
        most += 1
    circuits = 1 + below(scratch.stream, most)
    while circuits < most and price_of(task, circuits + 1, load) == price_of(task, circuits, load):
        circuits += 1
    return Need(root, circuits, price_of(task, circuits, load))


@subroutine
def _list_group(task: Task, state: State, scratch: Scratch, root: int, turns: bool) -> int:
    """With what it costs to turn the cables between the root and each turbine."""
    scratch.group[0], scratch.exit_cost[root], done, size = root, 0.0, 0, 1
    while turns and done < size:
        node, done = scratch.group[done], done + 1
        child = state.first_child[node]
        while child != NONE:
            load = state.load[root] - state.load[child]
            change = bill_of(task, state, child, state.fullest[child], load) - state.bill[child]
            scratch.group[size], scratch.exit_cost[child] = child, scratch.exit_cost[node] + change
            child, size = state.next_sibling[child], size + 1
    return size


@subroutine
def _entry_cost(
    task: Task, state: State, scratch: Scratch, mood: Mood, need: Need, node: int
) -> float:
    """All that it costs to bring the group's load in at this node; infinite if it cannot."""
    if scratch.asked[node] == scratch.visit[0]:
        return scratch.entry_cost[node]
    scratch.asked[node], scratch.entry_cost[node] = scratch.visit[0], math.inf
    count, load, size = len(state.parent), state.load[need.root], state.size[need.root]
    if state.cables[node] >= task.switchgear.most[node] or uniform(scratch.stream) < mood.blink:
        return math.inf
    if node < count:
        if mood.needs_feeder or not task.is_free[node]:
            return math.inf
    elif 0 < task.feeder_count <= state.tally[FEEDERS]:
        return math.inf
    cost, above = 0.0, node
    while above < count:
        if state.parent[above] == NONE or state.size[above] + size > task.most:
            return math.inf
        price = price_of(task, state.fullest[above], state.load[above] + load)
        if price == math.inf:
            return math.inf
        cost, above = cost + price * state.length[above] - state.bill[above], state.parent[above]
    if state.load[above] + load > task.room[above]:
        return math.inf
    cost = mood.loading * cost + need.price * task.extra[node]
    cost += cost_of_more_cables(task.switchgear, node, state.cables[node], 1)
    scratch.entry_cost[node] = cost
    return cost


@subroutine
def _choose_beacons(
    web: Web, task: Task, state: State, scratch: Scratch, mood: Mood, need: Need, size: int
) -> bool:
    for place in range(BEACONS):
        scratch.beacon_cost[place] = scratch.beacon_rank[place] = math.inf
    for index in range(size):
        source = scratch.group[index]
        for entry in range(task.near_start[source], task.near_start[source + 1]):
            _offer_beacon(web, task, state, scratch, mood, need, source, task.near[entry])
    if scratch.beacon_rank[0] == math.inf:  # those nearby are full
        for node in range(len(task.extra)):
            _offer_beacon(web, task, state, scratch, mood, need, need.root, node)
    return scratch.beacon_rank[0] < math.inf


@subroutine
def _offer_beacon(
    web: Web,
    task: Task,
    state: State,
    scratch: Scratch,
    mood: Mood,
    need: Need,
    source: int,
    node: int,
) -> None:
    """It takes the place of itself, or else of the least likely one."""
    place, worst = web.position[task.vertex[node]], 0
    way = norm(place - web.position[task.vertex[source]])
    rank = scratch.exit_cost[source] + 2 * need.price * way
    for other in range(BEACONS):
        if scratch.beacon[other] == place and scratch.beacon_rank[other] < math.inf:
            worst = other
            break
        if scratch.beacon_rank[other] > scratch.beacon_rank[worst]:
            worst = other
    if rank < scratch.beacon_rank[worst]:
        cost = _entry_cost(task, state, scratch, mood, need, node)
        rank += cost + toll_of(task, source, node)
        if rank < scratch.beacon_rank[worst]:
            scratch.beacon[worst], scratch.beacon_cost[worst] = place, cost
            scratch.beacon_rank[worst] = rank


@kernel
def _reach(
    web: Web,
    scratch: Scratch,
    need: Need,
    vertex: int,
    cost: float,
    length: float,
    leg: int,
    origin: int,
    limit: float,
) -> None:
    at = unsigned(vertex)
    if scratch.seen[at] != scratch.visit[0]:
        ahead = math.inf
        for place in range(BEACONS):
            way = norm(scratch.beacon[place] - web.position[at])
            ahead = min(ahead, scratch.beacon_cost[place] + need.price * way)
        scratch.seen[at], scratch.ahead[at] = scratch.visit[0], ahead
    scratch.cost[at], scratch.length[at] = cost, length
    scratch.came_by[at], scratch.origin[at] = leg, origin
    if cost + scratch.ahead[at] < limit:
        push(scratch.heap, cost + scratch.ahead[at], vertex)


@subroutine
def _search(
    web: Web, task: Task, state: State, scratch: Scratch, mood: Mood, need: Need, limit: float
) -> tuple[int, int]:
    """The node, and the leg into it."""
    found, last_leg, visit = NONE, NONE, scratch.visit[0]
    nodes, minds_angles = len(task.extra) - task.offset, task.rules.cosine < 1
    while scratch.heap.size[0]:
        promise, vertex = pop(scratch.heap)
        if promise >= limit:
            break
        so_far, origin = scratch.cost[vertex], scratch.origin[vertex]
        if promise > so_far + scratch.ahead[vertex]:
            continue
        scratch.ahead[vertex] = -math.inf  # it is settled
        for entry in range(unsigned(web.start[vertex]), unsigned(web.start[vertex + 1])):
            other, leg = web.neighbour[entry], web.leg[entry]
            is_seen = scratch.seen[other] == visit
            if is_seen and other >= nodes and scratch.cost[other] <= so_far:
                continue
            cost = so_far + need.price * web.length[leg]
            if not state.circuits[leg]:
                cost += math.inf if state.dug_rivals[leg] else mood.digging * web.cost[leg]
            elif foes_in(task, state, leg, need.root):
                continue
            elif derates(task):
                cost += _heating(task, state, need, leg, scratch.came_by[vertex])
            length = scratch.length[vertex] + web.length[leg]
            if cost >= limit or length > task.rules.max_length:
                continue
            if minds_angles and vertex == task.vertex[origin]:
                way = web.position[other] - web.position[vertex]
                if is_too_acute(web, task, state, vertex, way):
                    continue
            if other < nodes and _may_enter(web, task, state, other, vertex, length):
                node = other + task.offset
                total = cost + _entry_cost(task, state, scratch, mood, need, node)
                total += toll_of(task, origin, node)
                if total < limit:
                    found, last_leg, limit = node, leg, total
            if not is_seen or (cost < scratch.cost[other] and scratch.ahead[other] > -math.inf):
                _reach(web, scratch, need, other, cost, length, leg, origin, limit)
    return found, last_leg


@kernel
def _may_enter(web: Web, task: Task, state: State, node: int, before: int, length: float) -> bool:
    """`node` is a vertex."""
    if length + task.extra[node + task.offset] > task.rules.max_length:
        return False
    if task.rules.cosine >= 1:
        return True
    return not is_too_acute(web, task, state, node, web.position[before] - web.position[node])


@subroutine
def _heating(task: Task, state: State, need: Need, leg: int, before: int) -> float:
    """The thicker types that one more circuit makes others need. Each is paid on meeting it."""
    circuits = state.circuits[leg] + 1
    if circuits > need.most_circuits:
        return math.inf
    cost, user = 0.0, state.first_user[leg]
    while user != NONE:
        cable = state.owner[user]
        if state.fullest[cable] < circuits:
            price = price_of(task, circuits, state.load[cable])
            if price == math.inf:
                return math.inf
            if not _was_heated(state, cable, before, circuits):
                cost += price * state.length[cable] - state.bill[cable]
        user = state.next_user[user]
    return cost


@kernel
def _was_heated(state: State, cable: int, leg: int, circuits: int) -> bool:
    if leg == NONE or state.circuits[leg] + 1 < circuits:
        return False
    user = state.first_user[leg]
    while user != NONE and state.owner[user] != cable:
        user = state.next_user[user]
    return user != NONE


@subroutine
def _lay_found(web: Web, task: Task, state: State, scratch: Scratch, node: int, leg: int) -> bool:
    first = top = state.tally[TOP]
    vertex = task.vertex[node]
    while leg != NONE:
        vertex = web.ends[leg, 0] + web.ends[leg, 1] - vertex
        if top == len(state.leg) or vertex == task.vertex[node]:
            return False
        state.leg[top], scratch.tried[leg], top = leg, True, top + 1
        leg = scratch.came_by[vertex]
    source = scratch.origin[vertex]
    depth, above = 0, source
    while state.parent[above] != NONE:
        scratch.group[depth], depth, above = above, depth + 1, state.parent[above]
    if state.tally[LOGGED] + depth + 2 >= LONGEST_LOG:
        return False
    for index in range(depth - 1, -1, -1):
        turn(task, state, scratch.group[index])
    state.tally[TOP] = top
    lay(web, task, state, source, node, first, top - first)
    return True
