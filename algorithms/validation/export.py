"""Export cables must keep the rules on routes, except for the border and the longest cable."""

from __future__ import annotations

import numpy as np

from ..model.export import Exports, GridConnection
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault
from .routes import crossings_among, route_faults


def export_faults(
    problem: Problem, network: Network, grid: GridConnection, exports: Exports
) -> list[Fault]:
    """Return the export cables' own faults, and their crossings with the farm's cables."""
    whole, count = grid.added_to(problem), problem.node_count
    ends = np.c_[np.arange(problem.turbine_count, count), count + exports.grid_point]
    faults = list(route_faults(whole, ends, exports.routes))
    if problem.rules.allow_crossings:
        return faults
    every = crossings_among(whole, np.r_[ends, network.ends], np.r_[exports.routes, network.routes])
    return faults + [fault for (one, other), fault in every.items() if one < len(ends) <= other]
