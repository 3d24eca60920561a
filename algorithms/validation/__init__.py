"""The validator judges a network against the problem, as an outsider would.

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
from .limits import limit_faults
from .loads import load_faults, loads_in
from .rings import ring_faults, shape_faults
from .routes import route_faults
from .steering import refuse_faulty_kept_links, steering_faults

__all__ = [
    "Fault",
    "FaultKind",
    "export_faults",
    "find_faults",
    "not_allowed",
    "refuse_faulty_kept_links",
]


def find_faults(problem: Problem, network: Network, cost: Floats | None = None) -> list[Fault]:
    """Return all faults of the network.

    `cost` is the investment that we report for each link. If it is given, the network is one of
    ours: its figures are judged too, and its rings must be nothing but rings. A drawn network may
    have any loops, or none.
    """
    flow = flow_of(network)
    faults = list(connection_faults(problem, flow))
    if any(fault.kind is FaultKind.LOOP for fault in faults):
        return faults  # Where power flows in a circle, no load can be worked out.
    loads, links = loads_in(problem, network, flow), flow
    rated_load: dict[int, int] = {}
    if problem.rules.has_rings:
        links = nx.MultiGraph(map(tuple, network.ends.tolist()))
        of_loops, rated_load = ring_faults(problem, network, loads)
        faults += [*(() if cost is None else shape_faults(problem, network.ends)), *of_loops]
    return [
        *faults,
        *closed_loops(problem, network),
        *load_faults(problem, network, loads),
        *limit_faults(problem, network, flow, loads),
        *(() if cost is None else figure_faults(problem, network, loads, rated_load, cost)),
        *switchgear_faults(problem, links),
        *feeder_faults(problem, flow, links),
        *steering_faults(problem, network.ends, network.routes),
        *route_faults(problem, network.ends, network.routes),
    ]
