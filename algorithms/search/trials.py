"""This module tries selections of cable types and prices on the loss, by short searches.

The right price on the loss is found by bisection, as a higher one gives a layout that loses less.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InfeasibleError, InputError
from ..base.arrays import UNLIMITED, Floats
from ..electrical.load_flow import LoadFlow, load_flow
from ..electrical.selection import Selection
from ..model.problem import Problem
from ..routes.loading import sized, totals_in
from .efforts import Pass, Round
from .infeasibility import refuse_the_impossible
from .layout import Layout

MOST_RISES = 6  # While no types keep the limit on the loss, its price rises so many more times.


class Trial(NamedTuple):
    """A `Trial` is a layout that was searched for under its selection.

    `faults` counts the turbines that break a rule, and `cost` is the true one. Both are with the
    best of the selected types for the limit on the loss, of which the layout has `used` these.
    `loses_too_much` says that the types which the search itself has assumed exceed that limit.
    `in_place_of[t, s]` is what the links of type t cost more with type s, unless that is thinner.
    """

    layout: Layout
    faults: int
    cost: float
    used: tuple[int, ...]
    loses_too_much: bool
    in_place_of: Floats

    @property
    def selection(self) -> Selection:
        return self.layout.selection

    @property
    def rank(self) -> tuple[int, float]:
        return self.faults, self.cost


class Trials:
    """`Trials` hold all trials of one farm. The first is the layout that they began from."""

    def __init__(self, layout: Layout, region_size: int) -> None:
        self.problem = layout.whole_problem
        self.control = layout.control
        self._region_size = region_size
        self.all = [judged(layout)]

    def with_at_most(self, types: int) -> list[Trial]:
        """Return the trials that use no more types, the best first."""
        return sorted((each for each in self.all if len(each.used) <= types), key=lambda t: t.rank)

    def search(self, start: Layout, selection: Selection, passes: Sequence[Pass]) -> Trial | None:
        """Search from a copy of `start`. Return None if counting rules the selection out."""
        layout = copy.copy(start)
        try:
            layout.select(selection)
            refuse_the_impossible(layout.problem)
        except (InfeasibleError, InputError):
            return None
        layout.run_passes(passes)
        self.all.append(judged(layout))
        return self.all[-1]

    def run(self, start: Layout, selection: Selection, rounds: tuple[Round, ...]) -> Trial | None:
        with self.control.muted():
            return self.search(start, selection, [Pass(self._region_size, rounds)])

    def run_at_prices(
        self,
        start: Layout,
        selection: Selection,
        rounds: tuple[Round, ...],
        count: int,
        step: float,
    ) -> None:
        """Try up to `count` prices on the loss, from that of the selection on.

        The price moves by the factor `step` until it has been both too low and high enough.
        """
        low, high = 0.0, math.inf
        for done in range(1, count + MOST_RISES):
            trial, price = self.run(start, selection, rounds), selection.loss_price
            if trial is None or not (trial.loses_too_much or price) or self.control.should_stop:
                return
            start = trial.layout
            low, high = (price, high) if trial.loses_too_much else (low, price)
            if done >= count and (high < math.inf or not trial.faults):
                return
            if high < math.inf:
                selection = selection._replace(loss_price=math.sqrt(low * high) or high / step)
            else:
                factor = step ** max(1, 1 + done - count)
                selection = selection.with_dearer_loss(self.problem, trial.cost, factor)


def judged(layout: Layout) -> Trial:
    problem, links, laid = layout.whole_problem, layout.links, layout.laid
    types, rules = layout.selection.types, replace(problem.rules, max_types=UNLIMITED, type_price=0)
    own = replace(problem, cable_types=tuple(problem.cable_types[t] for t in types), rules=rules)
    loading, sizing = sized(own, links, laid)
    cable, length = np.array(types)[sizing.sections.cable], links.length[laid]
    used = tuple(np.unique(cable).tolist())
    cost = totals_in(own, links, laid, loading, sizing).total_cost
    cost += layout.choices.changes(laid).sum() + problem.rules.type_price * len(used)
    faults = layout.audit().violators.sum() + sizing.breach.any()

    prices = np.array([(each.cost_per_m, each.loss_price) for each in problem.cable_types])
    amounts = np.zeros(prices.shape)
    np.add.at(amounts, cable, np.c_[length, length * loading.load**2.0])
    in_place_of = amounts @ prices.T - (amounts * prices).sum(axis=1)[:, None]
    in_place_of[np.tril_indices(len(prices), -1)] = math.inf
    flow = flow_in(layout.problem, layout) if problem.max_loss_mw < math.inf else None
    loses_too_much = flow is not None and flow.loss_mw > problem.max_loss_mw
    return Trial(layout, int(faults), float(cost), used, loses_too_much, in_place_of)


def best_types(layout: Layout, count: int) -> tuple[int, ...]:
    """Return the best types for a layout as it is, if it may have so many."""
    problem = layout.whole_problem.with_rules(max_types=count, type_price=0)
    return tuple(np.unique(sized(problem, layout.links, layout.laid)[1].sections.cable).tolist())


def flow_in(problem: Problem, layout: Layout) -> LoadFlow | None:
    """Return the load flow of a layout with the best types for this problem, if there is one."""
    if (point := problem.operating_point) is None:
        return None
    loading, sizing = sized(problem, layout.links, layout.laid)
    return load_flow(problem, point, loading.ends, loading.load, sizing.sections)
