"""This module searches under the limits on the whole farm: the loss, and the number of types.

The annealers know neither. They get a `Selection` instead, which short trials find (`trials.py`).
The price on the loss comes first, with all types. Then sets of types are tried (`type_sets.py`),
the best of them once more at greater length, and the winner at the full effort.
"""

from __future__ import annotations

import copy
import heapq
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InfeasibleError
from ...messages import tr
from ..base.arrays import among
from ..electrical.selection import Selection, numbers_of_types_text
from .efforts import FINALIST_ROUNDS, SELECTION_ROUNDS, SETTLING_ROUNDS, Pass
from .layout import Layout
from .trials import Trial, Trials, best_types
from .type_sets import Types, TypeSets


class SelectionEffort(NamedTuple):
    """A `SelectionEffort` says how many sets of types get a trial, and how many a longer one.

    It also has the number of prices on the loss: at first, for each set, and at the end.
    """

    sets: int
    finalists: int
    first_prices: int
    prices_for_a_set: int
    last_prices: int


EFFORTS = {
    "quick": SelectionEffort(3, 0, 5, 1, 2),
    "normal": SelectionEffort(8, 3, 8, 2, 4),
    "thorough": SelectionEffort(40, 8, 10, 4, 8),
}
SMALL_FARM_WORK = 4000  # A farm of n turbines has time for this many trials, divided by n².
MOST_SMALL_FARM_TRIALS = 120
FIRST_STEP, STEP_FOR_A_SET, LAST_STEP = 4.0, 1.6, 1.3  # A price on the loss moves by these factors.
TRIAL_SHARE = 0.5  # The trials get this share of the progress bar and of a time limit.


class SelectionSearch:
    """A `SelectionSearch` finds the best selection for one farm, and its layout."""

    def __init__(self, layout: Layout, effort: str, region_size: int) -> None:
        self._problem = layout.whole_problem
        self._control = layout.control
        self._effort = EFFORTS[effort]
        self._trials, self._most_types = Trials(layout, region_size), self._problem.rules.max_types
        spare = SMALL_FARM_WORK // self._problem.turbine_count**2
        self._spare_trials = 0 if effort == "quick" else min(spare, MOST_SMALL_FARM_TRIALS)

    def best_layout(self, passes: Sequence[Pass]) -> Layout:
        """Return the best layout, after the winning selection has had these `passes`."""
        control, trials, sets = self._control, self._trials, None
        with control.time_limit(TRIAL_SHARE * control.seconds_left), control.stage(0, TRIAL_SHARE):
            first = trials.all[0]
            trials.run_at_prices(
                first.layout,
                first.selection,
                SELECTION_ROUNDS,
                self._effort.first_prices,
                FIRST_STEP,
            )
            if self._problem.rules.limits_types:
                sets = TypeSets(trials, min(trials.all[1:], key=lambda each: each.rank))
                self._try_sets(sets)
        with control.stage(TRIAL_SHARE, 1):
            best = trials.search(self._best.layout, self._selection_of(self._best), passes)
        if best and (best.loses_too_much or best.selection.loss_price):
            trials.run_at_prices(
                best.layout, best.selection, SETTLING_ROUNDS, self._effort.last_prices, LAST_STEP
            )
        if self._problem.max_loss_mw < math.inf:
            for place, trial in enumerate(self._best_of_each_set()[:3], 1):
                if trial.selection.loss_price:
                    self._try_next_best_layouts(trial, self._spare_trials // place)
        if sets and not (control.is_muted or self._problem.rules.balanced):
            self._try_other_numbers(sets)
        layout = self._best.layout
        layout.select(self._selection_of(self._best))
        return layout

    @property
    def _best(self) -> Trial:
        if not (found := self._trials.with_at_most(self._most_types)):
            self._control.raise_if_cancelled()
            raise InfeasibleError(tr("Found no layout with so few cable types. Allow more."))
        return found[0]

    def _selection_of(self, trial: Trial) -> Selection:
        """Return the trial's selection, with no types that a further search must not add."""
        selection = trial.selection
        may_add = len(selection.types) <= self._most_types and not self._problem.rules.type_price
        return selection if may_add else selection._replace(types=trial.used)

    def _try_sets(self, sets: TypeSets) -> None:
        control = self._control
        trials = self._trials
        count = max(self._effort.sets, self._spare_trials)
        for done in range(count):
            control.progress(done / count, tr("Choosing the cable types"))
            is_late = control.should_stop and trials.with_at_most(self._most_types)
            if is_late or (types := sets.next_set(range(1, self._most_types + 1))) is None:
                break
            self._try_set(types)
        for trial in self._best_of_each_set()[: self._effort.finalists]:
            trials.run(trial.layout, self._selection_of(trial), FINALIST_ROUNDS)

    def _best_of_each_set(self) -> list[Trial]:
        """Return the best trial with each set of few enough types, the best first."""
        ranked = self._trials.with_at_most(self._most_types)
        distinct = {self._selection_of(trial).types: trial for trial in reversed(ranked)}
        return sorted(distinct.values(), key=lambda trial: trial.rank)

    def _try_set(self, types: Types) -> None:
        """Try these types, from the best layout whose links they can carry."""
        start = min(self._trials.all, key=lambda trial: (trial.used[-1] > types[-1], trial.rank))
        prices = self._effort.prices_for_a_set, STEP_FOR_A_SET
        if self._spare_trials > self._effort.sets:
            prices = self._effort.first_prices, FIRST_STEP
        selection = start.selection._replace(types=types)
        self._trials.run_at_prices(start.layout, selection, SELECTION_ROUNDS, *prices)

    def _try_next_best_layouts(self, best: Trial, count: int) -> None:
        """Try the next best layouts of a small farm, as no price on the loss may lead to the best.

        Each trial forbids one more link of an earlier one, as in Murty's ranking of assignments.
        """
        links, numbers, seen = best.layout.links, itertools.count(), set()
        waiting = [(0.0, next(numbers), frozenset[tuple[int, ...]]())]
        for _ in range(count):
            if not waiting or self._control.should_stop:
                return
            forbidden, layout = heapq.heappop(waiting)[-1], copy.copy(best.layout)
            blocked = among(links.ends, np.array([*forbidden], np.int64).reshape(-1, 2))
            without = links._replace(blocked=links.blocked | blocked)
            layout.choose_among(without, np.arange(len(blocked)))
            trial = self._trials.run(layout, self._selection_of(best), SELECTION_ROUNDS)
            if trial and not trial.layout.audit().violators.any():
                cost = trial.layout.cost
                for ends in np.sort(trial.layout.ends).tolist():
                    if (more := forbidden | {tuple(ends)}) not in seen:
                        seen.add(more)
                        heapq.heappush(waiting, (cost, next(numbers), more))

    def _try_other_numbers(self, sets: TypeSets) -> None:
        """Try one type more and one fewer, and tell the user what each would cost.

        A short search alone would be unfair to them. So each also adapts the best layout, with the
        types that suit it best.
        """
        count, trials = 0, self._trials

        def best_with(number: int) -> Trial | None:
            valid = (t for t in trials.all if len(t.used) == number and not t.faults)
            return min(valid, key=lambda trial: trial.cost, default=None)

        while count != len(self._best.used) and not self._control.should_stop:
            count = len(self._best.used)
            for number in filter(None, (count, count - 1, count + 1)):
                best = self._best
                selection = best.selection._replace(types=best_types(best.layout, number))
                if selection.types != best.used:
                    trials.run_at_prices(
                        best.layout,
                        selection,
                        SETTLING_ROUNDS,
                        self._effort.prices_for_a_set,
                        STEP_FOR_A_SET,
                    )
                if number != count and (types := sets.next_set(range(number, number + 1))):
                    self._try_set(types)
        if not (self._control.should_stop or self._best.faults):
            others = (best_with(number) for number in (count - 1, count + 1))
            fewer, more = (trial.cost if trial else None for trial in others)
            if more is not None and more >= self._best.cost and not self._problem.rules.type_price:
                more = None  # Its search was only shorter.
            self._control.info(numbers_of_types_text(count, self._best.cost, fewer, more))
