"""One run of ruin and recreate under simulated annealing, for rings."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.jit import compiled, kernel, subroutine
from ...base.randomness import below, uniform
from ...model.parents import feeder_heads
from ...model.problem import Problem
from ..annealing.pool import Pool, empty_pool
from ..annealing.schedule import (
    POOL_BELOW,
    Outcome,
    Schedule,
    cooled,
    first_weights,
    outcome_of,
    units_of,
)
from ..annealing.state import COST, TERMS, is_valid, penalised
from ..region import Region, other_end
from .distances import DistanceMatrix, distance_matrix_of
from .pool import key_and_cost, remember_rings, store
from .prices import RingPrices, ring_prices_of
from .recreate import recreate
from .routing import LEEWAY, price_changes, settle
from .ruin import ruin
from .state import ROWS, RingState, commit, free_row, insert, lay, new_state, undo

WARMTH = 3.0  # on all temperatures: a turbine that changes rings changes four links
OVERLOAD_ALLOWED = 1.25  # a ring may hold this much of its capacity for a while, at a penalty


class RingAnnealer(NamedTuple):
    """Its layouts have each turbine's link along its ring, and then the link that closes each."""

    region: Region
    prices: RingPrices
    matrix: DistanceMatrix

    @classmethod
    def of(cls, problem: Problem, region: Region, nodes: Ints) -> RingAnnealer:
        return cls(region, ring_prices_of(problem), distance_matrix_of(problem, region, nodes))

    def carried_by(self, feeders: Ints | int, max_load: int) -> Ints | int:
        return feeders // 2 * (max_load if self.prices.is_full else 2 * max_load)

    def up_to(self, max_load: int) -> RingAnnealer:
        prices = self.prices._replace(max_load=max_load)
        return self._replace(region=self.region._replace(max_load=max_load), prices=prices)

    def run(self, start: Ints, schedule: Schedule, stream: Words, stop: Ints) -> Outcome:
        unit, count = units_of(self.region), len(self.region.own_load)
        unit[COST] *= WARMTH
        state = self._state(start, first_weights(unit), stream)
        pool, best = self._pool(schedule.pool_slots(count)), np.full(2 * count, NONE)
        cost = _anneal(*self, state, pool, start, best, schedule, unit, stop)
        return outcome_of(best[best != NONE], cost, state.totals, pool)

    def pool_of(self, links: Ints) -> Pool:
        """The rings of a valid layout, each in a row of its own."""
        state = self._state(links, np.zeros(TERMS), np.ones(1, np.uint64))
        pool = self._pool(len(links) - len(self.region.own_load))
        _store_layout(*self, state, pool, links)
        return pool

    def _most_turbines(self, share: float) -> int:
        """In a ring with this share of the load that the thickest cable allows."""
        load = self.region.own_load
        most = self.carried_by(2, len(self.prices.price) - 1) * share
        return min(len(load), int(most // load.min()) + 1)

    def _pool(self, slots: int) -> Pool:
        return empty_pool(slots, self._most_turbines(1) + 1)

    def _state(self, start: Ints, weight: Floats, stream: Words) -> RingState:
        count, ends = len(self.region.own_load), self.region.ends
        head = feeder_heads(ends[start[:count]].sum(axis=1) - np.arange(count))
        width = max(int(np.bincount(head).max()), self._most_turbines(OVERLOAD_ALLOWED))
        return new_state(self.region, width, weight, stream)


@compiled
def _store_layout(
    region: Region,
    prices: RingPrices,
    matrix: DistanceMatrix,
    state: RingState,
    pool: Pool,
    links: Ints,
) -> None:
    _take_up(region, prices, matrix, state, links)
    for row in range(len(pool.key)):
        store(state, pool, row, row, *key_and_cost(region, state, row))


@compiled
def _anneal(
    region: Region,
    prices: RingPrices,
    matrix: DistanceMatrix,
    state: RingState,
    pool: Pool,
    start: Ints,
    best: Ints,
    schedule: Schedule,
    unit: Floats,
    stop: Ints,
) -> float:
    """Leaves the best valid layout in `best`, or else the last. Returns the valid one's cost."""
    _take_up(region, prices, matrix, state, start)
    best_cost = state.totals[COST] if is_valid(state) else math.inf
    _write_down(state, best)
    temperature, broken, totals = schedule.hottest, np.zeros(TERMS), np.zeros(TERMS)
    for iteration in range(1, schedule.iterations + 1):
        if stop[0]:
            break
        temperature = cooled(schedule, state, broken, unit, iteration, temperature)
        if _step(region, prices, matrix, state, totals, temperature * unit[COST]):
            is_best = state.totals[COST] < best_cost - 1e-6 and is_valid(state)
            if len(pool.key) and (temperature < POOL_BELOW or is_best):
                remember_rings(region, matrix, state, pool, is_best)
            if is_best:
                best_cost = state.totals[COST]
                _write_down(state, best)
            commit(state)
    if best_cost == math.inf:
        _write_down(state, best)
    return best_cost


@kernel
def _step(
    region: Region,
    prices: RingPrices,
    matrix: DistanceMatrix,
    state: RingState,
    totals: Floats,
    temperature: float,
) -> bool:
    """One ruin and recreate. If it is not accepted, it is undone. `totals` is room to work in."""
    for term in range(TERMS):
        totals[term] = state.totals[term]
    limit = penalised(state) - temperature * math.log(1 - uniform(state.stream))
    ruin(region, prices, matrix, state, below(state.stream, len(state.row_of)))
    slack = limit - totals[COST] + LEEWAY * region.typical_cost
    if recreate(region, prices, matrix, state, slack) and settle(
        region, prices, matrix, state, limit
    ):
        return True
    undo(region, state, totals)
    return False


@subroutine
def _take_up(
    region: Region, prices: RingPrices, matrix: DistanceMatrix, state: RingState, links: Ints
) -> None:
    count = len(state.row_of)
    for second_feeder in links[count:]:
        node, row = region.ends[second_feeder, 0], free_row(state, region.ends[second_feeder, 1])
        while node < count:
            insert(region, matrix, state, node, row, state.rows.size[row])
            node = other_end(region, links[node], node)
        lay(region, state, row, 0, second_feeder)
        for place in range(1, state.rows.size[row] + 1):
            lay(region, state, row, place, links[state.rows.node[row, place]])
    price_changes(region, prices, matrix, state)
    commit(state)


@subroutine
def _write_down(state: RingState, links: Ints) -> None:
    rows, second_feeder = state.rows, len(state.row_of)
    for row in range(state.tally[ROWS]):
        for place in range(1, rows.size[row] + 1):
            links[rows.node[row, place]] = rows.link[row, place]
        if rows.size[row]:
            links[second_feeder], second_feeder = rows.link[row, 0], second_feeder + 1
    links[second_feeder:] = NONE
