"""This module gathers the obstacles and the cables near a curve, each with the side it belongs on.

A curve may cut deeply into an obstacle while it is shaped, so the distance alone does not say which
way is out. The curve and its *reference*, a line between the same nodes that passes all obstacles
rightly, enclose some area. A point in that area is *swept*: it lies on the wrong side of the curve.
A ray from such a point crosses one of the two lines an odd number of times, and the other an even
number. So the side of a point is the parity of its ray's crossings.

Gathering is slow, so it reaches further than the rules do, and serves until the curve has moved.
"""

from __future__ import annotations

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
from .breaches import BARRIER, CLEARANCE, CROSSING_CLEARANCE, LEAST_ANGLE, SEPARATION, SPACING
from .curve import CORNERS, Curve, corners_in, leaving, vertices_in
from .obstacles import Obstacles
from .routes import Routes, line_in
from .terms import ShapingRules

REACH_M = 60.0  # Gathering reaches this far beyond the rules.
MOST_POINTS, MOST_CROSSINGS, MOST_DIRECTIONS = 20_000, 500, 50
ASIDE_M = 5.4e-6 + 8.4e-6j  # Obstacles are shifted by this, so that none lies exactly on a curve.
POINTS, CROSSINGS, DIRECTIONS = range(3)  # These are the entries of `Nearby.size`.

# A point has the fields of its `Chain`, and its `place` on that. `side` is the parity that it
# should have. It may be the first that was gathered of its chain, be an end of that, and be joined
# to the point before it by a segment.
POINT = record_of(
    position=complex,
    keep_off=float,
    place=float,
    rule=np.int64,
    cable=np.int64,
    slot=np.int64,
    shared=np.int64,
    side=bool,
    is_first=bool,
    is_end=bool,
    is_joined=bool,
)
# Another cable leaves the turbine at that `end`. The curve belongs on its left if `side` is 1.
DIRECTION = record_of(heading=complex, end=np.int64, side=float, cable=np.int64, slot=np.int64)


class Chain(NamedTuple):
    """A `Chain` describes an obstacle or a cable, from which a `rule` makes the curve `keep_off`.

    A `cable` has a `slot` if it is being shaped too, and `shared` is the end of the curve at which
    it ends too. The chain begins at `first_place` of the cable's drawn line, and goes on by `step`.
    Its last segment may be cut to a `last_share`.
    """

    rule: int
    keep_off: float
    cable: int
    slot: int
    shared: int
    first_place: float
    step: float
    last_share: float


class Nearby(NamedTuple):
    """`Nearby` holds what was gathered when the curve had the corners `gathered_at`.

    `chains` lists all obstacles that the curve has come near so far, each of which `is_listed`. The
    reference crosses barriers at the `crossing` points. The pieces of barrier near those are
    `crossable`, and all others are obstacles. `line` is a scratch array for one cable.
    """

    size: Ints
    points: Records
    directions: Records
    crossing: Positions
    crossable: Ints
    chains: Ints
    is_listed: Flags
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
    reference, line = line_in(routes.reference, route), vertices_in(curve)
    nearby.size[POINTS] = nearby.size[DIRECTIONS] = 0
    for corner in range(curve.size[CORNERS]):
        nearby.gathered_at[corner] = curve.corner[corner]
    _list_chains(obstacles, nearby, curve, reference)
    clear(nearby.crossable)
    for index in range(size(nearby.chains)):
        chain = nearby.chains[index]
        points = obstacles.point[obstacles.start[chain] : obstacles.start[chain + 1]]
        rule, anchor, is_swept = obstacles.rule[chain], 0, False
        if rule == CLEARANCE and not rules.clearance:
            continue
        if rule == BARRIER and _is_crossable(rules, nearby, points):
            push(nearby.crossable, chain)
            continue
        # Either way will do round an own sector, or round a stretch that may not be crossed.
        if rule == CROSSING_CLEARANCE or points[anchor] in (line[0], line[-1]):
            anchor = len(points) // 2
        else:
            is_swept = _is_swept(line, reference, points[anchor])
        keep_off = rules.clearance if rule == CLEARANCE else 0.0
        plain = Chain(rule, keep_off, NONE, NONE, NONE, 0.0, 1.0, 1.0)
        _add_chain(nearby, line, points, anchor, is_swept, plain)
    if routes.avoided[route] != 0:
        at_first = Chain(LEAST_ANGLE, 0.0, NONE, NONE, 0, 0.0, 1.0, 1.0)
        _add_direction(nearby, curve, routes.avoided[route], False, at_first)
    _add_cables(around, curve, routes, route)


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
                    first = obstacles.start[chain]
                    one, other = obstacles.point[first], obstacles.point[first + 1]
                    nearby.crossing[nearby.size[CROSSINGS]] = obstacles.centre[chain]
                    nearby.size[CROSSINGS] += crossings_with(reference, one, other) > 0


@kernel
def _is_crossable(rules: ShapingRules, nearby: Nearby, piece: Positions) -> bool:
    for index in range(nearby.size[CROSSINGS]):
        if distance_to_segment(nearby.crossing[index], piece[0], piece[1]) < rules.crossing_play:
            return True
    return False


@subroutine
def _add_cables(around: Surroundings, curve: Curve, routes: Routes, route: int) -> None:
    """Gather the other cables. One that shares a node needs its separation only further out."""
    rules, cables, nearby, line = around.rules, around.cables, around.nearby, vertices_in(curve)
    reach, ends = REACH_M + max(rules.spacing, rules.separation), routes.ends[route]
    west, south, east, north = routes.box[route]
    for cable in range(len(cables.ends)):
        box, theirs, slot = cables.box[cable], cables.ends[cable], cables.slot[cable]
        if box[0] > east + reach or box[2] < west - reach or box[1] > north + reach:
            continue
        if box[3] < south - reach or not (cables.is_fixed[cable] or slot != NONE):
            continue
        is_turned = theirs[0] == ends[0] or theirs[0] == ends[1]
        last = theirs[0] if is_turned else theirs[1]
        if is_turned and (theirs[1] == ends[0] or theirs[1] == ends[1]):
            continue
        shared = 0 if last == ends[0] else 1 if last == ends[1] else NONE
        drawn = line_in(cables.drawn, cable)
        points = nearby.line[: len(drawn)]  # They begin at a node that is not the curve's.
        for index in range(len(drawn)):
            points[index] = drawn[-1 - index] if is_turned else drawn[index]
        is_swept = _is_swept(line, line_in(routes.reference, route), points[0])
        first, step = (len(drawn) - 1.0, -1.0) if is_turned else (0.0, 1.0)
        chain = Chain(SPACING, rules.spacing, cable, slot, shared, first, step, 1.0)
        ends_swept = False
        if rules.spacing and (shared != NONE or rules.spacing > rules.separation):
            ends_swept = _add_chain(nearby, line, points, 0, is_swept, chain)
        if shared != NONE and rules.least_angle and last < rules.turbine_count:
            _add_direction(nearby, curve, points[-2] - points[-1], ends_swept, chain)
        if rules.separation:
            count, share = _outside(points, 0.0 if shared == NONE else rules.approach)
            chain = Chain(SEPARATION, rules.separation, cable, slot, shared, first, step, share)
            _add_chain(nearby, line, points[:count], 0, is_swept, chain)


@kernel
def _is_swept(line: Positions, reference: Positions, point: complex) -> bool:
    return side_of_line(line, point + ASIDE_M) != side_of_line(reference, point + ASIDE_M)


@kernel
def _outside(points: Positions, radius: float) -> tuple[int, float]:
    """End the line where it last enters the circle round its end.

    Return its new size, and the share of its last segment that is left.
    """
    node = points[-1]
    for index in range(len(points) - 2, -1, -1):
        if norm(points[index] - node) > radius:
            inner, span = points[index + 1], points[index] - points[index + 1]
            inside = share_inside(inner - node, span, radius)
            points[index + 1] = inner + span * inside
            return index + 2, 1 - inside
    return 0, 1.0


@subroutine
def _add_chain(
    nearby: Nearby, line: Positions, points: Positions, anchor: int, is_swept: bool, chain: Chain
) -> bool:
    """Add those segments of a chain that are near the line or swept. `is_swept` is the anchor's.

    Wherever the chain crosses the line, it changes from swept to not swept or back. Return whether
    its end is swept.
    """
    for index in range(anchor):
        start, end = _shifted(line, points[index]), _shifted(line, points[index + 1])
        is_swept ^= crossings_with(line, start, end) % 2 == 1
    has_start, first, last = False, nearby.size[POINTS], len(points) - 1
    for index in range(last if last else 1):
        start, end = _shifted(line, points[index]), _shifted(line, points[min(index + 1, last)])
        is_near = _is_near(line, start, end, chain.keep_off + REACH_M)
        was_swept = is_swept
        is_swept ^= is_near and crossings_with(line, start, end) % 2 == 1
        for tip in range(int(has_start), 1 + (end != start) if is_near or was_swept else 0):
            point, position = nearby.points[nearby.size[POINTS]], end if tip else start
            point.side = side_of_line(line, position) != (is_swept if tip else was_swept)
            point.position, point.keep_off, point.rule = position, chain.keep_off, chain.rule
            point.cable, point.slot, point.shared = chain.cable, chain.slot, chain.shared
            steps = index + tip * (chain.last_share if index + 1 == last else 1.0)
            point.place, point.is_joined = chain.first_place + chain.step * steps, tip == 1
            point.is_first, point.is_end = nearby.size[POINTS] == first, index + tip in (0, last)
            nearby.size[POINTS] += nearby.size[POINTS] < MOST_POINTS
        has_start = is_near or was_swept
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
def _add_direction(
    nearby: Nearby, curve: Curve, step: complex, is_swept: bool, chain: Chain
) -> None:
    if nearby.size[DIRECTIONS] < MOST_DIRECTIONS:
        direction, own = nearby.directions[nearby.size[DIRECTIONS]], leaving(curve, chain.shared)
        is_left = (cross(step, own) > 0) != (is_swept and dot(step, own) > 0)
        direction.heading, direction.end, direction.side = step, chain.shared, 2.0 * is_left - 1
        direction.cable, direction.slot = chain.cable, chain.slot
        nearby.size[DIRECTIONS] += 1
