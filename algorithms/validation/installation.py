"""These checks judge the lines by the installation rules."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.ops import substring

from ...messages import tr
from ..base.arrays import Floats, Ints
from ..model.problem import Problem
from .faults import Fault, FaultKind, link_name, on_line

LEEWAY_M = 0.02  # A distance may fall short by this much.
LEEWAY_DEGREES = 0.05
STRAIGHT_M = 0.05  # A stretch is straight if it stays this near its chord.
SHARPEST_TURN = 10.0  # An arc may turn by so many degrees at one vertex.
ARC_FIT = 1.02  # An arc's vertices may lie on it, and are then a little too close together.
NO_BEND_M = 0.002  # A vertex this near the line through its neighbours is no bend.
CIRCLE_PIECES = 64  # A circle is drawn with so many pieces to a quarter.
HEADING_M = 0.1  # A line's direction at a point is measured over this distance to either side.


def installation_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    rules = problem.rules.installation
    checks = [
        (rules.separation, _separation_faults),
        (rules.run_in, _run_in_faults),
        (rules.bend_radius, _radius_faults),
        (rules.sectors, _sector_faults),
        (rules.limits_crossings and problem.ground, _crossing_faults),
    ]
    for applies, check in checks:
        yield from check(problem, ends, lines) if applies else ()


def too_near_each_other(
    problem: Problem, ends: Ints, lines: np.ndarray
) -> dict[tuple[int, int], Fault]:
    """Return a fault for each pair of lines that lack the separation, the lower number first."""
    rules, faults = problem.rules.installation, {}
    one, other = shapely.STRtree(lines).query(lines, "dwithin", distance=rules.separation)
    one, other = one[one < other], other[one < other]
    parts = np.array([lines[one], lines[other]])
    for end in range(2):
        is_shared = (ends[one, end, None] == ends[other]).any(axis=1)
        nodes, which = np.unique(ends[one[is_shared], end], return_inverse=True)
        centres, radius = shapely.points(problem.points[nodes]), rules.approach_radius + LEEWAY_M
        discs = shapely.buffer(centres, radius, quad_segs=CIRCLE_PIECES)
        parts[:, is_shared] = shapely.difference(parts[:, is_shared], discs[which])
    distance = shapely.distance(*parts)
    for pair in np.flatnonzero(distance < rules.separation - _leeway_of(rules.separation)):
        text = tr(
            "The cables {first} and {second} come within {distance:.1f} m; the separation is "
            "{limit:g} m.",
            first=link_name(problem, ends[one[pair]]),
            second=link_name(problem, ends[other[pair]]),
            distance=distance[pair],
            limit=rules.separation,
        )
        middle = shapely.get_coordinates(shapely.shortest_line(*parts[:, pair])).mean(axis=0)
        faults[one[pair], other[pair]] = Fault(FaultKind.SEPARATION, text, tuple(middle.tolist()))
    return faults


def _leeway_of(separation: float) -> float:
    """Return the leeway of a separation. The polygon of an approach lies just inside its circle."""
    return LEEWAY_M + 1e-4 * separation


def _separation_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    yield from too_near_each_other(problem, ends, lines).values()


def _bend_within(line: shapely.LineString, start: float, end: float) -> Floats | None:
    """Return the vertex furthest from the chord of this stretch, or None if that is straight."""
    stretch = substring(line, max(start + LEEWAY_M, 0), min(end - LEEWAY_M, line.length))
    points = shapely.get_coordinates(stretch)
    if len(points) < 3 or end - start <= 2 * LEEWAY_M:
        return None
    distance = shapely.distance(shapely.points(points), shapely.LineString(points[[0, -1]]))
    return points[distance.argmax()] if distance.max() > STRAIGHT_M else None


def _bent(lines: np.ndarray) -> Ints:
    return np.flatnonzero(shapely.get_num_coordinates(lines) > 2)


def _run_in_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    run_in = problem.rules.installation.run_in
    for link in _bent(lines):
        for node, line in zip(ends[link], (lines[link], lines[link].reverse())):
            is_plain = math.dist(*shapely.get_coordinates(line)[:2]) >= run_in
            if not is_plain and (bend := _bend_within(line, 0, run_in)) is not None:
                text = tr(
                    "The cable {cable} bends {distance:.0f} m from {name}; the run-in is "
                    "{limit:g} m.",
                    cable=link_name(problem, ends[link]),
                    distance=math.dist(bend, problem.points[node]),
                    name=problem.names[node],
                    limit=run_in,
                )
                yield Fault(FaultKind.RUN_IN, text, tuple(bend.tolist()))


def _radius_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    """Yield a fault for each run of vertices that are too sharp, or too close for their arcs."""
    radius = problem.rules.installation.bend_radius
    for link in _bent(lines):
        points = shapely.get_coordinates(shapely.simplify(lines[link], NO_BEND_M))
        steps = np.diff(points, axis=0) @ [1, 1j]
        turns = np.abs(np.angle(steps[1:] * steps[:-1].conjugate()))
        tangents = np.r_[0, radius * np.tan(turns / 2), 0]
        is_short = tangents[1:] + tangents[:-1] > ARC_FIT * np.abs(steps)
        is_tight = np.degrees(turns) > SHARPEST_TURN + LEEWAY_DEGREES
        is_tight |= is_short[1:] | is_short[:-1]
        for vertex in np.flatnonzero(is_tight & ~np.r_[False, is_tight[:-1]][: len(is_tight)]):
            text = tr(
                "The cable {cable} bends more tightly than the bend radius of {limit:g} m.",
                cable=link_name(problem, ends[link]),
                limit=radius,
            )
            yield Fault(FaultKind.BEND_RADIUS, text, tuple(points[vertex + 1].tolist()))


def _sector_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    owners, wedges = [], []
    for node, sectors in enumerate(problem.rules.installation.sectors):
        for first, width, radius in sectors:
            angles = np.linspace(first, first + width, 2 + int(math.degrees(width) / 2))
            rim = problem.points[node] + radius * np.c_[np.cos(angles), np.sin(angles)]
            owners.append(node)
            wedges.append(shapely.Polygon([problem.points[node], *rim]))
    inner = shapely.buffer(wedges, -LEEWAY_M, join_style="mitre")
    for link, wedge in shapely.STRtree(inner).query(lines, "intersects").T:
        text = tr(
            "The cable {cable} enters a closed sector of {name}.",
            cable=link_name(problem, ends[link]),
            name=problem.names[owners[wedge]],
        )
        yield on_line(lines[link].intersection(inner[wedge]), FaultKind.SECTOR, text)


def crossing_angles(lines: np.ndarray, barriers: np.ndarray, points: np.ndarray) -> Floats:
    """Return the angle, from 0 to 90 degrees, between each line and its barrier at its point."""
    both = np.array([lines, barriers], object)
    along = shapely.line_locate_point(both, points)
    before, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(both, (along + step).clip(0)))
        for step in (-HEADING_M, HEADING_M)
    )
    own, theirs = ((after - before) @ [1, 1j]).reshape(2, -1)
    turn = own * theirs.conjugate()
    return np.degrees(np.arctan2(np.abs(turn.imag), np.abs(turn.real)))


def _crossing_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    """Judge each place where a line meets a barrier.

    It is no crossing to pass a barrier's end, or to begin on a barrier.
    """
    barriers = problem.given_ground.barriers
    index = shapely.STRtree(barriers.shapes)
    for link, number in index.query(lines, "intersects").T:
        barrier, names = barriers.shapes[number], link_name(problem, ends[link])
        for met in shapely.get_parts(lines[link].intersection(barrier)):
            point = met.representative_point()
            is_at_an_end = point.distance(barrier.boundary) <= STRAIGHT_M
            goes_on = len(index.query(point, "dwithin", distance=STRAIGHT_M)) > 1
            begins = point.distance(lines[link].boundary) <= STRAIGHT_M
            if (goes_on or not is_at_an_end) and not begins:
                for kind, text in _faults_at(problem, names, lines[link], barrier, point):
                    yield Fault(kind, text, (point.x, point.y))


def _faults_at(
    problem: Problem,
    cable: str,
    line: shapely.LineString,
    barrier: shapely.LineString,
    point: shapely.Point,
) -> Iterator[tuple[FaultKind, str]]:
    rules, along = problem.rules.installation, line.project(point)
    angle = crossing_angles(*(np.array([each]) for each in (line, barrier, point)))[0]
    if angle < rules.crossing_angle - LEEWAY_DEGREES:
        text = tr(
            "The cable {cable} crosses a barrier at {angle:.1f} degrees; the crossing angle is "
            "{limit:g}.",
            cable=cable,
            angle=angle,
            limit=rules.crossing_angle,
        )
        yield FaultKind.CROSSING_ANGLE, text
    if (
        bend := _bend_within(line, along - rules.crossing_run, along + rules.crossing_run)
    ) is not None:
        text = tr(
            "The cable {cable} bends {distance:.0f} m from its crossing of a barrier; the crossing "
            "run is {limit:g} m.",
            cable=cable,
            distance=math.dist(bend, (point.x, point.y)),
            limit=rules.crossing_run,
        )
        yield FaultKind.CROSSING_RUN, text
    distance = np.hypot(*(problem.points - (point.x, point.y)).T)
    if distance.min() < rules.crossing_clearance - LEEWAY_M:
        text = tr(
            "The cable {cable} crosses a barrier {distance:.0f} m from {name}; the crossing "
            "clearance is {limit:g} m.",
            cable=cable,
            distance=distance.min(),
            name=problem.names[distance.argmin()],
            limit=rules.crossing_clearance,
        )
        yield FaultKind.CROSSING_CLEARANCE, text
