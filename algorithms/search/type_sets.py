"""This module says which set of cable types is worth the next trial.

There are too many sets to try them all. But a layout that may use all types up to some thickest one
is a *bound* for the sets of those types. It also gives an estimate for each, in which its links
just take the next thicker type of the set.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator

import numpy as np

from .efforts import SELECTION_ROUNDS
from .trials import Trial, Trials

Types = tuple[int, ...]

MOST_BOUNDS = 4  # So many thickest types get a bound.


class TypeSets:
    """`TypeSets` hand out each set once, by rising estimate. `free` is a trial with all types."""

    def __init__(self, trials: Trials, free: Trial) -> None:
        self._rules, self._every = trials.problem.rules, set(free.selection.types)
        self._bounds, self._handed_out = [free], set[Types]()
        while len(self._bounds) < MOST_BOUNDS and not trials.control.should_stop:
            last = self._bounds[-1]
            thinner = last.selection._replace(types=tuple(range(last.used[-1])))
            trial = trials.run(last.layout, thinner, SELECTION_ROUNDS)
            if trial is None or trial.faults > free.faults:
                break
            self._bounds.append(trial)
            sets = (each for each in self._by_dropping() if len(each) <= self._rules.max_types)
            least = trial.cost - self._rules.type_price * (len(trial.used) - 1)
            if least > min(map(self._estimate, sets)):
                break  # Thinner types alone are dearer still.
        self._known_estimate = functools.cache(self._estimate)
        self._near = set(self._by_dropping())
        for types in list(self._near):
            self._add_neighbours(types)

    def next_set(self, sizes: range) -> Types | None:
        """Return the set with the best estimate among those of these sizes, if one is left."""
        if not self._rules.type_price:  # Then more types never cost more.
            sizes = sizes[: max(1, len(self._every) + 1 - sizes.start)][-1:]
        left = sorted(each for each in self._near - self._handed_out if len(each) in sizes)
        if (types := min(left, key=self._known_estimate, default=None)) is not None:
            self._handed_out.add(types)
            self._add_neighbours(types)
        return types

    def _add_neighbours(self, types: Types) -> None:
        """Add the sets that have one type more, one fewer, or one exchanged."""
        for fewer in (set(types), *(set(types) - {each} for each in types)):
            self._near |= {tuple(sorted(fewer | {each})) for each in self._every}

    def _estimate(self, types: Types) -> float:
        return min(
            trial.cost
            + trial.in_place_of[np.ix_(trial.used, types)].min(axis=1).sum()
            + self._rules.type_price * (len(types) - len(trial.used))
            for trial in self._bounds
        )

    def _by_dropping(self) -> Iterator[Types]:
        """Yield each bound's types, and then ever fewer, without the one that is missed least."""
        for trial in self._bounds:
            yield (types := trial.used)
            while len(types) > 1:
                types = min(itertools.combinations(types, len(types) - 1), key=self._estimate)
                yield types
