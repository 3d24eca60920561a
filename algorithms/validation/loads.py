"""These checks find the cables that are too thin or too thick, and the overloaded substations.

They add up the loads anew, and never trust the network's own.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from ...messages import tr
from ..base.arrays import NONE
from ..model.cable_type import CableType
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault, FaultKind, at_node
from .trenches import derating_factors


class Loads(NamedTuple):
    """`Loads` holds what the validator finds that the nodes carry, and that the links can carry.

    A node's `load` is its own and all that flows into it. A link's `capacity` is that of its
    thinnest type, after its derating `factor`.
    """

    load: list[int]  # by node
    factor: list[float]  # by link
    capacity: list[int]  # by link


def loads_in(problem: Problem, network: Network, flow: nx.DiGraph) -> Loads:
    load = problem.turbine_load.tolist() + [0] * problem.substation_count
    for node in nx.topological_sort(flow):
        for parent in flow.successors(node):
            load[parent] += load[node]
    factors = derating_factors(problem, network.routes)
    cables = (problem.cable_types[cable] for cable in network.cable)
    return Loads(load, factors, list(map(capacity_of, cables, factors)))


def capacity_of(cable: CableType, factor: float) -> int:
    return cable.capacity if factor == 1 else int((cable.capacity + cable.spare) * factor + 1e-9)


def is_type_justified(problem: Problem, cable: int, load: int, rated: int, factor: float) -> bool:
    """Tell whether no cheaper type carries the load. Limits and joints may justify any type."""
    if problem.has_limits or problem.rules.joint_price:
        return True
    prices = np.array([each.cost_per_m + each.loss_price * load**2 for each in problem.cable_types])
    is_strong_enough = [capacity_of(each, factor) >= rated for each in problem.cable_types]
    return prices[cable] <= prices[is_strong_enough].min(initial=np.inf) * (1 + 1e-12)


def load_faults(problem: Problem, network: Network, loads: Loads) -> Iterator[Fault]:
    for turbine, link in enumerate(network.link_of.tolist()):
        if link != NONE and loads.load[turbine] > loads.capacity[link]:
            text = tr(
                "The cable from {name} carries {load}; {cable} takes {capacity}.",
                name=problem.names[turbine],
                load=problem.describe_load(loads.load[turbine]),
                cable=problem.cable_types[network.cable[link]].name,
                capacity=problem.describe_load(loads.capacity[link]),
            )
            if (factor := loads.factor[link]) < 1:
                text += " " + tr("Its trench derates it by {factor:g}.", factor=factor)
            if (share := problem.rules.max_utilisation) < 100:
                text += " " + tr("That is at a utilisation of {share:g} %.", share=share)
            yield at_node(problem, turbine, FaultKind.OVERLOAD, text)
    yield from substation_faults(problem, loads.load)


def substation_faults(problem: Problem, load: list[int]) -> Iterator[Fault]:
    """Yield a fault for each substation that carries too much. `load` is by node."""
    for node, capacity in enumerate(problem.rules.substation_capacity, problem.turbine_count):
        if load[node] > capacity:
            text = tr(
                "Substation {name} carries {load}; it takes {capacity}.",
                name=problem.names[node],
                load=problem.describe_load(load[node]),
                capacity=problem.describe_load(int(capacity)),
            )
            yield at_node(problem, node, FaultKind.SUBSTATION_OVERLOAD, text)
