"""Branch and cut: the proof's weakest part is split in two, and each half gets its own cuts."""

from __future__ import annotations

import dataclasses
import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..base.parallel import in_order
from ..model.bound import OPTIMAL_GAP
from .relaxation import LinearProgram, Relaxation
from .rows import Arcs, Rows

WHOLE = 1e-4  # a value this near a whole number is one
CLEARLY_SPLIT = 0.1
LEAST_GAIN = 0.03  # of the gap that is left, in a round of a branch
WORK_OF_A_BRANCH = 0.5  # for 100 turbines
SMALL_FARM = 50  # a smaller one gets the work of this many turbines
MOST_ENTRIES = 40_000_000  # of all open branches' rows together, about 20 bytes each


class Branch(NamedTuple):
    bound: float
    number: int  # so that no two compare equal
    rows: Rows
    arcs: Arcs
    values: Floats
    basis: Any


def _is_whole(values: Floats) -> bool:
    return bool(np.abs(values - values.round()).max(initial=0) < WHOLE)


class BranchAndCut:
    """`layouts` are the whole ones that it has met. They may cross where cables can bend."""

    def __init__(self, root: Relaxation, threads: int) -> None:
        self.program, self.threads = root.program, threads
        self.layouts: list[tuple[float, Ints]] = []
        self._open: list[Branch] = []
        self.last_work = 0.0  # of the slower half of a branch, as both run side by side
        self._closed = math.inf  # the least bound of all that is not in an open branch
        self._root, self._numbers, self._fixed_at = root.duals, itertools.count(), math.inf
        self._add(root, -math.inf)

    @property
    def bound(self) -> float:
        return min([self._closed, *(branch.bound for branch in self._open[:1])])

    @property
    def is_capped(self) -> bool:
        """By a whole layout. More branches may meet other layouts, but cannot raise the bound."""
        return self.bound >= self._closed

    def can_grow(self, cutoff: float) -> bool:
        if not self._open or self._open[0].bound >= cutoff * (1 - OPTIMAL_GAP / 2):
            return False
        return len(self._open) * self._open[0].rows.leaving.size < MOST_ENTRIES

    def grow(self, cutoff: float, control: Control) -> float:
        """Split one branch, and return the work."""
        self._fix_by_reduced_costs(cutoff)
        branch = heapq.heappop(self._open)
        work = WORK_OF_A_BRANCH * max(len(self.program.cost), SMALL_FARM) / 100
        least_gain = LEAST_GAIN * (min(cutoff, 1.02 * branch.bound) - branch.bound)

        def solved(row: Rows) -> Relaxation:
            half = Relaxation(self.program, branch.rows, branch.arcs, cutoff, branch.basis)
            half.add_rows(row)
            half.solve(control, work, least_gain)
            return half

        splits: tuple[Rows, ...]
        if _is_whole(branch.values):  # its work had run out
            splits = (self.program.conflict_cuts(branch.arcs, branch.values),)
        else:
            splits = split_of(self.program, branch.arcs, branch.values)
        halves = list(in_order(solved, splits, self.threads))
        if control.should_stop:
            heapq.heappush(self._open, branch)
            return 0.0
        for half in halves:
            self._add(half, branch.bound)
        self.last_work = max(half.work for half in halves)
        return self.last_work

    def _add(self, part: Relaxation, above: float) -> None:
        bound, values = max(above, part.duals.bound), part.values
        is_whole = (
            _is_whole(values) and not self.program.conflict_cuts(part.arcs, values).count_of_rows
        )
        if bound < part.cutoff and not (is_whole and part.is_final) and not part.is_busy:
            branch = Branch(bound, next(self._numbers), part.rows, part.arcs, values, part.basis)
            heapq.heappush(self._open, branch)
            return
        self._closed = min(self._closed, bound)
        if is_whole and round(values.sum()) == len(self.program.cost):
            used = part.arcs.pick(values > 0.5)
            self.layouts.append((bound, used.head[np.argsort(used.tail)]))

    def _fix_by_reduced_costs(self, cutoff: float) -> None:
        """An arc with which no layout costs less than the `cutoff` is priced no more."""
        if cutoff < self._fixed_at:
            bound, reduced = self.program.proof(self._root.rows, self._root.values)
            cost = np.where(bound + reduced > cutoff, math.inf, self.program.cost)
            self.program = dataclasses.replace(self.program, cost=cost)
            self._closed, self._fixed_at = min(self._closed, cutoff), cutoff


def split_of(program: LinearProgram, arcs: Arcs, values: Floats) -> tuple[Rows, Rows]:
    """At most so many of something, or at least one more. The coarsest kind that will do."""
    kinds = list(_counts(program, arcs.pick(values > 0), values[values > 0]))
    for least in (CLEARLY_SPLIT, 0.0):
        for value, weight, row_of in kinds:
            doubt = np.abs(value - value.round())
            if (doubt > least + WHOLE / 2).any():
                best = int(np.argmax(np.where(doubt > least + WHOLE / 2, doubt * weight, -1)))
                row, fewer = row_of(best), np.floor(value[best : best + 1])
                negated = {name: -getattr(row, name) for name in ("leaving", "entering", "links")}
                return row._replace(least=-fewer, **negated), row._replace(least=fewer + 1)
    raise AssertionError  # with whole links and loads, the layout is whole


class _Counts(NamedTuple):
    """Of one kind. In a layout, each is a whole number."""

    value: np.ndarray
    weight: Floats | float
    row_of: Callable[[int], Rows]


def _counts(program: LinearProgram, arcs: Arcs, values: Floats) -> Iterator[_Counts]:
    """Feeders in all; feeders of a substation; a link; a turbine's load up to some level."""
    rows, (count, nodes, levels) = program.cuts.rows, program.cost.shape
    substations, into = np.arange(count, nodes), np.bincount(arcs.head, values, nodes)[count:]

    def of_feeders(ends: Ints) -> Rows:
        return rows.of_sets(rows.together(ends), 0, 1, 0)

    yield _Counts(into.sum(keepdims=True), 1, lambda _: of_feeders(substations))
    yield _Counts(into, 1, lambda each: of_feeders(substations[[each]]))

    pairs, link = np.unique(np.sort(np.c_[arcs.tail, arcs.head]), axis=0, return_inverse=True)
    value = np.bincount(link, values)
    cost = np.bincount(link, values * program.cost[arcs].clip(0, program.ceiling)) / value

    def of_link(each: int) -> Rows:
        both_ways = np.array([pairs[each], pairs[each, ::-1]])
        return rows.of_links(np.zeros(2, np.int64), both_ways, 1, np.zeros(1))

    yield _Counts(value, cost**0.5, of_link)

    def of_load(each: int) -> Rows:
        turbine, level = divmod(each, levels)
        return rows.of_sets(rows.together(np.array([turbine])), np.arange(levels) <= level, 0, 0)

    by_level = np.bincount(arcs.tail * levels + arcs.level, values, count * levels)
    yield _Counts(by_level.reshape(count, levels).cumsum(axis=1).ravel(), 1, of_load)
