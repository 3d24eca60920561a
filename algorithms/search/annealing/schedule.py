"""The runs for trees and for rings share this module's temperature, penalties and outcome.

A run is cut into periods. After each, the temperature falls by a constant factor, and the penalty
of each rule is adapted to how often the rule was broken. So no penalty needs tuning for a farm, and
the search stays near the edge of the valid layouts, where the cheap ones are.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.jit import kernel
from ...electrical.limits.surcharge import LEAST_BREACH
from ..region import Region
from .parameters import (
    BROKEN_SHARE,
    COLDEST,
    FEEDER_FAULT_FACTOR,
    LEAST_PENALTY,
    MOST_PENALTY,
    PENALTY_FALL,
    PENALTY_RISE,
    PERIODS,
    POOL_SLOTS_PER_TURBINE,
    RELAXED_COLDEST,
    RELAXED_LEAST_PENALTY,
    RELAXED_SHARE,
    SHORTEST_PERIOD,
)
from .pool import Pool
from .state import (
    BREACH,
    COST,
    OVERLOAD,
    SUBSTATION_OVERLOAD,
    TERMS,
    WRONG_FEEDERS,
    WRONG_SHAPE,
    AnnealingState,
)


class Schedule(NamedTuple):
    """A `Schedule` says how long a run anneals, and from which temperature.

    The run ends early once another thread sets `stop[0]`. If it is `pooled`, it collects feeders
    for recombination. `parameters.py` explains a relaxed run.
    """

    iterations: int
    hottest: float
    stop: Ints
    pooled: bool = False
    is_relaxed: bool = False

    def pool_slots(self, turbines: int) -> int:
        return POOL_SLOTS_PER_TURBINE * turbines if self.pooled else 0


class Outcome(NamedTuple):
    """An `Outcome` is the result of one run."""

    links: Ints  # This is the best valid layout, or else the last one.
    cost: float
    broken: Floats  # This says, by term, how far that layout breaks each rule.
    pool: Pool

    @property
    def valid(self) -> bool:
        return not self.broken.any()

    @property
    def rank(self) -> tuple[float, float]:
        """Order outcomes by how far they break the rules, and then by their cost."""
        feeder_faults = self.broken[[WRONG_FEEDERS, WRONG_SHAPE]].sum()
        return float(self.broken.sum() + FEEDER_FAULT_FACTOR * feeder_faults), self.cost


def outcome_of(links: Ints, best_cost: float, totals: Floats, pool: Pool) -> Outcome:
    """Return a run's outcome, without the free slots of its pool.

    `best_cost` is infinite if no layout was valid. The `totals` are those of the last layout.
    """
    pool = pool.pick(np.isfinite(pool.layout_cost))
    if best_cost < math.inf:
        return Outcome(links, best_cost, np.zeros(TERMS), pool)
    return Outcome(links, totals[COST], np.r_[0, totals[1:]], pool)


def units_of(region: Region) -> Floats:
    """Return, by term, the cost of which the temperature or the penalty is a multiple."""
    unit = np.full(TERMS, region.typical_cost)
    unit[1:] += region.change_price  # A broken rule must outweigh the changes that mend it.
    unit[[OVERLOAD, SUBSTATION_OVERLOAD]] /= region.own_load.mean()
    unit[BREACH] /= LEAST_BREACH
    return unit


@kernel
def cooled(schedule: Schedule, iteration: int) -> float:
    """Return the temperature at this iteration."""
    coldest = RELAXED_COLDEST if schedule.is_relaxed else COLDEST
    return schedule.hottest * (coldest / schedule.hottest) ** (iteration / schedule.iterations)


@kernel
def adapt_penalties(
    schedule: Schedule, state: AnnealingState, broken: Floats, unit: Floats, iteration: int
) -> bool:
    """Count the rules that the last iteration left broken, and tell whether a period has ended.

    The penalties change only then. `broken` holds, by term, the share of this period in which the
    rule has been broken.
    """
    period = max(SHORTEST_PERIOD, schedule.iterations // PERIODS)
    for term in range(1, TERMS if iteration > 1 else 0):
        broken[term] += (state.totals[term] > 0) / period
    if iteration % period:
        return False
    for term in range(1, TERMS):
        share, least = BROKEN_SHARE, LEAST_PENALTY
        if schedule.is_relaxed and term == OVERLOAD:
            share, least = RELAXED_SHARE, RELAXED_LEAST_PENALTY
        penalty = state.penalty[term] * (PENALTY_RISE if broken[term] > share else PENALTY_FALL)
        state.penalty[term] = min(MOST_PENALTY * unit[term], max(least * unit[term], penalty))
        broken[term] = 0
    return True
