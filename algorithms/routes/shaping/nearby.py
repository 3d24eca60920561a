"""This module gathers the obstacles and the cables near a curve, each with the side it belongs on.

A curve may cut deeply into an obstacle while it is shaped, so the distance alone does not say which
way is out. The curve and its *reference*, a line between the same nodes that passes all obstacles
rightly, enclose some area. A point in that area is *swept*: it lies on the wrong side of the curve.
A ray from such a point crosses one of the two lines an odd number of times, and the other an even
number. So the side of a point is the parity of its ray's crossings.

Gathering is slow, so it reaches further than the rules do, and serves until the curve has moved.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Flags, Ints, Records, record_of
from ...base.buckets import columns_along, entries_along
from ...base.geometry import (
    Positions,
    cross,
    crossings_with,
    distance_to_segment,
    dot,
    norm,
    share_inside,
)
from ...base.jit import kernel, subroutine
from ...base.stack import clear, new_stack, push, size
from .breaches import BARRIER, CLEARANCE, SEPARATION, SPACING
from .curve import CORNERS, Curve, corners_in, vertices_in
from .obstacles import Obstacles
from .routes import Routes, line_in
from .terms import ShapingRules

REACH_M = 60.0  # Gathering reaches this far beyond the rules.
MOST_POINTS, MOST_CROSSINGS, MOST_DIRECTIONS = 20_000, 500, 50
ASIDE_M = 5.4e-6 + 8.4e-6j  # Obstacles are shifted by this, so that none lies exactly on a curve.
POINTS, CROSSINGS, DIRECTIONS = range(3)  # These are the entries of `Nearby.size`.

# A point `is_joined` to the one before it by a segment. `side` is the parity that it should have.
# If it belongs to a cable that ends at a node of the curve, `shared` says which end that is.
POINT = record_of(
    position=complex,
    keep_off=float,
    rule=np.int64,
    shared=np.int64,
    side=bool,
    is_joined=bool,
    is_end=bool,
)
# Another cable leaves the turbine at that `end`. The curve belongs on its left if `side` is 1.
DIRECTION = record_of(heading=complex, end=np.int64, side=float)


class Nearby(NamedTuple):
    """`Nearby` holds what was gathered when the curve had the corners `gathered_at`.

    `chains` lists all obstacles that the curve has come near so far, each of which `is_listed`. The
    reference crosses barriers at the `crossing` points. The pieces of barrier near those are
    `crossable`, and all others are obstacles. `cables` lists the cables among the `points`, and
    `line` is a scratch array for one of those.
    """

    size: Ints
    points: Records
    directions: Records
    crossing: Positions
    crossable: Ints
    chains: Ints
    is_listed: Flags
    cables: Ints
    gathered_at: Positions
    line: Positions


class Surroundings(NamedTuple):
    rules: ShapingRules
    obstacles: Obstacles
    cables: Routes
    nearby: Nearby


def new_nearby(obstacles: Obstacles, cables: Routes, corners: int) -> Nearby:
    chains = len(obstacles.rule)
    return Nearby(
        np.zeros(3, np.int64),
        np.empty(MOST_POINTS + 1, POINT),
        np.empty(MOST_DIRECTIONS, DIRECTION),
        np.empty(MOST_CROSSINGS, complex),
        new_stack(chains),
        new_stack(chains),
        np.zeros(chains, bool),
        new_stack(len(cables.ends)),
        np.empty(corners, complex),
        np.empty(np.diff(cables.drawn.start).max(initial=0), complex),
    )


@kernel
def side_of_line(line: Positions, point: complex) -> bool:
    """Return the parity of the line's crossings with the ray from the point to the north."""
    is_odd = False
    for index in range(len(line) - 1):
        one, other = line[index] - point, line[index + 1] - point
        if (one.real > 0) != (other.real > 0):
            is_odd ^= (cross(one, other) > 0) == (one.real > 0)
    return is_odd


@kernel
def has_moved(nearby: Nearby, curve: Curve, distance: float) -> bool:
    for corner in range(curve.size[CORNERS]):
        if norm(curve.corner[corner] - nearby.gathered_at[corner]) > distance:
            return True
    return False


@subroutine
def forget(nearby: Nearby) -> None:
    """Begin with another route."""
    for index in range(size(nearby.chains)):
        nearby.is_listed[nearby.chains[index]] = False
    clear(nearby.chains)
    nearby.size[CROSSINGS] = 0


@subroutine
def gather(around: Surroundings, curve: Curve, routes: Routes, route: int) -> None:
    """Gather what is near the curve, which is a new shape for this route."""
    rules, obstacles, nearby = around.rules, around.obstacles, around.nearby
    reference, line = line_in(routes.drawn, route), vertices_in(curve)
    nearby.size[POINTS] = nearby.size[DIRECTIONS] = 0
    for corner in range(curve.size[CORNERS]):
        nearby.gathered_at[corner] = curve.corner[corner]
    _list_chains(obstacles, nearby, curve, reference)
    clear(nearby.crossable)
    for index in range(size(nearby.chains)):
        chain = nearby.chains[index]
        points = obstacles.point[obstacles.start[chain] : obstacles.start[chain + 1]]
        rule, anchor, is_swept = obstacles.rule[chain], obstacles.anchor[chain], False
        if rule == CLEARANCE and not rules.clearance:
            continue
        if rule == BARRIER and _is_crossable(rules, nearby, points):
            push(nearby.crossable, chain)
            continue
        if points[anchor] in (line[0], line[-1]):  # Either way round an own sector will do.
            anchor = len(points) // 2
        else:
            point = points[anchor] + ASIDE_M
            is_swept = side_of_line(line, point) != side_of_line(reference, point)
        keep_off = rules.clearance if rule == CLEARANCE else 0.0
        _add_chain(nearby, line, points, anchor, is_swept, keep_off, rule, NONE)
    if routes.avoided[route] != 0:
        _add_direction(nearby, curve, routes.avoided[route], 0, False)
    _add_cables(around, curve, routes.ends[route], reference)


@subroutine
def _list_chains(obstacles: Obstacles, nearby: Nearby, curve: Curve, reference: Positions) -> None:
    """List the obstacles near the legs, and note where the reference crosses a new barrier."""
    buckets, corners = obstacles.buckets, corners_in(curve)
    for leg in range(len(corners) - 1):
        start, end = corners[leg], corners[leg + 1]
        reach = REACH_M + max(curve.tangent[leg], curve.tangent[leg + 1])  # An arc is this near.
        far = reach + obstacles.widest
        for column in range(*columns_along(buckets, start, end, far)):
            for entry in range(*entries_along(buckets, column, start, end, far)):
                chain = buckets.item[entry]
                distance = distance_to_segment(obstacles.centre[chain], start, end)
                if nearby.is_listed[chain] or distance > reach + obstacles.extent[chain]:
                    continue
                nearby.is_listed[chain] = True
                push(nearby.chains, chain)
                if obstacles.rule[chain] == BARRIER and nearby.size[CROSSINGS] < MOST_CROSSINGS:
                    one, other = obstacles.point[
                        obstacles.start[chain] : obstacles.start[chain + 1]
                    ]
                    nearby.crossing[nearby.size[CROSSINGS]] = obstacles.centre[chain]
                    nearby.size[CROSSINGS] += crossings_with(reference, one, other) > 0


@kernel
def _is_crossable(rules: ShapingRules, nearby: Nearby, piece: Positions) -> bool:
    for index in range(nearby.size[CROSSINGS]):
        if distance_to_segment(nearby.crossing[index], piece[0], piece[1]) < rules.crossing_play:
            return True
    return False


@subroutine
def _add_cables(around: Surroundings, curve: Curve, ends: Ints, reference: Positions) -> None:
    """Gather the other cables. One that shares a node needs its separation only further out."""
    rules, cables, nearby, line = around.rules, around.cables, around.nearby, vertices_in(curve)
    reach = REACH_M + max(rules.spacing, rules.separation)
    west, south, east, north = bounds_of(line)
    clear(nearby.cables)
    for cable in range(len(cables.ends)):
        box, theirs = cables.box[cable], cables.ends[cable]
        if box[0] > east + reach or box[2] < west - reach:
            continue
        if box[1] > north + reach or box[3] < south - reach:
            continue
        is_turned = theirs[0] == ends[0] or theirs[0] == ends[1]
        last = theirs[0] if is_turned else theirs[1]
        if is_turned and (theirs[1] == ends[0] or theirs[1] == ends[1]):
            continue
        shared = 0 if last == ends[0] else 1 if last == ends[1] else NONE
        drawn, before = line_in(cables.drawn, cable), nearby.size[POINTS]
        points = nearby.line[: len(drawn)]  # They begin at a node that is not the curve's.
        for index in range(len(drawn)):
            points[index] = drawn[-1 - index] if is_turned else drawn[index]
        first = points[0] + ASIDE_M
        is_swept, ends_swept = side_of_line(line, first) != side_of_line(reference, first), False
        if rules.spacing and (shared != NONE or rules.spacing > rules.separation):
            ends_swept = _add_chain(
                nearby, line, points, 0, is_swept, rules.spacing, SPACING, shared
            )
        if shared != NONE and rules.least_angle and last < rules.turbine_count:
            _add_direction(nearby, curve, points[-2] - points[-1], shared, ends_swept)
        if rules.separation:
            count = len(points) if shared == NONE else _cut_off_approach(points, rules.approach)
            outer = points[:count]
            _add_chain(nearby, line, outer, 0, is_swept, rules.separation, SEPARATION, shared)
        if nearby.size[POINTS] > before or shared != NONE:
            push(nearby.cables, cable)


@kernel
def bounds_of(line: Positions) -> tuple[float, float, float, float]:
    west = south = math.inf
    east = north = -math.inf
    for point in line:
        west, east = min(west, point.real), max(east, point.real)
        south, north = min(south, point.imag), max(north, point.imag)
    return west, south, east, north


@kernel
def _cut_off_approach(points: Positions, radius: float) -> int:
    """End the line where it last enters the circle round its end, and return its new size."""
    node = points[-1]
    for index in range(len(points) - 2, -1, -1):
        if norm(points[index] - node) > radius:
            inner, span = points[index + 1], points[index] - points[index + 1]
            points[index + 1] = inner + span * share_inside(inner - node, span, radius)
            return index + 2
    return 0


@subroutine
def _add_chain(
    nearby: Nearby,
    line: Positions,
    points: Positions,
    anchor: int,
    is_swept: bool,
    keep_off: float,
    rule: int,
    shared: int,
) -> bool:
    """Add those segments of a chain that are near the line or swept. `is_swept` is the anchor's.

    Wherever the chain crosses the line, it changes from swept to not swept or back. Return whether
    its end is swept.
    """
    if not len(points):
        return False
    for index in range(anchor):
        start, end = _shifted(line, points[index]), _shifted(line, points[index + 1])
        is_swept ^= crossings_with(line, start, end) % 2 == 1
    has_start = False
    for index in range(max(1, len(points) - 1)):
        start = _shifted(line, points[index])
        end = _shifted(line, points[min(index + 1, len(points) - 1)])
        was_swept, crossings = is_swept, crossings_with(line, start, end)
        is_swept ^= crossings % 2 == 1
        is_wanted = was_swept or crossings > 0 or _is_near(line, start, end, keep_off + REACH_M)
        for tip in range(int(has_start), 1 + (end != start) if is_wanted else 0):
            point, position = nearby.points[nearby.size[POINTS]], end if tip else start
            point.side = side_of_line(line, position) != (is_swept if tip else was_swept)
            point.position, point.keep_off, point.rule = position, keep_off, rule
            point.shared, point.is_joined = shared, tip == 1
            point.is_end = index + tip in (0, len(points) - 1)
            nearby.size[POINTS] += nearby.size[POINTS] < MOST_POINTS
        has_start = is_wanted
    return is_swept


@kernel
def _shifted(line: Positions, point: complex) -> complex:
    return point if point in (line[0], line[-1]) else point + ASIDE_M


@kernel
def _is_near(line: Positions, start: complex, end: complex, reach: float) -> bool:
    """Tell whether a segment may be within reach of the line. It errs only towards yes."""
    middle, half = (start + end) / 2, (end - start) / 2
    length = norm(half)
    turn = half.conjugate() * (1 / length) if length else 1 + 0j
    one = (line[0] - middle) * turn  # Here the segment lies along the real axis.
    for index in range(1, len(line)):
        other = (line[index] - middle) * turn
        is_level = min(one.imag, other.imag) < reach and max(one.imag, other.imag) > -reach
        is_abreast = min(one.real, other.real) < length + reach
        if is_level and is_abreast and max(one.real, other.real) > -length - reach:
            span = other - one
            if abs(cross(span, one)) < abs(span.imag) * length + reach * norm(span):
                return True
        one = other
    return False


@kernel
def leaving(curve: Curve, end: int) -> complex:
    """Return the direction in which the curve leaves that end."""
    return -curve.heading[curve.size[CORNERS] - 2] if end else curve.heading[0]


@kernel
def _add_direction(nearby: Nearby, curve: Curve, step: complex, end: int, is_swept: bool) -> None:
    if nearby.size[DIRECTIONS] < MOST_DIRECTIONS:
        direction, own = nearby.directions[nearby.size[DIRECTIONS]], leaving(curve, end)
        is_left = (cross(step, own) > 0) != (is_swept and dot(step, own) > 0)
        direction.heading, direction.end, direction.side = step, end, 1.0 if is_left else -1.0
        nearby.size[DIRECTIONS] += 1
