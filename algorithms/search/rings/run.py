"""A run of the annealer for rings is a loop of ruin, recreate, and accept or undo.

Outside this folder, a ring is a string with a second feeder, and a layout is one array of
candidates. The ring S - A - B - C - S of `state.py` is the string A -> B -> C -> S. Its head is C,
and its second feeder is link 0, between S and A. The array has an entry for each turbine, which is
the link after that turbine in its ring. Then it has an entry for each ring, which is its second
feeder. The opening is not handed on: it is chosen again when the finished layout is evaluated.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.jit import compiled, kernel, subroutine
from ...base.randomness import below, uniform
from ...electrical.limits.surcharge import PathLimits, Sizer, is_behind
from ...model.parents import feeder_heads
from ...model.problem import Problem
from ..annealing.parameters import POOL_BELOW
from ..annealing.pool import Pool, empty_pool
from ..annealing.schedule import Outcome, Schedule, adapt_penalties, cooled, outcome_of, units_of
from ..annealing.state import COST, OVERLOAD, TERMS, is_valid, penalised
from ..region import Region, other_end
from .parameters import ROUGH_COST_MARGIN, SPACE_FOR_OVERLOAD, TEMPERATURE_FACTOR, TRADED_RANK
from .pool import key_and_cost, remember_rings, store
from .recreate import recreate
from .routing import price_exactly, route_and_price
from .ruin import ruin
from .state import SLOTS_USED, RingState, begin_ring, commit, insert, lay, new_state, undo
from .tables import RingTables, ring_tables_of


class RingAnnealer(NamedTuple):
    """A `RingAnnealer` makes the runs in one region. `../rounds.py` uses it like a tree's."""

    tables: RingTables
    limits: PathLimits | None = None

    @classmethod
    def of(
        cls, problem: Problem, region: Region, nodes: Ints, limits: PathLimits | None = None
    ) -> RingAnnealer:
        return cls(ring_tables_of(problem, region, nodes), limits)

    @property
    def region(self) -> Region:
        return self.tables.region

    def carried_by(self, feeders: Ints | int, max_load: int) -> Ints | int:
        """Return the load that so many feeders can take, if no cable may exceed `max_load`."""
        return feeders // 2 * (max_load if self.tables.prices.is_fully_rated else 2 * max_load)

    def up_to(self, max_load: int) -> RingAnnealer:
        """Return an annealer for which any load above `max_load` is an overload."""
        region = self.region._replace(max_load=max_load)
        prices = self.tables.prices._replace(max_load=max_load)
        return self._replace(tables=self.tables._replace(region=region, prices=prices))

    def run(self, start: Ints, schedule: Schedule, stream: Words) -> Outcome:
        """Anneal from the layout `start`, with the random numbers of `stream`.

        If no layout was valid, the outcome has the last one, and its totals say how bad it is.
        """
        unit, count = units_of(self.region), len(self.region.own_load)
        unit[COST] *= TEMPERATURE_FACTOR
        unit[COST] *= _irregularity(self.region) if self.tables.moves.reach_far else 1
        unit[OVERLOAD] *= self.tables.moves.pooled_overload if schedule.pooled else 1
        state, sizer = self._state_of(start, unit, stream)
        pool, best = self._empty_pool(schedule.pool_slots(count)), np.full(2 * count, NONE)
        cost = _anneal(self.tables, state, sizer, pool, best, schedule, unit)
        return outcome_of(best[best != NONE], cost, state.totals, pool)

    def pool_of(self, links: Ints) -> Pool:
        """Return a pool of just the rings of a valid layout."""
        state, _ = self._state_of(links, np.zeros(TERMS), np.ones(1, np.uint64))
        pool = self._empty_pool(len(links) - len(self.region.own_load))
        _store_layout(self.region, state, pool)
        return pool

    def _most_turbines(self, factor: float) -> int:
        """Bound the size of a ring with this multiple of the thickest cable's capacity."""
        load = self.region.own_load
        most = self.carried_by(2, len(self.tables.prices.price) - 1) * factor
        return min(len(load), int(most // load.min()) + 1)

    def _empty_pool(self, slots: int) -> Pool:
        return empty_pool(slots, self._most_turbines(1) + 1)

    def _state_of(self, links: Ints, unit: Floats, stream: Words) -> tuple[RingState, Sizer | None]:
        """Return a state with this layout, wide enough for its largest ring and for overloads."""
        count, ends = len(self.region.own_load), self.region.ends
        parent = ends[links[:count]].sum(axis=1) - np.arange(count)  # This is the other end.
        head = feeder_heads(parent)
        width = max(int(np.bincount(head).max()), self._most_turbines(SPACE_FOR_OVERLOAD))
        state = new_state(self.region, width, unit, stream)
        sizer = self.limits.new_sizer() if self.limits else None
        _read_layout(self.tables, state, sizer, links)
        return state, sizer


def _irregularity(region: Region) -> float:
    """Return how much longer the links that a move trades are than a typical, shortest one.

    That is about 1 on a grid, 2 among scattered turbines, and more among clusters.
    """
    first, end = (region.start[at : at + len(region.own_load)].astype(np.int64) for at in (0, 1))
    traded = region.neighbour_link[np.minimum(first + TRADED_RANK, end) - 1]
    shortest = region.neighbour_link[first]
    return float(region.length[traded].mean() / np.median(region.length[shortest]))


@compiled
def _anneal(
    tables: RingTables,
    state: RingState,
    sizer: Sizer | None,
    pool: Pool,
    best: Ints,
    schedule: Schedule,
    unit: Floats,
) -> float:
    """Write the best valid layout into `best`, and return its cost.

    If no layout was valid, write the last one, and return infinity. `unit` scales the temperature,
    with its entry for COST, and the limits of each rule's penalty. The pool takes rings once the
    run has cooled, and all rings of each new best layout; a run without a pool has one of no slots.
    """
    best_cost = state.totals[COST] if is_valid(state) else math.inf
    _write_layout(state, best)
    temperature, broken, totals = schedule.hottest, np.zeros(TERMS), np.zeros(TERMS)
    for iteration in range(1, schedule.iterations + 1):
        if schedule.stop[0]:
            break
        if adapt_penalties(schedule, state, broken, unit, iteration):
            temperature = cooled(schedule, iteration)
        if sizer is not None and is_behind(sizer, iteration):
            continue
        if _iterate(tables, state, sizer, totals, temperature * unit[COST]):
            is_best = state.totals[COST] < best_cost - 1e-6 and is_valid(state)
            if len(pool.key) and (temperature < POOL_BELOW or is_best):
                remember_rings(tables, state, pool, is_best)
            if is_best:
                best_cost = state.totals[COST]
                _write_layout(state, best)
            commit(state)
    if best_cost == math.inf:
        _write_layout(state, best)
    return best_cost


@kernel
def _iterate(
    tables: RingTables, state: RingState, sizer: Sizer | None, totals: Floats, temperature: float
) -> bool:
    """Ruin and recreate once. Return True if the result is accepted, and otherwise undo it.

    The result is accepted if its penalised cost is below `limit`, which lies above the present one
    by a random amount that grows with the temperature. The limit is drawn first, so that the stages
    can give up as soon as it is passed. `totals` is a scratch array, which keeps the old totals for
    `undo`.
    """
    for term in range(TERMS):
        totals[term] = state.totals[term]
    limit = penalised(state) - temperature * math.log(1 - uniform(state.stream))
    ruin(tables, state, below(state.stream, len(state.ring_of)))
    budget = limit - totals[COST] + ROUGH_COST_MARGIN * tables.region.typical_cost
    if recreate(tables, state, sizer, budget) and route_and_price(tables, state, sizer, limit):
        return True
    undo(tables.region, state, totals)
    return False


@compiled
def _read_layout(tables: RingTables, state: RingState, sizer: Sizer | None, links: Ints) -> None:
    """Build a layout's rings in an empty state, by following each from its second feeder."""
    region, count = tables.region, len(state.ring_of)
    for second_feeder in links[count:]:
        node, ring = region.ends[second_feeder, 0], begin_ring(state, region.ends[second_feeder, 1])
        while node < count:
            insert(tables, state, node, ring, state.rings.size[ring])
            node = other_end(region, links[node], node)
        lay(region, state, ring, 0, second_feeder)
        for place in range(1, state.rings.size[ring] + 1):
            lay(region, state, ring, place, links[state.rings.node[ring, place]])
    price_exactly(tables, state, sizer)
    commit(state)


@subroutine
def _write_layout(state: RingState, links: Ints) -> None:
    """Write the state's rings into `links` as a layout, and fill the rest with NONE."""
    rings, second_feeder = state.rings, len(state.ring_of)
    for ring in range(state.counts[SLOTS_USED]):
        for place in range(1, rings.size[ring] + 1):
            links[rings.node[ring, place]] = rings.link[ring, place]
        if rings.size[ring]:
            links[second_feeder], second_feeder = rings.link[ring, 0], second_feeder + 1
    links[second_feeder:] = NONE


@compiled
def _store_layout(region: Region, state: RingState, pool: Pool) -> None:
    for ring in range(len(pool.key)):
        store(state, pool, ring, ring, *key_and_cost(region, state, ring))
