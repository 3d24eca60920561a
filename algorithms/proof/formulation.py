"""This module states the integer program behind all bounds and exact solutions.

It is the capacity-indexed formulation of Gouveia (1995). A binary variable, called an *arc*, stands
for a cable from a *tail* to a *head* that carries a certain load. The possible loads are numbered,
and called *levels*. As each arc knows its load, any price by load is linear.

Each turbine is the tail of exactly one arc. The solvers add those rows themselves, so `constraints`
leaves them out.
"""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import Floats, Ints, frozen
from ..electrical.catalogue import catalogue_of
from ..model.allowance import ordered_length
from ..model.parents import link_loads
from ..model.problem import Problem
from .lengths import LinkTable
from .prices import CablePrices
from .rows import Arcs, RowMaker, Rows

if TYPE_CHECKING:  # A flat farm does not wait for the routers.
    from .known_routes import KnownRoutes


@dataclass(frozen=True, eq=False)
class Formulation:
    """A `Formulation` gives the levels, the costs and the constraints of one farm.

    With a `unit` above 1, loads are rounded down to its multiples. That model is smaller, but gives
    only a bound. `keeps_balance` models the balance of the feeders, which multiplies the levels if
    the ratings are mixed. `CablePrices` explains the `fault_share`. With `routes`, the links take
    those, and a bound holds only for them.
    """

    problem: Problem
    unit: int = 1
    keeps_balance: bool = True
    fault_share: float = 0.0
    routes: KnownRoutes | None = None

    @cached_property
    def _sizes(self) -> tuple[int, int] | None:
        """Return the fewest and the most turbines on a feeder, if they are limited."""
        rules = self.problem.rules
        is_limited = self.keeps_balance and rules.balanced and rules.feeder_count
        return rules.feeder_sizes if is_limited else None

    @cached_property
    def _radix(self) -> int:
        """Return the factor by which a level's load is multiplied, which is usually 1.

        Balance counts turbines. If a load does not tell their number, a level's value is `load *
        radix + turbines`.
        """
        counts_apart = self._sizes and (self.problem.turbine_load > self.unit).any()
        return self.problem.turbine_count + 1 if counts_apart else 1

    @cached_property
    def load(self) -> Ints:
        """Return each turbine's own load, encoded as the levels are."""
        load = self.problem.turbine_load // self.unit * self._radix + (self._radix > 1)
        return frozen(load, np.int64)

    @cached_property
    def levels(self) -> Ints:
        """Return the value of each level, in ascending order."""
        highest = (self.problem.max_load // self.unit + 1) * self._radix - 1
        levels = possible_loads(self.load, highest)
        return levels[self._turbines_in(levels) <= self._sizes[1]] if self._sizes else levels

    def _turbines_in(self, levels: Ints) -> Ints:
        return levels % self._radix if self._radix > 1 else levels

    @cached_property
    def price(self) -> Floats:
        """Return the price of a metre of cable, by level."""
        return catalogue_of(self.problem).price_by_load[self.levels // self._radix * self.unit]

    @cached_property
    def typical_cost(self) -> float:
        """Return the cost of a short link with a thin cable, which is the scale of all costs."""
        points = self.problem.points
        nearest = np.median(KDTree(points).query(points, [2])[0])
        return float(ordered_length(self.problem.allowance, nearest) * self.price[0]) or 1.0

    @cached_property
    def at_tail(self) -> Floats:
        """Return what an arc costs at its tail, by turbine and level.

        `at_head` charges every incoming cable, so a turbine that carries more than its own load
        gets its free ones refunded here. A level below the turbine's own load is impossible.
        """
        _, free, price = self.problem.rules.switchgear.pick(np.arange(len(self.load)))
        refund = (price * (free - 1))[:, None] * (self.levels > self.load[:, None])
        return np.where(self.levels < self.load[:, None], math.inf, -refund)

    @cached_property
    def at_head(self) -> Floats:
        """Return the switchgear's price for an incoming arc, by node and level.

        It is infinite where the node cannot take the arc.
        """
        price = np.repeat(self.problem.rules.switchgear.price[:, None], len(self.levels), axis=1)
        turbines, substations = np.split(price, [len(self.load)])
        turbines[self.levels + self.load[:, None] > self.levels[-1]] = math.inf
        turbines[self.problem.rules.most_incoming[: len(self.load)] == 0] = math.inf
        if self._sizes:
            substations[:, self._turbines_in(self.levels) < self._sizes[0]] = math.inf
        return price

    @property
    def priced_loads(self) -> Ints:
        """Return a row for each entry of the prices: a cable's load, and what it is rated for."""
        return np.repeat(self.levels[:, None] // self._radix * self.unit, 2, axis=1)

    @cached_property
    def prices(self) -> CablePrices:
        own_load = self.problem.turbine_load // self.unit * self.unit
        load, rated_load = self.priced_loads.T
        return CablePrices(self.problem, own_load, load, rated_load, self.fault_share)

    def costs(self, least: LinkTable) -> Floats:
        """Return the cost of each arc by tail, head and entry. An impossible arc's is infinite.

        A link takes the cheapest of its known routes. Without any, it takes its entry in `least`.
        """
        nodes, tables = least.nodes, self.routes.tables_over(least) if self.routes else [least]

        def costs_in(table: LinkTable) -> Floats:
            is_link = np.isfinite(table.length)
            cost = self.prices.costs(np.where(is_link, table.length, 1).clip(1e-9), nodes)
            cost += np.where(is_link, table.fixed_cost, math.inf)[:, :, None]
            return cost

        cost = functools.reduce(np.minimum, map(costs_in, tables))
        cost += self.at_tail[nodes[: len(cost)], None]
        cost += self.at_head[nodes]
        return cost

    def arcs_of(self, parent: Ints | None) -> Arcs:
        """Return the arcs of a layout, or no arcs if one of its loads has no level."""
        if parent is not None:
            load = link_loads(parent, self.load)
            if np.isin(load, self.levels).all():
                return Arcs(np.arange(len(parent)), parent, np.searchsorted(self.levels, load))
        return Arcs(*np.zeros((3, 0), np.int64))

    @property
    def row_maker(self) -> RowMaker:
        return RowMaker(self.problem.node_count, len(self.levels))

    @cached_property
    def constraints(self) -> Rows:
        """Return the rows for the flow and for the cables at a turbine, and the farm's limits."""
        rows, most, count = self.row_maker, self.problem.rules.most_incoming, len(self.load)
        scale = self.levels[-1] / 2  # HiGHS works best with coefficients near 1.
        flow, limited = self.levels / scale, np.flatnonzero(most[:count] < count)
        return self.farm_limits.joined(
            rows.of_sets(rows.each(np.arange(count)), flow, -flow, self.load / scale, True),
            rows.of_sets(rows.each(limited), 0, -1, -most[limited]),
        )

    @property
    def farm_limits(self) -> Rows:
        """Return the rows for the kept links, the substations' limits and the feeder count."""
        problem, rules, rows = self.problem, self.problem.rules, self.row_maker
        count, scale = len(self.load), self.levels[-1] / 2
        limited = np.flatnonzero(rules.most_feeders < count)
        parts = [rows.of_sets(rows.each(count + limited), 0, -1, -rules.most_feeders[limited])]
        small = np.flatnonzero(rules.substation_capacity < problem.total_load)
        load, capacity = self.levels // self._radix, rules.substation_capacity[small] // self.unit
        parts.append(rows.of_sets(rows.each(count + small), 0, -load / scale, -capacity / scale))
        if rules.feeder_count is not None:
            substations = rows.together(np.arange(count, problem.node_count))
            parts.append(rows.of_sets(substations, 0, 1, rules.feeder_count, True))
        kept = rules.steering.kept
        row = np.tile(np.arange(len(kept)), 2)
        return rows.of_links(row, np.r_[kept, kept[:, ::-1]], 1, np.ones(len(kept))).joined(*parts)


def possible_loads(turbine_load: Ints, max_load: int) -> Ints:
    """Return, in ascending order, each load up to `max_load` that some set of turbines has."""
    possible = np.zeros(max_load + 1, bool)
    possible[0] = True
    for load, count in zip(*np.unique(turbine_load, return_counts=True)):
        for _ in range(min(count, max_load // load)):
            possible[load:] |= possible[:-load].copy()
    return np.flatnonzero(possible)[1:]
