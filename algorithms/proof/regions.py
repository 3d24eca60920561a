"""A large farm's bound, from regions that are solved apart.

Any duals give a bound once the reduced costs of all links are accounted for. The first pass finds
them for each region as if it were alone, which leaves links across the seams far too cheap. Each
later pass cuts the farm elsewhere, and solves a region with the duals around it held fixed.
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
from .lengths import at_least_on_ground, straight_table
from .relaxation import COLUMNS, Duals, LinearProgram, Relaxation, cheapest_arcs
from .rows import Rows

REGION_SIZE = 80
NEIGHBOURS = 20  # of a region's turbines, that may link to it; and of those, that they may link to
NEAR_SUBSTATIONS = 3
LEAST_GAIN = 0.002  # of a typical link, for each turbine and round
HEADS_AT_ONCE = 2000
FIRST_PASSES = (0.2, 0.3, 0.25, 0.25)  # shares of the work
WORK_OF_A_PASS = 1.0  # of a later one, for 100 turbines
LEAST_GAIN_OF_A_PASS = 0.003  # of the gap
SIDE_BY_SIDE = 2  # work is counted as if on two cores


class Window(NamedTuple):
    """A region's turbines come first among its nodes, then the other tails, then mere heads."""

    nodes: Ints
    size: int
    tails: int


class RegionProver:
    has_branched = is_capped = False

    def __init__(self, model: Formulation, parent: Ints | None, threads: int) -> None:
        """A layout's feeders stay whole, so that each region has a layout of its own."""
        problem, count = model.problem, model.problem.turbine_count
        self.model, self.problem, self.threads = model, problem, threads
        self.rows, self.duals = model.rules, np.zeros(model.rules.count_of_rows)
        self.bound, self.passes, self._last_gain = -math.inf, 0, math.inf
        self._head = np.arange(count) if parent is None else feeder_heads(parent)
        self._home = None if parent is None else parent[self._head]
        self._turbines, self._nodes = KDTree(problem.points[:count]), KDTree(problem.points)
        self._substations = KDTree(problem.points[count:])
        self._owner = self._turbines.query(problem.points[count:])[1]  # by substation
        self._best_head = np.full(count, NONE)  # by reduced cost

    def begin(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        """Yields the work so far."""
        begun = 0.0
        for share in FIRST_PASSES:
            yield from (work * (begun + share * done) for done in self._pass(share * work, control))
            begun += share

    def can_go_on(self, cutoff: float) -> bool:
        return self._last_gain > LEAST_GAIN_OF_A_PASS * (cutoff - self.bound) > 0

    def go_on(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        passes = max(1, int(work / (WORK_OF_A_PASS * len(self._head) / 100)))
        for number in range(passes):
            if self.can_go_on(cutoff):
                shares = self._pass(work / passes, control)
                yield from (work * (number + done) / passes for done in shares)

    def _pass(self, work: float, control: Control) -> Iterator[float]:
        """Yields the share that is done."""
        work *= SIDE_BY_SIDE / len(self._head)
        groups = feeder_groups(self.problem, self._head, REGION_SIZE, self.passes * GOLDEN_ANGLE)
        done = 0
        for wave in self._waves(list(map(self._window, groups))):
            holders = self.rows.members.tocsc()
            tasks = [(window, np.unique(holders[:, window.nodes].indices)) for window in wave]
            stays, found = np.ones(len(self.duals), bool), []
            for replaced, duals in in_order(
                partial(self._solve, work, control), tasks, self.threads
            ):
                if control.should_stop:
                    return
                stays[replaced], done = False, done + 1
                found.append(duals)
                yield done / len(groups)
            self.rows = self.rows.pick(stays).joined(*(each.rows for each in found))
            self.duals = np.concatenate([self.duals[stays], *(each.values for each in found)])
        self.passes += 1
        self._last_gain = (bound := self._bound(groups, control)) - self.bound
        self.bound = max(self.bound, bound)
        yield 1.0

    def _window(self, region: Ints) -> Window:
        tails = heads = region
        if self.passes:
            wants_in = np.isin(self._best_head, np.r_[region, self._substations_of(region)])
            tails = np.union1d(self._near(self._turbines, region), np.flatnonzero(wants_in))
            tails = np.r_[region, np.setdiff1d(tails, region)]
            heads = np.r_[self._near(self._turbines, tails), self._best_head[tails]]
        substations = self._near(self._substations, tails, NEAR_SUBSTATIONS) + len(self._head)
        homes = region[:0] if self._home is None else self._home[tails]
        others = np.setdiff1d(np.r_[heads, substations, homes, self._kept_to(tails)], tails)
        return Window(np.r_[tails, others], len(region), len(tails))

    def _kept_to(self, turbines: Ints) -> Ints:
        """However far they are. A kept link may also be cheaper than its ends say."""
        kept = self.problem.rules.steering.kept
        return kept[np.isin(kept, turbines).any(axis=1)].ravel()

    def _near(self, tree: KDTree, turbines: Ints, count: int = NEIGHBOURS) -> Ints:
        return np.unique(tree.query(self.problem.points[turbines], min(count, tree.n))[1])

    def _substations_of(self, region: Ints) -> Ints:
        return len(self._head) + np.flatnonzero(np.isin(self._owner, region))

    def _waves(self, windows: list[Window]) -> Iterator[list[Window]]:
        """Of windows that can run side by side, as none changes what another sees."""
        while windows:
            wave, later = [], []
            seen, changed = np.zeros((2, len(self._head)), bool)
            for window in windows:
                region, tails = window.nodes[: window.size], window.nodes[: window.tails]
                if seen[region].any() or changed[tails].any():
                    later.append(window)
                else:
                    seen[tails], changed[region] = True, True
                    wave.append(window)
            yield wave
            windows = later

    def _solve(
        self, work: float, control: Control, task: tuple[Window, Ints]
    ) -> tuple[Ints, Duals]:
        """The rows that it replaces, and the new ones."""
        (nodes, size, tails), touched = task
        is_own = np.zeros(self.problem.node_count, bool)
        is_own[nodes[:size]] = True
        is_own[np.intersect1d(self._substations_of(nodes[:size]), nodes)] = True
        rows, duals = self.rows.pick(touched), self.duals[touched]
        is_free = self._lie_within(rows, is_own)
        rows = self._among(rows, nodes)
        cost = rows.reduced(self._costs(nodes, tails), np.where(is_free, 0, duals))
        _keep_one_way_out(cost[size:], is_own[nodes])
        cuts = CapacityCuts(self.model, nodes[:size], len(nodes))
        program, rows = LinearProgram(cost, self.model.typical_cost, cuts), rows.pick(is_free)
        bound, reduced = program.proof(rows, duals[is_free])
        best = Duals(rows, duals[is_free], bound)
        arcs = (
            cheapest_arcs(reduced, 2 * COLUMNS, program.typical_cost / 2)
            if self.passes
            else program.first_arcs()
        )
        if bound < math.inf:
            relaxation = Relaxation(program, rows, arcs, math.inf)
            relaxation.solve(control, work * size, LEAST_GAIN * size * program.typical_cost)
            if bound < relaxation.duals.bound < program.ceiling:
                best = relaxation.duals
        needed = ~best.rows.is_cut | (best.values > 0)
        rows = best.rows.pick(needed).renumbered(nodes, self.problem.node_count)
        return touched[is_free], Duals(rows, best.values[needed], best.bound)

    def _lie_within(self, rows: Rows, is_own: Flags) -> Flags:
        """A kept feeder's row goes with its turbine, wherever its substation is."""
        is_turbine = np.arange(len(is_own)) < len(self._head)
        has_turbine, foreign_turbine, foreign_node = (
            rows.members @ np.c_[is_turbine, is_turbine & ~is_own, ~is_own].astype(np.int64) > 0
        ).T
        return ~np.where(has_turbine, foreign_turbine, foreign_node)

    def _among(self, rows: Rows, nodes: Ints) -> Rows:
        place = np.full(self.problem.node_count, NONE)
        place[nodes] = np.arange(len(nodes))
        return rows.renumbered(place, len(nodes))

    def _costs(self, nodes: Ints, tails: int) -> Floats:
        flat = straight_table(self.problem, nodes, tails)
        return self.model.costs(*at_least_on_ground(self.problem, flat, nodes), nodes)

    def _bound(self, groups: list[Ints], control: Control) -> float:
        """Over all links. A head is left out only if it is too far to be any turbine's cheapest."""
        model, count, holders = self.model, len(self._head), self.rows.members.tocsc()
        at_tail, at_head = self.rows.node_prices(self.duals)
        at_ends = at_tail[:count] + model.at_tail + (at_head + model.at_head).min(axis=0)
        at_ends[np.isnan(at_ends)] = math.inf

        def least_of(tails: Ints) -> Floats:
            rows = np.unique(holders[:, tails].indices)
            own, duals = self.rows.pick(rows), self.duals[rows]
            least = np.full(len(tails), math.inf)

            def try_heads(heads: Ints) -> None:
                nodes = np.r_[tails, heads]
                local = self._among(own, nodes)
                reduced = local.reduced(self._costs(nodes, len(tails)), duals)
                reduced += at_head[nodes] - local.node_prices(duals)[1]  # of their other rows
                by_head = reduced.min(axis=2)
                is_better = by_head.min(axis=1) < least
                least[is_better] = by_head.min(axis=1)[is_better]
                self._best_head[tails[is_better]] = nodes[by_head.argmin(axis=1)[is_better]]

            near = np.r_[self._near(self._nodes, tails), self._kept_to(tails)]
            near = np.setdiff1d(np.r_[near, self._near(self._substations, tails, 1) + count], tails)
            try_heads(near)
            with np.errstate(divide="ignore", invalid="ignore"):
                reach = np.fmax.reduce((least[:, None] - at_ends[tails]) / model.price, axis=1)
            around = self._nodes.query_ball_point(
                self.problem.points[tails], np.nan_to_num(reach, nan=1e9).clip(0, 1e9)
            )
            far = np.setdiff1d(np.concatenate(around).astype(np.int64), np.r_[tails, near])
            for first in range(0, len(far), HEADS_AT_ONCE):
                try_heads(far[first : first + HEADS_AT_ONCE])
            return least

        total = float(self.duals @ self.rows.least)
        for least in in_order(least_of, groups, self.threads):
            if control.should_stop:
                return -math.inf
            total += float(least.sum())
        return total


def _keep_one_way_out(cost: Floats, is_own: Flags) -> None:
    """Of a neighbour's arcs that stay outside of the region, only the cheapest can matter."""
    outside = np.where(is_own[:, None], math.inf, cost)
    cost[:, ~is_own] = math.inf
    if len(cost):
        best = cheapest_arcs(outside, 1)
        cost[best] = outside[best]
