"""This module anneals a layout on a trench graph by ruin and recreate.

Each step lifts some cables, and `reconnect.py` lays a new one for each loose group. The step is
accepted as in simulated annealing, or else undone. Several cables move at once, so a step can give
up a shared trench that none of them would leave alone. Ruin and recreate with blinks under an
annealing's acceptance follows Christiaens and Vanden Berghe (2020).

A layout may break rules on the way. Each fault costs a penalty that no saving can outweigh, so a
run first mends the faults and then lowers the cost.

One draw in [0, 1) selects the ruin. Below `TRENCH_RUIN_BELOW` it lifts all cables in one trench,
which could otherwise never move. From there to `PATH_RUIN_BELOW` it lifts cables on the paths from
two neighbours to their substations, so that their feeders can swap parts. Above `NEARBY_RUIN_ABOVE`
it lifts the cables at neighbouring nodes. The last two ranges overlap, so some steps do both.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, Words
from ..base.geometry import norm
from ..base.jit import compiled, kernel, subroutine
from ..base.randomness import below, shuffle, uniform
from ..base.stack import clear, push, size
from .data import ProblemData, has_limits
from .graph import TrenchGraph
from .layout import EdgeLayout, layout_in, state_of
from .reconnect import Noise, TrenchRouter, new_labels, reconnect
from .state import FEEDERS, LOGGED, SERVED, SPARE_SLOTS, USED_SLOTS, faults_in, lift, undo
from .surcharges import surcharges_in

COOLING = 8.0  # The first temperature is this many times the last.
BURN_IN = 0.25  # No layout counts as the best in this first share of a run, so that runs differ.
MOST_LOOSE = 16  # More loose groups let a step change more, but each needs a search.
MOST_NEIGHBOURS = 7  # A ruin reaches at most this many of the nodes nearest to its seed.
TRENCH_RUIN_BELOW, PATH_RUIN_BELOW, NEARBY_RUIN_ABOVE = 0.15, 0.35, 0.25
LOOSE_SEED_CHANCE = 0.5  # So often the seed is a turbine without a cable, to mend that fault.
PATH_CHANCE = 0.4  # So often a cable on a path is lifted; the others keep the groups large.
SKIP_CHANCE = 0.25  # So often a neighbour is spared, so that ruins at one seed differ.
CHILDREN_CHANCE = 0.5  # So often the cables into the nodes are lifted too, which splits groups.
FEEDER_CHANCE = 0.3  # A substation has many cables, so each of those is lifted only so often.
TRUE_COST_CHANCE = 0.5  # So often a step does not discount the digging; likewise the upsizing.
LEAST_DIGGING_SHARE = 0.2  # A deeper discount would dig trenches that few later cables repay.
BLINK_CHANCE = 0.08  # So often an entry is overlooked, so that the second best gets its turn.
ANY_EXIT_CHANCE = 0.7  # So often all exits are searched, which finds more but takes longer.


class Cooling(NamedTuple):
    """A `Cooling` gives a run's steps and first temperature, and a flag that ends it early."""

    steps: int
    hottest: float
    stop: Ints  # one entry


def anneal(
    graph: TrenchGraph, data: ProblemData, layout: EdgeLayout, cooling: Cooling, stream: Words
) -> tuple[EdgeLayout, Flags]:
    """Return the best layout of one run, and which edges the run has tried.

    A state does not reuse the slots of lifted cables, so it is built anew when they run short.
    """
    labels, is_tried = new_labels(graph, data), np.zeros(len(graph.ends), bool)
    best, least, step, sizer = layout, math.inf, 0, data.limits.new_sizer()
    while step < cooling.steps and not cooling.stop[0]:
        state = state_of(graph, data, layout)
        router = TrenchRouter(graph, data, state, labels, stream, is_tried, sizer)
        step, best, least = _run(router, np.flatnonzero(data.in_region), cooling, step, best, least)
        layout = layout_in(router.state)
    return best if least < math.inf else layout, is_tried


@compiled
def _run(
    router: TrenchRouter, seeds: Ints, cooling: Cooling, step: int, best: EdgeLayout, least: float
) -> tuple[int, EdgeLayout, float]:
    """Go on from `step` until the run ends or the slots run short.

    Return the step reached, the best layout, and `least`, which is its cost with penalties. The
    highest cost that a step may have is drawn before the step, so that its searches can give up.
    """
    graph, data, state = router.graph, router.data, router.state
    loose, faults = np.zeros(MOST_LOOSE + 1, np.int64), faults_in(data, state)
    surcharges, breaches = _surcharges(router)
    most_slots = len(state.edge) - SPARE_SLOTS // 3
    while step < cooling.steps and state.counts[USED_SLOTS] < most_slots and not cooling.stop[0]:
        temperature = cooling.hottest * COOLING ** (-step / cooling.steps)
        cost, used_slots, step = state.cost[0], state.counts[USED_SLOTS], step + 1
        allowed = cost + data.penalty * faults - temperature * math.log(1 - uniform(router.stream))
        allowed += surcharges
        _ruin(router, _draw_seed(router, seeds), loose)
        if _recreate(router, loose, allowed - _surcharges(router)[0], faults + breaches > 0):
            new_faults, new_surcharges = faults_in(data, state), _surcharges(router)
            if state.cost[0] + data.penalty * new_faults + new_surcharges[0] < allowed:
                state.counts[LOGGED] = 0  # An empty log accepts the step.
                faults, (surcharges, breaches) = new_faults, new_surcharges
        if state.counts[LOGGED]:
            undo(graph, data, state)
            state.cost[0], state.counts[USED_SLOTS] = cost, used_slots
        total = state.cost[0] + data.penalty * faults + surcharges
        if total < least - 1e-3 and step > BURN_IN * cooling.steps:
            best, least = layout_in(state), total
    return step, best, least


@kernel
def _surcharges(router: TrenchRouter) -> tuple[float, float]:
    if not has_limits(router.data):
        return 0.0, 0.0
    return surcharges_in(router.data, router.state, router.sizer)


@kernel
def _draw_seed(router: TrenchRouter, seeds: Ints) -> int:
    """Draw the turbine at which a ruin starts. Prefer one without a cable, if there is any."""
    state, first = router.state, below(router.stream, len(seeds))
    if state.counts[SERVED] < len(state.parent) and uniform(router.stream) < LOOSE_SEED_CHANCE:
        for index in range(first, first + len(seeds)):
            if state.parent[seeds[index % len(seeds)]] == NONE:
                return seeds[index % len(seeds)]
    return seeds[first]


@subroutine
def _ruin(router: TrenchRouter, seed: int, loose: Ints) -> None:
    """Lift cables near the seed, and fill the stack `loose` with the roots of the loose groups."""
    data, state, stream = router.data, router.state, router.stream
    clear(loose)
    draw = uniform(stream)
    if draw < TRENCH_RUIN_BELOW and state.parent[seed] != NONE:
        edge = state.edge[state.first_slot[seed] + below(stream, state.slot_count[seed])]
        slot = state.first_in_edge[edge]
        while slot != NONE:
            cable, slot = state.owner[slot], state.next_in_edge[slot]
            _loosen(router, cable, loose)
    elif draw < PATH_RUIN_BELOW:
        first, last = data.near_start[seed], data.near_start[seed + 1]
        for node in (seed, data.near[first + below(stream, min(last - first, MOST_NEIGHBOURS))]):
            while 0 <= node < len(state.parent):
                cable, node = node, state.parent[node]
                if uniform(stream) < PATH_CHANCE:
                    _loosen(router, cable, loose)
    if draw > NEARBY_RUIN_ABOVE or not size(loose):
        _ruin_nearby(router, seed, loose)


@subroutine
def _ruin_nearby(router: TrenchRouter, seed: int, loose: Ints) -> None:
    """Lift the cables of the seed and of some of its nearest nodes, and perhaps those into them."""
    data, state, stream = router.data, router.state, router.stream
    first, with_children = data.near_start[seed], uniform(stream) < CHILDREN_CHANCE
    count = min(data.near_start[seed + 1] - first, below(stream, MOST_NEIGHBOURS))
    for index in range(first - 1, first + count):
        node = data.near[index] if index >= first else seed
        if node != seed and uniform(stream) < SKIP_CHANCE:
            continue
        child = state.first_child[node] if with_children else NONE
        while child != NONE:
            cable, child = child, state.next_sibling[child]
            if node < len(state.parent) or uniform(stream) < FEEDER_CHANCE:
                _loosen(router, cable, loose)
        if node < len(state.parent):
            _loosen(router, node, loose)


@subroutine
def _loosen(router: TrenchRouter, turbine: int, loose: Ints) -> None:
    """Make the turbine the root of a loose group, unless its cable must stay or `loose` is full."""
    data, state = router.data, router.state
    if size(loose) == MOST_LOOSE or state.is_kept[turbine] or not data.in_region[turbine]:
        return
    for index in range(size(loose)):
        if loose[index] == turbine:
            return
    if state.parent[turbine] != NONE:
        lift(router.graph, data, state, turbine)
    push(loose, turbine)


@subroutine
def _recreate(router: TrenchRouter, loose: Ints, allowed: float, has_faults: bool) -> bool:
    """Reconnect the loose groups one by one, and return False if the step must be undone.

    Each search is limited to what is left of the `allowed` cost. A group that finds no cable waits
    for the others, if that can help. If the layout `has_faults`, groups may stay loose, and the
    digging is discounted further at random. Otherwise the last group sees the true costs, as no
    later cable can share them.
    """
    data, state, stream, waiting = router.data, router.state, router.stream, size(loose)
    _order(router, loose)
    digging, upsizing = _draw_share(stream, LEAST_DIGGING_SHARE), _draw_share(stream, 0.0)
    links_are_fixed = data.usual_fixed_cost == math.inf
    while waiting:
        failed = 0
        for index in range(waiting):
            is_last = index == waiting - 1 and not failed
            noise = Noise(
                1.0 if is_last and not has_faults else digging * uniform(stream) ** has_faults,
                1.0 if is_last else upsizing,
                0.0 if is_last or links_are_fixed else BLINK_CHANCE,
                not links_are_fixed and uniform(stream) < ANY_EXIT_CHANCE,
                data.feeder_count - state.counts[FEEDERS] >= waiting - index + failed,
            )
            limit = min(allowed - state.cost[0], data.penalty / 2)
            if not reconnect(router, noise, loose[index], limit):
                loose[failed], failed = loose[index], failed + 1
                if not (has_faults or _may_have_to_wait(data)):
                    return False
        if failed == waiting:
            break
        waiting = failed
    return has_faults or not waiting


@kernel
def _draw_share(stream: Words, least: float) -> float:
    """Draw the share of a cost that the searches of one step count."""
    return 1.0 if uniform(stream) < TRUE_COST_CHANCE else least + (1 - least) * uniform(stream)


@kernel
def _may_have_to_wait(data: ProblemData) -> bool:
    """Tell whether a group's only entry might be in another group that is still loose."""
    return data.usual_fixed_cost > 0 or data.feeder_count > 0 or data.rules.max_length < math.inf


@kernel
def _order(router: TrenchRouter, loose: Ints) -> None:
    """Shuffle the groups, and in three steps of four sort them by `_rank`, by insertion."""
    shuffle(router.stream, loose, size(loose))
    kind = below(router.stream, 4)
    for index in range(1, size(loose) if kind else 0):
        root, place = loose[index], index
        while place and _rank(router, loose[place - 1], kind) > _rank(router, root, kind):
            loose[place], place = loose[place - 1], place - 1
        loose[place] = root


@kernel
def _rank(router: TrenchRouter, root: int, kind: int) -> float:
    """Rank the heaviest group first if `kind` is 1, and else the one nearest to a substation."""
    data, state, position = router.data, router.state, router.graph.position
    if kind == 1:
        return -float(state.load[root])
    index = data.near_start[root]
    while data.near[index] < len(state.parent):
        index += 1
    return norm(position[data.vertex[data.near[index]]] - position[data.vertex[root]])
