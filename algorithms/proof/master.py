"""This module holds a restricted *master problem* in HiGHS, whose rows and columns come and go.

The linear programs have too many variables for the simplex method. So HiGHS holds a few of them,
and pricing finds those that are missing. A column is an arc in `relaxation.py`, and a whole ring in
`rings/relaxation.py`.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from scipy import sparse

from ...messages import tr
from ..base import highs
from ..base.arrays import Flags, Floats
from ..base.control import Control
from .rows import Arcs, RowMaker, Rows
from .work import WORK_OF_A_PIVOT

ARTIFICIAL_MARGIN = 0.05  # The artificial column costs this share more than the cutoff.
FEWEST_PIVOTS = 100  # Each call of HiGHS may make this many, however little work is left.
MOST_WORK_AT_ONCE = 3  # After Cancel, HiGHS goes on in the background for at most this work.
TOLERANCE = 1e-4  # A value this near to an integer counts as integral.
PRECISION = 1e-8  # relative to the bound


class Variables(Protocol):
    """`Variables` are some columns of a linear program."""

    def pick(self, chosen: np.ndarray) -> Self: ...

    def joined(self, more: Self) -> Self: ...

    def by_tail(self, tails: int) -> sparse.csc_array:
        """Return the coefficients in the rows that give each tail one cable."""

    def coefficients(self, rows: Rows) -> sparse.csc_array: ...


class Duals(NamedTuple):
    """`Duals` are the dual `values` of some rows, with the Lagrangian bound that they give."""

    rows: Rows
    values: Floats
    bound: float


class Snapshot(NamedTuple):
    """A `Snapshot` is what a master problem starts from: the root's first state, or its parent's.

    Rings also hand on their best duals, with the `bound` that those give, as pricing stays near
    them.
    """

    rows: Rows
    columns: Any
    basis: Any = None
    tail_duals: Floats = np.zeros(0)
    duals: Floats = np.zeros(0)
    bound: float = -math.inf


class Program(ABC):
    """A `Program` holds the costs and the separators, which the subproblems share.

    The `cost` of the arcs is by tail first. The first `tails` nodes each need a cable.
    `typical_cost` is the scale of all costs, and `ceiling` is higher than the cost of any layout.
    """

    feeders_together = 1

    def __init__(self, cost: Floats, typical_cost: float, row_maker: RowMaker) -> None:
        self.tails, self.typical_cost, self.row_maker = len(cost), typical_cost, row_maker
        highest = cost.max(axis=(1, 2), where=np.isfinite(cost), initial=0)
        self.ceiling = 2 * self.feeders_together * float(highest.sum()) + typical_cost

    @abstractmethod
    def master(self, start: Snapshot, cutoff: float) -> Master: ...

    @abstractmethod
    def cost_of(self, columns: Any) -> Floats: ...

    @abstractmethod
    def cost_of_arcs(self, arcs: Arcs) -> Floats: ...

    def conflict_cuts(self, arcs: Arcs, values: Floats) -> Rows:
        return self.row_maker.none()

    def without_dear_arcs(self, duals: Duals, cutoff: float) -> Program:
        """Return the program without arcs that these duals rule out below the cutoff."""
        return self


class Master(ABC):
    """A `Master` is the restricted linear program in HiGHS, for the root or a subproblem.

    Its first rows give each tail one cable, and `rows` follow. Its first column is artificial: it
    stands for a whole layout that satisfies every row, and costs more than the cutoff. So the
    problem is feasible with any columns, and its duals show which are missing.

    - `duals` are the best so far, and `values` are those of the `columns` in the latest solution.
    - `is_solved` says that the last simplex run reached the optimum.
    - `is_final` says that no missing column would change the solution, or that HiGHS has failed.
    - `has_stalled` says that the cuts have tailed off.
    - `is_busy` says that HiGHS was abandoned while it ran, and must not be used again.
    """

    most_value: float  # This is the upper bound of each column.

    def __init__(self, program: Program, start: Snapshot, cutoff: float) -> None:
        self.program, self.cutoff, self.work = program, min(cutoff, program.ceiling), 0.0
        self.duals = Duals(start.rows, np.zeros(start.rows.row_count), -math.inf)
        self.rows, self.columns = program.row_maker.none(), start.columns.pick(np.arange(0))
        self.values = np.zeros(0)
        self.is_solved = self.is_final = self.has_stalled = self.is_busy = False
        self._tails, ones = program.tails, np.ones(program.tails)
        self._highs = highs.new_model(ones, ones, **highs.FOR_CUTS)
        cost = (abs(self.cutoff) * ARTIFICIAL_MARGIN + self.cutoff) / program.typical_cost + 1
        highs.add_columns(self._highs, sparse.csc_array(ones[:, None]), np.array([cost]), 2)
        self.add_rows(start.rows)
        self._add_columns(start.columns)
        if start.basis is not None:
            self._highs.setBasis(start.basis)

    @abstractmethod
    def iterations(self, control: Control, work: float, least_gain: float) -> Iterator[None]:
        """Price and separate, and yield whenever the bound may have risen.

        The loop ends when the bound reaches the cutoff, the `work` is used up, or nothing is left
        to add. Separation ends earlier, once it gains less than `least_gain` in a step.
        """

    @property
    @abstractmethod
    def solution(self) -> tuple[Arcs, Floats]:
        """Return the latest solution as arcs and their values, which are integral in a layout."""

    @property
    def snapshot(self) -> Snapshot:
        return Snapshot(self.rows, self.columns, self._highs.getBasis())

    def solve(self, control: Control, work: float, least_gain: float) -> None:
        for _ in self.iterations(control, work, least_gain):
            pass

    def add_rows(self, rows: Rows) -> None:
        parts = [sparse.csc_array(rows.lower[:, None]), self.columns.coefficients(rows)]
        highs.add_rows(self._highs, sparse.hstack(parts), rows.lower, rows.upper)
        self.rows = self.rows.joined(rows)

    def _run_simplex(self, control: Control, work: float, work_of_a_call: float) -> bool:
        """Run the simplex method for at most this work, and return whether it has left duals."""
        pivot = WORK_OF_A_PIVOT * self._highs.getNumRow()
        pivots = int(max(FEWEST_PIVOTS, min(work, MOST_WORK_AT_ONCE) / pivot))
        self.is_busy = not highs.run_simplex(self._highs, control, pivots)
        if self.is_busy:
            return False
        self.work += work_of_a_call + pivot * self._highs.getInfo().simplex_iteration_count
        self.is_solved = highs.is_optimal(self._highs)
        return self.is_solved or highs.is_interrupted(self._highs)

    def _read_solution(self) -> tuple[float, Floats, Floats]:
        """Update the `values`. Return the objective, and the duals of the tails and of the rows."""
        solution, scale = self._highs.getSolution(), self.program.typical_cost
        of_tails, duals = np.split(scale * np.array(solution.row_dual), [self._tails])
        if self.is_solved:
            self.values = np.array(solution.col_value)[1:].clip(0, 1)
            self.values[self.values < 1e-9] = 0
        duals = np.where(self.rows.is_equation, duals, np.maximum(duals, 0))
        return scale * self._highs.getObjectiveValue(), of_tails, duals

    def _slack_cuts(self) -> Flags:
        row_values = np.array(self._highs.getSolution().row_value)[self._tails :]
        return self.rows.is_cut & (row_values > self.rows.lower + 1e-6)

    def _add_columns(self, columns: Variables) -> None:
        """Add these columns. A parent's may have become impossible, and then cost the ceiling."""
        cost = self.program.cost_of(columns).clip(max=self.program.ceiling)
        cost /= self.program.typical_cost
        parts = [columns.by_tail(self._tails), columns.coefficients(self.rows)]
        highs.add_columns(self._highs, sparse.vstack(parts, "csc"), cost, self.most_value)
        self.columns = self.columns.joined(columns)
        self.values = np.r_[self.values, np.zeros(len(cost))]

    def _drop_rows(self, dropped: Flags) -> None:
        rows = self._tails + np.flatnonzero(dropped)
        self._highs.deleteRows(len(rows), rows.astype(np.int32))
        self.rows = self.rows.pick(~dropped)

    def _drop_columns(self, dropped: Flags) -> None:
        columns = 1 + np.flatnonzero(dropped)
        self._highs.deleteCols(len(columns), columns.astype(np.int32))
        self.columns, self.values = self.columns.pick(~dropped), self.values[~dropped]


def is_integral(values: Floats) -> bool:
    return bool(np.abs(values - values.round()).max(initial=0) < TOLERANCE)


def gap_text(cost: float, bound: float) -> str:
    if math.isinf(cost):
        return tr("Lower bound {bound:,.0f}", bound=bound)
    figures = {"bound": min(bound, cost), "cost": cost, "gap": max(0.0, 1 - bound / cost)}
    return tr("Lower bound {bound:,.0f}, best cost {cost:,.0f}: gap {gap:.2%}", **figures)
