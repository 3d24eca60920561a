"""This module finishes a solved root problem with the branch and bound of HiGHS.

A layout that uses an arc costs at least the root's bound plus the arc's reduced cost. So HiGHS gets
only the arcs for which that sum is lowest, and the lowest sum among the others bounds every layout
that HiGHS cannot see. The model grows until it has all arcs that could beat the incumbent.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from ..base import highs
from ..base.arrays import NONE, Floats, Ints
from ..base.control import Control
from ..model.bound import OPTIMAL_GAP
from ..routes.conflicts import conflicts_between
from ..routes.links import Links, find_links
from .master import gap_text
from .relaxation import MasterProblem
from .rows import Arcs
from .surcharge_cuts import SurchargeCuts

FIRST_COLUMNS_PER_TURBINE = 40  # A small first model is quick, and may lower the cutoff.
GROWTH = 4  # Each model has this many times the columns of the one before.
LAST_GROWTH = 3  # A model takes all columns that are needed if that enlarges it by less than this.

Offer = Callable[[Ints], float]


class IntegerProgram:
    """An `IntegerProgram` holds the root's constraints and binding cuts, and the bound so far.

    `offer(parent)` gets each solution, and returns the incumbent's cost. `cost_if_used` is the
    least cost of a layout with each arc.

    With `links`, their conflicts are lazy constraints: if a solution has one, a row is added and
    the model is solved again. `crossed` lists them, each as a link and a turbine whose cable was in
    conflict with it. With `surcharges`, the electrical limits are lazy constraints too.
    """

    def __init__(
        self,
        root: MasterProblem,
        links: Links | None,
        offer: Offer,
        best_cost: float,
        gap: float,
        surcharges: SurchargeCuts | None = None,
    ) -> None:
        rows, duals, _ = root.duals
        self.cost, self.rows = root.program.cost, rows.pick(~rows.is_cut | (duals > 0))
        self.links, self.offer, self.best_cost, self.gap = links, offer, best_cost, gap
        self.crossed: set[tuple[int, int]] = set()
        self.surcharges = surcharges
        self.bound, reduced = root.program.lagrangian_bound(rows, duals)
        self.cost_if_used = self.bound + reduced

    def solve(self, start: Arcs, control: Control) -> None:
        """Raise `bound`, to infinity if there is no layout. `start` holds the incumbent's arcs."""
        if not np.isfinite(self.cost_if_used[start]).all():
            start = start.pick(np.arange(0))
        thresholds = np.sort(self.cost_if_used[np.isfinite(self.cost_if_used)])
        count = FIRST_COLUMNS_PER_TURBINE * len(self.cost)
        while not control.should_stop and self.bound < self.best_cost * (1 - self.gap):
            needed = int(np.searchsorted(thresholds, self.best_cost * (1 + OPTIMAL_GAP), "right"))
            count = needed if needed < LAST_GROWTH * count else count
            left_out = thresholds[count] if count < len(thresholds) else math.inf
            self._solve_over(self.cost_if_used < left_out, left_out, start, control)
            if count == needed:
                return
            count *= GROWTH

    def _solve_over(
        self, chosen: np.ndarray, left_out: float, start: Arcs, control: Control
    ) -> None:
        """Solve over the chosen arcs. A layout with any other arc costs at least `left_out`."""
        chosen[start] = True
        arcs = Arcs(*np.nonzero(chosen))
        in_start = np.zeros(chosen.shape)
        in_start[start] = 1
        while True:
            solver = self._build(arcs)
            if self.surcharges and self.surcharges.cuts:
                column = chosen.cumsum().reshape(chosen.shape) - 1
                self.surcharges.add_to(solver, np.where(chosen, column, NONE))
            elif len(start.tail):
                highs.start_from(solver, in_start[arcs])
            known = self._lazy_constraints
            proved = self._run(solver, arcs, control)
            self.bound = max(self.bound, min(proved, left_out))
            done = proved >= min(left_out, self.best_cost * (1 - self.gap))
            if done or control.should_stop or self._lazy_constraints == known:
                return

    @property
    def _lazy_constraints(self) -> int:
        return len(self.crossed) + (len(self.surcharges.cuts) if self.surcharges else 0)

    def _build(self, arcs: Arcs) -> highs.Model:
        ones = np.ones(len(self.cost))
        solver = highs.new_model(ones, ones, mip_rel_gap=max(OPTIMAL_GAP / 4, self.gap * 0.99))
        highs.add_columns(solver, arcs.by_tail(len(ones)), self.cost[arcs])
        highs.add_rows(solver, self.rows.matrix(arcs), self.rows.lower, self.rows.upper)
        if self.links is not None and self.crossed:
            rows = self._crossing_rows(self.links, arcs)
            highs.add_rows(solver, rows, np.zeros(rows.shape[0]), np.ones(rows.shape[0]))
        highs.make_integer(solver)
        return solver

    def _crossing_rows(self, links: Links, arcs: Arcs) -> sparse.csr_array:
        """Return the lazy constraints.

        A turbine has only one cable, so one row covers a link and all of the turbine's arcs in
        conflict with it.
        """
        link_of = find_links(links, arcs.tail, arcs.head)
        rows = []
        for link, turbine in sorted(self.crossed):
            own = np.flatnonzero(arcs.tail == turbine)
            row = link_of == link
            row[own[conflicts_between(links, link_of[own], np.array([link]))[0]]] = True
            rows.append(sparse.csr_array(row[None]))
        return sparse.vstack(rows)

    def _run(self, solver: highs.Model, arcs: Arcs, control: Control) -> float:
        """Run HiGHS, offer its solutions, and return the bound that it has proved."""
        proved, found = [-math.inf], []

        def note_bound(event: Any) -> None:
            proved[0] = max(proved[0], event.data_out.mip_dual_bound)
            bound = max(self.bound, min(proved[0], self.best_cost))
            text = gap_text(self.best_cost, bound)
            control.progress(max(0.0, 1 - 50 * (1 - bound / self.best_cost)), text)

        solver.cbMipInterrupt.subscribe(note_bound)
        solver.cbMipImprovingSolution.subscribe(
            lambda event: found.append(np.array(event.data_out.mip_solution))
        )
        if highs.run(solver, control):
            if highs.is_infeasible(solver) or not len(arcs.tail):
                return math.inf
            if highs.is_optimal(solver):
                proved.append(solver.getInfo().mip_dual_bound)
                found.append(highs.column_values(solver))
        for values in found[:]:
            self._offer_solution(arcs, values)
        return max(proved)

    def _offer_solution(self, arcs: Arcs, values: Floats) -> None:
        """Offer a solution as the incumbent, and record its conflicts."""
        turbines, parent, _ = layout = arcs.pick(values[: len(arcs.tail)] > 0.5)
        self.best_cost = min(self.best_cost, self.offer(parent))
        if self.surcharges:
            self.surcharges.learn(layout)
        if self.links is not None:
            laid = find_links(self.links, turbines, parent)
            one, other = conflicts_between(self.links, laid, laid)
            self.crossed.update(zip(laid[one].tolist(), other.tolist()))
