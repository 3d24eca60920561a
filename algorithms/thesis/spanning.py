"""The spanning forest (Wenk 2017, section 4.2.2), grown so that it overloads nothing."""

from __future__ import annotations

import heapq

import numpy as np

from ..base.arrays import NONE, Ints
from ..base.jit import compiled
from ..routes.graph import Adjacency, CandidateGraph
from .substation_capacity import within_substation_capacity


def spanning_forest(graph: CandidateGraph) -> Ints:
    """Prim's algorithm from all substations at once, refusing links into a full feeder."""
    problem = graph.problem
    return within_substation_capacity(
        graph,
        lambda share, _: _grow(graph.adjacency, problem.turbine_load, problem.max_load, share),
    )


@compiled
def _grow(adjacency: Adjacency, turbine_load: Ints, max_load: int, share: Ints) -> Ints:
    count = len(turbine_load)
    parent, head = np.full(count, NONE), np.arange(count)
    feeder_load = np.zeros(count, np.int64)
    offers = [
        (adjacency.weight[entry], adjacency.node[entry], substation)
        for substation in range(count, len(share))
        for entry in range(adjacency.start[substation], adjacency.start[substation + 1])
    ]
    heapq.heapify(offers)
    while offers:
        _, turbine, node = heapq.heappop(offers)
        feeder = head[node] if node < count else turbine
        if parent[turbine] != NONE or share[turbine] != share[node]:
            continue
        if feeder_load[feeder] + turbine_load[turbine] > max_load:
            continue
        parent[turbine], head[turbine] = node, feeder
        feeder_load[feeder] += turbine_load[turbine]
        for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
            other = adjacency.node[entry]
            if other < count and parent[other] == NONE:
                heapq.heappush(offers, (adjacency.weight[entry], other, turbine))
    return parent
