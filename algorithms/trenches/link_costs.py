"""This module tells a method without trenches what each link would cost in them.

A method chooses links as if each lay alone on even ground. Here each pair of nodes gets the cost of
its cheapest path in the trench graph instead, which knows the roads and the ground. The digging of
an edge is shared with the cables that the best draft has in it, as in slope scaling (Kim and
Pardalos 1999).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from ..base.arrays import Floats, Ints
from ..electrical.catalogue import catalogue_of
from ..model.problem import Problem
from .layout import layout_along
from .search import TrenchSearch
from .unshared import unshared

NEW_SHARE = 0.8  # A cable is taken to bear this share of an edge that is not dug yet.
MORE_CIRCUITS = 0.5  # In a dug edge, it may join the cables or take the place of one.
REACH_LINKS = 5  # A turbine's paths are searched as far as so many usual links cost.
SOURCES_AT_ONCE = 50  # Each needs an array over all vertices.
FAR_FACTOR = 1.3  # A pair beyond that reach costs this multiple of a straight, usual trench.


def flat_farm_with_link_costs(search: TrenchSearch) -> tuple[Problem, Callable[[Ints], Floats]]:
    """Return the farm with bare cables on flat ground, and what each pair costs beyond those."""
    builder, problem, best = search.builder, search.problem, search.best
    graph = builder.graph_with(best.lines, [], tried_only=False)
    edges = layout_along(graph, search.data, best.parent, builder.subdivided(best.lines)).edge
    circuits = np.bincount(edges, minlength=len(graph.ends))
    price = catalogue_of(problem).usual_price
    share = np.where(circuits > 0, 1 / (circuits + MORE_CIRCUITS), NEW_SHARE)
    weight = price * graph.length + share * graph.cost
    shape = len(graph.position), len(graph.position)
    matrix = sparse.csr_array((weight[graph.edge], graph.neighbour, graph.start), shape)

    count, nodes = problem.turbine_count, problem.node_count
    cost, reach = np.empty((nodes, nodes), np.float32), REACH_LINKS * builder.mean_link
    for sources in np.array_split(np.arange(count), -(-count // SOURCES_AT_ONCE)):
        search.control.raise_if_cancelled()
        paths = dijkstra(matrix, indices=sources, limit=reach * builder.metre_price)
        cost[sources] = paths[:, :nodes]
    cost[count:] = [dijkstra(matrix, indices=node)[:nodes] for node in range(count, nodes)]

    def beyond_the_cable(pairs: Ints) -> Floats:
        low, high = np.sort(pairs).T
        span, found = np.abs(builder.nodes[low] - builder.nodes[high]), cost[high, low]
        far = FAR_FACTOR * builder.metre_price * np.maximum(span, reach)
        return np.maximum(0.0, np.where(np.isfinite(found), found, far) - price * span)

    flat = unshared(problem, on_ground=False)
    return replace(flat, cable_types=problem.types_by_circuits[0]), beyond_the_cable
