"""One run of ruin and recreate under simulated annealing."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, Words
from ...base.jit import compiled, kernel
from ...base.randomness import below, uniform
from ...base.stack import size
from ..region import Region, other_end
from .edits import commit, cut, join, undo
from .pool import Pool, new_pool, pool_of_layout, remember_feeder
from .recreate import recreate
from .ruin import ruin
from .schedule import (
    POOL_BELOW,
    Outcome,
    Schedule,
    cooled,
    first_weights,
    outcome_of,
    units_of,
)
from .state import COST, CROSSINGS, TERMS, TreeState, head_of, is_valid, new_state, penalised


class TreeAnnealer(NamedTuple):
    """Its layouts have a link for each turbine."""

    region: Region

    def up_to(self, max_load: int) -> TreeAnnealer:
        return TreeAnnealer(self.region._replace(max_load=max_load))

    def carried_by(self, feeders: Ints | int, max_load: int) -> Ints | int:
        return feeders * max_load

    def run(self, start: Ints, schedule: Schedule, stream: Words, stop: Ints) -> Outcome:
        unit, best = units_of(self.region), start.copy()
        state = new_state(self.region, first_weights(unit), stream)
        pool = new_pool(self.region, schedule.pool_slots(len(start)))
        region = _with_dear_overloads(self.region) if schedule.is_lax else self.region
        cost = _anneal(region, state, pool, best, schedule, unit, stop)
        return outcome_of(best if cost < math.inf else state.link, cost, state.totals, pool)

    def pool_of(self, links: Ints) -> Pool:
        return pool_of_layout(self.region, links)


def _with_dear_overloads(region: Region) -> Region:
    """An overload pays its share of a cable. So it costs what room is worth in that feeder."""
    full = region.max_load
    share = np.arange(len(region.price)) / full
    return region._replace(price=np.where(share > 1, region.price[full] * share, region.price))


@compiled
def _anneal(
    region: Region,
    state: TreeState,
    pool: Pool,
    best: Ints,
    schedule: Schedule,
    unit: Floats,
    stop: Ints,
) -> float:
    """From the layout in `best`. Leaves the best valid layout there, and returns its cost."""
    for turbine in range(len(best)):
        join(region, state, turbine, best[turbine])
    best_cost = state.totals[COST] if is_valid(state) else math.inf
    temperature, broken = schedule.hottest, np.zeros(TERMS)
    for iteration in range(1, schedule.iterations + 1):
        if stop[0]:
            break
        temperature = cooled(schedule, state, broken, unit, iteration, temperature)
        if _step(region, state, temperature * unit[COST]):
            if len(pool.key) and temperature < POOL_BELOW:
                _remember_changes(region, state, pool)
            commit(state)
        if state.totals[COST] < best_cost - 1e-6 and is_valid(state):
            best_cost = state.totals[COST]
            for turbine in range(len(best)):
                best[turbine] = state.link[turbine]
    if len(pool.key) and best_cost < math.inf:
        _return_to(region, state, best)
        for head in range(len(best)):
            if state.parent[head] >= len(best):
                remember_feeder(region, state, pool, head, best_cost)
    return best_cost


@kernel
def _step(region: Region, state: TreeState, temperature: float) -> bool:
    """One ruin and recreate. If it is not accepted, it is undone."""
    cost, crossings = state.totals[COST], state.totals[CROSSINGS]
    limit = penalised(state) - temperature * math.log(1 - uniform(state.stream))
    ruin(region, state, below(state.stream, len(state.parent)))
    if recreate(region, state, limit) and penalised(state) < limit:
        return True
    undo(region, state, cost, crossings)
    return False


@kernel
def _return_to(region: Region, state: TreeState, links: Ints) -> None:
    for turbine in range(len(links)):
        cut(region, state, turbine)
    for turbine in range(len(links)):
        join(region, state, turbine, links[turbine])


@kernel
def _remember_changes(region: Region, state: TreeState, pool: Pool) -> None:
    """The feeders that have gained or lost a turbine since the last commit."""
    context, last = penalised(state), -1
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        old = state.old_link[turbine]
        for node in (turbine, other_end(region, old, turbine)):
            if node < len(state.parent) and old != state.link[turbine]:
                head = head_of(state, node)
                if head != last:
                    remember_feeder(region, state, pool, head, context)
                last = head
