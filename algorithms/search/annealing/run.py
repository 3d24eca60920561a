"""A run of the annealer for trees is a loop of ruin, recreate, and accept or undo."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, Words
from ...base.jit import compiled, kernel
from ...base.randomness import below, uniform
from ...base.stack import size
from ...electrical.limits.surcharge import PathLimits, is_behind
from ..region import Region, other_end
from .edits import commit, cut, join, undo
from .parameters import POOL_BELOW
from .pool import Pool, new_pool, pool_of_layout, remember_feeder
from .recreate import recreate
from .ruin import ruin
from .schedule import Outcome, Schedule, adapt_penalties, cooled, outcome_of, units_of
from .state import (
    BREACH,
    CONFLICTS,
    COST,
    TERMS,
    TreeState,
    head_of,
    is_valid,
    new_state,
    penalised,
)
from .surcharges import Surcharges, copy_bookings, new_surcharges, resize_all


class TreeAnnealer(NamedTuple):
    """A `TreeAnnealer` makes the runs in one region. A layout is the link of each turbine."""

    region: Region
    limits: PathLimits | None = None

    def up_to(self, max_load: int) -> TreeAnnealer:
        """Return an annealer for which any load above `max_load` is an overload."""
        return self._replace(region=self.region._replace(max_load=max_load))

    def carried_by(self, feeders: Ints | int, max_load: int) -> Ints | int:
        """Return the load that so many feeders can take, if no cable may exceed `max_load`."""
        return feeders * max_load

    def run(self, start: Ints, schedule: Schedule, stream: Words) -> Outcome:
        """Anneal from the layout `start`, with the random numbers of `stream`."""
        unit, best = units_of(self.region), start.copy()
        state = new_state(self.region, unit, stream)
        pool = new_pool(self.region, schedule.pool_slots(len(start)))
        region = _with_priced_overloads(self.region) if schedule.is_relaxed else self.region
        surcharges = new_surcharges(self.limits)
        cost = _anneal(region, state, surcharges, pool, best, schedule, unit)
        return outcome_of(best if cost < math.inf else state.link, cost, state.totals, pool)

    def pool_of(self, links: Ints) -> Pool:
        """Return a pool of just the feeders of a valid layout."""
        return pool_of_layout(self.region, links, self.limits)


def _with_priced_overloads(region: Region) -> Region:
    """Let an overload pay its share of a full cable, which is what capacity is worth there."""
    full = region.max_load
    share = np.arange(len(region.price)) / full
    return region._replace(price=np.where(share > 1, region.price[full] * share, region.price))


@compiled
def _anneal(
    region: Region,
    state: TreeState,
    surcharges: Surcharges | None,
    pool: Pool,
    best: Ints,
    schedule: Schedule,
    unit: Floats,
) -> float:
    """Anneal from the layout in `best`, leave the best valid layout there, and return its cost.

    The cost is infinite if no layout was valid. The pool takes feeders once the run has cooled, and
    at the end all feeders of the best layout.
    """
    for turbine in range(len(best)):
        join(region, state, turbine, best[turbine])
    resize_all(state, surcharges)
    best_cost = state.totals[COST] if is_valid(state) else math.inf
    temperature, broken = schedule.hottest, np.zeros(TERMS)
    for iteration in range(1, schedule.iterations + 1):
        if schedule.stop[0]:
            break
        if adapt_penalties(schedule, state, broken, unit, iteration):
            temperature = cooled(schedule, iteration)
        if surcharges is not None and is_behind(surcharges.sizer, iteration):
            continue
        if _iterate(region, state, surcharges, temperature * unit[COST]):
            if len(pool.key) and temperature < POOL_BELOW:
                _remember_changes(region, state, surcharges, pool)
            commit(state)
        if state.totals[COST] < best_cost - 1e-6 and is_valid(state):
            best_cost = state.totals[COST]
            for turbine in range(len(best)):
                best[turbine] = state.link[turbine]
    if len(pool.key) and best_cost < math.inf:
        _return_to(region, state, best)
        resize_all(state, surcharges)
        for head in range(len(best)):
            if state.parent[head] >= len(best):
                remember_feeder(region, state, surcharges, pool, head, best_cost)
    return best_cost


@kernel
def _iterate(
    region: Region, state: TreeState, surcharges: Surcharges | None, temperature: float
) -> bool:
    """Ruin and recreate once. Return True if the result is accepted, and otherwise undo it.

    The `limit` of acceptance is drawn first, so that `recreate` can give up as soon as it is
    passed.
    """
    cost, conflicts, breach = state.totals[COST], state.totals[CONFLICTS], state.totals[BREACH]
    limit = penalised(state) - temperature * math.log(1 - uniform(state.stream))
    ruin(region, state, below(state.stream, len(state.parent)))
    if recreate(region, state, surcharges, limit) and penalised(state) < limit:
        if surcharges is not None:
            copy_bookings(surcharges.booked, surcharges.committed)
        return True
    undo(region, state, cost, conflicts)
    if surcharges is not None:
        copy_bookings(surcharges.committed, surcharges.booked)
        state.totals[BREACH] = breach
    return False


@kernel
def _return_to(region: Region, state: TreeState, links: Ints) -> None:
    for turbine in range(len(links)):
        cut(region, state, turbine)
    for turbine in range(len(links)):
        join(region, state, turbine, links[turbine])


@kernel
def _remember_changes(
    region: Region, state: TreeState, surcharges: Surcharges | None, pool: Pool
) -> None:
    """Offer the pool the feeders that have gained or lost a turbine since the last commit."""
    layout_cost, last = penalised(state), -1
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        old = state.old_link[turbine]
        for node in (turbine, other_end(region, old, turbine)):
            if node < len(state.parent) and old != state.link[turbine]:
                head = head_of(state, node)
                if head != last:
                    remember_feeder(region, state, surcharges, pool, head, layout_cost)
                last = head
