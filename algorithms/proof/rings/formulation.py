"""This module states the model of rings, in the arcs and rows of the model of trees.

Without its open link, a ring is two strings, whose cables are arcs as in a tree. The open link is
an arc of level 0, from its lower node to its higher one.

In a half-rated ring, an arc's level sets its price. In a fully rated ring, the price also depends
on the loads of both halves, so each pair of such loads is a *kind* of half with prices of its own.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...electrical.catalogue import catalogue_of
from ..formulation import Formulation, possible_loads
from ..rows import Rows
from .pricing import Halves


@dataclass(frozen=True, eq=False)
class RingFormulation(Formulation):
    """A `RingFormulation` gives the levels, the costs and the constraints of a farm of rings."""

    keeps_balance: bool = False

    @cached_property
    def capacity(self) -> int:
        """Return the most load on a whole ring."""
        return self.problem.rules.feeder_or_ring_limit(self.problem.max_load // self.unit)

    @cached_property
    def _load_matters(self) -> bool:
        """Tell whether a cable's price depends on its load, beside the load it is rated for."""
        return bool(catalogue_of(self.problem).types.loss_price.any())

    @cached_property
    def _most_imbalance(self) -> int:
        """Return the most by which the loads of two halves need differ.

        If the opening makes no difference to the cost, a ring may as well be open in its middle.
        """
        is_free = self.problem.rules.ring_rating == "full" and not self._load_matters
        return int(self.load.max()) if is_free else self.capacity

    @cached_property
    def levels(self) -> Ints:
        heavier_half = (self.capacity + self._most_imbalance) // 2
        highest = min(self.problem.max_load // self.unit, heavier_half)
        return np.r_[0, possible_loads(self.load, highest)]

    @cached_property
    def kinds(self) -> Ints:
        """Return a row for each kind: the highest load of its feeder, and of the other half's."""
        if self.problem.rules.ring_rating == "half":
            return np.full((1, 2), self.levels[-1])
        own, other = np.meshgrid(self.levels, self.levels, indexing="ij")
        fits = (own + other <= self.capacity) & (own + other >= 2 * self.load.min())
        fits &= abs(own - other) <= self._most_imbalance
        return np.c_[own[fits], other[fits]]

    @cached_property
    def _entries(self) -> tuple[Ints, Ints]:
        """Return the distinct pairs of load and rated load, and their number by kind and level."""
        own, other = self.kinds.T[:, :, None]
        load, is_used = np.broadcast_arrays(self.levels, self.levels <= own)
        rated = np.maximum(load, self.load.min())
        if self.problem.rules.ring_rating == "full":
            rated = np.maximum(load + other, own - load)
        capacities = np.unique(catalogue_of(self.problem).types.capacity)
        rated = capacities[np.searchsorted(capacities, rated[is_used] * self.unit)]
        pairs = np.c_[load[is_used] * self.unit * self._load_matters, rated]
        number = np.full(load.shape, NONE)
        distinct, number[is_used] = np.unique(pairs, axis=0, return_inverse=True)
        return distinct, number

    @property
    def priced_loads(self) -> Ints:
        return self._entries[0]

    @cached_property
    def halves(self) -> Halves:
        """Return the kinds of half, without those for which a heavier kind has the same prices.

        The heavier kind stands in for them, as its feeder may then have their loads too.
        """
        kinds, price, levels = self.kinds, self._entries[1], self.levels
        partner = np.lexsort(kinds.T)  # The kinds are sorted by their own load first.
        stands_in = np.array(
            [
                (kinds <= kind).all(axis=1) & ((price == row) | (price == NONE)).all(axis=1)
                for kind, row in zip(kinds, price)
            ]
        )
        stands_in &= stands_in[partner][:, partner]
        is_first = stands_in @ (levels == kinds[:, :1]) | (self.problem.rules.ring_rating == "half")
        kept = np.flatnonzero(stands_in.sum(axis=0) == 1)
        left = levels[:, None] - self.load
        beyond = np.where(np.isin(left, levels), np.searchsorted(levels, left), NONE)
        return Halves(price[kept], is_first[kept], np.searchsorted(kept, partner[kept]), beyond)

    @property
    def most_links(self) -> int:
        return self.capacity // int(self.load.min()) + 1

    @cached_property
    def at_tail(self) -> Floats:
        return np.zeros((len(self.load), 1))

    @cached_property
    def at_head(self) -> Floats:
        """Return the price of a bay. Each turbine has two cables, which cost it nothing."""
        return self.problem.rules.switchgear.price_of_each[:, None]

    @cached_property
    def constraints(self) -> Rows:
        """Return the limits that tie the rings together, and the least number of feeders."""
        rows, substations = self.row_maker, np.arange(len(self.load), self.problem.node_count)
        fewest = self.problem.fewest_feeders
        return self.farm_limits.joined(rows.of_sets(rows.together(substations), 0, 1, fewest))
