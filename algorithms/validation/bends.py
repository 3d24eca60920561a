"""Where cables must be straight, this module finds the bends that the area does not explain."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..model.problem import Problem

STRAIGHT_M = 0.01  # A vertex this near the line through its neighbours is no bend.


def needlessly_bent(problem: Problem, ends: Ints, lines: np.ndarray) -> list[int]:
    """Return the lines that bend without a reason.

    A line may bend around a corner of the area, at any distance, or in a lane beside others. A line
    that does so may then have to avoid a node too. Where there is an area, a kept route may bend as
    it is drawn, and others around it.
    """
    simple = shapely.simplify(lines, STRAIGHT_M)
    bent = np.flatnonzero(shapely.get_num_coordinates(simple) > 2).tolist()
    if problem.area is None or not bent:
        return bent
    cables, rules = shapely.STRtree(lines), problem.rules
    jutting = np.r_[_corners(problem.area), shapely.get_coordinates(rules.steering.bent_routes)]
    corners, nodes = (shapely.STRtree(shapely.points(p)) for p in (jutting, problem.points))

    def is_needless(line: int) -> bool:
        if rules.installation:  # A line that must bend at all must also bend for these rules.
            chord = shapely.LineString(problem.points[ends[line]])
            is_past_kept = shapely.crosses(chord, rules.steering.bent_routes).any()
            return shapely.covers(problem.area, chord) and not is_past_kept
        at_a_corner = False
        for arc in _arcs(shapely.get_coordinates(simple[line])):
            inside = shapely.multipoints(arc).convex_hull
            lanes = _width_of_lanes(shapely.multipoints(arc[1:-1]), cables, rules.spacing)
            near_nodes = nodes.query(inside, "dwithin", distance=lanes + rules.clearance)
            if len(corners.query(inside, "dwithin", distance=lanes)):
                at_a_corner = True
            elif set(near_nodes) <= set(ends[line]):
                return True
        return not at_a_corner

    return list(filter(is_needless, bent))


def _turns(points: Floats) -> Floats:
    """Return the cross product at each inner point, which is positive for a turn to the left."""
    step = np.diff(points, axis=0)
    return step[:-1, 0] * step[1:, 1] - step[:-1, 1] * step[1:, 0]


def _corners(area: shapely.Geometry) -> Floats:
    """Return the corners that jut into the area. A convex border has none."""
    plain = shapely.orient_polygons(shapely.simplify(area, STRAIGHT_M))
    rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(plain)))
    return np.concatenate([ring[:-1][_turns(np.r_[ring[-2:-1], ring]) < 0] for ring in rings])


def _arcs(points: Floats) -> list[Floats]:
    """Return each series of bends to one side, with the points before and after it."""
    left = _turns(points) > 0
    changes = [0, *(np.flatnonzero(left[1:] != left[:-1]) + 1), len(left)]
    return [points[first : last + 2] for first, last in zip(changes, changes[1:])]


def _width_of_lanes(bends: shapely.Geometry, cables: shapely.STRtree, spacing: float) -> float:
    """Return how wide the bundle at these bends may be, at two spacings for each of its cables."""
    count, before = 1, 0
    while count > before:
        before, count = count, len(cables.query(bends, "dwithin", distance=2 * spacing * count))
    return 2 * spacing * before
