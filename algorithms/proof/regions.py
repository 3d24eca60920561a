"""This module bounds a farm that is too large for one linear program, region by region.

Any duals give a valid Lagrangian bound once all arcs are priced (see
`LinearProgram.lagrangian_bound`), so the duals may be improved one block at a time. The first pass
solves each region as if it were alone, which leaves the arcs between regions with very negative
reduced costs. Each later pass cuts the farm elsewhere, and solves each region with all other duals
held fixed. The nearby turbines take part, so that the region's new duals allow for their arcs.
After each pass, all arcs of the farm are priced to give the bound.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.control import Control
from ..base.geometry import GOLDEN_ANGLE
from ..base.parallel import in_order
from ..model.parents import feeder_heads
from ..search.partition import feeder_groups
from .cuts import CapacityCuts
from .formulation import Formulation
from .lengths import least_table, straight_table
from .master import Duals, Snapshot
from .relaxation import COLUMNS, LinearProgram, cheapest_arcs
from .rows import Rows

REGION_SIZE = 80  # Larger regions have fewer links between them, but each takes longer.
NEIGHBOURS = 20  # A window adds this many tails for each turbine, and heads for each tail.
NEAR_SUBSTATIONS = 3  # A window has this many substations for each tail.
FIRST_COLUMNS = 2 * COLUMNS  # After the first pass, a tail starts with this many arcs at most.
PROMISING = 0.5  # Their reduced cost must not exceed this share of a typical link.
LEAST_GAIN = 0.002  # An iteration must gain this share of a typical link for each turbine.
FIRST_PASSES = (0.2, 0.3, 0.25, 0.25)  # The first passes get these shares of the first work.
WORK_OF_A_PASS = 1.0  # A later pass gets at least about this much for 100 turbines.
LEAST_GAIN_OF_A_PASS = 0.003  # The passes end once one closes less of the gap than this.
SIDE_BY_SIDE = 2  # Work is counted as if this many regions were solved at once.
HEADS_AT_ONCE = 2000  # Pricing takes this many heads at a time, to limit its memory.


class Window(NamedTuple):
    """A `Window` lists the nodes of one region's linear program.

    The first `size` nodes are the region's turbines. With the nearby turbines that follow, they are
    the first `tails` nodes, which each need a cable. The remaining nodes are only heads.
    """

    nodes: Ints
    size: int
    tails: int


class RegionProver:
    """A `RegionProver` holds the rows and duals of the whole farm, and improves them in passes.

    It is a prover as `bound.py` describes. The feeders of the layout `parent` are never cut, so
    that each region has a feasible solution. `_best_head` is the head of each turbine's arc of
    least reduced cost, and `_owner` is the turbine whose region a substation belongs to.
    """

    has_branched = is_capped = False

    def __init__(self, model: Formulation, parent: Ints | None, threads: int) -> None:
        problem, count = model.problem, model.problem.turbine_count
        self.model, self.problem, self._count, self.threads = model, problem, count, threads
        self.parent = parent
        self.rows, self.duals = model.constraints, np.zeros(model.constraints.row_count)
        self.bound, self.passes, self._last_gain = -math.inf, 0, math.inf
        self._feeder = np.arange(count) if parent is None else feeder_heads(parent)
        self._substation = None if parent is None else parent[self._feeder]
        self._turbines, self._nodes = KDTree(problem.points[:count]), KDTree(problem.points)
        self._substations = KDTree(problem.points[count:])
        self._owner = self._turbines.query(problem.points[count:])[1]  # by substation
        self._best_head = np.full(count, NONE)  # by turbine

    def begin(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        """Run the first passes, and yield the work done so far."""
        begun = 0.0
        for share in FIRST_PASSES:
            yield from (work * (begun + share * done) for done in self._pass(share * work, control))
            begun += share

    def can_resume(self, cutoff: float) -> bool:
        return self._last_gain > LEAST_GAIN_OF_A_PASS * (cutoff - self.bound) > 0

    def resume(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        """Run more passes while they pay, and yield the work done so far."""
        passes = max(1, int(work / (WORK_OF_A_PASS * self._count / 100)))
        for number in range(passes):
            if self.can_resume(cutoff):
                shares = self._pass(work / passes, control)
                yield from (work * (number + done) / passes for done in shares)

    def _pass(self, work: float, control: Control) -> Iterator[float]:
        """Solve each region once and update the bound. Yield the share that is done."""
        work *= SIDE_BY_SIDE / self._count
        groups = feeder_groups(self.problem, self._feeder, REGION_SIZE, self.passes * GOLDEN_ANGLE)
        done = 0
        for batch in self._batches(list(map(self._window, groups))):
            by_node = self.rows.members.tocsc()
            tasks = [(window, np.unique(by_node[:, window.nodes].indices)) for window in batch]
            stays, found = np.ones(len(self.duals), bool), []
            solve = partial(self._solve, work, control)
            for replaced, duals in in_order(solve, tasks, self.threads):
                if control.should_stop:
                    return
                stays[replaced], done = False, done + 1
                found.append(duals)
                yield done / len(groups)
            self.rows = self.rows.pick(stays).joined(*(each.rows for each in found))
            self.duals = np.concatenate([self.duals[stays], *(each.values for each in found)])
        self.passes += 1
        self._last_gain = (bound := self._farm_bound(groups, control)) - self.bound
        self.bound = max(self.bound, bound)
        yield 1.0

    def _window(self, region: Ints) -> Window:
        """Return the region's window. In the first pass, it has no tails but the region's own."""
        tails = heads = region
        if self.passes:
            prefers_region = np.isin(self._best_head, np.r_[region, self._substations_of(region)])
            tails = np.union1d(self._near(self._turbines, region), np.flatnonzero(prefers_region))
            tails = np.r_[region, np.setdiff1d(tails, region)]
            heads = np.r_[self._near(self._turbines, tails), self._best_head[tails]]
        substations = self._near(self._substations, tails, NEAR_SUBSTATIONS) + self._count
        present = region[:0] if self._substation is None else self._substation[tails]
        others = np.setdiff1d(np.r_[heads, substations, present, self._kept_to(tails)], tails)
        return Window(np.r_[tails, others], len(region), len(tails))

    def _kept_to(self, turbines: Ints) -> Ints:
        """Return the ends of these turbines' kept links, however far away they are.

        A kept link may also be cheaper than the distance of its ends suggests.
        """
        kept = self.problem.rules.steering.kept
        return kept[np.isin(kept, turbines).any(axis=1)].ravel()

    def _near(self, tree: KDTree, turbines: Ints, count: int = NEIGHBOURS) -> Ints:
        return np.unique(tree.query(self.problem.points[turbines], min(count, tree.n))[1])

    def _substations_of(self, region: Ints) -> Ints:
        return self._count + np.flatnonzero(np.isin(self._owner, region))

    def _batches(self, windows: list[Window]) -> Iterator[list[Window]]:
        """Yield batches of windows that can run in parallel, as none changes what another reads."""
        while windows:
            batch, later = [], []
            seen, changed = np.zeros((2, self._count), bool)
            for window in windows:
                region, tails = window.nodes[: window.size], window.nodes[: window.tails]
                if seen[region].any() or changed[tails].any():
                    later.append(window)
                else:
                    seen[tails], changed[region] = True, True
                    batch.append(window)
            yield batch
            windows = later

    def _solve(
        self, work: float, control: Control, task: tuple[Window, Ints]
    ) -> tuple[Ints, Duals]:
        """Solve one window, given with the numbers of all rows that touch it.

        The rows within the region are free, and the others enter the costs with their fixed duals.
        Return the numbers of the free rows, and the rows and duals that replace them. The old duals
        stay unless the new ones are better.
        """
        (nodes, size, tails), touched = task
        is_own = np.zeros(self.problem.node_count, bool)
        is_own[nodes[:size]] = True
        is_own[np.intersect1d(self._substations_of(nodes[:size]), nodes)] = True
        rows, duals = self.rows.pick(touched), self.duals[touched]
        is_free = self._lie_within(rows, is_own)
        rows = self._renumbered(rows, nodes)
        cost = rows.reduced(self._costs(nodes, tails), np.where(is_free, 0, duals))
        _drop_outside_arcs(cost[size:], is_own[nodes])
        cuts = CapacityCuts(self.model, nodes[:size], len(nodes))
        program, rows = LinearProgram(cost, self.model.typical_cost, cuts), rows.pick(is_free)
        bound, reduced = program.lagrangian_bound(rows, duals[is_free])
        best = Duals(rows, duals[is_free], bound)
        if self.passes:
            arcs = cheapest_arcs(reduced, FIRST_COLUMNS, PROMISING * program.typical_cost)
        else:
            arcs = program.first_arcs()
        if bound < math.inf:
            master = program.master(Snapshot(rows, arcs), math.inf)
            master.solve(control, work * size, LEAST_GAIN * size * program.typical_cost)
            if bound < master.duals.bound < program.ceiling:
                best = master.duals
        needed = ~best.rows.is_cut | (best.values > 0)
        rows = best.rows.pick(needed).renumbered(nodes, self.problem.node_count)
        return touched[is_free], Duals(rows, best.values[needed], best.bound)

    def _lie_within(self, rows: Rows, is_own: Flags) -> Flags:
        """Return which rows belong to the region whose nodes `is_own` marks.

        If a row has turbines, only they decide. So a kept feeder's row goes with its turbine,
        wherever its substation is.
        """
        is_turbine = np.arange(len(is_own)) < self._count
        has_turbine, foreign_turbine, foreign_node = (
            rows.members @ np.c_[is_turbine, is_turbine & ~is_own, ~is_own].astype(np.int64) > 0
        ).T
        return ~np.where(has_turbine, foreign_turbine, foreign_node)

    def _renumbered(self, rows: Rows, nodes: Ints) -> Rows:
        """Return the rows with each node numbered by its place in `nodes`."""
        place = np.full(self.problem.node_count, NONE)
        place[nodes] = np.arange(len(nodes))
        return rows.renumbered(place, len(nodes))

    def _costs(self, nodes: Ints, tails: int) -> Floats:
        table = least_table(self.problem, straight_table(self.problem, nodes, tails), nodes)
        return self.model.costs(table)

    def _farm_bound(self, groups: list[Ints], control: Control) -> float:
        """Return the Lagrangian bound over all arcs of the farm, and update `_best_head`.

        The near heads are priced first. A far head is skipped only if the cable alone would make it
        worse than those, even with the most favourable duals at its ends.
        """
        model, count, by_node = self.model, self._count, self.rows.members.tocsc()
        at_tail, at_head = self.rows.node_prices(self.duals)
        at_ends = at_tail[:count] + model.at_tail + (at_head + model.at_head).min(axis=0)
        at_ends[np.isnan(at_ends)] = math.inf

        def least_of(tails: Ints) -> Floats:
            rows = np.unique(by_node[:, tails].indices)
            own, duals = self.rows.pick(rows), self.duals[rows]
            least = np.full(len(tails), math.inf)

            def try_heads(heads: Ints) -> None:
                nodes = np.r_[tails, heads]
                local = self._renumbered(own, nodes)
                reduced = local.reduced(self._costs(nodes, len(tails)), duals)
                # The heads also pay for the rows that hold none of these tails.
                reduced += at_head[nodes] - local.node_prices(duals)[1]
                by_head = reduced.min(axis=2)
                is_better = by_head.min(axis=1) < least
                least[is_better] = by_head.min(axis=1)[is_better]
                self._best_head[tails[is_better]] = nodes[by_head.argmin(axis=1)[is_better]]

            near = np.r_[self._near(self._nodes, tails), self._kept_to(tails)]
            near = np.setdiff1d(np.r_[near, self._near(self._substations, tails, 1) + count], tails)
            try_heads(near)
            with np.errstate(divide="ignore", invalid="ignore"):
                reach = np.fmax.reduce((least[:, None] - at_ends[tails]) / model.price, axis=1)
            reach = np.nan_to_num(reach, nan=1e9).clip(0, 1e9)
            around = self._nodes.query_ball_point(self.problem.points[tails], reach)
            far = np.setdiff1d(np.concatenate(around).astype(np.int64), np.r_[tails, near])
            for first in range(0, len(far), HEADS_AT_ONCE):
                try_heads(far[first : first + HEADS_AT_ONCE])
            return least

        total = float(self.duals @ self.rows.lower)
        for least in in_order(least_of, groups, self.threads):
            if control.should_stop:
                return -math.inf
            total += float(least.sum())
        return total


def _drop_outside_arcs(cost: Floats, is_own: Flags) -> None:
    """Of each nearby turbine's arcs to heads outside the region, keep only the cheapest.

    No free row tells these arcs apart, so the others cannot matter.
    """
    outside = np.where(is_own[:, None], math.inf, cost)
    cost[:, ~is_own] = math.inf
    if len(cost):
        best = cheapest_arcs(outside, 1)
        cost[best] = outside[best]
