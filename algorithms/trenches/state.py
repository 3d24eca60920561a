"""The cables as they lie in a web, and the three edits that change them. Each can be undone.

A cable's route is a run of slots, one for each leg. A leg is paid when its count leaves zero.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.bits import bit_of
from ..base.children import link_child, unlink_child
from ..base.geometry import norm
from ..base.jit import kernel, subroutine
from ..model.switchgear import cost_of_more_cables
from ..routes.on_ground.segments import FIRST_SEGMENT_M
from ..routes.rules import has_least_angle, leave_too_close
from .data import ProblemData, derates, fixed_cost_of, price_of
from .graph import TrenchGraph
from .spacing import ParallelEdges, find_rivals, new_rivals

SPARE_SLOTS = 300_000
LONGEST_LOG = 4096
# Of `tally`: slots in use, entries of the log, turbines that reach a substation, feeders,
# and pairs of legs that are dug too near each other, or of foes in one leg.
TOP, LOGGED, SERVED, FEEDERS, CROWDED = range(5)
LAID, LIFTED, TURNED = range(3)


class TrenchState(NamedTuple):
    # By node.
    first_child: Ints
    load: Ints  # its own and all behind it
    size: Ints  # the same in turbines
    cables: Ints
    # By turbine, of its cable.
    parent: Ints  # NONE if it has no cable
    next_sibling: Ints
    first_slot: Ints
    slot_count: Ints
    length: Floats
    fullest: Ints  # the circuits in its fullest trench, as far as they matter
    bill: Floats
    is_kept: Flags
    # By slot.
    edge: Ints
    owner: Ints
    next_user: Ints
    # By leg.
    first_user: Ints
    circuits: np.ndarray
    dug_rivals: np.ndarray
    rivals: ParallelEdges
    cost: Floats  # one entry
    tally: Ints
    log: Ints


def empty_state(graph: TrenchGraph, data: ProblemData, slots: int) -> TrenchState:
    count, nodes, edges = len(data.load), len(data.extra), len(graph.ends)
    return TrenchState(
        np.full(nodes, NONE),
        np.r_[data.load, np.zeros(nodes - count, np.int64)],
        (np.arange(nodes) < count).astype(np.int64),
        np.zeros(nodes, np.int64),
        np.full(count, NONE),
        np.full(count, NONE),
        np.zeros(count, np.int64),
        np.zeros(count, np.int64),
        np.zeros(count),
        np.ones(count, np.int64),
        np.zeros(count),
        np.zeros(count, bool),
        np.empty(slots + SPARE_SLOTS, np.int64),
        np.empty(slots + SPARE_SLOTS, np.int64),
        np.empty(slots + SPARE_SLOTS, np.int64),
        np.full(edges, NONE),
        np.zeros(edges, np.int16),
        np.zeros(edges, np.int16),
        new_rivals(edges if graph.spacing else 0),
        np.zeros(1),
        np.zeros(5, np.int64),
        np.empty((LONGEST_LOG, 5), np.int64),
    )


@subroutine
def lay(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    turbine: int,
    node: int,
    first: int,
    count: int,
) -> None:
    """The turbine's cable, over the legs in these slots."""
    state.parent[turbine], state.first_slot[turbine], state.slot_count[turbine] = node, first, count
    length, fullest = data.extra[turbine] + data.extra[node], 1
    for slot in range(first, first + count):
        edge = state.edge[slot]
        length += graph.length[edge]
        if not state.circuits[edge]:
            _count_digging(graph, state, edge, 1)
        state.circuits[edge] += 1
        if derates(data):
            fullest, user = max(fullest, state.circuits[edge]), state.first_user[edge]
            while user != NONE:
                if state.fullest[state.owner[user]] < state.circuits[edge]:
                    state.fullest[state.owner[user]] = state.circuits[edge]
                    _reprice(data, state, state.owner[user])
                user = state.next_user[user]
        state.tally[CROWDED] += foes_in(data, state, edge, turbine)
        state.owner[slot] = turbine
        link_child(state.first_user, state.next_user, edge, slot)
    state.length[turbine], state.fullest[turbine] = length, fullest
    link_child(state.first_child, state.next_sibling, node, turbine)
    _reprice(data, state, turbine)
    _count_link(data, state, turbine, node, 1)
    _note(state, LAID, turbine, node)


@subroutine
def lift(graph: TrenchGraph, data: ProblemData, state: TrenchState, turbine: int) -> None:
    node, first, count = state.parent[turbine], state.first_slot[turbine], state.slot_count[turbine]
    for slot in range(first, first + count):
        edge = state.edge[slot]
        unlink_child(state.first_user, state.next_user, edge, slot)
        state.tally[CROWDED] -= foes_in(data, state, edge, turbine)
        state.circuits[edge] -= 1
        if not state.circuits[edge]:
            _count_digging(graph, state, edge, -1)
    for slot in range(first, first + count if derates(data) else first):
        user = state.first_user[state.edge[slot]]
        while user != NONE:
            if state.fullest[state.owner[user]] == state.circuits[state.edge[slot]] + 1:
                _find_fullest(data, state, state.owner[user])
            user = state.next_user[user]
    unlink_child(state.first_child, state.next_sibling, node, turbine)
    _count_link(data, state, turbine, node, -1)
    state.cost[0] -= state.bill[turbine]
    state.parent[turbine], state.bill[turbine] = NONE, 0.0
    _note(state, LIFTED, turbine, node)


@subroutine
def turn(data: ProblemData, state: TrenchState, child: int) -> None:
    """Its parent has no cable. The cable between them becomes the parent's."""
    root, first, count = state.parent[child], state.first_slot[child], state.slot_count[child]
    unlink_child(state.first_child, state.next_sibling, root, child)
    link_child(state.first_child, state.next_sibling, child, root)
    state.parent[root], state.parent[child] = child, NONE
    state.load[root], state.load[child] = state.load[root] - state.load[child], state.load[root]
    state.size[root], state.size[child] = state.size[root] - state.size[child], state.size[root]
    state.first_slot[root], state.slot_count[root] = first, count
    state.length[root], state.fullest[root] = state.length[child], state.fullest[child]
    state.is_kept[root], state.is_kept[child] = state.is_kept[child], False
    state.bill[root], state.bill[child] = state.bill[child], 0.0
    for slot in range(first, first + count):
        state.owner[slot] = root
    _reprice(data, state, root)
    _note(state, TURNED, root, child)


@subroutine
def undo(graph: TrenchGraph, data: ProblemData, state: TrenchState) -> None:
    """All that the log holds."""
    for entry in range(state.tally[LOGGED] - 1, -1, -1):
        edit, turbine = state.log[entry, 0], state.log[entry, 1]
        state.tally[LOGGED] = LONGEST_LOG - 1  # what undoes an edit is noted out of the way
        if edit == LAID:
            lift(graph, data, state, turbine)
        elif edit == TURNED:
            turn(data, state, turbine)
        else:
            node, first, count = state.log[entry, 2], state.log[entry, 3], state.log[entry, 4]
            lay(graph, data, state, turbine, node, first, count)
    state.tally[LOGGED] = 0


@kernel
def foes_in(data: ProblemData, state: TrenchState, edge: int, turbine: int) -> int:
    count, user = 0, state.first_user[edge] if len(data.kept_apart) else NONE
    while user != NONE:
        count += data.kept_apart[turbine, state.owner[user] >> 6] & bit_of(state.owner[user]) != 0
        user = state.next_user[user]
    return count


@kernel
def _note(state: TrenchState, edit: int, turbine: int, node: int) -> None:
    entry = min(state.tally[LOGGED], LONGEST_LOG - 1)
    state.log[entry, 0], state.log[entry, 1], state.log[entry, 2] = edit, turbine, node
    state.log[entry, 3], state.log[entry, 4] = state.first_slot[turbine], state.slot_count[turbine]
    state.tally[LOGGED] += 1


@kernel
def _count_digging(graph: TrenchGraph, state: TrenchState, edge: int, sign: int) -> None:
    state.cost[0] += sign * graph.cost[edge]
    if graph.spacing:
        rivals = state.rivals
        if rivals.first[edge] == NONE:
            find_rivals(rivals, graph.pieces, graph.position, graph.ends, graph.spacing, edge)
        state.tally[CROWDED] += sign * state.dug_rivals[edge]
        for entry in range(rivals.first[edge], rivals.last[edge]):
            state.dug_rivals[rivals.found[entry]] += sign


@subroutine
def _count_link(data: ProblemData, state: TrenchState, turbine: int, node: int, sign: int) -> None:
    """Its toll, its switchgear, and its load on the way to the substation."""
    state.cost[0] += sign * min(data.penalty, fixed_cost_of(data, turbine, node))
    for end in (turbine, node):
        state.cost[0] += cost_of_more_cables(data.switchgear, end, state.cables[end], sign)
        state.cables[end] += sign
    count, load, size = len(state.parent), sign * state.load[turbine], sign * state.size[turbine]
    state.tally[FEEDERS] += sign * (node >= count)
    while node != NONE:
        state.load[node] += load
        state.size[node] += size
        if node >= count:
            state.tally[SERVED] += size
            return
        if state.parent[node] != NONE:
            _reprice(data, state, node)
        node = state.parent[node]


@kernel
def bill_of(data: ProblemData, state: TrenchState, turbine: int, circuits: int, load: int) -> float:
    """Of its cable, if that were in such a trench and had that load."""
    price = price_of(data, circuits, load)
    return state.length[turbine] * price if price < math.inf else data.penalty


@kernel
def _reprice(data: ProblemData, state: TrenchState, turbine: int) -> None:
    bill = bill_of(data, state, turbine, state.fullest[turbine], state.load[turbine])
    state.cost[0] += bill - state.bill[turbine]
    state.bill[turbine] = bill


@kernel
def _find_fullest(data: ProblemData, state: TrenchState, turbine: int) -> None:
    fullest, first = 1, state.first_slot[turbine]
    for slot in range(first, first + state.slot_count[turbine]):
        fullest = max(fullest, state.circuits[state.edge[slot]])
    state.fullest[turbine] = fullest
    _reprice(data, state, turbine)


@subroutine
def faults_in(data: ProblemData, state: TrenchState) -> int:
    """Beside overloads, which are in the cost. A turbine without a way out is the worst."""
    count = len(state.parent)
    faults = 3 * (count - state.tally[SERVED]) + state.tally[CROWDED]
    if data.feeder_count:
        faults += abs(state.tally[FEEDERS] - data.feeder_count)
    for node in range(count, len(state.load)):
        faults += state.load[node] > data.room[node]
        faults += max(0, state.cables[node] - data.switchgear.most[node])
        head = state.first_child[node] if data.fewest > 1 else NONE
        while head != NONE:
            faults += max(0, data.fewest - state.size[head], state.size[head] - data.most)
            head = state.next_sibling[head]
    return faults


@subroutine
def is_too_acute(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, turbine: int, way: complex
) -> bool:
    """Whether a further cable may not leave this vertex over this first leg."""
    if not has_least_angle(data.rules, turbine):
        return False
    if norm(way) < FIRST_SEGMENT_M / 2:
        return True
    if state.parent[turbine] != NONE and _leaves_too_close(
        graph, data, state, turbine, turbine, way
    ):
        return True
    child = state.first_child[turbine + data.offset]
    while child != NONE and not _leaves_too_close(graph, data, state, turbine, child, way):
        child = state.next_sibling[child]
    return child != NONE


@kernel
def _leaves_too_close(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, node: int, cable: int, way: complex
) -> bool:
    edge = state.edge[state.first_slot[cable]]
    if graph.ends[edge, 0] != node and graph.ends[edge, 1] != node:
        edge = state.edge[state.first_slot[cable] + state.slot_count[cable] - 1]
    theirs = graph.position[graph.ends[edge, 0] + graph.ends[edge, 1] - node] - graph.position[node]
    return leave_too_close(data.rules, node, way, theirs)
