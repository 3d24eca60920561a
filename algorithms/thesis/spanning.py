"""This module builds the spanning forest of Wenk (2017), section 4.2.2, within all capacities."""

from __future__ import annotations

import heapq

import numpy as np

from ..base.arrays import NONE, Ints
from ..base.jit import compiled
from ..routes.graph import Adjacency, CandidateGraph
from .substation_capacity import within_substation_capacity


def spanning_forest(graph: CandidateGraph) -> Ints:
    """Return each turbine's parent in the forest.

    Prim's algorithm grows it from all substations at once, and refuses a link into a full feeder.
    """
    problem = graph.problem

    def build(group: Ints, _: Ints) -> Ints:
        return _grow(graph.adjacency, problem.turbine_load, problem.max_load, group)

    return within_substation_capacity(graph, build)


@compiled
def _grow(adjacency: Adjacency, turbine_load: Ints, max_load: int, group: Ints) -> Ints:
    count = len(turbine_load)
    parent, head = np.full(count, NONE), np.arange(count)
    feeder_load = np.zeros(count, np.int64)
    queue = [
        (adjacency.weight[entry], adjacency.node[entry], substation)
        for substation in range(count, len(group))
        for entry in range(adjacency.start[substation], adjacency.start[substation + 1])
    ]
    heapq.heapify(queue)
    while queue:
        _, turbine, node = heapq.heappop(queue)
        feeder = head[node] if node < count else turbine
        if parent[turbine] != NONE or group[turbine] != group[node]:
            continue
        if feeder_load[feeder] + turbine_load[turbine] > max_load:
            continue
        parent[turbine], head[turbine] = node, feeder
        feeder_load[feeder] += turbine_load[turbine]
        for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
            other = adjacency.node[entry]
            if other < count and parent[other] == NONE:
                heapq.heappush(queue, (adjacency.weight[entry], other, turbine))
    return parent
