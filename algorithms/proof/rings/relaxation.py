"""This module solves the linear program over whole rings, by pricing and separation.

Rings are long, so the master problem is degenerate, and its duals jump about. As Wentges (1997)
proposes, pricing therefore uses a point between them and the best duals so far, the *centre*. Any
such point gives a Lagrangian bound. Most of the time, a quick heuristic only estimates that bound.
Once the estimate has nearly reached the master problem's objective, the bound is proved, and cuts
are separated.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...base import highs
from ...base.arrays import Floats
from ...base.control import Control
from ..cuts import CapacityCuts
from ..master import PRECISION, Duals, Master, Program, Snapshot, is_integral
from ..rows import Arcs, Rows
from ..work import WORK_OF_A_PRICING_STEP, WORK_OF_A_RING_ITERATION, WORK_OF_A_SET, work_scale
from .columns import RingColumns
from .cuts import ring_cuts
from .formulation import RingFormulation
from .pricing import MOST_LABELS, RingCosts, best_rings, neighbours_of
from .subset_rows import SubsetRows, subset_row_cuts

CENTRE_SHARES = (0.8, 0.5, 0.2, 0.0)  # If a point gives no useful ring, the next one is tried.
NEGLIGIBLE_LAG = 0.5  # Pricing is done once the bound lags by this multiple of the least gain.
FIRST_SHARE = 0.8  # The first centre is this share of an estimate, as duals should begin too low.
FIRST_LABELS, MORE_LABELS = 8, 2  # The heuristic begins with so many, which grow by that factor.
FIRST_PROOF = 0.6  # The bound is proved after this work for 100 turbines, and as the work doubles.
PLAIN_ROUNDS = 2  # Subset-row cuts wait this long, as they slow the pricing.
MOST_RINGS, KEPT_RINGS = 12, 7  # for each turbine. More columns make each pivot slower.


class RingProgram(Program):
    """A `RingProgram` prices rings from the `cost` of their arcs, by tail, head and entry."""

    feeders_together = 2

    def __init__(self, model: RingFormulation, cost: Floats) -> None:
        super().__init__(cost, model.typical_cost, model.row_maker)
        self.model, self.link = model, np.ascontiguousarray(cost.T)
        self.cheapest = cost.min(axis=2)
        self.neighbours = neighbours_of(self.cheapest[:, : self.tails])

    @cached_property
    def string_cuts(self) -> CapacityCuts:
        return CapacityCuts(self.model, np.arange(self.tails), self.row_maker.node_count)

    def first_snapshot(self) -> Snapshot:
        """Return a start without rings, at duals that give each turbine its share of a ring."""
        model, cost = self.model, np.nan_to_num(self.cheapest, posinf=self.typical_cost)
        between = np.sort(self.cheapest, axis=1)[:, :2].clip(max=cost.max()).mean(axis=1)
        feeders = 2 * cost[:, self.tails :].min(axis=1) * model.load / model.capacity
        nothing = RingColumns(np.zeros((0, model.most_links, 4), np.int16))
        rows, estimate = model.constraints, FIRST_SHARE * (between + feeders)
        return Snapshot(rows, nothing, None, estimate, np.zeros(rows.row_count))

    def master(self, start: Snapshot, cutoff: float) -> RingMaster:
        return RingMaster(self, start, cutoff)

    def cost_of(self, columns: RingColumns) -> Floats:
        arcs, price, ring = columns.listed()
        cost = self.link[price, arcs.head, arcs.tail]
        return np.bincount(ring, cost, len(columns.arcs)).astype(float)

    def cost_of_arcs(self, arcs: Arcs) -> Floats:
        return self.cheapest[arcs.tail, arcs.head]

    def lagrangian_bound(
        self, rows: Rows, tail_duals: Floats, duals: Floats, labels: int
    ) -> tuple[float, RingColumns, float]:
        """Return the bound of these duals, some rings of negative reduced cost, and the work.

        No turbine is at a tip of two rings, so a layout's reduced cost is at least the sum of the
        turbines' shares. With fewer `labels` than `MOST_LABELS`, the bound is only an estimate.
        """
        shape = self.tails, *self.row_maker
        dual = rows.reduced(np.zeros(shape), duals)
        dual[:, :, 1:] -= tail_duals[:, None, None]
        cuts = SubsetRows.of(rows, duals > 0)
        costs = RingCosts(self.link, np.ascontiguousarray(dual.T), *cuts[:2], cuts.prices(duals))
        halves, most_links = self.model.halves, self.model.most_links
        best, steps = best_rings(halves, costs, self.neighbours, most_links, labels)
        tips = np.flatnonzero(best.share < -PRECISION * self.typical_cost)
        rings = best.arcs[tips[np.unique(best.share[tips], return_index=True)[1]]]
        bound = float(tail_duals.sum() + duals @ rows.lower + best.share.sum())
        work = WORK_OF_A_PRICING_STEP * (steps + rows.steps_of_pricing(duals))
        return bound, RingColumns(rings.astype(np.int16)), work


class RingMaster(Master):
    """A `RingMaster` is the master problem over rings.

    `_estimate` is the bound at the centre by a pricing that keeps so many `_labels`. It may be too
    high, unless it `_is_proved`.
    """

    most_value = math.inf
    program: RingProgram

    def __init__(self, program: RingProgram, start: Snapshot, cutoff: float) -> None:
        self._centre = np.zeros(0)
        super().__init__(program, start, cutoff)
        self._tail_centre, self._centre = start.tail_duals, start.duals
        self.duals = Duals(start.rows, start.duals, start.bound)
        self._estimate, self._is_proved, self._labels = start.bound, False, FIRST_LABELS
        self._next_proof = FIRST_PROOF * work_scale(program.tails)
        self._rounds = 0 if start.basis is None else PLAIN_ROUNDS

    @property
    def snapshot(self) -> Snapshot:
        rows, columns, basis, *_ = super().snapshot
        return Snapshot(rows, columns, basis, self._tail_centre, self._centre, self.duals.bound)

    @property
    def solution(self) -> tuple[Arcs, Floats]:
        """Return one arc for each link in use. A ring is a layout wherever it is open."""
        arcs, values = self._arcs_in_use()
        ends = np.sort(np.c_[arcs.tail, arcs.head])
        pairs, link = np.unique(ends, axis=0, return_inverse=True)
        low, high = pairs.T
        return Arcs(low, high, 0 * low), np.bincount(link, values).astype(float)

    def add_rows(self, rows: Rows) -> None:
        super().add_rows(rows)
        self._centre = np.r_[self._centre, np.zeros(rows.row_count)]
        highs.prefer_primal_simplex(self._highs, False)

    def iterations(self, control: Control, work: float, least_gain: float) -> Iterator[None]:
        limit, before = self.work + work, -math.inf
        self.is_final = False
        while not control.should_stop and self.duals.bound < self.cutoff:
            if self.work >= limit:
                self._prove_centre()
                return
            if self.work >= self._next_proof:  # A time limit then finds some bound waiting.
                self._prove_centre()
            if not self._run_simplex(control, limit - self.work, WORK_OF_A_RING_ITERATION):
                self.is_final = True
                return
            entering = self._missing_rings(least_gain) if self.is_solved else self._no_rings
            yield
            if len(entering.arcs):
                self._enter(entering)
            elif self.is_solved:
                gain, before = self.duals.bound - before, self.duals.bound
                self.has_stalled |= self._rounds > PLAIN_ROUNDS and gain < least_gain
                if self.has_stalled or not self._separate():
                    self.is_final = True
                    return

    @property
    def _no_rings(self) -> RingColumns:
        return self.columns.pick(np.arange(0))

    def _missing_rings(self, least_gain: float) -> RingColumns:
        """Return rings that can lower the objective, unless the bound is near enough to that.

        If the heuristic has overlooked rings that matter, it gets more labels from then on.
        """
        objective, tail_duals, duals = self._read_solution()
        is_layout = is_integral(self.solution[1])  # A layout is proved only by its exact cost.
        lag = PRECISION * objective if is_layout else NEGLIGIBLE_LAG * least_gain
        while True:
            for share in CENTRE_SHARES:
                if self._estimate >= min(objective - lag, self.cutoff):
                    break
                rings = self._useful(self._price(share, tail_duals, duals), tail_duals, duals)
                if len(rings.arcs):
                    return rings
            estimate, rings = self._estimate, self._prove_centre()
            if self._estimate >= min(objective - 2 * lag, estimate - PRECISION * objective):
                return self._no_rings
            self._labels = min(MOST_LABELS, MORE_LABELS * self._labels)
            if len((rings := self._useful(rings, tail_duals, duals)).arcs):
                return rings

    def _price(self, share: float, tail_duals: Floats, duals: Floats) -> RingColumns:
        """Price at a point that has this share of the centre, and move there if it seems better."""
        tail_point = share * self._tail_centre + (1 - share) * tail_duals
        point = share * self._centre + (1 - share) * duals
        program = self.program
        bound, rings, work = program.lagrangian_bound(self.rows, tail_point, point, self._labels)
        self.work += work
        if bound > self._estimate:
            self._tail_centre, self._centre, self._estimate = tail_point, point, bound
            self._is_proved = self._labels == MOST_LABELS
        return rings

    def _prove_centre(self) -> RingColumns:
        """Replace the estimate by the centre's true bound, and return the rings that this finds."""
        rings, centre = self._no_rings, (self.rows, self._tail_centre, self._centre)
        if not self._is_proved:
            self._estimate, rings, work = self.program.lagrangian_bound(*centre, MOST_LABELS)
            self.work, self._is_proved = self.work + work, True
        self._next_proof = max(self._next_proof, 2 * self.work)
        if self._estimate > self.duals.bound:
            self.duals = Duals(self.rows, self._centre, self._estimate)
        return rings

    def _useful(self, rings: RingColumns, tail_duals: Floats, duals: Floats) -> RingColumns:
        reduced = self.program.cost_of(rings) - tail_duals @ rings.by_tail(self._tails)
        reduced -= duals @ rings.coefficients(self.rows)
        return rings.pick(reduced < -1e-6 * self.program.typical_cost)

    def _enter(self, rings: RingColumns) -> None:
        """Add these rings, and drop the poorest if there are too many."""
        if len(self.values) > MOST_RINGS * self._tails:
            reduced = np.array(self._highs.getSolution().col_dual)[1:]
            self._drop_columns(reduced > max(1e-6, np.sort(reduced)[KEPT_RINGS * self._tails]))
        self._add_columns(rings)
        highs.prefer_primal_simplex(self._highs, True)

    def _separate(self) -> bool:
        """Replace the slack cuts by violated ones, and return whether there are any."""
        program, (arcs, values) = self.program, self._arcs_in_use()
        self._rounds += 1
        seeds, is_closed = (self._rounds, len(values)), arcs.level > 0
        of_strings = program.string_cuts.of_sets(arcs.pick(is_closed), values[is_closed], seeds)
        cuts = ring_cuts(program.model, arcs, values, seeds).joined(of_strings)
        if self._rounds > PLAIN_ROUNDS or not cuts.row_count:
            used = self.values > 0
            turbines, known = self.columns.pick(used).turbines(), SubsetRows.of(self.rows)
            more = subset_row_cuts(known, program.row_maker, turbines, self.values[used])
            cuts = cuts.joined(more)
        self.work += WORK_OF_A_SET * self._tails * (len(program.string_cuts.fractions) + 4)
        if cuts.row_count:
            is_idle = self._slack_cuts() & (self._centre < 1e-3 * program.typical_cost)
            self._drop_rows(is_idle)
            self._centre = self._centre[~is_idle]
            self.add_rows(cuts)
        return bool(cuts.row_count)

    def _arcs_in_use(self) -> tuple[Arcs, Floats]:
        arcs, _, ring = self.columns.pick(self.values > 0).listed()
        return arcs, self.values[self.values > 0][ring]
