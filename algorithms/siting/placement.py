"""This module chooses where a given number of new substations stand.

k-means and k-medians give first placements, but they know nothing of cables. So a local search
judges each placement by the cost of a quick design. It *centres* the best one: each substation
moves to where its present cables would be cheapest. If that gains nothing, one substation jumps at
random, and the result is centred too. Centring finds the best place for one set of feeders, and
jumps lead to other sets. In the end, the best placements are designed at the full effort.

A larger farm gets fewer designs of both kinds. Its many feeders leave less to chance, so the first
placements are nearly right.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ...errors import InfeasibleError
from ...messages import tr
from ..methods import METHODS
from ..routes.start import Start
from ..search.driver import best_selection
from ..solve import with_advice_on_limits
from ..trenches.unshared import unshared
from .places import Places
from .trials import Designer, SitingTrial, cheapest_first

QUICK_DESIGNS = {"quick": 16, "normal": 80, "thorough": 320}
FEWEST_QUICK_DESIGNS = 6
USUAL_TURBINES = 125  # A larger farm gets fewer quick designs, in proportion.
SLOWER_IN_TRENCHES = 5  # A design with trenches takes so many times as long.
JUMP = 0.4  # A jump's deviation starts at this share of the radius that a substation serves.
JUMP_DECAY = 0.8  # Jumps shrink by this share over the trials, so the last ones only refine.
FINALISTS = 4  # A quick design may rank placements wrongly, so this many get the full effort.
POLISHES = 2  # The best finalist is centred and designed again this many times.
FINAL_TURBINES = 1400  # The designs at the full effort have at most so many turbines in all.
TRIAL_SHARE = 0.7  # The trials get this share of the progress bar and of a time limit.


class Placement:
    """A `Placement` is the search for the places of `count` new substations.

    `begin` finds a good placement, and `finish` may improve it. `of_k_means` is the placement of
    k-means, which `has_full_k_means` says to be designed at the full effort too.
    """

    def __init__(self, places: Places, designer: Designer, count: int) -> None:
        self.places, self.designer, self.count = places, designer, count
        self.options, self.control = designer.options, designer.control
        self.of_k_means = places.at_means(count, self.options.seed)
        self._tried: list[SitingTrial] = []
        self._final: list[SitingTrial] = []
        problem = designer.problem
        slower = SLOWER_IN_TRENCHES if problem.trenching else 1
        share = min(1, USUAL_TURBINES / problem.turbine_count) / slower
        designs = round(QUICK_DESIGNS[self.options.effort] * share)
        self._designs = max(FEWEST_QUICK_DESIGNS, designs) if count else 1
        # Sharing trenches gains little from more effort, so two designs are enough there.
        most = 2 if problem.trenching else FINALISTS + POLISHES + 1
        runs = min(max(1, FINAL_TURBINES // (slower * problem.turbine_count)), most if count else 1)
        self.has_full_k_means = runs > 1 or not count
        own = runs - (runs > 1)
        self._polishes = min(POLISHES, math.ceil(own / 2)) if places.area is not None else 0
        self._finalists = min(FINALISTS, own - self._polishes)
        self._waiting = self._final_trials()

    @property
    def best(self) -> SitingTrial:
        return cheapest_first(self._final)[0]

    def begin(self, seconds: float) -> None:
        """Run the trials, and design the best at the full effort."""
        control, deadline = self.control, time.perf_counter() + seconds
        with control.time_limit(TRIAL_SHARE * seconds), control.stage(0, TRIAL_SHARE):
            self._select_types()
            self._run_trials()
        self._design_next((deadline - time.perf_counter()) / self._runs_left)

    def finish(self, seconds: float) -> None:
        """Design the other finalists. Raise `InfeasibleError` if no placement has a layout."""
        deadline, runs = time.perf_counter() + seconds, self._runs_left
        for run in range(runs):
            self._report(run / runs, self.best)
            self._design_next((deadline - time.perf_counter()) / (runs - run))
        if self.best.network is None and self.designer.failure:
            first = self.of_k_means
            problem = self.designer.problem.with_substations(first.chosen, first.positions)
            with with_advice_on_limits(problem, self.options, self.control):
                raise self.designer.failure

    @property
    def _runs_left(self) -> int:
        runs = self._finalists + self._polishes + (self.has_full_k_means and self.count > 0)
        return runs - len(self._final)

    def _select_types(self) -> None:
        """Give all trials the one selection that keeps the limits on the farm with these places."""
        designer, first = self.designer, self.of_k_means
        if not designer.problem.has_farm_limits:
            return
        options, designer.quick_problem = self.options.for_quick_layout(), designer.problem
        with suppress(InfeasibleError), self.control.muted() as quiet:
            plain = unshared(designer.problem, on_ground=False)
            placed = plain.with_substations(first.chosen, first.positions)
            graph = METHODS["auto"].graph(placed, options, None, quiet)
            designer.quick_problem = best_selection(graph, options, quiet).for_search(
                designer.problem
            )

    def _run_trials(self) -> None:
        self.of_k_means = self._try(self.of_k_means)
        if self.count and not self.control.should_stop:
            self._try(self.places.at_medians(self.of_k_means, self.options.seed))
        rng, centred = np.random.default_rng(self.options.seed), None
        while len(self._tried) < self._designs and not self.control.should_stop:
            best, done = cheapest_first(self._tried)[0], len(self._tried) / self._designs
            self._report(done, best)
            if best is centred or self.places.area is None:
                self._centre(
                    self._try(self.places.jumped(best, JUMP * (1 - JUMP_DECAY * done), rng))
                )
            else:
                self._centre(centred := best)

    def _centre(self, trial: SitingTrial) -> None:
        if self.places.area is not None and (network := trial.network):
            self._try(self.places.centred(trial), Start(network.parent, links=network.ends))

    def _try(self, trial: SitingTrial, start: Start | None = None) -> SitingTrial:
        self._tried.append(self.designer.quickly(trial, start))
        return self._tried[-1]

    def _final_trials(self) -> Iterator[SitingTrial]:
        """Yield what to design at the full effort. Each is in `_final` before the next is made."""
        distinct = {each.positions.tobytes(): each for each in cheapest_first(self._tried)[::-1]}
        ranked = cheapest_first(list(distinct.values()))
        yield from (ranked * FINALISTS)[: self._finalists]
        for _ in range(self._polishes):
            yield self.places.centred(cheapest_first(self._final or ranked)[0])
        yield self.of_k_means

    def _design_next(self, seconds: float) -> None:
        trial = next(self._waiting)
        same = [each for each in self._final if np.array_equal(each.positions, trial.positions)]
        designed = same[0] if same else self._fully(trial, seconds)
        best = cheapest_first(self._tried)[0]
        if not (self._final or designed.network or trial is best):  # Centring has spoilt it.
            designed = self._fully(best, seconds)
        if trial is self.of_k_means:
            self.of_k_means = designed
        self._final.append(designed)

    def _fully(self, trial: SitingTrial, seconds: float) -> SitingTrial:
        """Design at the full effort. If that fails, a quick layout will do that kept all rules."""
        with self.control.muted():
            designed = self.designer.fully(trial, seconds)
        is_whole = self.designer.quick_problem is self.designer.problem
        return designed if designed.network or not is_whole else trial

    def _report(self, share: float, best: SitingTrial) -> None:
        self.control.progress(share, tr("Best cost {cost:,.0f}", cost=best.cost))
