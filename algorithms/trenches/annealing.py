"""Ruin and recreate on a web: lift some cables, and lay each again where it is now cheapest.

It accepts as simulated annealing does (after Christiaens and Vanden Berghe 2020).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, Words
from ..base.geometry import norm
from ..base.jit import compiled, kernel, subroutine
from ..base.randomness import below, shuffle, uniform
from .data import ProblemData
from .graph import TrenchGraph
from .paths import Paths, paths_in, state_of
from .reconnect import Noise, SearchLabels, new_scratch, reconnect
from .state import FEEDERS, LOGGED, SERVED, SPARE_SLOTS, TOP, TrenchState, faults_in, lift, undo

MOST_LOOSE = 16  # groups in one step
MOST_AROUND = 7
COOLING = 8.0  # the first temperature over the last
FORGETS_UNTIL = 0.25  # of a run: what it has met before does not count, so that runs differ


class Cooling(NamedTuple):
    steps: int
    hottest: float


def annealed(
    graph: TrenchGraph,
    data: ProblemData,
    paths: Paths,
    kept: Ints,
    schedule: Cooling,
    stream: Words,
    stop: Ints,
) -> tuple[Paths, Flags]:
    """The best layout, and the legs that were tried."""
    scratch, turbines = new_scratch(graph, data, stream), np.flatnonzero(data.is_free)
    best, least, step = paths, math.inf, 0
    while step < schedule.steps and not stop[0]:  # a new state, whenever the slots are used up
        state = state_of(graph, data, paths, kept)
        step, best, least = _run(
            graph, data, state, scratch, turbines, schedule, step, best, least, stop
        )
        paths = paths_in(state)
    return best if least < math.inf else paths, scratch.tried


@compiled
def _run(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    turbines: Ints,
    schedule: Cooling,
    step: int,
    best: Paths,
    least: float,
    stop: Ints,
) -> tuple[int, Paths, float]:
    loose, faults = np.empty(MOST_LOOSE + 1, np.int64), faults_in(data, state)
    while step < schedule.steps and state.tally[TOP] < len(state.edge) - SPARE_SLOTS // 3:
        if stop[0]:
            break
        heat = schedule.hottest * COOLING ** (-step / schedule.steps)
        cost, top, step = state.cost[0], state.tally[TOP], step + 1
        allowed = cost + data.penalty * faults - heat * math.log(1 - uniform(scratch.stream))
        _ruin(graph, data, state, scratch.stream, _seed(state, scratch.stream, turbines), loose)
        if _recreate(graph, data, state, scratch, loose, allowed, faults > 0):
            found = faults_in(data, state)
            if state.cost[0] + data.penalty * found < allowed:
                state.tally[LOGGED], faults = 0, found
        if state.tally[LOGGED]:
            undo(graph, data, state)
            state.cost[0], state.tally[TOP] = cost, top
        total = state.cost[0] + data.penalty * faults
        if total < least - 1e-3 and step > FORGETS_UNTIL * schedule.steps:
            best, least = paths_in(state), total
    return step, best, least


@kernel
def _seed(state: TrenchState, stream: Words, turbines: Ints) -> int:
    """Often one without a cable, if there is any."""
    first = below(stream, len(turbines))
    if state.tally[SERVED] < len(state.parent) and uniform(stream) < 0.5:
        for step in range(len(turbines)):
            if state.parent[turbines[(first + step) % len(turbines)]] == NONE:
                return turbines[(first + step) % len(turbines)]
    return turbines[first]


@subroutine
def _ruin(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, stream: Words, seed: int, loose: Ints
) -> None:
    """`loose` gets the number of groups, and then the root of each."""
    loose[0], kind = 0, uniform(stream)
    if kind < 0.15 and state.parent[seed] != NONE:  # a whole trench, or it could never move
        edge = state.edge[state.first_slot[seed] + below(stream, state.slot_count[seed])]
        user = state.first_user[edge]
        while user != NONE:
            cable, user = state.owner[user], state.next_user[user]
            _loosen(graph, data, state, cable, loose)
    elif kind < 0.35:  # cables on the ways of two neighbours to their substations
        first, last = data.near_start[seed], data.near_start[seed + 1]
        for start in (seed, data.near[first + below(stream, min(last - first, MOST_AROUND))]):
            node = start
            while 0 <= node < len(state.parent):
                cable, node = node, state.parent[node]
                if uniform(stream) < 0.4:
                    _loosen(graph, data, state, cable, loose)
    if kind > 0.25 or not loose[0]:
        _ruin_around(graph, data, state, stream, seed, loose)


@subroutine
def _ruin_around(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, stream: Words, seed: int, loose: Ints
) -> None:
    first, with_children = data.near_start[seed], uniform(stream) < 0.5
    count = min(data.near_start[seed + 1] - first, below(stream, MOST_AROUND))
    for entry in range(first - 1, first + count):
        node = data.near[entry] if entry >= first else seed
        if node != seed and uniform(stream) < 0.25:
            continue
        child = state.first_child[node] if with_children else NONE
        while child != NONE:
            cable, child = child, state.next_sibling[child]
            if node < len(state.parent) or uniform(stream) < 0.3:
                _loosen(graph, data, state, cable, loose)
        if node < len(state.parent):
            _loosen(graph, data, state, node, loose)


@subroutine
def _loosen(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, turbine: int, loose: Ints
) -> None:
    if loose[0] == MOST_LOOSE or state.is_kept[turbine] or not data.is_free[turbine]:
        return
    for index in range(1, loose[0] + 1):
        if loose[index] == turbine:
            return
    if state.parent[turbine] != NONE:
        lift(graph, data, state, turbine)
    loose[0] += 1
    loose[loose[0]] = turbine


@subroutine
def _recreate(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    scratch: SearchLabels,
    loose: Ints,
    allowed: float,
    may_fail: bool,
) -> bool:
    """A cable only ever adds cost, so it gives up as soon as that is more than allowed."""
    stream, count, roots = scratch.stream, loose[0], loose[1:]
    _order(graph, data, state, stream, roots, count)
    digging = 1.0 if uniform(stream) < 0.5 else 0.2 + 0.8 * uniform(stream)
    loading = 1.0 if uniform(stream) < 0.5 else uniform(stream)
    is_picky = data.usual_fixed_cost == math.inf
    waiting = count
    while waiting:
        left = 0
        for index in range(waiting):
            is_last = index == waiting - 1 and not left
            noise = Noise(
                1.0 if is_last and not may_fail else digging * uniform(stream) ** may_fail,
                1.0 if is_last else loading,
                0.0 if is_last or is_picky else 0.08,
                not is_picky and uniform(stream) < 0.7,
                data.feeder_count - state.tally[FEEDERS] >= waiting - index + left,
            )
            limit = min(allowed - state.cost[0], data.penalty / 2)
            if not reconnect(graph, data, state, scratch, noise, roots[index], limit):
                roots[left], left = roots[index], left + 1
                if not (may_fail or _may_have_to_wait(data)):
                    return False
        if left == waiting:
            break
        waiting = left
    return may_fail or not waiting


@kernel
def _may_have_to_wait(data: ProblemData) -> bool:
    """Whether a group may find its way only over another that is still loose."""
    return data.usual_fixed_cost > 0 or data.feeder_count > 0 or data.rules.max_length < math.inf


@kernel
def _order(
    graph: TrenchGraph,
    data: ProblemData,
    state: TrenchState,
    stream: Words,
    roots: Ints,
    count: int,
) -> None:
    """At random, the heaviest first, or from the substations outwards."""
    shuffle(stream, roots, count)
    kind = below(stream, 4)
    for index in range(1, count if kind else 0):
        root, place = roots[index], index
        while place and _rank(graph, data, state, roots[place - 1], kind) > _rank(
            graph, data, state, root, kind
        ):
            roots[place], place = roots[place - 1], place - 1
        roots[place] = root


@subroutine
def _rank(
    graph: TrenchGraph, data: ProblemData, state: TrenchState, turbine: int, kind: int
) -> float:
    if kind == 1:
        return -float(state.load[turbine])
    entry = data.near_start[turbine]
    while data.near[entry] < len(state.parent):
        entry += 1
    return norm(
        graph.position[data.vertex[data.near[entry]]] - graph.position[data.vertex[turbine]]
    )
