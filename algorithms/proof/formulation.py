"""The model behind bounds and exact solutions: a variable for each directed link and load.

After Gouveia (1995), with the rounding rows and capacity cuts of Uchoa et al. (2008). A row is
a sum of a term of a variable's tail and a term of its head, or else it counts links whatever their
load. So all links can be priced quickly.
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
from .link_rows import LinkRows, link_rows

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
    toll: Floats | None = None  # like `length`: a price for each link, whatever its load
    keeps_balance: bool = True  # with mixed ratings, this multiplies the levels

    @cached_property
    def _sizes(self) -> tuple[int, int] | None:
        """The fewest and the most turbines on a feeder, if they are limited."""
        rules = self.problem.rules
        is_limited = self.keeps_balance and rules.balanced and rules.feeder_count
        return rules.feeder_sizes if is_limited else None

    @cached_property
    def _base(self) -> int:
        """Balance counts turbines. If loads do not tell them, they are a level's last digit."""
        counts_apart = self._sizes and (self.problem.turbine_load > self.unit).any()
        return self.problem.turbine_count + 1 if counts_apart else 1

    @cached_property
    def load(self) -> Ints:
        return self.problem.turbine_load // self.unit * self._base + (self._base > 1)

    @cached_property
    def levels(self) -> Ints:
        levels = possible_loads(
            self.load, (self.problem.max_load // self.unit + 1) * self._base - 1
        )
        return levels[self._turbines_in(levels) <= self._sizes[1]] if self._sizes else levels

    def _turbines_in(self, levels: Ints) -> Ints:
        return levels % self._base if self._base > 1 else levels

    @cached_property
    def price(self) -> Floats:
        return self.problem.prices.by_load[self.levels // self._base * self.unit]

    @cached_property
    def entry_price(self) -> Floats:
        """By head: each cable into a node pays its price, and `refund` makes the first one free."""
        return self.problem.rules.switchgear.price

    @cached_property
    def refund(self) -> Floats:
        """By tail and level. A turbine has a cable coming in if it passes on more than its own."""
        _, free, price = self.problem.rules.switchgear.pick(np.arange(len(self.load)))
        return (price * (free - 1))[:, None] * (self.levels > self.load[:, None])

    @cached_property
    def link_rows(self) -> LinkRows:
        return link_rows(self.problem)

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
        return np.c_[self.levels // self._base, np.ones(len(self.levels))]

    @cached_property
    def row_bounds(self) -> tuple[Floats, Floats]:
        """Rows come turbine by turbine, then substation by substation, then the `link_rows`."""
        rules, count = self.problem.rules, self.problem.turbine_count
        upper = np.zeros((count, self.head_terms.shape[1]))
        upper[:, 0], upper[:, 1] = 1, self.load
        if rules.limits_branches:
            upper[:, -1] = rules.most_incoming[:count]
        lower = np.where(np.arange(upper.shape[1]) < 2, upper, -math.inf)
        capacity = np.minimum(rules.substation_capacity // self.unit, self.load.sum())
        limits = np.r_[np.c_[capacity, rules.most_feeders].ravel(), self.link_rows.most]
        return np.r_[lower.ravel(), np.full(len(limits), -math.inf)], np.r_[upper.ravel(), limits]

    def node_prices(self, duals: Floats) -> tuple[Floats, Floats]:
        """By node and level, what these rows add to a reduced cost: at its tail, and its head."""
        count, kinds = self.problem.turbine_count, self.head_terms.shape[1]
        turbines = duals[: count * kinds].reshape(count, kinds)
        substations = duals[count * kinds : self._first_link_row]
        at_tail = -np.einsum("tlk,tk->tl", self.tail_terms, turbines) - self.refund
        at_tail[self.levels < self.load[:, None]] = math.inf
        at_turbine = -turbines @ self.head_terms.T
        at_turbine[self.levels + self.load[:, None] > self.levels[-1]] = math.inf
        at_substation = -(substations.reshape(-1, 2) @ self.substation_terms.T)
        if self._sizes:
            at_substation[:, self._turbines_in(self.levels) < self._sizes[0]] = math.inf
        return at_tail, np.r_[at_turbine, at_substation] + self.entry_price[:, None]

    def link_prices(self, duals: Floats) -> Floats:
        """By tail and head, what the tolls and the `link_rows` add to a reduced cost."""
        prices = -(duals[self._first_link_row :] @ self.link_rows.matrix).reshape(self.length.shape)
        return prices if self.toll is None else prices + self.toll

    @property
    def _first_link_row(self) -> int:
        return len(self.row_bounds[0]) - len(self.link_rows.most)

    def cost(self, arcs: Arcs) -> Floats:
        cables = link_cost(self.price, self.length[arcs.tail, arcs.head], arcs.level)
        fittings = self.entry_price[arcs.head] - self.refund[arcs.tail, arcs.level]
        return cables + fittings + (0 if self.toll is None else self.toll[arcs.tail, arcs.head])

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
        real = column[arcs.head < self.problem.node_count]
        counted = self.link_rows.matrix[
            :, arcs.tail[real] * self.problem.node_count + arcs.head[real]
        ]
        row, index = counted.nonzero()
        entries = np.ones(len(row)), (self._first_link_row + row, real[index])
        return total + sparse.csc_array(entries, shape=total.shape)


def possible_loads(turbine_load: Ints, max_load: int) -> Ints:
    """The sums that some set of turbines has."""
    possible = np.zeros(max_load + 1, bool)
    possible[0] = True
    for load, count in zip(*np.unique(turbine_load, return_counts=True)):
        for _ in range(min(count, max_load // load)):
            possible[load:] |= possible[:-load].copy()
    return np.flatnonzero(possible)[1:]
