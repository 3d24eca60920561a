"""This module holds the variables of the linear program, each of which is a whole ring."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...base.arrays import NONE, Ints
from ..rows import Arcs, Rows
from .subset_rows import SubsetRows


class RingColumns(NamedTuple):
    """`RingColumns` have the `arcs` of each ring as `BestRings` has them."""

    arcs: np.ndarray

    def pick(self, chosen: np.ndarray) -> RingColumns:
        return RingColumns(self.arcs[chosen])

    def joined(self, more: RingColumns) -> RingColumns:
        return RingColumns(np.r_[self.arcs, more.arcs])

    def listed(self) -> tuple[Arcs, Ints, Ints]:
        """Return the arcs of all rings, with the entry of each one's price, and its ring."""
        is_arc = self.arcs[:, :, 0] != NONE
        tail, head, level, price = self.arcs[is_arc].astype(np.int64).T
        return Arcs(tail, head, level), price, np.nonzero(is_arc)[0]

    def turbines(self) -> Ints:
        """Return the turbines of each ring in their order, and then NONE."""
        nodes = [self.arcs[:, 0, 1].astype(np.int64)]
        for tail, head in self.arcs[:, :, :2].transpose(1, 2, 0):
            nodes.append(np.where(tail == NONE, NONE, tail + head - nodes[-1]))
        return np.where(np.equal(nodes[1:], nodes[0]), NONE, nodes[1:]).T

    def by_tail(self, tails: int) -> sparse.csc_array:
        arcs, _, ring = self.listed()
        entries = 1.0 * (arcs.level > 0), (arcs.tail, ring)
        return sparse.csc_array(entries, shape=(tails, len(self.arcs)))

    def coefficients(self, rows: Rows) -> sparse.csc_array:
        arcs, _, ring = self.listed()
        entries = np.ones(len(ring)), (np.arange(len(ring)), ring)
        matrix = rows.matrix(arcs) @ sparse.csc_array(entries, shape=(len(ring), len(self.arcs)))
        if not rows.subset_row.any():
            return matrix
        return matrix + SubsetRows.of(rows).coefficients(self.turbines(), rows.row_count)
