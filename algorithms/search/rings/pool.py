"""The rings that a run has met, for recombination."""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...model.switchgear import cost_of_more_cables
from ..annealing.crossings import rule_each_other_out
from ..annealing.pool import Pool, note_context, scrambled, wins_slot
from ..annealing.state import CROSSINGS, penalised
from ..region import Region
from .distances import DistanceMatrix
from .routing import faults_of_shape
from .state import ROWS, RingState


@subroutine
def remember_rings(
    region: Region, matrix: DistanceMatrix, state: RingState, pool: Pool, every: bool
) -> None:
    """Those that have changed since the last commit, or `every` one."""
    rows, context = state.rows, penalised(state)
    for row in range(state.tally[ROWS]):
        is_wanted = rows.size[row] > 0 and (every or state.is_changed[row])
        if is_wanted and not (rows.overload[row] or faults_of_shape(region, matrix, rows, row)):
            key, cost = key_and_cost(region, state, row)
            if wins_slot(pool, key, cost, context) and not _breaks_a_rule(region, state, row):
                store(state, pool, key % len(pool.key), row, key, cost)
            note_context(pool, key, context)


@kernel
def key_and_cost(region: Region, state: RingState, row: int) -> tuple[int, float]:
    rows, count, last = state.rows, len(state.row_of), state.rows.size[row]
    key = scrambled(count + rows.link[row, 0]) + scrambled(count + rows.link[row, last])
    for place in range(1, last + 1):
        key += scrambled(rows.node[row, place])
    return key, rows.cost[row] + cost_of_more_cables(region.switchgear, rows.node[row, 0], 0, 2)


@kernel
def store(state: RingState, pool: Pool, slot: int, row: int, key: int, cost: float) -> None:
    """From its last turbine back to its first, and then the link that closes it."""
    rows = state.rows
    pool.key[slot], pool.cost[slot] = key, cost
    for index in range(pool.links.shape[1]):
        place = rows.size[row] - index
        pool.turbines[slot, index] = rows.node[row, place] if place > 0 else NONE
        pool.links[slot, index] = rows.link[row, place] if place >= 0 else NONE


@kernel
def _breaks_a_rule(region: Region, state: RingState, row: int) -> bool:
    """By itself."""
    links = state.rows.link
    for place in range(state.rows.size[row] + 1 if state.totals[CROSSINGS] else 0):
        if region.faults[links[row, place]]:
            return True
        for earlier in range(place):
            if rule_each_other_out(region, links[row, place], links[row, earlier]):
                return True
    return False
