"""This module estimates what a choice of substations costs, without designing a layout.

The links between neighbouring turbines cost much the same for any choice. What differs is the way
that each turbine's power must travel to its nearest substation, in full feeders (Haimovich and
Rinnooy Kan 1985). So the estimate is that of a facility location problem. It ranks choices of one
size well, but it is not their cost.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist

from ..base.arrays import Floats, Ints
from ..electrical.catalogue import catalogue_of
from ..electrical.export import sized_exports
from ..model.export import ExportRoutes, GridConnection
from ..model.problem import Problem

Choice = tuple[int, ...]  # These substations are built. They are in rising order.
MOST_SAMPLED = 2000  # So many turbines stand for those of a larger farm.
PROHIBITIVE = 1e16  # This is above any cost. Unlike infinity, it still tells less bad from worse.
IDLE_SIZES = 2  # The search for the best size ends after so many that are no better.


def price_of_transport(problem: Problem) -> float:
    """Return the least that it costs to carry one unit of load over one metre."""
    price = catalogue_of(problem).price_by_load[1:]
    price = price + (problem.ground.usual_price if problem.ground else 0)
    return float((price / np.arange(1, problem.max_load + 1)).min())


class Estimate:
    """An `Estimate` ranks choices among the problem's substations.

    `routes` are those of their export cables. Every choice has the `required` substations.
    """

    def __init__(
        self,
        problem: Problem,
        grid: GridConnection | None,
        routes: ExportRoutes | None,
        required: Ints,
    ) -> None:
        self.problem, self.grid, self.routes, self.required = problem, grid, routes, required
        turbines, substations = np.split(problem.points, [problem.turbine_count])
        sample = np.random.default_rng(0).permutation(len(turbines))[:MOST_SAMPLED]
        load = problem.turbine_load[sample]
        weight = load * (price_of_transport(problem) * problem.total_load / load.sum())
        self._transport = cdist(turbines[sample], substations) * weight[:, None]
        self._capacity = problem.rules.substation_limits(problem.max_load)

    def of(self, choice: Choice) -> float:
        *others, last = choice
        return float(self._with_each(tuple(others))[last])

    def best(self) -> Choice:
        """Return the best choice that adding and exchanging substations finds."""
        required = tuple(self.required.tolist())
        found = [required or self.larger(())]
        while len(found[-1]) < self.problem.substation_count:
            found.append(self.improved(self.larger(found[-1])))
            if np.argmin(list(map(self.of, found))) < len(found) - IDLE_SIZES:
                break
        return min(found, key=self.of)

    def larger(self, choice: Choice) -> Choice:
        return min(self._additions(choice))[1]

    def smaller(self, choice: Choice) -> Choice | None:
        return min(filter(None, self._without_one(choice)), key=self.of, default=None)

    def improved(self, choice: Choice) -> Choice:
        """Exchange one substation for another as long as that lowers the estimate."""
        while True:
            cost, best = min(self.exchanges(choice), default=(np.inf, choice))
            if cost >= self.of(choice) * (1 - 1e-9):
                return choice
            choice = best

    def exchanges(self, choice: Choice) -> Iterator[tuple[float, Choice]]:
        """Yield the estimate of each choice that differs in at most one substation, with it."""
        for others in self._without_one(choice):
            yield from self._additions(others)

    def neighbours(self, choice: Choice) -> Iterator[tuple[float, Choice]]:
        """Yield the exchanges, and the choices with one substation fewer."""
        yield from self.exchanges(choice)
        yield from ((self.of(each), each) for each in self._without_one(choice) if each)

    def _without_one(self, choice: Choice) -> Iterator[Choice]:
        for dropped in sorted(set(choice) - set(self.required.tolist())):
            yield tuple(each for each in choice if each != dropped)

    def _additions(self, choice: Choice) -> Iterator[tuple[float, Choice]]:
        for added, cost in enumerate(self._with_each(choice).tolist()):
            if added not in choice:
                yield cost, tuple(sorted((*choice, added)))

    def _with_each(self, choice: Choice) -> Floats:
        """Return, by substation, the estimate of the choice with that one added."""
        own, fixed = list(choice), self._fixed_costs(len(choice) + 1)
        nearest = self._transport[:, own].min(axis=1, initial=np.inf, keepdims=True)
        lacking = self.problem.total_load - self._capacity[own].sum() - self._capacity
        transport = np.minimum(nearest, self._transport).sum(axis=0)
        shortage = lacking.clip(0) / self.problem.total_load + (lacking > 0)
        return transport + fixed[own].sum() + fixed + PROHIBITIVE * shortage

    def _fixed_costs(self, size: int) -> Floats:
        """Return what each substation and its export cost, if `size` of them share the load.

        A share pays only for the part of its circuits that it fills, as turbines can change sides.
        """
        price, (least, whole) = self.problem.rules.substation_price, self._export_costs
        return (0 if price is None else price) + np.maximum(least, whole / size)

    @cached_property
    def _export_costs(self) -> Floats:
        """Return, by substation, the export's cost for the least load and for the whole farm's."""
        count = self.problem.substation_count
        if self.grid is None or self.routes is None:
            return np.zeros((2, count))
        costs = np.full((2, count), PROHIBITIVE)
        costs[:, self.routes.substation] = [
            sized_exports(self.grid.cable_types, self.routes, np.full(count, load)).costs
            for load in (1, self.problem.total_load)
        ]
        return costs
