"""This module raises the bound of a solved root problem by best-first branch and cut.

The open subproblem with the lowest bound holds the farm's bound down, so it is split next. Each
child starts from its parent's basis, and prices and separates for a limited work. A branching
decision is a row like any other, so pricing needs no change.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..base.parallel import in_order
from ..model.bound import OPTIMAL_GAP
from .master import TOLERANCE, Master, Program, Snapshot, is_integral
from .rows import Arcs, Rows
from .work import work_scale

CLEARLY_FRACTIONAL = 0.1  # Branching on a value that is nearer to an integer changes little.
LEAST_GAIN = 0.03  # A child stops separating once an iteration closes less of its gap than this.
MOST_CUTOFF = 1.02  # That gap ends at this multiple of the bound, as the incumbent may be poor.
WORK_OF_A_CHILD = 0.5  # More work gives each child a better bound, but leaves fewer children.
MOST_ENTRIES = 40_000_000  # This caps the rows of all open subproblems, at about 20 bytes an entry.


class OpenLeaf(NamedTuple):
    """An `OpenLeaf` is a subproblem that awaits branching, with what its children start from."""

    bound: float
    number: int  # The number breaks ties, so that the heap never compares arrays.
    snapshot: Snapshot
    arcs: Arcs
    values: Floats


class BranchAndCut:
    """A `BranchAndCut` is the tree of subproblems below one root problem.

    `layouts` collects the integral solutions, each as its bound and its links. Where cables may
    bend, the model has no conflicts, so these layouts may cross. `last_work` is the work of the
    latest branching. Only its slower child counts, as both run side by side.
    """

    def __init__(self, root: Master, threads: int) -> None:
        self.program, self.threads = root.program, threads
        self.layouts: list[tuple[float, Ints]] = []
        self._open: list[OpenLeaf] = []
        self.last_work = 0.0
        self._closed_bound = math.inf  # This bounds all layouts outside the open subproblems.
        self._root, self._numbers, self._fixed_at = root.duals, itertools.count(), math.inf
        self._add(root, -math.inf)

    @property
    def bound(self) -> float:
        return min([self._closed_bound, *(leaf.bound for leaf in self._open[:1])])

    @property
    def is_capped(self) -> bool:
        """Return whether a closed subproblem holds the bound down.

        More branching may then find other layouts, but cannot raise the bound.
        """
        return self.bound >= self._closed_bound

    def can_branch(self, cutoff: float) -> bool:
        """Return whether an open subproblem may still beat the cutoff, and memory is left."""
        if not self._open or self._open[0].bound >= cutoff * (1 - OPTIMAL_GAP / 2):
            return False
        rows, columns, *_ = self._open[0].snapshot
        return len(self._open) * (rows.leaving.size + columns[0].nbytes // 20) < MOST_ENTRIES

    def branch(self, cutoff: float, control: Control) -> float:
        """Split the subproblem with the lowest bound, solve its children, and return the work."""
        self._fix_by_reduced_costs(cutoff)
        leaf = heapq.heappop(self._open)
        work = WORK_OF_A_CHILD * work_scale(self.program.tails)
        least_gain = LEAST_GAIN * (min(cutoff, MOST_CUTOFF * leaf.bound) - leaf.bound)
        least_gain = least_gain if math.isfinite(least_gain) else 0.0

        def solved(row: Rows) -> Master:
            child = self.program.master(leaf.snapshot, cutoff)
            child.add_rows(row)
            child.solve(control, work, least_gain)
            return child

        new_rows: tuple[Rows, ...]
        if is_integral(leaf.values):  # Its work ran out, or its links are in conflict.
            new_rows = (self.program.conflict_cuts(leaf.arcs, leaf.values),)
        else:
            new_rows = _branching_rows(self.program, leaf.arcs, leaf.values)
        children = list(in_order(solved, new_rows, self.threads))
        if control.should_stop:
            heapq.heappush(self._open, leaf)
            return 0.0
        for child in children:
            self._add(child, leaf.bound)
        self.last_work = max(child.work for child in children)
        return self.last_work

    def _add(self, lp: Master, known_bound: float) -> None:
        """Keep a solved subproblem open, or close it and record its layout if it has one."""
        bound, (arcs, values) = max(known_bound, lp.duals.bound), lp.solution
        is_layout = is_integral(values) and not self.program.conflict_cuts(arcs, values).row_count
        if bound < lp.cutoff and not (is_layout and lp.is_final) and not lp.is_busy:
            new = OpenLeaf(bound, next(self._numbers), lp.snapshot, arcs, values)
            heapq.heappush(self._open, new)
            return
        self._closed_bound = min(self._closed_bound, bound)
        if is_layout and round(values.sum()) >= self.program.tails:
            self.layouts.append((bound, np.c_[arcs.tail, arcs.head][values > 0.5]))

    def _fix_by_reduced_costs(self, cutoff: float) -> None:
        """Remove each arc whose reduced cost at the root lifts the bound above the cutoff."""
        if cutoff < self._fixed_at:
            self.program = self.program.without_dear_arcs(self._root, cutoff)
            self._closed_bound, self._fixed_at = min(self._closed_bound, cutoff), cutoff


def _branching_rows(program: Program, arcs: Arcs, values: Floats) -> tuple[Rows, Rows]:
    """Return the rows "at most k" and "at least k + 1" for one fractional quantity.

    The first kind of quantity that is clearly fractional is taken, as the coarser kinds change more
    of the solution. Within a kind, the highest product of fractionality and priority wins.
    """
    kinds = list(_quantities(program, arcs.pick(values > 0), values[values > 0]))
    for least in (CLEARLY_FRACTIONAL, 0.0):
        for value, priority, row_of in kinds:
            fractionality = np.abs(value - value.round())
            if (is_fractional := fractionality > least + TOLERANCE / 2).any():
                best = int(np.argmax(np.where(is_fractional, fractionality * priority, -1)))
                row, floor = row_of(best), np.floor(value[best : best + 1])
                negated = {name: -getattr(row, name) for name in ("leaving", "entering", "links")}
                return row._replace(lower=-floor, **negated), row._replace(lower=floor + 1)
    raise AssertionError  # If all links and loads are integral, so is the solution.


class _Quantities(NamedTuple):
    """`_Quantities` are sums of variables, all of one kind, that are integers in every layout.

    `value` holds the sums in the fractional solution, and `row_of(index)` makes the row that adds
    up one of them.
    """

    value: np.ndarray
    priority: Floats | float
    row_of: Callable[[int], Rows]


def _quantities(program: Program, arcs: Arcs, values: Floats) -> Iterator[_Quantities]:
    """Yield the kinds of quantity to branch on, the coarsest first.

    They are the farm's number of feeders, each substation's number of feeders, the use of each
    link, and whether a turbine's cable carries at most some level. Expensive links have priority.
    Rings are counted instead of their feeders, and their loads follow from their links.
    """
    rows, (count, nodes, levels) = program.row_maker, (program.tails, *program.row_maker)
    substations = np.arange(count, nodes)
    into = np.bincount(arcs.head, values, nodes)[count:] / program.feeders_together

    def of_feeders(ends: Ints) -> Rows:
        return rows.of_sets(rows.together(ends), 0, 1 / program.feeders_together, 0)

    yield _Quantities(into.sum(keepdims=True), 1, lambda _: of_feeders(substations))
    yield _Quantities(into, 1, lambda each: of_feeders(substations[[each]]))

    pairs, link = np.unique(np.sort(np.c_[arcs.tail, arcs.head]), axis=0, return_inverse=True)
    value = np.bincount(link, values)
    cost = np.bincount(link, values * program.cost_of_arcs(arcs).clip(0, program.ceiling)) / value

    def of_link(each: int) -> Rows:
        directions = np.array([pairs[each], pairs[each, ::-1]])
        return rows.of_links(np.zeros(2, np.int64), directions, 1, np.zeros(1))

    yield _Quantities(value, cost**0.5, of_link)
    if program.feeders_together > 1:
        return

    def of_load(each: int) -> Rows:
        turbine, level = divmod(each, levels)
        return rows.of_sets(rows.together(np.array([turbine])), np.arange(levels) <= level, 0, 0)

    by_level = np.bincount(arcs.tail * levels + arcs.level, values, count * levels)
    yield _Quantities(by_level.reshape(count, levels).cumsum(axis=1).ravel(), 1, of_load)
