"""This module lays one more cable beside trenches that stay as they are.

The cable takes the shortest path in the graph of the search, where an open trench costs no digging.
A second shortest path, over all shortcuts between the vertices of the first, takes out its zigzags.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy
import shapely

from ..base.arrays import NONE, UNLIMITED, Flags, Floats, Ints, among, keys_of
from ..base.geometry import Positions
from ..base.lines import lines_between
from ..electrical.catalogue import catalogue_of
from .digging import dig_all
from .graph import Edges, GraphBuilder, edges_of, vertices_at
from .polish import VERTEX_M
from .spacing import PARALLEL_TAN

MOST_SPANNED = 40  # A shortcut replaces at most this many edges, which bounds the work.


class CablesInTrenches(NamedTuple):
    """These cables are laid already. The new one must not share a trench with those `apart`."""

    lines: list[Positions]
    load: Ints
    apart: Flags


def route_in_trenches(
    builder: GraphBuilder, pair: Ints, load: int, others: CablesInTrenches
) -> Positions | None:
    """Return the cheapest line between two nodes for a cable with this load, or None.

    Derating holds for a whole cable, so its cost belongs to no edge. If a route makes any cable
    dearer, routes through emptier trenches are tried too.
    """
    trenches = _OpenTrenches(builder, load, others)
    best, least = None, np.inf
    for circuits in range(len(builder.problem.derating), 0, -1) or [UNLIMITED]:
        if (path := trenches.route(pair, circuits)) is None:
            break
        cost, derating = trenches.cost_of(path)
        if cost + derating < least:
            best, least = trenches.graph.position[path], cost + derating
        if not derating:
            break
    if best is None:
        return None
    return best[~_is_a_mere_subdivision(best, np.concatenate([best[:0], *others.lines]))]


class _OpenTrenches:
    """`_OpenTrenches` finds and prices paths for the new cable.

    The dug edges are sorted by their `keys`. Each has its `circuits`, and the `most` that its
    cables allow. `edge` and `user` have an entry for each time that a cable runs through one.
    """

    def __init__(self, builder: GraphBuilder, load: int, others: CablesInTrenches) -> None:
        self.builder, self.problem, self.load, self.others = builder, builder.problem, load, others
        prices = catalogue_of(self.problem).price_by_circuits
        self.prices = np.minimum(prices, prices[np.isfinite(prices)].max())  # It may be overloaded.
        self.graph = builder.graph_with(others.lines, [], tried_only=False)
        lines = builder.subdivided(others.lines)
        dug = vertices_at(self.graph.position, edges_of(lines))
        self.user = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines]).astype(int)
        self.keys, first, self.edge, self.circuits = np.unique(keys_of(dug), True, True, True)
        self.most = np.full(len(self.keys), self._most_circuits(np.array([load]))[0])
        allowed = self._most_circuits(others.load) * ~others.apart
        np.minimum.at(self.most, self.edge, allowed[self.user])
        self.dug = self.graph.position[dug[first]]
        self.index = shapely.STRtree(lines_between(self.dug))

    def route(self, pair: Ints, circuits: int) -> Ints | None:
        """Return the vertices of the best path whose trenches then hold at most so many cables."""
        graph, full = self.graph, self.keys[self.circuits >= np.minimum(self.most, circuits)]
        edges = Edges(graph.position, graph.ends, graph.length, graph.cost)
        if (path := self._cheapest_path(pair, edges, full)) is None:
            return None
        first, last = np.triu_indices(len(path), 1)
        shortcuts = self._priced(np.c_[path[first], path[last]][last - first <= MOST_SPANNED])
        direct = self._cheapest_path(pair, shortcuts, full)
        return path if direct is None else direct

    def cost_of(self, path: Ints) -> tuple[float, float]:
        """Return what a path costs without derating, and what that adds to all cables."""
        edges = self._priced(np.c_[path[:-1], path[1:]])
        circuits = self.circuits + np.isin(self.keys, keys_of(edges.ends))
        before, after = np.ones((2, len(self.others.load)), np.int64)
        np.maximum.at(before, self.user, self.circuits[self.edge])
        np.maximum.at(after, self.user, circuits[self.edge])
        lengths = np.array([np.abs(np.diff(line)).sum() for line in self.others.lines])
        own = circuits[circuits > self.circuits].max(initial=1)
        theirs = self._price(after, self.others.load) - self._price(before, self.others.load)
        ours = self._price(own, self.load) - self._price(1, self.load)
        return self._costs(edges).sum(), theirs @ lengths + ours * edges.length.sum()

    def _price(self, circuits: Ints | int, load: Ints | int) -> Floats:
        return self.prices[np.minimum(circuits, len(self.prices)) - 1, load]

    def _most_circuits(self, load: Ints) -> Ints:
        """Return the fullest trench in which some type still carries each load."""
        if not self.problem.derating:
            return np.full(len(load), UNLIMITED)
        strongest = [max(each.capacity for each in row) for row in self.problem.types_by_circuits]
        return (load[:, None] <= np.array(strongest)).sum(axis=1)

    def _priced(self, ends: Ints) -> Edges:
        """Price edges with their vertex, which only new trenches pay for. So no corner is cut."""
        builder, position = self.builder, self.graph.position
        length, digging = dig_all(builder.prices, position, ends, self.problem.node_count)
        return Edges(position, ends, length, digging + VERTEX_M * builder.metre_price)

    def _costs(self, edges: Edges) -> Floats:
        is_open = np.isin(keys_of(edges.ends), self.keys)
        return self._price(1, self.load) * edges.length + np.where(is_open, 0, edges.cost)

    def _cheapest_path(self, pair: Ints, edges: Edges, full: Ints) -> Ints | None:
        """Return the vertices of the path over these edges, but not those with the `full` keys.

        The spacing is slow to test. So only the edges at a path are tested, and the search is
        repeated without those that fail.
        """
        ends, keys = edges.ends, keys_of(edges.ends)
        cost = np.where(np.isin(keys, full), np.inf, self._costs(edges))
        if len(disc := self.graph.disc):
            cost[~np.isin(disc[ends], [NONE, *pair]).all(axis=1)] = np.inf
        is_new = ~np.isin(keys, self.keys)
        while (path := _shortest_path(ends, cost, *pair)) is not None:
            near = np.flatnonzero(np.isin(ends, path).any(axis=1) & is_new)
            beside = near[self._beside_a_trench(edges.position[ends[near]])]
            if not among(np.c_[path[:-1], path[1:]], ends[beside]).any():
                break
            cost[beside] = np.inf
        return path

    def _beside_a_trench(self, own: Positions) -> Ints:
        """Return those of the edges that run along an open trench, nearer than the spacing."""
        spacing = self.problem.rules.spacing
        edge, trench = self.index.query(lines_between(own), "dwithin", distance=spacing)
        start, end = self.dug[trench].T
        # Here each trench runs from 0 to 1 along the real axis.
        one, other = (own[edge].T - start) / (end - start)
        low, high = np.sort([one.real, other.real], axis=0).clip(0, 1)
        is_parallel = np.abs((other - one).imag) < PARALLEL_TAN * np.abs((other - one).real)
        return edge[is_parallel & (high - low > 1e-6)]


def _shortest_path(ends: Ints, cost: Floats, source: int, target: int) -> Ints | None:
    size, is_usable = max(ends.max(initial=0), source, target) + 1, np.isfinite(cost)
    edges = scipy.sparse.csr_array((cost[is_usable], ends[is_usable].T), shape=(size, size))
    distance, before = scipy.sparse.csgraph.dijkstra(
        edges, directed=False, indices=target, return_predecessors=True
    )
    if distance[source] == np.inf:
        return None
    path = [source]
    while path[-1] != target:
        path.append(before[path[-1]])
    return np.array(path, np.int64)


def _is_a_mere_subdivision(line: Positions, shared: Positions) -> Flags:
    """Tell which vertices are no bend, and no vertex of another cable either."""
    steps = np.diff(line)
    is_straight = np.abs(np.angle(steps[1:] / steps[:-1])) < 1e-7
    return np.r_[False, is_straight, False] & ~np.isin(line, shared)
