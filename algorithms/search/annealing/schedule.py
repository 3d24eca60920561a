"""What the runs for trees and for rings have in common: temperature, penalties and outcome."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.jit import kernel
from ..region import Region
from .pool import Pool, without_free_slots
from .state import COST, EXTRA_FEEDERS, OVERLOAD, SUBSTATION_OVERLOAD, TERMS, UNEVEN, AnnealingState

COLDEST = 0.02  # temperatures and penalties are in costs of a typical link
FIRST_PENALTY, LEAST_PENALTY, MOST_PENALTY = 1.0, 0.2, 1000.0
# In a good layout nearly all feeders are full, so a turbine can only change feeders if a whole
# chain of others does. A lax run passes overloads along instead, and is seldom without one.
LAX_COLDEST, LAX_LEAST_PENALTY, LAX_SHARE = 0.04, 0.05, 0.95
ADAPTATIONS = 300  # of the penalties, in a run
BROKEN_SHARE = 0.3  # of the time that a rule should be broken
POOL_SLOTS_PER_TURBINE = 40
POOL_BELOW = 0.15  # hotter layouts have little to offer


class Schedule(NamedTuple):
    iterations: int
    hottest: float
    pooled: bool
    is_lax: bool = False

    def pool_slots(self, turbines: int) -> int:
        return POOL_SLOTS_PER_TURBINE * turbines if self.pooled else 0


class Outcome(NamedTuple):
    links: Ints  # the best valid layout, or else the last one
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


def outcome_of(links: Ints, best_cost: float, totals: Floats, pool: Pool) -> Outcome:
    """`best_cost` is infinite if no layout was valid; the `totals` are those of the last."""
    if best_cost < math.inf:
        return Outcome(links, best_cost, np.zeros(TERMS), without_free_slots(pool))
    return Outcome(links, totals[COST], np.r_[0, totals[1:]], without_free_slots(pool))


def units_of(region: Region) -> Floats:
    """By term."""
    unit = np.full(TERMS, region.typical_cost)
    unit[1:] += region.change_price  # a broken rule must outweigh the changes that mend it
    unit[[OVERLOAD, SUBSTATION_OVERLOAD]] /= region.own_load.mean()
    return unit


def first_weights(unit: Floats) -> Floats:
    return np.r_[1, FIRST_PENALTY * unit[1:]]


@kernel
def cooled(
    schedule: Schedule,
    state: AnnealingState,
    broken: Floats,
    unit: Floats,
    iteration: int,
    temperature: float,
) -> float:
    """Count the rules that the last iteration left broken, and return the next temperature.

    Temperature and penalties change only once in a period. `broken` holds, by term, the share of
    this period in which the rule has been broken.
    """
    period = max(10, schedule.iterations // ADAPTATIONS)
    for term in range(1, TERMS if iteration > 1 else 0):
        broken[term] += (state.totals[term] > 0) / period
    if iteration % period:
        return temperature
    _adapt_penalties(schedule, state.weight, broken, unit)
    coldest = LAX_COLDEST if schedule.is_lax else COLDEST
    return schedule.hottest * (coldest / schedule.hottest) ** (iteration / schedule.iterations)


@kernel
def _adapt_penalties(schedule: Schedule, weights: Floats, broken: Floats, unit: Floats) -> None:
    for term in range(1, TERMS):
        share, least = BROKEN_SHARE, LEAST_PENALTY
        if schedule.is_lax and term == OVERLOAD:
            share, least = LAX_SHARE, LAX_LEAST_PENALTY
        weight = weights[term] * (1.15 if broken[term] > share else 0.92)
        weights[term] = min(MOST_PENALTY * unit[term], max(least * unit[term], weight))
        broken[term] = 0
