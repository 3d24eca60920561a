"""This module holds a given layout from which a search starts, and the price of changing it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from ..base.arrays import NONE, Floats, Ints, among, keys_of
from ..model.network import Network
from ..model.problem import Problem


class Start(NamedTuple):
    """A `Start` is a given layout, which may be incomplete or break rules.

    `parent` is NONE for a turbine that it does not connect. `network` is the layout as it was
    drawn, if that keeps every rule. `links` holds all of its links, also those that lead to no
    substation, and any other link costs `change_price`. `second_feeders` make rings of its strings.
    With `link_costs`, the method `auto` takes each pair of nodes to cost so much more.
    """

    parent: Ints
    network: Network | None = None
    links: Ints = np.zeros((0, 2), np.int64)
    change_price: float = 0.0
    second_feeders: Ints = np.zeros((0, 2), np.int64)
    link_costs: Callable[[Ints], Floats] | None = None

    @property
    def ends(self) -> Ints:
        return np.r_[links_in(self.parent), self.second_feeders]

    def renumbered(self, number: Ints) -> Start:
        """Give each node its new `number`. The links of one that gets NONE are left out.

        The drawn network stays only if all of its nodes do.
        """
        links, second_feeders = (
            pairs[(pairs != NONE).all(axis=1)]
            for pairs in (number[self.links], number[self.second_feeders])
        )
        parent, network = np.where(self.parent == NONE, NONE, number[self.parent]), self.network
        if network is not None:
            network = None if NONE in number[network.ends] else network.renumbered(number)
        return Start(parent, network, links, self.change_price, second_feeders)

    def changes(self, pairs: Ints) -> int:
        """Count the pairs that are not links of the start."""
        return int((~among(pairs, self.links)).sum())

    def change_costs(self, pairs: Ints) -> Floats:
        """Return what each of these links costs for being new."""
        return np.where(among(pairs, self.links), 0.0, self.change_price)


def objective(network: Network, start: Start | None) -> float:
    """Return the total cost plus the price of the changes. New routes alone count as one change."""
    cost = network.totals.total_cost
    if start is None or not start.change_price or network is start.network:
        return cost
    return cost + start.change_price * max(start.network is not None, start.changes(network.ends))


def links_in(parent: Ints) -> Ints:
    """Return a row of turbine and parent for each turbine that has a parent."""
    return np.c_[np.arange(len(parent)), parent][parent >= 0]


def forest_of(problem: Problem, *wanted: Ints) -> Ints:
    """Return each turbine's parent in a forest of the wanted links, by Kruskal's algorithm.

    A link is taken unless it closes a loop. The lists are tried one after the other, and in each
    list the shortest link comes first.
    """
    count, points = problem.turbine_count, problem.points
    spans = (np.hypot(*(points[links[:, 0]] - points[links[:, 1]]).T) for links in wanted)
    links = np.sort(np.concatenate([w[np.argsort(s)] for w, s in zip(wanted, spans)]), axis=1)
    merged = np.minimum(links, count)  # All substations are one root.
    first = np.unique(keys_of(merged), return_index=True)[1]
    entries = first + 1, tuple(merged[first].T)
    ranks = scipy.sparse.csr_matrix(entries, shape=(count + 1, count + 1))
    tree = scipy.sparse.csgraph.minimum_spanning_tree(ranks)
    _, before = scipy.sparse.csgraph.breadth_first_order(tree, count, directed=False)
    parent = before[:count].astype(np.int64)
    taken = links[tree.data.astype(np.int64) - 1]
    heads, substations = taken[(taken[:, 0] < count) & (taken[:, 1] >= count)].T
    parent[heads] = substations
    return parent
