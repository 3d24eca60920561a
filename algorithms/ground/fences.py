"""Kept routes as thin obstacles. They cannot make way as our own do, so others must go round.

A fence is a wall without width, or it would hide a node from a cable that comes in beside it. Its
corners, the posts, stand just outside each of its bends and at its two ends.
"""

from __future__ import annotations

import numpy as np
import shapely
from shapely.ops import substring

from ..base.geometry import Positions, as_positions
from ..model.problem import Problem
from .walls import Corners

POST_OFFSET_M = 0.005
OPENING_M = 0.3  # at each end, so that other cables can reach the node there
TIP = np.exp(1e-4j)  # half the angle of a post at an end


def fences_of(problem: Problem) -> np.ndarray:
    """The kept routes with bends. A straight one is a link like any other."""
    rules = problem.rules
    may_go_round = not rules.allow_crossings and (problem.area is not None or not rules.straight)
    return rules.steering.bent_routes[: None if may_go_round else 0]


def walls_along(fences: np.ndarray) -> tuple[Positions, Positions]:
    lines = [_shortened(fence, OPENING_M + POST_OFFSET_M) for fence in fences]
    return np.concatenate([v[:-1] for v in lines]), np.concatenate([v[1:] for v in lines])


def posts_of(fences: np.ndarray) -> Corners:
    parts = []
    for fence in fences:
        vertex = as_positions(shapely.get_coordinates(fence))
        heading = np.diff(vertex) / np.abs(np.diff(vertex))
        back, ahead = -heading[:-1], heading[1:]
        outwards = -(back + ahead) / np.maximum(np.abs(back + ahead), 1e-12)
        in_order = (back.conjugate() * ahead).imag > 0  # the way that `Corners` has them
        edges = np.where(in_order, [back, ahead], [ahead, back])
        parts.append(np.r_[[vertex[1:-1] + POST_OFFSET_M * outwards], edges])
        inwards = np.array([heading[0], -heading[-1]])
        parts.append(
            np.array([_shortened(fence, OPENING_M)[[0, -1]], inwards / TIP, inwards * TIP])
        )
    return Corners(*np.ascontiguousarray(np.concatenate(parts, axis=1)))


def _shortened(line: shapely.LineString, length: float) -> Positions:
    return as_positions(shapely.get_coordinates(substring(line, length, line.length - length)))
