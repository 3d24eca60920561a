"""The export cables keep the rules on routes, but for the border and the longest cable."""

from __future__ import annotations

import dataclasses

import numpy as np

from ..model.export import Exports, GridConnection
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault, FaultKind
from .routes import route_faults


def export_faults(
    problem: Problem, network: Network, grid: GridConnection, exports: Exports
) -> list[Fault]:
    """By themselves, and where they cross the farm's cables. Grid points count as substations."""
    whole, count = grid.added_to(problem), problem.node_count
    ends = np.c_[np.arange(problem.turbine_count, count), count + exports.grid_point]
    faults = list(route_faults(whole, ends, exports.routes))
    if problem.rules.allow_crossings:
        return faults
    flat = dataclasses.replace(whole, area=None, ground=None)
    together = route_faults(flat, np.r_[ends, network.ends], np.r_[exports.routes, network.routes])
    apart = {fault.text for fault in (*faults, *route_faults(flat, network.ends, network.routes))}
    return faults + [f for f in together if f.kind is FaultKind.CROSSING and f.text not in apart]
