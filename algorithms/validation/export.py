"""Export cables must keep the rules on routes, except for the border and the longest cable."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..model.export import Exports, GridConnection
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault
from .installation import too_near_each_other
from .routes import crossings_among, route_faults


def export_faults(
    problem: Problem, network: Network, grid: GridConnection, exports: Exports
) -> list[Fault]:
    """Return the export cables' own faults, and those towards the farm's cables."""
    whole, count = _problem_of_exports(problem, grid), problem.node_count
    ends = np.c_[np.arange(problem.turbine_count, count), count + exports.grid_point]
    faults = list(route_faults(whole, ends, exports.routes))
    if problem.rules.allow_crossings:
        return faults
    both = np.r_[ends, network.ends], np.r_[exports.routes, network.routes]
    every = crossings_among(whole, *both)
    if problem.rules.installation.separation:
        every = too_near_each_other(whole, *both) | every
    return faults + [fault for (one, other), fault in every.items() if one < len(ends) <= other]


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
