"""The linear relaxation over all links. HiGHS holds only the columns and cuts that matter now."""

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

FIRST_NEIGHBOURS = 4
COLUMNS = 30  # for each turbine, that stay in the program
NEW_COLUMNS = 8  # for each turbine, in one round
NEARLY_FREE = 0.1  # of a typical link: a column this cheap will soon be wanted
PLAIN_ROUNDS = 2  # before the first cuts of sets
PRECISION = 1e-8  # of the bound
# Work is counted, not timed, so that a result does not depend on the computer. A unit is about a
# second of one core.
WORK_OF_A_PIVOT, WORK_OF_A_SET, WORK_OF_A_ROUND = 2.1e-7, 1e-5, 0.02  # the first for each row
MOST_WORK_AT_ONCE = 3  # after Cancel, HiGHS goes on for this long in the background


@dataclass(frozen=True, eq=False)
class LinearProgram:
    """What all branches of a proof share."""

    cost: Floats  # by tail, head and level
    typical_cost: float
    cuts: CapacityCuts
    straight_links: Links | None = None  # if their conflicts count

    @cached_property
    def ceiling(self) -> float:
        """More than any layout costs."""
        dearest = self.cost.max(axis=(1, 2), where=np.isfinite(self.cost), initial=0)
        return 2 * float(dearest.sum()) + self.typical_cost

    def proof(self, rows: Rows, duals: Floats) -> tuple[float, Floats]:
        """The bound, and by how much each arc would raise it.

        Each turbine has exactly one cable, which costs at least its cheapest. So any duals of the
        right signs give a bound, and it does not rest on HiGHS's tolerances.
        """
        reduced = rows.reduced(self.cost, duals)
        least = reduced.min(axis=(1, 2))
        if np.isinf(least).any():
            return math.inf, reduced
        reduced -= least[:, None, None]
        return float(duals @ rows.least + least.sum()), reduced

    def conflict_cuts(self, arcs: Arcs, values: Floats) -> Rows:
        if self.straight_links is None:
            return self.cuts.rows.none()
        return conflict_cuts(self.straight_links, self.cuts.rows, arcs, values)

    def first_arcs(self) -> Arcs:
        """To the nearest nodes, and a way out of the turbines, with every load."""
        cheapest, count = self.cost.min(axis=2), len(self.cuts.load)
        wanted, tails = np.zeros(cheapest.shape, bool), np.arange(len(cheapest))[:, None]
        wanted[tails, np.argsort(cheapest, axis=1)[:, :FIRST_NEIGHBOURS]] = True
        wanted[tails, count + np.argsort(cheapest[:, count:], axis=1)[:, :1]] = True
        return self.arcs_among(wanted[:, :, None])

    def arcs_among(self, wanted: Flags) -> Arcs:
        return Arcs(*np.nonzero(wanted & np.isfinite(self.cost)))


class Duals(NamedTuple):
    rows: Rows
    values: Floats
    bound: float


class Relaxation:
    """Its `duals` are the best so far; `arcs` and `values` are its latest fractional layout."""

    def __init__(
        self, program: LinearProgram, rows: Rows, arcs: Arcs, cutoff: float, basis: Any = None
    ) -> None:
        """It stops at a bound of `cutoff`. A `basis` must be of these rows and arcs."""
        self.program, self.cutoff, self.work = program, min(cutoff, program.ceiling), 0.0
        self.duals = Duals(rows, np.zeros(rows.count_of_rows), -math.inf)
        self.rows, self.arcs = program.cuts.rows.none(), arcs.pick(np.arange(0))
        self.values, self.is_solved, self.is_busy = np.zeros(0), False, False
        self.is_final = False  # no missing column would change it, or HiGHS has failed
        self.has_stalled, self._rounds = False, 0 if basis is None else PLAIN_ROUNDS
        self._tails, ones = len(program.cost), np.ones(len(program.cost))
        self._highs = highs.new_model(ones, ones, **highs.FOR_CUTS)
        # The first column is a whole, dear layout that keeps every row. So the program is feasible
        # with any few arcs, and its duals say which are missing.
        dear = (abs(self.cutoff) * 0.05 + self.cutoff) / program.typical_cost + 1
        highs.add_columns(self._highs, sparse.csc_array(ones[:, None]), np.array([dear]), 2)
        self.add_rows(rows)
        self._add_columns(arcs)
        if basis is not None:
            self._highs.setBasis(basis)

    @property
    def basis(self) -> Any:
        return self._highs.getBasis()

    def add_rows(self, rows: Rows) -> None:
        matrix = sparse.hstack([sparse.csc_array(rows.least[:, None]), rows.matrix(self.arcs)])
        highs.add_rows(self._highs, matrix, rows.least, rows.most)
        self.rows = self.rows.joined(rows)

    def rounds(self, control: Control, work: float, least_gain: float) -> Iterator[None]:
        """Cut and price, until a round adds less than `least_gain` or the `work` is used up.

        The last of the work goes to pricing alone, as the bound lags while columns are missing.
        """
        limit, before, cuts_on, spent = self.work + work, -math.inf, True, 0.0
        while not control.should_stop:
            begun, self.is_solved, self.is_final = self.work, False, True
            if not self._run(control, limit - self.work):
                return
            objective, reduced = self._read()
            lag = objective - self.duals.bound
            self.is_final = self.is_solved and lag <= max(
                PRECISION * abs(objective), least_gain / 4
            )
            yield
            if not self.is_solved and self.work < limit and self.duals.bound < self.cutoff:
                continue
            spent = max(spent / 2, self.work - begun)
            stalls = objective - before < least_gain and self._rounds > PLAIN_ROUNDS + 1
            if self.duals.bound >= self.cutoff or self.work >= limit:
                return
            self.has_stalled |= stalls and lag < 2 * least_gain
            cuts_on &= not self.has_stalled and self.work + 1.5 * spent < limit
            cuts = self._cuts() if cuts_on and self.values.any() else self.program.cuts.rows.none()
            is_exact = lag <= max(PRECISION * abs(objective), 0 if cuts_on else least_gain / 4)
            if is_exact and not cuts.count_of_rows and self._rounds >= PLAIN_ROUNDS:
                return
            before, self._rounds = objective, self._rounds + 1
            if not self._renew(reduced, cuts) and self._rounds > PLAIN_ROUNDS:
                self.is_final = True
                return

    def solve(self, control: Control, work: float, least_gain: float) -> None:
        for _ in self.rounds(control, work, least_gain):
            pass

    def _run(self, control: Control, work: float) -> bool:
        pivot = WORK_OF_A_PIVOT * self._highs.getNumRow()
        pivots = int(max(100, min(work, MOST_WORK_AT_ONCE) / pivot))
        self.is_busy = not highs.run_simplex(self._highs, control, pivots)
        if self.is_busy:
            return False
        self.work += WORK_OF_A_ROUND + pivot * self._highs.getInfo().simplex_iteration_count
        self.is_solved = highs.is_optimal(self._highs)
        return self.is_solved or highs.is_interrupted(self._highs)

    def _read(self) -> tuple[float, Floats]:
        solution, scale = self._highs.getSolution(), self.program.typical_cost
        duals = scale * np.array(solution.row_dual)[self._tails :]
        duals = np.where(self.rows.is_equation, duals, np.maximum(duals, 0))
        bound, reduced = self.program.proof(self.rows, duals)
        if bound > self.duals.bound:
            self.duals = Duals(self.rows, duals, bound)
        if self.is_solved:
            self.values = np.array(solution.col_value)[1:].clip(0, 1)
            self.values[self.values < 1e-9] = 0
        return scale * self._highs.getObjectiveValue(), reduced

    def _cuts(self) -> Rows:
        cuts = self.program.cuts
        found = [cuts.at_turbines(self.arcs, self.values)]
        if self._rounds >= PLAIN_ROUNDS:
            found.append(cuts.of_sets(self.arcs, self.values, (self._rounds, len(self.values))))
            self.work += WORK_OF_A_SET * len(cuts.load) * len(cuts.fractions)
        return Rows.joined(*found, self.program.conflict_cuts(self.arcs, self.values))

    def _renew(self, reduced: Floats, cuts: Rows) -> bool:
        """False if there is nothing to add."""
        own, dearest = reduced[self.arcs], NEARLY_FREE * self.program.typical_cost
        reduced[self.arcs] = math.inf
        if self.is_solved and self.values.any():
            solution = self._highs.getSolution()
            is_slack = np.array(solution.row_value)[self._tails :] > self.rows.least + 1e-6
            self._drop_rows(self.rows.is_cut & is_slack)
            if self._rounds > PLAIN_ROUNDS + 1 and len(own) > (most := COLUMNS * self._tails):
                last = np.partition(own, most)[most]
                self._drop_columns((own > last) & (np.array(solution.col_dual)[1:] > 1e-6))
                dearest = min(dearest, last / 2)
        entering = cheapest_arcs(reduced, NEW_COLUMNS, dearest)
        self._add_columns(entering)
        self.add_rows(cuts)
        return bool(len(entering.tail) or cuts.count_of_rows)

    def _add_columns(self, arcs: Arcs) -> None:
        count = len(arcs.tail)
        cost = self.program.cost[arcs] / self.program.typical_cost
        # With an upper bound, though it never binds, the dual simplex goes on from its basis.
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


def cheapest_arcs(reduced: Floats, each: int, dearest: float = math.inf) -> Arcs:
    """Up to `each` for each tail."""
    by_tail = reduced.reshape(len(reduced), -1)
    best = np.argpartition(by_tail, min(each, by_tail.shape[1] - 1), axis=1)[:, :each]
    cost = np.take_along_axis(by_tail, best, axis=1)
    tail, place = np.nonzero(np.isfinite(cost) & (cost <= dearest))
    return Arcs(tail, *np.divmod(best[tail, place], reduced.shape[2]))


def gap_text(cost: float, bound: float) -> str:
    if math.isinf(cost):
        return tr("Lower bound {bound:,.0f}", bound=bound)
    return tr(
        "Lower bound {bound:,.0f}, best cost {cost:,.0f}: gap {gap:.2%}",
        bound=min(bound, cost),
        cost=cost,
        gap=max(0.0, 1 - bound / cost),
    )
