"""The linear relaxation over all links, by pricing columns in and adding cuts."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...messages import tr
from ..base import highs
from ..base.arrays import Floats
from ..base.control import Control
from ..model.prices import link_cost
from .cuts import Cuts, violated_cuts
from .formulation import Arcs, Formulation

FIRST_NEIGHBOURS = 4
COLUMNS_PER_TURBINE = 10  # in one round of pricing
MOST_CUT_ROUNDS = 12
LEAST_PROGRESS = 2e-4  # of the bound, in a round of cuts


@dataclass(frozen=True, eq=False)
class Duals:
    """Any duals of the right signs give a bound, so it does not rest on HiGHS's tolerances."""

    model: Formulation
    cuts: Cuts
    of_rows: Floats
    of_cuts: Floats

    def reduced_costs(self) -> Iterator[Floats]:
        """For each turbine in turn, by head and level."""
        model, count = self.model, self.model.problem.turbine_count
        at_tail, at_head = model.node_prices(self.of_rows)
        of_link = model.link_prices(self.of_rows)
        active = self.of_cuts > 0
        inside = self.cuts.inside[active, :-1].astype(float)
        up, down = (self.of_cuts[active, None] * terms[active] for terms in self.cuts[1:3])
        at_tail -= inside[:, :count].T @ up
        at_head += inside.T @ down
        for tail in range(count):
            own = inside[:, tail] > 0
            both_inside = inside[own].T @ (up - down)[own]
            at_ends = at_tail[tail] + at_head + both_inside
            yield model.link_costs(tail) + of_link[tail, :, None] + at_ends

    def bound(self, least_reduced_cost: Floats) -> float:
        """Each turbine has exactly one cable, which costs at least its cheapest."""
        constant = self.of_rows @ self.model.row_bounds[1] + self.of_cuts @ self.cuts.least
        return float(constant + least_reduced_cost.sum())


class Relaxation:
    def __init__(self, model: Formulation) -> None:
        self.model = model
        self.bound = -math.inf
        self.duals: Duals | None = None  # those that gave the bound
        count, nodes = model.length.shape
        finite = model.length[np.isfinite(model.length)]
        # HiGHS likes costs near 1.
        self._scale = float(link_cost(model.price, np.median(finite), 0)) / 10
        self._highs = highs.new_model(*model.row_bounds, presolve="off")
        self._known = np.zeros((count, nodes, len(model.levels)), bool)
        # A dear way out for every turbine keeps the model feasible with few columns.
        level = np.searchsorted(model.levels, model.load)
        self._arcs = Arcs(np.arange(count), np.full(count, nodes), level)
        self._cuts = violated_cuts(model, self._arcs, np.zeros(count))
        dear = 20 * (link_cost(model.price, finite.max(), -1) + model.entry_price.max())
        dear += 0 if model.toll is None else 20 * model.toll.max()
        cost = np.full(count, dear / self._scale)
        highs.add_columns(self._highs, model.matrix(self._arcs), cost, math.inf)
        self._add_columns(self._first_arcs())

    def solve(self, control: Control) -> None:
        """Raise `bound` until it stalls or the control stops."""
        for number in range(MOST_CUT_ROUNDS + 1):
            before = self.bound
            if not self._price_out(control):
                return
            text = tr("Lower bound {bound:,.0f}", bound=self.bound)
            control.progress(number / MOST_CUT_ROUNDS, text)
            if self.bound - before < LEAST_PROGRESS * self.bound or not self._add_cuts():
                return

    def _first_arcs(self) -> Arcs:
        count, length = self.model.problem.turbine_count, self.model.length
        wanted = np.zeros(length.shape, bool)
        rows = np.arange(count)[:, None]
        wanted[rows, np.argsort(length, axis=1)[:, :FIRST_NEIGHBOURS]] = True
        wanted[rows, count + np.argsort(length[:, count:], axis=1)[:, :1]] = True
        at_tail, at_head = self.model.node_prices(np.zeros(len(self.model.row_bounds[0])))
        allowed = np.isfinite(at_tail)[:, None] & np.isfinite(at_head)
        return Arcs(*np.nonzero((wanted & np.isfinite(length))[:, :, None] & allowed))

    def _add_columns(self, arcs: Arcs) -> None:
        matrix = sparse.vstack([self.model.matrix(arcs), self._cuts.matrix(arcs)])
        highs.add_columns(self._highs, matrix, self.model.cost(arcs) / self._scale, math.inf)
        self._known[arcs] = True
        self._arcs = Arcs(*map(np.concatenate, zip(self._arcs, arcs)))

    def _price_out(self, control: Control) -> bool:
        while highs.run(self._highs, control) and highs.is_optimal(self._highs):
            duals = self._read_duals()
            least, entering = [], []
            for tail, reduced in enumerate(duals.reduced_costs()):
                least.append(reduced.min())
                found = np.flatnonzero((reduced < -1e-5 * self._scale) & ~self._known[tail])
                best = found[np.argsort(reduced.flat[found])[:COLUMNS_PER_TURBINE]]
                entering.append(tail * reduced.size + best)
            if (bound := duals.bound(np.array(least))) > self.bound:
                self.bound, self.duals = bound, duals
            arcs = Arcs(*np.unravel_index(np.concatenate(entering), self._known.shape))
            if not len(arcs.tail):
                return True
            self._add_columns(arcs)
        return False

    def _read_duals(self) -> Duals:
        lower, _ = self.model.row_bounds
        duals = self._scale * np.array(self._highs.getSolution().row_dual)
        of_rows, of_cuts = np.split(duals, [len(lower)])
        of_rows = np.where(np.isfinite(lower), of_rows, np.minimum(of_rows, 0))
        return Duals(self.model, self._cuts, of_rows, np.maximum(of_cuts, 0))

    def _add_cuts(self) -> bool:
        new = violated_cuts(self.model, self._arcs, highs.column_values(self._highs))
        first_cut = len(self.model.row_bounds[0])
        slack = np.array(self._highs.getSolution().row_value)[first_cut:] > self._cuts.least + 1e-3
        self._highs.deleteRows(
            int(slack.sum()), (first_cut + np.flatnonzero(slack)).astype(np.int32)
        )
        add_cut_rows(self._highs, new, self._arcs)
        self._cuts = self._cuts.pick(~slack).joined(new)
        return len(new.least) > 0


def add_cut_rows(solver: highs.Model, cuts: Cuts, arcs: Arcs) -> None:
    lower = cuts.least.astype(float)
    highs.add_rows(solver, cuts.matrix(arcs), lower, np.full(len(lower), math.inf))
