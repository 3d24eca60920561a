"""This module solves the linear relaxation for trees by pricing and separation.

The relaxation has a variable for every tail, head and level. Each *iteration* solves the master
problem, prices all arcs, separates cuts, adds the best of both, and drops the columns and cuts that
have become useless.

Pricing also gives a Lagrangian bound, which is valid even if the work runs out early. The *lag* is
the amount by which that bound is below the master problem's objective. It vanishes once the master
problem is optimal and no column is missing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..base.arrays import Flags, Floats
from ..base.control import Control
from ..routes.links import Links
from .conflict_cuts import conflict_cuts
from .cuts import CapacityCuts
from .master import PRECISION, Duals, Master, Program, Snapshot
from .rows import Arcs, Rows
from .work import WORK_OF_A_SET, WORK_OF_AN_ITERATION

FIRST_NEIGHBOURS = 4  # The first master problem has the arcs to this many nodes from each turbine.
COLUMNS = 30  # About this many columns stay for each turbine. More make each pivot slower.
NEW_COLUMNS = 8  # An iteration adds at most this many for each turbine.
NEARLY_FREE = 0.1  # An arc may enter if its reduced cost is below this share of a typical link.
PLAIN_ITERATIONS = 2  # Cuts on sets wait this long, as the first solutions still change much.
NEGLIGIBLE_LAG = 0.25  # Pricing is done once the lag is below this multiple of the least gain.
STALLED_LAG = 2  # With a lag above this multiple, a small gain does not count as tailing off.
PRICING_RESERVE = 1.5  # Separation ends when only the work of this many iterations is left.


class LinearProgram(Program):
    """A `LinearProgram` holds the `cost` of all arcs, by tail, head and level.

    An impossible arc's is infinite. `straight_links` are given if their conflicts are to be
    separated.
    """

    def __init__(
        self,
        cost: Floats,
        typical_cost: float,
        cuts: CapacityCuts,
        straight_links: Links | None = None,
    ) -> None:
        super().__init__(cost, typical_cost, cuts.rows)
        self.cost, self.cuts, self.straight_links = cost, cuts, straight_links

    def master(self, start: Snapshot, cutoff: float) -> MasterProblem:
        return MasterProblem(self, start, cutoff)

    def cost_of(self, columns: Arcs) -> Floats:
        return self.cost[columns]

    def cost_of_arcs(self, arcs: Arcs) -> Floats:
        return self.cost[arcs]

    def without_dear_arcs(self, duals: Duals, cutoff: float) -> LinearProgram:
        bound, reduced = self.lagrangian_bound(duals.rows, duals.values)
        cost = np.where(bound + reduced > cutoff, math.inf, self.cost)
        return LinearProgram(cost, self.typical_cost, self.cuts, self.straight_links)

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
            return self.row_maker.none()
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


class MasterProblem(Master):
    """A `MasterProblem` is the master problem over arcs."""

    # With an upper bound that never binds, the old basis can stay dual feasible as arcs are added.
    most_value = 1.001
    program: LinearProgram
    columns: Arcs

    def __init__(self, program: LinearProgram, start: Snapshot, cutoff: float) -> None:
        super().__init__(program, start, cutoff)
        self._iteration = 0 if start.basis is None else PLAIN_ITERATIONS

    @property
    def solution(self) -> tuple[Arcs, Floats]:
        return self.columns, self.values

    def iterations(self, control: Control, work: float, least_gain: float) -> Iterator[None]:
        """Give the last of the work to pricing alone, as the bound lags while arcs are missing."""
        limit, before, separates, spent = self.work + work, -math.inf, True, 0.0
        while not control.should_stop:
            begun, self.is_solved, self.is_final = self.work, False, True
            if not self._run_simplex(control, limit - self.work, WORK_OF_AN_ITERATION):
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
            separates_now = separates and self.values.any()
            cuts = self._separate() if separates_now else self.program.row_maker.none()
            is_priced_out = has_no_lag if separates else has_little_lag
            if is_priced_out and not cuts.row_count and self._iteration >= PLAIN_ITERATIONS:
                return
            before, self._iteration = objective, self._iteration + 1
            if not self._update(reduced, cuts) and self._iteration > PLAIN_ITERATIONS:
                self.is_final = True
                return

    def _price(self) -> tuple[float, Floats]:
        """Update the bound and the solution. Return the objective and all reduced costs."""
        objective, _, duals = self._read_solution()
        bound, reduced = self.program.lagrangian_bound(self.rows, duals)
        if bound > self.duals.bound:
            self.duals = Duals(self.rows, duals, bound)
        return objective, reduced

    def _separate(self) -> Rows:
        cuts = self.program.cuts
        found = [cuts.at_turbines(self.columns, self.values)]
        if self._iteration >= PLAIN_ITERATIONS:
            found.append(
                cuts.of_sets(self.columns, self.values, (self._iteration, len(self.values)))
            )
            self.work += WORK_OF_A_SET * len(cuts.load) * len(cuts.fractions)
        return Rows.joined(*found, self.program.conflict_cuts(self.columns, self.values))

    def _update(self, reduced: Floats, cuts: Rows) -> bool:
        """Drop slack cuts and poor columns, add new ones, and return whether any was added."""
        present, threshold = reduced[self.columns], NEARLY_FREE * self.program.typical_cost
        reduced[self.columns], best_present = math.inf, np.full(self._tails, math.inf)
        np.minimum.at(best_present, self.columns.tail, present)
        if self.is_solved and self.values.any():
            solution = self._highs.getSolution()
            self._drop_rows(self._slack_cuts())
            most = COLUMNS * self._tails
            if self._iteration > PLAIN_ITERATIONS + 1 and len(present) > most:
                last = np.partition(present, most)[most]
                self._drop_columns((present > last) & (np.array(solution.col_dual)[1:] > 1e-6))
                threshold = min(threshold, last / 2)
        # While the bound lags, many arcs are better than the best that their tail has.
        entering = cheapest_arcs(reduced, NEW_COLUMNS, np.maximum(threshold, best_present[:, None]))
        self._add_columns(entering)
        self.add_rows(cuts)
        return bool(len(entering.tail) or cuts.row_count)


def cheapest_arcs(reduced: Floats, each: int, threshold: Floats | float = math.inf) -> Arcs:
    """Return up to `each` arcs of least reduced cost for each tail, none above the threshold."""
    by_tail = reduced.reshape(len(reduced), -1)
    best = np.argpartition(by_tail, min(each, by_tail.shape[1] - 1), axis=1)[:, :each]
    cost = np.take_along_axis(by_tail, best, axis=1)
    tail, place = np.nonzero(np.isfinite(cost) & (cost <= threshold))
    return Arcs(tail, *np.divmod(best[tail, place], reduced.shape[2]))
