"""A capacitated spanning forest, after Esau and Williams (1966)."""

from __future__ import annotations

import heapq

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.jit import compiled
from ..routes.graph import Adjacency, CandidateGraph
from .substation_capacity import within_substation_capacity


def capacitated_forest(graph: CandidateGraph) -> Ints:
    """From a star, give up the feeder whose replacement saves most, while loads fit."""
    problem = graph.problem

    def build(share: Ints, gate: Ints) -> Ints:
        load, feeder_weight = problem.turbine_load.copy(), graph.weights_in(gate)
        return _merge(graph.adjacency, gate.copy(), feeder_weight, load, problem.max_load, share)

    return within_substation_capacity(graph, build)


@compiled
def _merge(
    adjacency: Adjacency,
    parent: Ints,
    feeder_weight: Floats,
    load: Ints,
    max_load: int,
    share: Ints,
) -> Ints:
    count = len(parent)
    head = np.arange(count)
    next_member = np.arange(count)  # each feeder's turbines form a ring
    offers = [(-np.inf, turbine, -1, turbine) for turbine in range(count)]
    while offers:
        _, turbine, target, offered_for = heapq.heappop(offers)
        feeder = head[turbine]
        if feeder != offered_for:
            continue
        if target >= 0 and head[target] != feeder and load[feeder] + load[head[target]] <= max_load:
            load[head[target]] += load[feeder]
            member = turbine
            while head[member] == feeder:
                head[member] = head[target]
                heapq.heappush(offers, (-np.inf, member, -1, head[target]))
                member = next_member[member]
            next_member[turbine], next_member[target] = next_member[target], next_member[turbine]
            while turbine < count:  # turn the path to the old feeder round
                parent[turbine], target, turbine = target, turbine, parent[turbine]
            continue
        for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
            other, loss = adjacency.node[entry], adjacency.weight[entry] - feeder_weight[feeder]
            if other >= count or head[other] == feeder or share[other] != share[turbine]:
                continue
            if loss < 0 and load[feeder] + load[head[other]] <= max_load:
                heapq.heappush(offers, (loss, turbine, other, feeder))
                break
    return parent
