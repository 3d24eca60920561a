"""This module holds the columns and the rows of the linear program.

Constraints, cuts and branching decisions all have one form, which defines a coefficient for every
arc. So a row also holds for columns that are added later, and pricing finds the reduced costs of
all arcs without building their columns.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.jit import compiled


class Arcs(NamedTuple):
    """`Arcs` are variables. Each is a cable from `tail` to `head` with the load of its `level`.

    The tuple also serves as an index into an array by tail, head and level.
    """

    tail: Ints
    head: Ints
    level: Ints

    def pick(self, chosen: np.ndarray) -> Arcs:
        return Arcs(self.tail[chosen], self.head[chosen], self.level[chosen])

    def joined(self, more: Arcs) -> Arcs:
        return Arcs(*map(np.concatenate, zip(self, more)))

    def by_tail(self, tails: int) -> sparse.csc_array:
        """Return the matrix of the rows that give each tail one arc."""
        count = len(self.tail)
        return sparse.csc_array((np.ones(count), self.tail, np.arange(count + 1)), (tails, count))

    def coefficients(self, rows: Rows) -> sparse.csc_array:
        return rows.matrix(self)


class Rows(NamedTuple):
    """`Rows` are constraints, each on the arcs across the boundary of a set of nodes.

    An arc out of the set `members` has the coefficient `leaving` of its level, and an arc into the
    set has `entering`. `links` adds a coefficient to all arcs of certain directed links. The sum
    must be at least `lower`, or equal to it if `is_equation`. A row with `is_cut` follows from the
    others for every layout, and so may be dropped.
    """

    members: sparse.csr_array  # by row and node
    leaving: Floats  # by row and level
    entering: Floats
    links: sparse.csr_array  # by row, and by tail * nodes + head
    lower: Floats
    is_equation: Flags
    is_cut: Flags
    subset_row: np.ndarray  # This is None, except for the cuts of `rings/subset_rows.py`.

    @property
    def row_count(self) -> int:
        return len(self.lower)

    @property
    def upper(self) -> Floats:
        return np.where(self.is_equation, self.lower, np.inf)

    def pick(self, chosen: np.ndarray) -> Rows:
        return Rows(*(part[chosen] for part in self))

    def joined(self, *more: Rows) -> Rows:
        return Rows(*map(_stacked, zip(self, *more)))

    def renumbered(self, number: Ints, node_count: int) -> Rows:
        """Give each node its new `number`. Nodes with NONE are left out, with their links."""
        members, links, count = self.members.tocoo(), self.links.tocoo(), self.row_count
        node, (tail, head) = number[members.col], number[np.array(divmod(links.col, len(number)))]
        stays = (tail != NONE) & (head != NONE)
        members = membership(members.row[node != NONE], node[node != NONE], (count, node_count))
        entries = links.data[stays], (links.row[stays], (tail * node_count + head)[stays])
        links = sparse.csr_array(entries, shape=(count, node_count**2))
        return self._replace(members=members, links=links)

    def matrix(self, arcs: Arcs) -> sparse.csc_array:
        """Return the coefficients by row and arc."""
        members = self.members.tocsc()
        matrix = sparse.csc_array(members[:, arcs.tail] - members[:, arcs.head])
        row, level = matrix.indices, np.repeat(arcs.level, np.diff(matrix.indptr))
        matrix.data = np.where(matrix.data > 0, self.leaving[row, level], self.entering[row, level])
        if self.links.nnz:
            matrix += self.links.tocsc()[:, arcs.tail * members.shape[1] + arcs.head]
        matrix.eliminate_zeros()
        return matrix

    def node_prices(self, duals: Floats) -> tuple[Floats, Floats]:
        """Return what the duals add to a leaving and to an entering arc, by node and level.

        An arc inside a set crosses no boundary, so `reduced` refunds what these prices charge at
        its two ends.
        """
        at_tail = -(self.members.T @ (duals[:, None] * self.leaving))
        at_head = -(self.members.T @ (duals[:, None] * self.entering))
        return at_tail, at_head

    def steps_of_pricing(self, duals: Floats) -> int:
        """Return about how many arcs `reduced` looks at with these duals."""
        sizes = np.r_[np.diff(self.members.indptr)[duals != 0], 2 * self.members.shape[1]]
        return int((sizes.astype(np.int64) ** 2).sum()) * self.leaving.shape[1]

    def reduced(self, cost: Floats, duals: Floats) -> Floats:
        """Return the reduced costs. `cost` is by tail, head and level; the tails come first."""
        at_tail, at_head = self.node_prices(duals)
        reduced = cost + at_tail[: len(cost), None]
        reduced += at_head
        start, node = self.members.indptr.astype(np.int64), self.members.indices.astype(np.int64)
        _add_inside(reduced, start, node, duals[:, None] * (self.leaving + self.entering))
        links = self.links.tocoo()
        tail, head = np.divmod(links.col, cost.shape[1])
        price, is_arc = duals[links.row] * links.data, tail < len(cost)
        np.subtract.at(reduced, (tail[is_arc], head[is_arc]), price[is_arc, None])
        return reduced


def _stacked(parts: tuple[Any, ...]) -> Any:
    return sparse.vstack(parts, "csr") if sparse.issparse(parts[0]) else np.concatenate(parts)


@compiled
def _add_inside(reduced: Floats, start: Ints, node: Ints, refund: Floats) -> None:
    """Add each row's refund to the arcs that have both ends in the row's set."""
    for row in range(len(refund)):
        if refund[row].any():
            members = node[start[row] : start[row + 1]]
            for tail in members:
                for head in members[: len(members) * (tail < len(reduced))]:
                    for level in range(refund.shape[1]):
                        reduced[tail, head, level] += refund[row, level]


def membership(row: Ints, node: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    """Return the matrix by row and node in which each `node` is a member of its `row`."""
    return sparse.csr_array((np.ones(len(row), np.int8), (row, node)), shape)


class RowMaker(NamedTuple):
    """A `RowMaker` makes the rows of a program with so many nodes and levels."""

    node_count: int
    level_count: int

    def of_sets(
        self,
        members: sparse.csr_array,
        leaving: ArrayLike,
        entering: ArrayLike,
        lower: ArrayLike,
        is_equation: bool = False,
        is_cut: bool = False,
    ) -> Rows:
        """Return a row for each set. The coefficients are broadcast over rows and levels."""
        count = members.shape[0]
        return Rows(
            members,
            np.full((count, self.level_count), leaving, float),
            np.full((count, self.level_count), entering, float),
            sparse.csr_array((count, self.node_count**2)),
            np.full(count, lower, float),
            np.full(count, is_equation),
            np.full(count, is_cut),
            np.full(count, None),
        )

    def none(self) -> Rows:
        return self.of_sets(self.each(np.zeros(0, np.int64)), 0, 0, 0)

    def each(self, nodes: Ints) -> sparse.csr_array:
        """Return one set for each of these nodes."""
        return membership(np.arange(len(nodes)), nodes, (len(nodes), self.node_count))

    def together(self, nodes: Ints) -> sparse.csr_array:
        """Return a single set of all these nodes."""
        return membership(np.zeros_like(nodes), nodes, (1, self.node_count))

    def of_links(
        self, row: Ints, ends: Ints, coefficient: float, lower: Floats, is_cut: bool = False
    ) -> Rows:
        """Return rows that count directed links. Each link in `ends` counts in its `row`.

        The links' nodes become members with coefficients of 0, so that a region can find the rows
        that touch it.
        """
        tail, head = ends.T
        member_row, node = np.unique(np.r_[np.c_[row, tail], np.c_[row, head]], axis=0).T
        nodes = membership(member_row, node, (len(lower), self.node_count))
        entries = np.full(len(row), coefficient, float), (row, tail * self.node_count + head)
        links = sparse.csr_array(entries, shape=(len(lower), self.node_count**2))
        return self.of_sets(nodes, 0, 0, lower, is_cut=is_cut)._replace(links=links)
