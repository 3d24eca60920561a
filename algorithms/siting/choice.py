"""This module chooses which of the given substations to build, and how much load each takes.

On a small farm, every choice gets a quick design. On a larger one, a local search exchanges, adds
and drops substations. It always tries the choice that the estimate ranks best, and learns from each
trial how far the estimate is off for that number of substations. The best few choices are then
designed at the full effort.
"""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...errors import InfeasibleError
from ...messages import listing, tr
from ..base.arrays import Ints
from ..model.problem import Problem
from ..routes.start import Start
from .estimate import Choice, Estimate
from .trials import Designer, SitingTrial, cheapest_first


class SitingEffort(NamedTuple):
    """A `SitingEffort` gives the trials so many turbines in all, and has so many `finalists`."""

    turbines: int
    finalists: int


EFFORTS = {
    "quick": SitingEffort(1500, 1),
    "normal": SitingEffort(4000, 3),
    "thorough": SitingEffort(16_000, 5),
}
FEWEST_TRIALS, MOST_TRIALS = 6, 260  # The most are enough for every choice among eight.
SLOWER_ON_GROUND = 4  # A trial on the ground or in trenches counts as so many.
ESTIMATE_ERROR = 0.025  # A choice is tried if the estimate puts it within this share of the best.
TRIAL_ERROR = 0.012  # A quick design may be dearer than a full one by this share.
MOST_LIMITS = 4  # The best choices are tried with so many sets of load limits.
TRIAL_SHARE = 0.35  # The trials get this share of the progress bar and of a time limit.


def trial_of(problem: Problem, choice: Choice) -> SitingTrial:
    chosen = np.array(choice, np.int64)
    return SitingTrial(chosen, problem.points[problem.turbine_count + chosen])


def start_for(problem: Problem, start: Start | None, trial: SitingTrial) -> Start | None:
    return start and start.renumbered(problem.numbers(trial.chosen))


def required_substations(problem: Problem) -> Ints:
    """Return the substations that every choice has: those with a kept link, or all if unpriced."""
    return problem.built_for(problem.rules.steering.kept)


class ChoiceSearch:
    def __init__(self, designer: Designer, start: Start | None) -> None:
        self.designer, self.start, self.control = designer, start, designer.control
        self.problem = problem = designer.problem
        self.effort = EFFORTS[designer.options.effort]
        size = problem.turbine_count
        size *= SLOWER_ON_GROUND if problem.routes_on_ground or problem.trenching else 1
        self.most_trials = min(max(FEWEST_TRIALS, self.effort.turbines // size), MOST_TRIALS)
        self.tried: dict[Choice, SitingTrial] = {}

    def best(self, seconds: float) -> SitingTrial:
        """Return the best choice, designed at the full effort. Raise if none has a layout."""
        deadline, control = time.perf_counter() + seconds, self.control
        with control.time_limit(TRIAL_SHARE * seconds), control.stage(0, TRIAL_SHARE):
            trials = self._trials()
        close = [trial for trial in trials if self._is_close(trial.cost, trials[0], TRIAL_ERROR)]
        finalists = [*(close[: self.effort.finalists] or trials[:1]), *self._of_the_start()]
        # Further choices get their turn only while no finalist has a layout.
        reserves = [trial for trial in trials[len(finalists) :] if trial.network][:FEWEST_TRIALS]
        final: list[SitingTrial] = []
        names = np.array(self.problem.names[self.problem.turbine_count :])
        for number, trial in enumerate([*finalists, *reserves]):
            if number >= len(finalists) and any(each.network for each in final):
                break
            begin, end = np.interp([number, number + 1], [0, len(finalists)], [TRIAL_SHARE, 1])
            share = (deadline - time.perf_counter()) / max(1, len(finalists) - number)
            with control.stage(begin, end), control.about(listing(names[trial.chosen])):
                final.append(self.designer.fully(trial, share, self._start_for(trial)))
        if (best := cheapest_first(final)[0]).network is None:
            raise self.designer.failure or InfeasibleError()
        return best

    def _trials(self) -> list[SitingTrial]:
        """Return the quick designs, the cheapest first, or else the choice of all substations."""
        problem = self.problem
        for choice in self._choices():
            trial = trial_of(problem, choice)
            self.tried[choice] = self.designer.quickly(trial, self._start_for(trial))
            self._report()
        trials = cheapest_first([trial for trial in self.tried.values() if trial.network])
        if (grid := self.designer.grid) and grid.is_rated:
            most = max(MOST_LIMITS, self.most_trials // MOST_LIMITS // len(self.tried))
            for trial in [each for each in trials[:MOST_LIMITS] if len(each.chosen) > 1]:
                variants = self.designer.variants(trial, self._start_for(trial), most)
                trials += itertools.takewhile(lambda _: not self.control.should_stop, variants)
        distinct = {(trial.chosen.tobytes(), trial.cost): trial for trial in trials}
        everything = trial_of(problem, tuple(range(problem.substation_count)))
        return cheapest_first(list(distinct.values())) or [everything]

    def _choices(self) -> Iterator[Choice]:
        """Yield the choices to try. Each is in `tried` before the next is asked for."""
        problem, required = self.problem, required_substations(self.problem)
        routes = self.designer.export_routes(problem)
        estimate = Estimate(problem, self.designer.grid, routes, required)
        yield (choice := estimate.best())
        while not self.tried[choice].network and len(choice) < problem.substation_count:
            for _ in range(min(len(choice) // 2 + 1, problem.substation_count - len(choice))):
                choice = estimate.larger(choice)
            yield choice
        free = sorted(set(range(problem.substation_count)) - set(required.tolist()))
        further = self._promising(estimate)
        if 2 ** len(free) <= self.most_trials:
            sizes = range(not len(required), len(free) + 1)
            parts = (part for size in sizes for part in itertools.combinations(free, size))
            every = {tuple(sorted((*required.tolist(), *part))) for part in parts}
            further = iter(sorted(every - set(self.tried), key=estimate.of))
        idle = 0  # A trial that gains does not count, as the best may lie many steps away.
        for choice in further:
            if self.control.should_stop or idle >= self.most_trials:
                return
            yield choice
            idle += self._best_choice != choice

    @property
    def _best_choice(self) -> Choice:
        return min(self.tried, key=lambda choice: self.tried[choice].cost)

    def _promising(self, estimate: Estimate) -> Iterator[Choice]:
        """Yield the best-ranked choices beside those that have a layout, while they might win.

        `offered` has their estimates, and `excess` the least by which a layout has cost more than
        its estimate, for each size.
        """
        offered: dict[Choice, float] = {}
        excess: dict[int, float] = {}
        seen: set[Choice] = set()
        while self.tried[best := self._best_choice].network:
            valid = {choice for choice, trial in self.tried.items() if trial.network}
            for choice in sorted(valid - seen):
                above = self.tried[choice].cost - estimate.of(choice)
                excess[len(choice)] = min(excess.get(len(choice), math.inf), above)
                offered |= {other: cost for cost, other in estimate.neighbours(choice)}
            seen = set(self.tried)
            is_all = len(best) == self.problem.substation_count
            beside = estimate.smaller(best), None if is_all else estimate.larger(best)
            sizes = set(map(len, seen))
            if new := next((each for each in beside if each and len(each) not in sizes), None):
                yield estimate.improved(new)
                continue
            # The estimate knows no rules. If they have spoilt a size so far, only the best choice
            # with one substation fewer is tried for it, which is the likeliest to keep them.
            likely = (
                (cost + excess.get(len(each), excess[len(best)]), each)
                for each, cost in offered.items()
                if each not in seen and (len(each) in excess or set(each) < set(best))
            )
            cost, choice = min(likely, default=(math.inf, best))
            if not self._is_close(cost, self.tried[best], ESTIMATE_ERROR):
                return
            yield choice

    def _is_close(self, cost: float, best: SitingTrial, error: float) -> bool:
        """Tell whether a cost might beat the best one, whose cables may be off by this share."""
        network = best.network
        return network is not None and cost < best.cost + error * network.totals.total_cost

    def _of_the_start(self) -> list[SitingTrial]:
        """Return the choice of a valid start, so that the result is never dearer than that."""
        if self.start is None or self.start.network is None:
            return []
        return [trial_of(self.problem, tuple(self.problem.built_for(self.start.network.ends)))]

    def _start_for(self, trial: SitingTrial) -> Start | None:
        return start_for(self.problem, self.start, trial)

    def _report(self) -> None:
        cost, share = self.tried[self._best_choice].cost, len(self.tried) / self.most_trials
        text = tr("Best cost {cost:,.0f}", cost=cost)
        self.control.progress(share, text if cost < math.inf else tr("Looking for a valid layout"))
