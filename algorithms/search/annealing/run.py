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
from .pool import Pool, new_pool, remember_feeder, without_free_slots
from .recreate import recreate
from .ruin import ruin
from .state import (
    COST,
    CROSSINGS,
    EXTRA_FEEDERS,
    OVERLOAD,
    SUBSTATION_OVERLOAD,
    TERMS,
    UNEVEN,
    State,
    head_of,
    is_valid,
    new_state,
    penalised,
)

COLDEST = 0.02  # temperatures and penalties are in costs of a typical link
FIRST_PENALTY, LEAST_PENALTY, MOST_PENALTY = 1.0, 0.2, 1000.0
ADAPTATIONS = 300  # of the penalties, in a run
BROKEN_SHARE = 0.3  # of the time that a rule should be broken
POOL_SLOTS_PER_TURBINE = 40
POOL_BELOW = 0.15  # hotter layouts have little to offer


class Plan(NamedTuple):
    iterations: int
    hottest: float
    pooled: bool


class Outcome(NamedTuple):
    links: Ints  # by turbine: the best valid layout, or else the last one
    cost: float
    broken: Floats  # how far each rule is broken
    pool: Pool

    @property
    def valid(self) -> bool:
        return not self.broken.any()

    @property
    def rank(self) -> tuple[float, float]:
        """Feeders of the wrong number or size are far harder to mend than any other fault."""
        return float(self.broken.sum() + 20 * self.broken[[EXTRA_FEEDERS, UNEVEN]].sum()), self.cost


def anneal(region: Region, start: Ints, plan: Plan, stream: Words, stop: Ints) -> Outcome:
    unit = np.full(TERMS, region.typical_cost)
    unit[1:] += region.change_price  # a broken rule must outweigh the changes that mend it
    unit[[OVERLOAD, SUBSTATION_OVERLOAD]] /= region.own_load.mean()
    state = new_state(region, np.r_[1, FIRST_PENALTY * unit[1:]], stream)
    pool = new_pool(region, POOL_SLOTS_PER_TURBINE * len(start) if plan.pooled else 0)
    best = start.copy()
    cost = _anneal(region, state, pool, best, plan, unit, stop)
    pool = without_free_slots(pool)
    if cost < math.inf:
        return Outcome(best, cost, np.zeros(TERMS), pool)
    return Outcome(state.link, state.totals[COST], np.r_[0, state.totals[1:]], pool)


@compiled
def _anneal(
    region: Region, state: State, pool: Pool, best: Ints, plan: Plan, unit: Floats, stop: Ints
) -> float:
    """From the layout in `best`. Leaves the best valid layout there, and returns its cost."""
    for turbine in range(len(best)):
        join(region, state, turbine, best[turbine])
    best_cost = state.totals[COST] if is_valid(state) else math.inf
    period, broken = max(10, plan.iterations // ADAPTATIONS), np.zeros(TERMS)
    temperature = plan.hottest
    for iteration in range(1, plan.iterations + 1):
        if stop[0]:
            break
        if iteration % period == 0:
            temperature = plan.hottest * (COLDEST / plan.hottest) ** (iteration / plan.iterations)
            _adapt_penalties(state, broken, unit)
        if _step(region, state, temperature * unit[COST]):
            if len(pool.key) and temperature < POOL_BELOW:
                _remember_changes(region, state, pool)
            commit(state)
        if state.totals[COST] < best_cost - 1e-6 and is_valid(state):
            best_cost = state.totals[COST]
            for turbine in range(len(best)):
                best[turbine] = state.link[turbine]
        for term in range(1, TERMS):
            broken[term] += (state.totals[term] > 0) / period
    if len(pool.key) and best_cost < math.inf:
        _return_to(region, state, best)
        for head in range(len(best)):
            if state.parent[head] >= len(best):
                remember_feeder(region, state, pool, head, best_cost)
    return best_cost


@kernel
def _step(region: Region, state: State, temperature: float) -> bool:
    """One ruin and recreate. If it is not accepted, it is undone."""
    cost, crossings = state.totals[COST], state.totals[CROSSINGS]
    limit = penalised(state) - temperature * math.log(1 - uniform(state.stream))
    ruin(region, state, below(state.stream, len(state.parent)))
    if recreate(region, state, limit) and penalised(state) < limit:
        return True
    undo(region, state, cost, crossings)
    return False


@kernel
def _adapt_penalties(state: State, broken: Floats, unit: Floats) -> None:
    for term in range(1, TERMS):
        weight = state.weight[term] * (1.15 if broken[term] > BROKEN_SHARE else 0.92)
        state.weight[term] = min(MOST_PENALTY * unit[term], max(LEAST_PENALTY * unit[term], weight))
        broken[term] = 0


@kernel
def _return_to(region: Region, state: State, links: Ints) -> None:
    for turbine in range(len(links)):
        cut(region, state, turbine)
    for turbine in range(len(links)):
        join(region, state, turbine, links[turbine])


@kernel
def _remember_changes(region: Region, state: State, pool: Pool) -> None:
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
