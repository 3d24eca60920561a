"""This module solves the linear relaxation by pricing and separation.

The relaxation has a variable for every tail, head and level, which is too many for the simplex
method. So HiGHS holds a restricted *master problem*. Each *iteration* solves it, prices all arcs,
separates cuts, adds the best of both, and drops the columns and cuts that have become useless.

Pricing also gives a Lagrangian bound, which is valid even if the work runs out early. The *lag* is
the amount by which that bound is below the master problem's objective. It vanishes once the master
problem is optimal and no column is missing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ...messages import tr
from ..base import highs
from ..base.arrays import Flags, Floats
from ..base.control import Control
from ..routes.links import Links
from .conflict_cuts import conflict_cuts
from .cuts import CapacityCuts
from .rows import Arcs, Rows
from .work import WORK_OF_A_PIVOT, WORK_OF_A_SET, WORK_OF_AN_ITERATION

FIRST_NEIGHBOURS = 4  # The first master problem has the arcs to this many nodes from each turbine.
COLUMNS = 30  # About this many columns stay for each turbine. More make each pivot slower.
NEW_COLUMNS = 8  # An iteration adds at most this many for each turbine.
NEARLY_FREE = 0.1  # An arc may enter if its reduced cost is below this share of a typical link.
PLAIN_ITERATIONS = 2  # Cuts on sets wait this long, as the first solutions still change much.
NEGLIGIBLE_LAG = 0.25  # Pricing is done once the lag is below this multiple of the least gain.
STALLED_LAG = 2  # With a lag above this multiple, a small gain does not count as tailing off.
PRICING_RESERVE = 1.5  # Separation ends when only the work of this many iterations is left.
ARTIFICIAL_MARGIN = 0.05  # The artificial column costs this share more than the cutoff.
FEWEST_PIVOTS = 100  # Each call of HiGHS may make this many, however little work is left.
MOST_WORK_AT_ONCE = 3  # After Cancel, HiGHS goes on in the background for at most this work.
PRECISION = 1e-8  # relative to the bound


@dataclass(frozen=True, eq=False)
class LinearProgram:
    """A `LinearProgram` holds all arcs and the separators, which all subproblems share.

    An impossible arc has an infinite `cost`. `straight_links` are given if their conflicts are to
    be separated.
    """

    cost: Floats  # by tail, head and level
    typical_cost: float
    cuts: CapacityCuts
    straight_links: Links | None = None

    @cached_property
    def ceiling(self) -> float:
        """Return a cost that is higher than that of any layout."""
        highest = self.cost.max(axis=(1, 2), where=np.isfinite(self.cost), initial=0)
        return 2 * float(highest.sum()) + self.typical_cost

    @property
    def no_rows(self) -> Rows:
        return self.cuts.rows.none()

    def lagrangian_bound(self, rows: Rows, duals: Floats) -> tuple[float, Floats]:
        """Return the bound that these duals give, and by how much each arc would raise it.

        All rows are moved into the objective, except that each turbine has exactly one arc. Each
        turbine then takes its arc of least reduced cost. So any duals of the right signs give a
        bound, which does not rest on the tolerances of HiGHS.
        """
        reduced = rows.reduced(self.cost, duals)
        least = reduced.min(axis=(1, 2))
        if np.isinf(least).any():
            return math.inf, reduced
        reduced -= least[:, None, None]
        return float(duals @ rows.lower + least.sum()), reduced

    def conflict_cuts(self, arcs: Arcs, values: Floats) -> Rows:
        if self.straight_links is None:
            return self.no_rows
        return conflict_cuts(self.straight_links, self.cuts.rows, arcs, values)

    def first_arcs(self) -> Arcs:
        """Return each tail's arcs, at every level, to its nearest nodes and to one exit.

        The exit is the nearest node that is not among the separator's turbines, which usually is a
        substation.
        """
        cheapest, count = self.cost.min(axis=2), len(self.cuts.load)
        wanted, tails = np.zeros(cheapest.shape, bool), np.arange(len(cheapest))[:, None]
        wanted[tails, np.argsort(cheapest, axis=1)[:, :FIRST_NEIGHBOURS]] = True
        wanted[tails, count + np.argsort(cheapest[:, count:], axis=1)[:, :1]] = True
        return self.arcs_among(wanted[:, :, None])

    def arcs_among(self, wanted: Flags) -> Arcs:
        """Return those of the wanted arcs that are possible."""
        return Arcs(*np.nonzero(wanted & np.isfinite(self.cost)))


class Duals(NamedTuple):
    """`Duals` are the dual `values` of some rows, with the Lagrangian bound that they give."""

    rows: Rows
    values: Floats
    bound: float


class MasterProblem:
    """A `MasterProblem` is the restricted linear program in HiGHS, for the root or a subproblem.

    Its first rows give each tail one arc, and `rows` follow. Its first column is artificial: it
    stands for a whole layout that satisfies every row, and costs more than the cutoff. So the
    problem is feasible with any arcs, and its duals show which arcs are missing.

    - `duals` are the best so far. `arcs` and `values` are the latest fractional solution.
    - `is_solved` says that the last simplex run reached the optimum.
    - `is_final` says that no missing column would change the solution, or that HiGHS has failed.
    - `has_stalled` says that the cuts have tailed off.
    - `is_busy` says that HiGHS was abandoned while it ran, and must not be used again.
    """

    def __init__(
        self, program: LinearProgram, rows: Rows, arcs: Arcs, cutoff: float, basis: Any = None
    ) -> None:
        """Start from these rows and arcs, and from their `basis` if one is given."""
        self.program, self.cutoff, self.work = program, min(cutoff, program.ceiling), 0.0
        self.duals = Duals(rows, np.zeros(rows.row_count), -math.inf)
        self.rows, self.arcs = program.no_rows, arcs.pick(np.arange(0))
        self.values, self.is_solved, self.is_busy = np.zeros(0), False, False
        self.is_final = False
        self.has_stalled, self._iteration = False, 0 if basis is None else PLAIN_ITERATIONS
        self._tails, ones = len(program.cost), np.ones(len(program.cost))
        self._highs = highs.new_model(ones, ones, **highs.FOR_CUTS)
        artificial = (abs(self.cutoff) * ARTIFICIAL_MARGIN + self.cutoff) / program.typical_cost + 1
        highs.add_columns(self._highs, sparse.csc_array(ones[:, None]), np.array([artificial]), 2)
        self.add_rows(rows)
        self._add_columns(arcs)
        if basis is not None:
            self._highs.setBasis(basis)

    @property
    def basis(self) -> Any:
        return self._highs.getBasis()

    def add_rows(self, rows: Rows) -> None:
        matrix = sparse.hstack([sparse.csc_array(rows.lower[:, None]), rows.matrix(self.arcs)])
        highs.add_rows(self._highs, matrix, rows.lower, rows.upper)
        self.rows = self.rows.joined(rows)

    def iterations(self, control: Control, work: float, least_gain: float) -> Iterator[None]:
        """Price and separate, and yield whenever the bound may have risen.

        The loop ends when the bound reaches the cutoff, the `work` is used up, or nothing is left
        to add. Separation ends earlier, once an iteration gains less than `least_gain`. The last of
        the work also goes to pricing alone, as the bound lags while columns are missing.
        """
        limit, before, separates, spent = self.work + work, -math.inf, True, 0.0
        while not control.should_stop:
            begun, self.is_solved, self.is_final = self.work, False, True
            if not self._run_simplex(control, limit - self.work):
                return
            objective, reduced = self._price()
            lag = objective - self.duals.bound
            has_no_lag = lag <= PRECISION * abs(objective)
            has_little_lag = has_no_lag or lag <= NEGLIGIBLE_LAG * least_gain
            self.is_final = self.is_solved and has_little_lag
            yield
            if not self.is_solved and self.work < limit and self.duals.bound < self.cutoff:
                continue
            spent = max(spent / 2, self.work - begun)
            tails_off = objective - before < least_gain and self._iteration > PLAIN_ITERATIONS + 1
            if self.duals.bound >= self.cutoff or self.work >= limit:
                return
            self.has_stalled |= tails_off and lag < STALLED_LAG * least_gain
            separates &= not self.has_stalled and self.work + PRICING_RESERVE * spent < limit
            cuts = self._separate() if separates and self.values.any() else self.program.no_rows
            is_priced_out = has_no_lag if separates else has_little_lag
            if is_priced_out and not cuts.row_count and self._iteration >= PLAIN_ITERATIONS:
                return
            before, self._iteration = objective, self._iteration + 1
            if not self._update(reduced, cuts) and self._iteration > PLAIN_ITERATIONS:
                self.is_final = True
                return

    def solve(self, control: Control, work: float, least_gain: float) -> None:
        for _ in self.iterations(control, work, least_gain):
            pass

    def _run_simplex(self, control: Control, work: float) -> bool:
        """Run the simplex method for at most this work, and return whether it has left duals."""
        pivot = WORK_OF_A_PIVOT * self._highs.getNumRow()
        pivots = int(max(FEWEST_PIVOTS, min(work, MOST_WORK_AT_ONCE) / pivot))
        self.is_busy = not highs.run_simplex(self._highs, control, pivots)
        if self.is_busy:
            return False
        self.work += WORK_OF_AN_ITERATION + pivot * self._highs.getInfo().simplex_iteration_count
        self.is_solved = highs.is_optimal(self._highs)
        return self.is_solved or highs.is_interrupted(self._highs)

    def _price(self) -> tuple[float, Floats]:
        """Update the bound and the solution. Return the objective and all reduced costs."""
        solution, scale = self._highs.getSolution(), self.program.typical_cost
        duals = scale * np.array(solution.row_dual)[self._tails :]
        duals = np.where(self.rows.is_equation, duals, np.maximum(duals, 0))
        bound, reduced = self.program.lagrangian_bound(self.rows, duals)
        if bound > self.duals.bound:
            self.duals = Duals(self.rows, duals, bound)
        if self.is_solved:
            self.values = np.array(solution.col_value)[1:].clip(0, 1)
            self.values[self.values < 1e-9] = 0
        return scale * self._highs.getObjectiveValue(), reduced

    def _separate(self) -> Rows:
        cuts = self.program.cuts
        found = [cuts.at_turbines(self.arcs, self.values)]
        if self._iteration >= PLAIN_ITERATIONS:
            found.append(cuts.of_sets(self.arcs, self.values, (self._iteration, len(self.values))))
            self.work += WORK_OF_A_SET * len(cuts.load) * len(cuts.fractions)
        return Rows.joined(*found, self.program.conflict_cuts(self.arcs, self.values))

    def _update(self, reduced: Floats, cuts: Rows) -> bool:
        """Drop slack cuts and poor columns, add new ones, and return whether any was added."""
        present, threshold = reduced[self.arcs], NEARLY_FREE * self.program.typical_cost
        reduced[self.arcs] = math.inf
        if self.is_solved and self.values.any():
            solution = self._highs.getSolution()
            is_slack = np.array(solution.row_value)[self._tails :] > self.rows.lower + 1e-6
            self._drop_rows(self.rows.is_cut & is_slack)
            most = COLUMNS * self._tails
            if self._iteration > PLAIN_ITERATIONS + 1 and len(present) > most:
                last = np.partition(present, most)[most]
                self._drop_columns((present > last) & (np.array(solution.col_dual)[1:] > 1e-6))
                threshold = min(threshold, last / 2)
        entering = cheapest_arcs(reduced, NEW_COLUMNS, threshold)
        self._add_columns(entering)
        self.add_rows(cuts)
        return bool(len(entering.tail) or cuts.row_count)

    def _add_columns(self, arcs: Arcs) -> None:
        """Add these arcs, with an upper bound that never binds.

        With that bound, the old basis can stay dual feasible, so the dual simplex method continues
        from it.
        """
        count = len(arcs.tail)
        cost = self.program.cost[arcs] / self.program.typical_cost
        matrix = sparse.vstack([arcs.by_tail(self._tails), self.rows.matrix(arcs)], "csc")
        highs.add_columns(self._highs, matrix, cost.clip(max=1e9), 1.001)
        self.arcs, self.values = self.arcs.joined(arcs), np.r_[self.values, np.zeros(count)]

    def _drop_rows(self, dropped: Flags) -> None:
        rows = self._tails + np.flatnonzero(dropped)
        self._highs.deleteRows(len(rows), rows.astype(np.int32))
        self.rows = self.rows.pick(~dropped)

    def _drop_columns(self, dropped: Flags) -> None:
        columns = 1 + np.flatnonzero(dropped)
        self._highs.deleteCols(len(columns), columns.astype(np.int32))
        self.arcs, self.values = self.arcs.pick(~dropped), self.values[~dropped]


def cheapest_arcs(reduced: Floats, each: int, threshold: float = math.inf) -> Arcs:
    """Return up to `each` arcs of least reduced cost for each tail, none above the threshold."""
    by_tail = reduced.reshape(len(reduced), -1)
    best = np.argpartition(by_tail, min(each, by_tail.shape[1] - 1), axis=1)[:, :each]
    cost = np.take_along_axis(by_tail, best, axis=1)
    tail, place = np.nonzero(np.isfinite(cost) & (cost <= threshold))
    return Arcs(tail, *np.divmod(best[tail, place], reduced.shape[2]))


def gap_text(cost: float, bound: float) -> str:
    if math.isinf(cost):
        return tr("Lower bound {bound:,.0f}", bound=bound)
    figures = {"bound": min(bound, cost), "cost": cost, "gap": max(0.0, 1 - bound / cost)}
    return tr("Lower bound {bound:,.0f}, best cost {cost:,.0f}: gap {gap:.2%}", **figures)
