"""Export cables must carry their power, and keep the rules on routes.

The border and the longest cable do not hold for them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...messages import tr
from ..model.export import Exports, GridConnection
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault, FaultKind, at_node
from .installation import too_near_each_other
from .routes import crossings_among, route_faults


def export_faults(
    problem: Problem, network: Network, grid: GridConnection, exports: Exports
) -> list[Fault]:
    """Return the export cables' own faults, and those towards the farm's cables."""
    whole, count = _problem_of_exports(problem, grid), problem.node_count
    ends = np.c_[problem.turbine_count + exports.substation, count + exports.grid_point]
    faults = [*_overloads(problem, network, grid, exports)]
    faults += route_faults(whole, ends, exports.routes)
    if problem.rules.allow_crossings:
        return faults
    both = np.r_[ends, network.ends], np.r_[exports.routes, network.routes]
    every = crossings_among(whole, *both)
    if problem.rules.installation.separation:
        every = too_near_each_other(whole, *both) | every
    return faults + [fault for (one, other), fault in every.items() if one < len(ends) <= other]


def _overloads(
    problem: Problem, network: Network, grid: GridConnection, exports: Exports
) -> Iterator[Fault]:
    carried = dict.fromkeys(range(problem.turbine_count, problem.node_count), 0.0)
    for substation, cable, circuits in zip(exports.substation, exports.cable, exports.circuits):
        laid = grid.cable_types[cable]
        carried[problem.turbine_count + substation] = circuits * (laid.capacity + laid.spare)
    for node, most in carried.items():
        if network.load[network.ends[:, 1] == node].sum() > most * (1 + 1e-8):
            text = tr("The export cable from {name} is overloaded.", name=problem.names[node])
            yield at_node(problem, node, FaultKind.OVERLOAD, text)


def _problem_of_exports(problem: Problem, grid: GridConnection) -> Problem:
    """Add the grid points as substations. The router has its own copy, so that this checks it."""
    like = np.r_[np.arange(problem.substation_count), np.zeros(len(grid.points), np.int64)]
    rules = replace(problem.rules.for_substations(like), max_length=math.inf, straight=False)
    rules = replace(rules, installation=problem.rules.installation)
    points, names = np.r_[problem.points, grid.points], (*problem.names, *grid.names)
    area, ground = grid.area, grid.ground
    return replace(
        problem, points=points, names=names, rules=rules, area=area, ground=ground, trenching=None
    )
