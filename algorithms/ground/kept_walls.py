"""This module gives kept routes their walls and corners, for the visibility graph.

A kept route cannot move aside as our own routes do, so other routes must go round it. Its walls
have no width, or they would hide a node from a cable that comes in beside them. Their corners stand
just outside each bend of the route, and at its two ends.
"""

from __future__ import annotations

import numpy as np
import shapely
from shapely.ops import substring

from ..base.geometry import Positions
from ..base.lines import positions_of
from ..model.problem import Problem
from .walls import Corners

CORNER_OFFSET_M = 0.005  # A corner stands this far off its wall, so a route round it crosses none.
FREE_END_M = 0.3  # The wall stops this far short of each node, so that other cables can reach it.
SPIKE = np.exp(1e-4j)  # This turns a direction by half the angle of a corner.


def routes_to_avoid(problem: Problem) -> np.ndarray:
    """Return the kept routes with bends, if other routes must and can go round them.

    A straight kept route needs no walls, as it is a link like any other.
    """
    rules = problem.rules
    may_go_round = not rules.allow_crossings and (problem.area is not None or not rules.straight)
    return rules.steering.bent_routes[: None if may_go_round else 0]


def walls_along(routes: np.ndarray) -> tuple[Positions, Positions]:
    """Return the start and the end of each wall along these routes."""
    lines = [_shortened(route, FREE_END_M + CORNER_OFFSET_M) for route in routes]
    return np.concatenate([v[:-1] for v in lines]), np.concatenate([v[1:] for v in lines])


def corners_along(routes: np.ndarray) -> Corners:
    """Return the corners of the walls along these routes.

    Each corner is a thin spike that points away from its wall, so that a route which runs along the
    wall is a tangent to it too.
    """
    parts = []
    for route in routes:
        vertex = positions_of(route)
        heading = np.diff(vertex) / np.abs(np.diff(vertex))
        inwards = np.exp(1j * np.angle(np.diff(heading)))
        parts.append([vertex[1:-1] - CORNER_OFFSET_M * inwards, inwards])
        parts.append([_shortened(route, FREE_END_M)[[0, -1]], heading[[0, -1]] * [1, -1]])
    position, inwards = np.concatenate(parts, axis=1)
    return Corners(position, inwards / SPIKE, inwards * SPIKE)


def _shortened(line: shapely.LineString, length: float) -> Positions:
    return positions_of(substring(line, length, line.length - length))
