"""The variables and the rows of the linear program. Rules, cuts and branches all have one form."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.jit import compiled


class Arcs(NamedTuple):
    """Variables: a cable from `tail` to `head` whose load is the one of this `level`."""

    tail: Ints
    head: Ints
    level: Ints

    def pick(self, chosen: np.ndarray) -> Arcs:
        return Arcs(self.tail[chosen], self.head[chosen], self.level[chosen])

    def joined(self, more: Arcs) -> Arcs:
        return Arcs(*map(np.concatenate, zip(self, more)))

    def by_tail(self, tails: int) -> sparse.csc_array:
        """The rows that give each tail one cable."""
        count = len(self.tail)
        return sparse.csc_array((np.ones(count), self.tail, np.arange(count + 1)), (tails, count))


class Rows(NamedTuple):
    """Each weighs the cables across the border of a set of nodes, and counts some links.

    So the reduced costs of all links are cheap to find, not only of those in the program.
    """

    members: sparse.csr_array  # by row and node
    leaving: Floats  # by row and level
    entering: Floats
    links: sparse.csr_array  # by row, and by tail * nodes + head
    least: Floats
    is_equation: Flags
    is_cut: Flags  # every layout keeps it anyway, so it may be dropped

    @property
    def count_of_rows(self) -> int:
        return len(self.least)

    @property
    def most(self) -> Floats:
        return np.where(self.is_equation, self.least, np.inf)

    def pick(self, chosen: np.ndarray) -> Rows:
        return Rows(*(part[chosen] for part in self))

    def joined(self, *more: Rows) -> Rows:
        return Rows(
            *(
                sparse.vstack(parts, "csr") if sparse.issparse(parts[0]) else np.concatenate(parts)
                for parts in zip(self, *more)
            )
        )

    def renumbered(self, number: Ints, node_count: int) -> Rows:
        """Nodes whose `number` is NONE are left out, with their links."""
        members, links = self.members.tocoo(), self.links.tocoo()
        node, (tail, head) = number[members.col], number[np.array(divmod(links.col, len(number)))]
        stays = (tail != NONE) & (head != NONE)
        return self._replace(
            members=sets_of(members.row[node != NONE], node[node != NONE], self.least, node_count),
            links=sparse.csr_array(
                (links.data[stays], (links.row[stays], (tail * node_count + head)[stays])),
                shape=(self.count_of_rows, node_count**2),
            ),
        )

    def matrix(self, arcs: Arcs) -> sparse.csc_array:
        members = self.members.tocsc()
        matrix = sparse.csc_array(members[:, arcs.tail] - members[:, arcs.head])
        row, level = matrix.indices, np.repeat(arcs.level, np.diff(matrix.indptr))
        matrix.data = np.where(matrix.data > 0, self.leaving[row, level], self.entering[row, level])
        if self.links.nnz:
            matrix += self.links.tocsc()[:, arcs.tail * members.shape[1] + arcs.head]
        matrix.eliminate_zeros()
        return matrix

    def node_prices(self, duals: Floats) -> tuple[Floats, Floats]:
        """By node and level, for a cable that leaves it and for one that enters it.

        A cable inside a set crosses no border, and so gets back what it pays at both ends.
        """
        return (
            -(self.members.T @ (duals[:, None] * self.leaving)),
            -(self.members.T @ (duals[:, None] * self.entering)),
        )

    def reduced(self, cost: Floats, duals: Floats) -> Floats:
        """`cost` is by tail, head and level. The tails are the first nodes."""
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


@compiled
def _add_inside(reduced: Floats, start: Ints, node: Ints, refund: Floats) -> None:
    for row in range(len(refund)):
        if refund[row].any():
            members = node[start[row] : start[row + 1]]
            for tail in members:
                for head in members[: len(members) * (tail < len(reduced))]:
                    for level in range(refund.shape[1]):
                        reduced[tail, head, level] += refund[row, level]


def sets_of(row: Ints, node: Ints, rows: np.ndarray, node_count: int) -> sparse.csr_array:
    """Each `node` is in the set of its `row`; there is a set for each entry of `rows`."""
    return sparse.csr_array((np.ones(len(row), np.int8), (row, node)), (len(rows), node_count))


class RowMaker(NamedTuple):
    """Terms are spread over all rows and levels."""

    node_count: int
    level_count: int

    def of_sets(
        self,
        members: sparse.csr_array,
        leaving: ArrayLike,
        entering: ArrayLike,
        least: ArrayLike,
        is_equation: bool = False,
        is_cut: bool = False,
    ) -> Rows:
        count = members.shape[0]
        return Rows(
            members,
            np.full((count, self.level_count), leaving, float),
            np.full((count, self.level_count), entering, float),
            sparse.csr_array((count, self.node_count**2)),
            np.full(count, least, float),
            np.full(count, is_equation),
            np.full(count, is_cut),
        )

    def none(self) -> Rows:
        return self.of_sets(self.each(np.zeros(0, np.int64)), 0, 0, 0)

    def each(self, nodes: Ints) -> sparse.csr_array:
        """A set for each of these nodes."""
        return sets_of(np.arange(len(nodes)), nodes, nodes, self.node_count)

    def together(self, nodes: Ints) -> sparse.csr_array:
        return sets_of(np.zeros_like(nodes), nodes, np.zeros(1), self.node_count)

    def of_links(
        self, row: Ints, ends: Ints, weight: float, least: Floats, is_cut: bool = False
    ) -> Rows:
        """Each link counts in its `row`, from its first end to its second."""
        tail, head = ends.T
        holder, node = np.unique(np.r_[np.c_[row, tail], np.c_[row, head]], axis=0).T
        nodes = sets_of(holder, node, least, self.node_count)
        entries = np.full(len(row), weight, float), (row, tail * self.node_count + head)
        links = sparse.csr_array(entries, shape=(len(least), self.node_count**2))
        return self.of_sets(nodes, 0, 0, least, is_cut=is_cut)._replace(links=links)
