"""Kept routes as thin obstacles. They cannot make way as our own do, so others must go round.

A fence is a wall without width, or it would hide a node from a cable that comes in beside it. Its
corners, the posts, stand just outside each of its bends and at its two ends.
"""

from __future__ import annotations

import numpy as np
import shapely
from shapely.ops import substring

from ..base.geometry import Positions
from ..base.lines import positions_of
from ..model.problem import Problem
from .walls import Corners

POST_OFFSET_M = 0.005
OPENING_M = 0.3  # at each end, so that other cables can reach the node there
SPIKE = np.exp(1e-4j)  # half the angle of a post


def fences_of(problem: Problem) -> np.ndarray:
    """The kept routes with bends. A straight one is a link like any other."""
    rules = problem.rules
    may_go_round = not rules.allow_crossings and (problem.area is not None or not rules.straight)
    return rules.steering.bent_routes[: None if may_go_round else 0]


def walls_along(fences: np.ndarray) -> tuple[Positions, Positions]:
    lines = [_shortened(fence, OPENING_M + POST_OFFSET_M) for fence in fences]
    return np.concatenate([v[:-1] for v in lines]), np.concatenate([v[1:] for v in lines])


def posts_of(fences: np.ndarray) -> Corners:
    """Each is a spike that points away from its fence, so a way along the fence may touch it."""
    parts = []
    for fence in fences:
        vertex = positions_of(fence)
        heading = np.diff(vertex) / np.abs(np.diff(vertex))
        inwards = np.exp(1j * np.angle(np.diff(heading)))
        parts.append([vertex[1:-1] - POST_OFFSET_M * inwards, inwards])
        parts.append([_shortened(fence, OPENING_M)[[0, -1]], heading[[0, -1]] * [1, -1]])
    position, inwards = np.concatenate(parts, axis=1)
    return Corners(position, inwards / SPIKE, inwards * SPIKE)


def _shortened(line: shapely.LineString, length: float) -> Positions:
    return positions_of(substring(line, length, line.length - length))
