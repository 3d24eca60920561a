"""A `TrenchState` holds the cables as they lie in a trench graph, with their running cost.

Three edits change a state: `lay`, `lift` and `_reverse`. Each updates the cost and the counts of
faults, and is logged, so that `undo` can take back a step that the annealing rejects. The digging
of an edge is paid when its first cable is laid, and refunded when its last cable is lifted.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.bits import bit_of
from ..base.children import link_child, unlink_child
from ..base.jit import kernel, subroutine
from ..model.switchgear import cost_of_more_cables
from .data import ProblemData, derates, fixed_cost_of, price_of
from .graph import TrenchGraph
from .spacing import ParallelEdges, find_parallels, new_parallels

UNSERVED_FAULTS = 3  # A turbine without a path to a substation is worse than any other fault.
SPARE_SLOTS = 300_000
LONGEST_LOG = 4096
USED_SLOTS, LOGGED, SERVED, FEEDERS, TOO_CLOSE = range(5)  # These index `TrenchState.counts`.
LAID, LIFTED, REVERSED = range(3)  # These are the kinds of edit in the log.

Span = tuple[int, int]  # A span of slots is given by its first slot and its number of slots.


class TrenchState(NamedTuple):
    """A `TrenchState` is a layout that can be edited. A turbine's number also names its cable.

    A node's `load` and `size` are the load and the number of the turbines behind it, itself
    included, and `cables` counts the cables that end at it. A turbine without a cable has the
    `parent` NONE. `peak_circuits` counts the circuits in a cable's fullest trench, and stays 1
    without derating. `cable_cost` is the cable's length times its price, without any digging.

    A route is a span of slots, each of which holds an `edge` and names the cable that is its
    `owner`. The span may start at either end of the route. `first_in_edge` and `next_in_edge` link
    the slots that hold the same edge. `dug_parallels` counts the dug edges that run too close
    beside an edge.

    `counts` holds the numbers of used slots, of logged edits, of turbines that reach a substation,
    of feeders, and of pairs that are too close: parallel dug edges, or incompatible cables in one
    edge. A row of `log` holds the kind of edit, the turbine, the node, and the cable's `first_slot`
    and `slot_count`.
    """

    first_child: Ints  # by node
    load: Ints  # by node
    size: Ints  # by node
    cables: Ints  # by node
    parent: Ints  # by turbine
    next_sibling: Ints  # by turbine
    first_slot: Ints  # by turbine
    slot_count: Ints  # by turbine
    length: Floats  # by turbine
    peak_circuits: Ints  # by turbine
    cable_cost: Floats  # by turbine
    is_kept: Flags  # by turbine
    edge: Ints  # by slot
    owner: Ints  # by slot
    next_in_edge: Ints  # by slot
    first_in_edge: Ints  # by edge
    circuits: np.ndarray  # by edge
    dug_parallels: np.ndarray  # by edge
    parallels: ParallelEdges
    cost: Floats  # one entry
    counts: Ints
    log: Ints


def empty_state(graph: TrenchGraph, data: ProblemData, slots: int) -> TrenchState:
    """Return a state without cables, with space for this many slots and the spare ones."""
    turbines, nodes, edges = len(data.load), len(data.end_length), len(graph.ends)
    return TrenchState(
        first_child=np.full(nodes, NONE),
        load=np.r_[data.load, np.zeros(nodes - turbines, np.int64)],
        size=(np.arange(nodes) < turbines).astype(np.int64),
        cables=np.zeros(nodes, np.int64),
        parent=np.full(turbines, NONE),
        next_sibling=np.full(turbines, NONE),
        first_slot=np.zeros(turbines, np.int64),
        slot_count=np.zeros(turbines, np.int64),
        length=np.zeros(turbines),
        peak_circuits=np.ones(turbines, np.int64),
        cable_cost=np.zeros(turbines),
        is_kept=np.zeros(turbines, bool),
        edge=np.empty(slots + SPARE_SLOTS, np.int64),
        owner=np.empty(slots + SPARE_SLOTS, np.int64),
        next_in_edge=np.empty(slots + SPARE_SLOTS, np.int64),
        first_in_edge=np.full(edges, NONE),
        circuits=np.zeros(edges, np.int16),
        dug_parallels=np.zeros(edges, np.int16),
        parallels=new_parallels(edges if graph.spacing else 0),
        cost=np.zeros(1),
        counts=np.zeros(5, np.int64),
        log=np.empty((LONGEST_LOG, 5), np.int64),
    )


@subroutine
def lay(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, turbine: int, node: int, slots: Span
) -> None:
    """Lay the turbine's cable to the node, along the edges that these slots hold."""
    first, count = slots
    state.parent[turbine], state.first_slot[turbine], state.slot_count[turbine] = node, first, count
    length, peak = data.end_length[turbine] + data.end_length[node], 1
    for slot in range(first, first + count):
        edge = state.edge[slot]
        length += graph.length[edge]
        if not state.circuits[edge]:
            _count_digging(graph, state, edge, 1)
        state.circuits[edge] += 1
        if derates(data):
            peak, other = max(peak, state.circuits[edge]), state.first_in_edge[edge]
            while other != NONE:
                if state.peak_circuits[state.owner[other]] < state.circuits[edge]:
                    state.peak_circuits[state.owner[other]] = state.circuits[edge]
                    _reprice(data, state, state.owner[other])
                other = state.next_in_edge[other]
        state.counts[TOO_CLOSE] += incompatible_in(data, state, edge, turbine)
        state.owner[slot] = turbine
        link_child(state.first_in_edge, state.next_in_edge, edge, slot)
    state.length[turbine], state.peak_circuits[turbine] = length, peak
    link_child(state.first_child, state.next_sibling, node, turbine)
    _reprice(data, state, turbine)
    _count_link(data, state, turbine, node, 1)
    _log(state, LAID, turbine, node)


@subroutine
def lift(graph: TrenchGraph, data: ProblemData, state: TrenchState, turbine: int) -> None:
    """Take the turbine's cable out. Its slots keep their edges, so that `undo` can lay it again."""
    node, first, count = state.parent[turbine], state.first_slot[turbine], state.slot_count[turbine]
    for slot in range(first, first + count):
        edge = state.edge[slot]
        unlink_child(state.first_in_edge, state.next_in_edge, edge, slot)
        state.counts[TOO_CLOSE] -= incompatible_in(data, state, edge, turbine)
        state.circuits[edge] -= 1
        if not state.circuits[edge]:
            _count_digging(graph, state, edge, -1)
    for slot in range(first, first + count if derates(data) else first):
        other = state.first_in_edge[state.edge[slot]]
        while other != NONE:
            if state.peak_circuits[state.owner[other]] == state.circuits[state.edge[slot]] + 1:
                _recount_peak(data, state, state.owner[other])
            other = state.next_in_edge[other]
    unlink_child(state.first_child, state.next_sibling, node, turbine)
    _count_link(data, state, turbine, node, -1)
    state.cost[0] -= state.cable_cost[turbine]
    state.parent[turbine], state.cable_cost[turbine] = NONE, 0.0
    _log(state, LIFTED, turbine, node)


@kernel
def make_root(data: ProblemData, state: TrenchState, turbine: int, scratch: Ints) -> bool:
    """Reverse the cables between the turbine and the root of its loose group.

    Return False, and change nothing, if the log could not hold those edits and one more.
    """
    depth = 0
    while state.parent[turbine] != NONE:
        scratch[depth], depth, turbine = turbine, depth + 1, state.parent[turbine]
    if state.counts[LOGGED] + depth + 2 >= LONGEST_LOG:
        return False
    for index in range(depth - 1, -1, -1):
        _reverse(data, state, scratch[index])
    return True


@subroutine
def _reverse(data: ProblemData, state: TrenchState, child: int) -> None:
    """Give the child's cable to its parent, which is a loose group's root. The two swap roles."""
    root, first, count = state.parent[child], state.first_slot[child], state.slot_count[child]
    unlink_child(state.first_child, state.next_sibling, root, child)
    link_child(state.first_child, state.next_sibling, child, root)
    state.parent[root], state.parent[child] = child, NONE
    state.load[root], state.load[child] = state.load[root] - state.load[child], state.load[root]
    state.size[root], state.size[child] = state.size[root] - state.size[child], state.size[root]
    state.first_slot[root], state.slot_count[root] = first, count
    state.length[root], state.peak_circuits[root] = state.length[child], state.peak_circuits[child]
    state.is_kept[root], state.is_kept[child] = state.is_kept[child], False
    state.cable_cost[root], state.cable_cost[child] = state.cable_cost[child], 0.0
    for slot in range(first, first + count):
        state.owner[slot] = root
    _reprice(data, state, root)
    _log(state, REVERSED, root, child)


@subroutine
def undo(graph: TrenchGraph, data: ProblemData, state: TrenchState) -> None:
    """Take back all logged edits, the last one first."""
    for row in range(state.counts[LOGGED] - 1, -1, -1):
        edit, turbine, node = state.log[row, 0], state.log[row, 1], state.log[row, 2]
        state.counts[LOGGED] = LONGEST_LOG - 1  # Undoing is logged too, in a row that is not read.
        if edit == LAID:
            lift(graph, data, state, turbine)
        elif edit == REVERSED:
            _reverse(data, state, turbine)
        else:
            lay(graph, data, state, turbine, node, (state.log[row, 3], state.log[row, 4]))
    state.counts[LOGGED] = 0


@kernel
def incompatible_in(data: ProblemData, state: TrenchState, edge: int, cable: int) -> int:
    """Count the cables in the edge that may not share a trench with this cable."""
    count, slot = 0, state.first_in_edge[edge] if len(data.incompatible) else NONE
    while slot != NONE:
        count += data.incompatible[cable, state.owner[slot] >> 6] & bit_of(state.owner[slot]) != 0
        slot = state.next_in_edge[slot]
    return count


@kernel
def _log(state: TrenchState, edit: int, turbine: int, node: int) -> None:
    row = min(state.counts[LOGGED], LONGEST_LOG - 1)
    state.log[row, 0], state.log[row, 1], state.log[row, 2] = edit, turbine, node
    state.log[row, 3], state.log[row, 4] = state.first_slot[turbine], state.slot_count[turbine]
    state.counts[LOGGED] += 1


@kernel
def _count_digging(graph: TrenchGraph, state: TrenchState, edge: int, sign: int) -> None:
    """Add or take off the edge's cost, and its effect on the edges that run too close beside it."""
    state.cost[0] += sign * graph.cost[edge]
    if graph.spacing:
        parallels = state.parallels
        if parallels.first[edge] == NONE:
            find_parallels(parallels, graph, edge)
        state.counts[TOO_CLOSE] += sign * state.dug_parallels[edge]
        for index in range(parallels.first[edge], parallels.last[edge]):
            state.dug_parallels[parallels.found[index]] += sign


@subroutine
def _count_link(data: ProblemData, state: TrenchState, turbine: int, node: int, sign: int) -> None:
    """Add or take off the link's fixed cost, its switchgear, and its load up to the substation."""
    state.cost[0] += sign * min(data.penalty, fixed_cost_of(data, turbine, node))
    for end in (turbine, node):
        state.cost[0] += cost_of_more_cables(data.switchgear, end, state.cables[end], sign)
        state.cables[end] += sign
    turbines, load, size = len(state.parent), sign * state.load[turbine], sign * state.size[turbine]
    state.counts[FEEDERS] += sign * (node >= turbines)
    while node != NONE:
        state.load[node] += load
        state.size[node] += size
        if node >= turbines:
            state.counts[SERVED] += size
            return
        if state.parent[node] != NONE:
            _reprice(data, state, node)
        node = state.parent[node]


@kernel
def cost_with(data: ProblemData, state: TrenchState, cable: int, load: int) -> float:
    """Return what the cable would cost with this load, or the penalty if no type carries it."""
    price = price_of(data, state.peak_circuits[cable], load)
    return state.length[cable] * price if price < math.inf else data.penalty


@kernel
def _reprice(data: ProblemData, state: TrenchState, cable: int) -> None:
    cost = cost_with(data, state, cable, state.load[cable])
    state.cost[0] += cost - state.cable_cost[cable]
    state.cable_cost[cable] = cost


@kernel
def _recount_peak(data: ProblemData, state: TrenchState, cable: int) -> None:
    peak, first = 1, state.first_slot[cable]
    for slot in range(first, first + state.slot_count[cable]):
        peak = max(peak, state.circuits[state.edge[slot]])
    state.peak_circuits[cable] = peak
    _reprice(data, state, cable)


@subroutine
def faults_in(data: ProblemData, state: TrenchState) -> int:
    """Count the broken rules, except for overloaded cables, whose penalty is in the cost."""
    turbines = len(state.parent)
    faults = UNSERVED_FAULTS * (turbines - state.counts[SERVED]) + state.counts[TOO_CLOSE]
    if data.feeder_count:
        faults += abs(state.counts[FEEDERS] - data.feeder_count)
    for node in range(turbines, len(state.load)):
        faults += state.load[node] > data.capacity[node]
        faults += max(0, state.cables[node] - data.switchgear.most[node])
        head = state.first_child[node] if data.min_feeder_size > 1 else NONE
        while head != NONE:
            size, head = state.size[head], state.next_sibling[head]
            faults += max(0, data.min_feeder_size - size, size - data.max_feeder_size)
    return faults
