"""Judge a network against the problem, as an outsider would.

A method's mistake must not be repeated here, or it would pass. So this room takes only plain data
from the model, and works out loads, prices and geometry anew with networkx and shapely.
"""

from __future__ import annotations

import networkx as nx

from ..base.arrays import Floats
from ..model.network import Network
from ..model.problem import Problem
from .connections import closed_loops, connection_faults, feeder_faults, flow_of, switchgear_faults
from .export import export_faults
from .faults import Fault, FaultKind, not_allowed
from .figures import figure_faults
from .loads import load_faults, loads_in
from .rings import (
    contingencies_of,
    loops_in,
    reserve_faults,
    shape_faults,
    shared_feeder_faults,
    twin_faults,
)
from .routes import route_faults
from .steering import refuse_faulty_kept_links, steering_faults
from .trenches import derating_factors

__all__ = [
    "Fault",
    "FaultKind",
    "export_faults",
    "find_faults",
    "not_allowed",
    "refuse_faulty_kept_links",
]


def find_faults(problem: Problem, network: Network, cost: Floats | None = None) -> list[Fault]:
    """With the `cost` that we report for each link, it is ours, and our figures are judged too.

    Rings of ours must be nothing but rings. A drawn network may have any loops, or none.
    """
    flow = flow_of(network)
    faults = list(connection_faults(problem, flow))
    if any(fault.kind is FaultKind.LOOP for fault in faults):
        return faults  # power that flows in a circle has no load
    load, factors = loads_in(problem, flow), derating_factors(problem, network.routes)
    links = flow
    need: dict[int, int] = {}
    if problem.rules.has_rings:
        links = nx.MultiGraph(map(tuple, network.ends.tolist()))
        need, of_loops = _ring_faults(problem, network, load, factors)
        faults += [*(() if cost is None else shape_faults(problem, network.ends)), *of_loops]
    return [
        *faults,
        *closed_loops(problem, network),
        *load_faults(problem, network, load, factors),
        *(() if cost is None else figure_faults(problem, network, load, need, factors, cost)),
        *switchgear_faults(problem, links),
        *feeder_faults(problem, flow, links),
        *steering_faults(problem, network.ends, network.routes),
        *route_faults(problem, network.ends, network.routes),
    ]


def _ring_faults(
    problem: Problem, network: Network, load: list[int], factors: list[float]
) -> tuple[dict[int, int], list[Fault]]:
    """Also what each link of a fully rated ring must be able to carry."""
    circuits, need = loops_in(network, load), {}
    faults = list(twin_faults(problem, network))
    if problem.rules.ring_rating == "full":
        contingencies = contingencies_of(problem, network, circuits, load, factors)
        need = {link: contingency.load for link, contingency in contingencies[0].items()}
        faults += reserve_faults(problem, network, contingencies, factors)
    if problem.trenching is not None:
        rings = [each for each in circuits if min(each.ends) >= problem.turbine_count]
        feeders = [(ring.links[0], ring.links[-1]) for ring in rings if len(ring.links) > 1]
        faults += shared_feeder_faults(problem, network.ends, network.routes, feeders)
    return need, faults
