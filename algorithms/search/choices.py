"""This module holds the candidates among which the search of a whole farm chooses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Flags, Floats, Ints
from ..model.problem import Problem
from ..routes.links import Links
from ..routes.passages import NO_PASSAGES, Passages, links_through
from ..routes.start import Start


@dataclass(frozen=True, eq=False)
class Choices:
    """`Choices` hold the candidates, the user's start, and the passages that are known so far."""

    problem: Problem
    links: Links
    start: Start | None = None
    passages: Passages = NO_PASSAGES

    def with_crossings_allowed(self) -> Choices:
        problem = self.problem.with_rules(allow_crossings=True)
        return Choices(problem, self.links.with_crossings_allowed(), self.start)

    def changes(self, chosen: Ints) -> Floats:
        """Return what each of these candidates costs for being new."""
        if self.start is None or not self.start.change_price:
            return np.zeros(len(chosen))
        return self.start.change_costs(self.links.ends[chosen])

    def link_costs(self, chosen: Ints) -> Floats:
        if self.start is None or self.start.link_costs is None:
            return np.zeros(len(chosen))
        return self.start.link_costs(self.links.ends[chosen])

    def are_kept(self, chosen: Ints) -> Flags:
        """Tell which of these candidates are kept. The result is empty if none is."""
        kept = self.problem.rules.steering.keeps(self.links.ends[chosen])
        return kept if kept.any() else kept[:0]

    @cached_property
    def in_passage(self) -> Flags:
        """Tell, by candidate and passage, whether the one runs through the other."""
        table = np.zeros((len(self.links.ends), len(self.passages.capacity)), bool)
        table[links_through(self.passages, self.links, np.arange(len(table)))] = True
        return table
