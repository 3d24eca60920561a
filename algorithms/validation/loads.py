"""Overloads. The loads are added up anew, and never taken from the network's own."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx
import numpy as np

from ...messages import tr
from ..base.arrays import NONE
from ..model.cable_type import CableType
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault, FaultKind, at_node


def loads_in(problem: Problem, flow: nx.DiGraph) -> list[int]:
    """By node: its own load, and all that flows into it."""
    load = problem.turbine_load.tolist() + [0] * problem.substation_count
    for node in nx.topological_sort(flow):
        for parent in flow.successors(node):
            load[parent] += load[node]
    return load


def capacity_of(cable: CableType, factor: float) -> int:
    return cable.capacity if factor == 1 else int((cable.capacity + cable.spare) * factor + 1e-9)


def load_faults(
    problem: Problem, network: Network, load: list[int], factors: list[float]
) -> Iterator[Fault]:
    """`load` is by node, and the derating `factors` are by link."""
    for turbine in np.flatnonzero(network.link_of != NONE).tolist():
        laid = problem.cable_types[network.cable[network.link_of[turbine]]]
        factor = factors[network.link_of[turbine]]
        if load[turbine] > capacity_of(laid, factor):
            text = tr(
                "The cable from {name} carries {load}; {cable} takes {capacity}.",
                name=problem.names[turbine],
                load=problem.describe_load(load[turbine]),
                cable=laid.name,
                capacity=problem.describe_load(capacity_of(laid, factor)),
            )
            if factor < 1:
                text += " " + tr("Its trench derates it by {factor:g}.", factor=factor)
            yield at_node(problem, turbine, FaultKind.OVERLOAD, text)
    for node, capacity in enumerate(
        problem.rules.substation_capacity.tolist(), problem.turbine_count
    ):
        if load[node] > capacity:
            text = tr(
                "Substation {name} carries {load}; it takes {capacity}.",
                name=problem.names[node],
                load=problem.describe_load(load[node]),
                capacity=problem.describe_load(capacity),
            )
            yield at_node(problem, node, FaultKind.SUBSTATION_OVERLOAD, text)
