"""The model behind bounds and exact solutions: a variable for each directed link and load.

After Gouveia (1995), with the rounding rows and capacity cuts of Uchoa et al. (2008). Every row is
a sum of a term of a variable's tail and a term of its head, so all links can be priced quickly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..base.arrays import Floats, Ints
from ..model.prices import link_cost
from ..model.problem import Problem

MOST_DIVISORS = 16


class Arcs(NamedTuple):
    """Variables: a cable from `tail` to `head` that carries levels[level]."""

    tail: Ints
    head: Ints
    level: Ints

    def pick(self, chosen: np.ndarray) -> Arcs:
        return Arcs(self.tail[chosen], self.head[chosen], self.level[chosen])


@dataclass(frozen=True, eq=False)
class Formulation:
    """With `unit` above 1, loads are rounded down to it: a smaller model that only bounds."""

    problem: Problem
    length: Floats  # turbines by nodes; infinite where no link is allowed
    unit: int = 1

    @cached_property
    def load(self) -> Ints:
        return self.problem.turbine_load // self.unit

    @cached_property
    def levels(self) -> Ints:
        return possible_loads(self.load, self.problem.max_load // self.unit)

    @cached_property
    def price(self) -> Floats:
        return self.problem.prices.by_load[self.levels * self.unit]

    @cached_property
    def entry_price(self) -> Floats:
        """By head. A price that only later cables pay is left out, which keeps the bound true."""
        return self.problem.rules.switchgear.price_of_each

    @cached_property
    def divisors(self) -> Ints:
        picks = np.linspace(0, len(self.levels) - 1, MOST_DIVISORS).round().astype(np.int64)
        return self.levels[np.unique(picks)]

    @cached_property
    def tail_terms(self) -> Floats:
        """By turbine, level and kind of row. The kinds: a cable out, flow, rounding, cables in."""
        passed_on = (self.levels - self.load[:, None])[:, :, None]
        ones = np.ones_like(passed_on)
        incoming = [np.zeros_like(ones)] if self.problem.rules.limits_branches else []
        return np.concatenate(
            [ones, ones * self.levels[:, None], -(passed_on // self._rounding), *incoming], 2
        ).astype(float)

    @cached_property
    def head_terms(self) -> Floats:
        """By level and kind of row, at a turbine."""
        levels = self.levels[:, None]
        incoming = [np.ones_like(levels)] if self.problem.rules.limits_branches else []
        return np.hstack([0 * levels, -levels, levels // self._rounding, *incoming]).astype(float)

    @cached_property
    def _rounding(self) -> Ints:
        """What comes in, in whole multiples of m, must also leave in whole multiples of m."""
        return self.divisors[(self.divisors > 1) & (self.divisors < self.levels[-1])]

    @cached_property
    def substation_terms(self) -> Floats:
        """By level and kind of row: load, and feeders."""
        return np.c_[self.levels, np.ones(len(self.levels))]

    @cached_property
    def row_bounds(self) -> tuple[Floats, Floats]:
        """Rows come turbine by turbine, then substation by substation."""
        rules, count = self.problem.rules, self.problem.turbine_count
        upper = np.zeros((count, self.head_terms.shape[1]))
        upper[:, 0], upper[:, 1] = 1, self.load
        if rules.limits_branches:
            upper[:, -1] = rules.most_incoming[:count]
        lower = np.where(np.arange(upper.shape[1]) < 2, upper, -math.inf)
        capacity = np.minimum(rules.substation_capacity // self.unit, self.load.sum())
        limits = np.c_[capacity, rules.most_feeders].ravel()
        return np.r_[lower.ravel(), np.full(len(limits), -math.inf)], np.r_[upper.ravel(), limits]

    def node_prices(self, duals: Floats) -> tuple[Floats, Floats]:
        """By node and level, what these rows add to a reduced cost: at its tail, and its head."""
        count, kinds = self.problem.turbine_count, self.head_terms.shape[1]
        turbines, substations = duals[: count * kinds].reshape(count, kinds), duals[count * kinds :]
        at_tail = -np.einsum("tlk,tk->tl", self.tail_terms, turbines)
        at_tail[self.levels < self.load[:, None]] = math.inf
        at_turbine = -turbines @ self.head_terms.T
        at_turbine[self.levels + self.load[:, None] > self.levels[-1]] = math.inf
        at_substation = -(substations.reshape(-1, 2) @ self.substation_terms.T)
        return at_tail, np.r_[at_turbine, at_substation] + self.entry_price[:, None]

    def cost(self, arcs: Arcs) -> Floats:
        cables = link_cost(self.price, self.length[arcs.tail, arcs.head], arcs.level)
        return cables + self.entry_price[arcs.head]

    def link_costs(self, tail: int) -> Floats:
        """By head and level."""
        return link_cost(self.price, self.length[tail, :, None], slice(None))

    def matrix(self, arcs: Arcs) -> sparse.csc_array:
        """A head beyond the last node stands for nowhere, and is in no row."""
        count, kinds = self.problem.turbine_count, self.head_terms.shape[1]
        column = np.arange(len(arcs.tail))
        inner = arcs.head < count
        feeder = ~inner & (arcs.head < self.problem.node_count)
        blocks = [
            (column, arcs.tail * kinds, self.tail_terms[arcs.tail, arcs.level]),
            (column[inner], arcs.head[inner] * kinds, self.head_terms[arcs.level[inner]]),
            (
                column[feeder],
                count * kinds + 2 * (arcs.head[feeder] - count),
                self.substation_terms[arcs.level[feeder]],
            ),
        ]
        total = sparse.csc_array((len(self.row_bounds[0]), len(column)))
        for columns, first_row, terms in blocks:
            index, kind = np.nonzero(terms)
            entries = terms[index, kind], (first_row[index] + kind, columns[index])
            total += sparse.csc_array(entries, shape=total.shape)
        return total


def possible_loads(turbine_load: Ints, max_load: int) -> Ints:
    """The sums that some set of turbines has."""
    possible = np.zeros(max_load + 1, bool)
    possible[0] = True
    for load, count in zip(*np.unique(turbine_load, return_counts=True)):
        for _ in range(min(count, max_load // load)):
            possible[load:] |= possible[:-load].copy()
    return np.flatnonzero(possible)[1:]
