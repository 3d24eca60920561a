"""This module builds a capacitated spanning forest by the heuristic of Esau and Williams (1966).

Every turbine starts with a feeder of its own. The heuristic then joins two feeders again and again:
it takes the link that saves most against the link to the substation that it replaces, as long as
the load fits. Far turbines save most, so they are joined first, while there is capacity. The forest
is a start for the movers and for the method `auto`.
"""

from __future__ import annotations

import heapq

import numpy as np

from ..base.arrays import NONE, Floats, Ints
from ..base.jit import compiled
from ..routes.graph import Adjacency, CandidateGraph
from .substation_capacity import within_substation_capacity


def capacitated_forest(graph: CandidateGraph) -> Ints:
    """Return each turbine's parent in the forest."""
    problem = graph.problem

    def build(group: Ints, assigned: Ints) -> Ints:
        parent, load = assigned.copy(), problem.turbine_load.copy()
        feeder_weight = graph.weights_in(assigned)
        return _merge(graph.adjacency, parent, feeder_weight, load, problem.max_load, group)

    return within_substation_capacity(graph, build)


@compiled
def _merge(
    adjacency: Adjacency, parent: Ints, feeder_weight: Floats, load: Ints, limit: int, group: Ints
) -> Ints:
    """Join feeders until no link saves weight. `limit` is the most load on a feeder.

    The queue holds each turbine's best link as (change in weight, turbine, target, the turbine's
    feeder at the time). An entry without a target, or one whose target does not fit, has the
    turbine look for its best link again.
    """
    count = len(parent)
    head = np.arange(count)
    next_member = np.arange(count)  # Each feeder's turbines form a circular list.
    queue = [(-np.inf, turbine, NONE, turbine) for turbine in range(count)]
    while queue:
        _, turbine, target, queued_for = heapq.heappop(queue)
        feeder = head[turbine]
        if feeder != queued_for:
            continue
        if target >= 0 and head[target] != feeder and load[feeder] + load[head[target]] <= limit:
            load[head[target]] += load[feeder]
            member = turbine
            while head[member] == feeder:
                head[member] = head[target]
                heapq.heappush(queue, (-np.inf, member, NONE, head[target]))
                member = next_member[member]
            next_member[turbine], next_member[target] = next_member[target], next_member[turbine]
            while turbine < count:  # Reverse the path to the old feeder.
                parent[turbine], target, turbine = target, turbine, parent[turbine]
            continue
        for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
            other, change = adjacency.node[entry], adjacency.weight[entry] - feeder_weight[feeder]
            if other >= count or head[other] == feeder or group[other] != group[turbine]:
                continue
            if change < 0 and load[feeder] + load[head[other]] <= limit:
                heapq.heappush(queue, (change, turbine, other, feeder))
                break
    return parent
