"""Which cables lack room, as they are drawn."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Flags, Ints, starts_of
from ..base.geometry import as_positions
from ..ground.measure import measure
from ..ground.surface import lines_over, surface_of
from ..model.problem import Problem
from ..model.rules import CONVERGENCE_SPACINGS
from .bending import LEAST_CLEARANCE_M
from .links import least_cosine


def bends_too_near(
    problem: Problem, ends: Ints, shapes: np.ndarray, owners: Ints, others: Ints
) -> tuple[Ints, Ints]:
    """Pairs of an owner and another cable that passes one of its bends within the spacing."""
    spacing = problem.rules.spacing
    vertices, owner = shapely.get_coordinates(shapes[owners], return_index=True)
    is_bend = (np.diff(owner, prepend=-1) == 0) & (np.diff(owner, append=-1) == 0)
    bends, owner = vertices[is_bend], owners[owner[is_bend]]
    index = shapely.STRtree(shapes[others])
    bend, other = index.query(shapely.points(bends), "dwithin", distance=spacing)
    one, other = owner[bend], others[other]
    excused = one == other
    for node in ends[one].T:
        near = (
            np.hypot(*(bends[bend] - problem.points[node]).T) < CONVERGENCE_SPACINGS * spacing - 1
        )
        excused |= near & (node[:, None] == ends[other]).any(axis=1)
    return one[~excused], other[~excused]


def cramped_cables(problem: Problem, ends: Ints, shapes: np.ndarray, bent: Flags) -> Flags:
    """Cables with another's bend nearer than the spacing, and those others."""
    chosen, cramped = np.flatnonzero(bent), np.zeros(len(shapes), bool)
    one, other = bends_too_near(problem, ends, shapes, chosen, np.arange(len(shapes)))
    cramped[one] = cramped[other] = True

    one, other = shapely.STRtree(shapes).query(shapes[chosen], "intersects")
    one = chosen[one]
    meeting = ~shapely.relate_pattern(shapes[one], shapes[other], "FF*F*****") & (one != other)
    cramped[one[meeting]] = cramped[other[meeting]] = True
    cramped[chosen] |= ~shapely.is_simple(shapes[chosen])
    return cramped


def pushed_too_far(problem: Problem, ends: Ints, shapes: np.ndarray, moved: Ints) -> Flags:
    """Cables whose lane is off limits, too near a node, too long or at too small an angle."""
    wrong = np.zeros(len(shapes), bool)
    clearance = max(problem.rules.clearance - 5e-4, LEAST_CLEARANCE_M / 2)
    nodes = shapely.STRtree(shapely.points(problem.points))
    line, node = nodes.query(shapes[moved], "dwithin", distance=clearance)
    wrong[moved[line][(node[:, None] != ends[moved[line]]).all(axis=1)]] = True
    if problem.area is not None:
        wrong[moved] |= ~shapely.covers(problem.tolerant_area, shapes[moved])
    length = measure(shapes[moved], problem.allowance, problem.ground)
    wrong[moved] |= length > problem.rules.max_length
    if problem.ground is not None:
        points, line = shapely.get_coordinates(shapes[moved], return_index=True)
        start, surface = starts_of(line, len(moved)), surface_of(problem.ground)
        wrong[moved] |= np.isinf(lines_over(surface, start, as_positions(points))[1])
    if problem.rules.min_angle:
        wrong[moved] |= _at_too_small_an_angle(problem, ends, shapes)[moved]
    return wrong


def _at_too_small_an_angle(problem: Problem, ends: Ints, shapes: np.ndarray) -> Flags:
    tips, inner = (
        as_positions(shapely.get_coordinates(shapely.get_point(shapes[:, None], places)))
        for places in ([0, -1], [1, -2])
    )
    order = np.argsort(ends.ravel())
    node, heading = ends.ravel()[order], ((inner - tips) / np.abs(inner - tips))[order]
    wrong, cosine = np.zeros(len(shapes), bool), least_cosine(problem.rules)
    for shift in range(1, np.bincount(node)[: problem.turbine_count].max()):
        meet = (node[shift:] == node[:-shift]) & (node[shift:] < problem.turbine_count)
        meet &= (heading[shift:] * heading[:-shift].conjugate()).real > cosine
        wrong[order[shift:][meet] // 2] = wrong[order[:-shift][meet] // 2] = True
    return wrong
