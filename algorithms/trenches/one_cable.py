"""This module lays one more cable beside trenches that stay as they are.

The cable takes the shortest path in the graph of the search, where an open trench costs no digging.
A second shortest path, over all shortcuts between the vertices of the first, takes out its zigzags.
"""

from __future__ import annotations

import functools

import numpy as np
import scipy
import shapely

from ..base.arrays import Floats, Ints, keys_of
from ..base.geometry import Positions, as_points
from ..model.problem import Problem
from .digging import dig_all
from .graph import GraphBuilder, edges_of, vertices_at
from .polish import VERTEX_M
from .spacing import PARALLEL_TAN

MOST_SPANNED = 40  # A shortcut replaces at most this many edges, which bounds the work.


def route_in_trenches(
    problem: Problem, pair: Ints, price: float, laid: list[Positions]
) -> Positions | None:
    """Return the cheapest line between two nodes for a cable of this price, or None."""
    builder = _builder_of(problem)
    graph = builder.graph_with(laid, [], tried_only=False)
    dug = edges_of(builder.subdivided(laid))
    costs = _EdgeCosts(builder, price, graph.position, vertices_at(graph.position, dug))
    path = _shortest_path(graph.ends, costs.of(graph.ends, graph.length, graph.cost), *pair)
    if path is None:
        return None
    first, last = np.triu_indices(len(path), 1)
    ends = np.c_[path[first], path[last]][last - first <= MOST_SPANNED]
    length, digging = dig_all(builder.prices, graph.position, ends, problem.node_count)
    # Only new trenches pay for their vertices, so the cable does not cut a corner of an open one.
    digging += VERTEX_M * builder.metre_price
    direct = _shortest_path(ends, costs.of(ends, length, digging), *pair)
    line = graph.position[path if direct is None else direct]
    return line[~_is_a_mere_subdivision(line, np.concatenate([line[:0], *laid]))]


@functools.lru_cache(maxsize=1)
def _builder_of(problem: Problem) -> GraphBuilder:
    assert problem.trenching is not None  # nosec B101
    return GraphBuilder(problem, problem.trenching)


class _EdgeCosts:
    """`_EdgeCosts` prices edges for the new cable. `dug` has an edge for each cable in it."""

    def __init__(self, builder: GraphBuilder, price: float, position: Positions, dug: Ints) -> None:
        self.builder, self.price, self.position = builder, price, position
        self.keys, first, circuits = np.unique(keys_of(dug), return_index=True, return_counts=True)
        self.dug = dug[first]
        self.full = self.keys[circuits >= (len(builder.problem.derating) or np.inf)]

    def of(self, ends: Ints, length: Floats, digging: Floats) -> Floats:
        keys = keys_of(ends)
        is_open = np.isin(keys, self.keys)
        cost = self.price * length + np.where(is_open, 0, digging)
        cost[np.isin(keys, self.full)] = np.inf
        beside = self._beside_a_trench(ends)
        cost[beside[~is_open[beside]]] = np.inf
        return cost

    def _beside_a_trench(self, ends: Ints) -> Ints:
        """Return the edges that run along an open trench, nearer than the spacing."""
        own, dug = self.position[ends], self.position[self.dug]
        lines, trenches = (
            shapely.linestrings(as_points(each.ravel()).reshape(-1, 2, 2)) for each in (own, dug)
        )
        spacing = self.builder.problem.rules.spacing
        trench, edge = shapely.STRtree(lines).query(trenches, "dwithin", distance=spacing)
        start, end = dug[trench].T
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


def _is_a_mere_subdivision(line: Positions, shared: Positions) -> np.ndarray:
    """Tell which vertices are no bend, and no vertex of another cable either."""
    steps = np.diff(line)
    is_straight = np.abs(np.angle(steps[1:] / steps[:-1])) < 1e-7
    return np.r_[False, is_straight, False] & ~np.isin(line, shared)
