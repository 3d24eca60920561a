"""This module judges a curve, and writes each rule that it nearly breaks as a linear constraint.

Every rule is measured by a *depth* in metres, which is positive if the rule is broken. The curve
aims to stay a margin below 0, and the *lack* is the depth plus that margin. An angle counts as the
length of its arc on a circle of `LEVER_M`.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Records, record_of
from ...base.geometry import (
    Positions,
    cross,
    crossings_with,
    dot,
    norm,
    segment_distance,
    segments_cross,
    share_inside,
)
from ...base.jit import kernel, subroutine
from ...base.stack import size
from .breaches import (
    AREA,
    BARRIER,
    BEND_RADIUS,
    BETWEEN_CABLES,
    CROSSING_ANGLE,
    CROSSING_RUN,
    LEAST_ANGLE,
    RUN_IN,
    SEPARATION,
    SPACING,
)
from .curve import CORNERS, Curve, add_heading, add_tangent, add_vertex, vertices_in
from .nearby import (
    DIRECTIONS,
    MOST_POINTS,
    POINTS,
    Nearby,
    Surroundings,
    leaving,
    side_of_line,
)
from .terms import MARGIN_M, ShapingRules

MOST_ROWS = 4000
NEAR_M = 30.0  # A rule that is kept by more than this is no constraint on the next step.
LEVER_M = 100.0
SHORTEST_LEG_M = 0.5
MARGIN_RAMP_M = 50.0  # A node may stand on a wall, so the margin grows over this distance from it.
OFF_BARRIERS_M = 0.4  # This is added to the margin at a barrier that is not to be crossed.
AT_A_JOINT_M = 0.2  # A crossing this near the next piece of a barrier keeps its angle to that too.
CONVERGING_SHARE = 0.02  # Of the spacing that converging cables aim for, they must keep this share.

# A row belongs to a `leg`, and is `along` it by so many metres. It wants corners at a distance of
# `spread` on both sides of that place, or one corner there if that is 0, or none if it is negative.
ROW = record_of(lack=float, depth=float, rule=np.int64, leg=np.int64, along=float, spread=float)
# `alone` and `together` are the sums of the squared lacks, without and with other cables. `broken`
# has the rules that are broken, of which the `deepest` is at `place`. `toll` pays for crossings.
VERDICT = record_of(
    alone=float, together=float, broken=np.int64, deepest=float, place=complex, toll=float
)


class Constraints(NamedTuple):
    """`Constraints` has `count[0]` rows, and the one `verdict` on the whole curve.

    The gradient of a row's depth has the four corners from the one before its leg on. `slope` is
    the same memory, as eight real numbers.
    """

    count: Ints
    rows: Records
    gradient: Positions
    slope: Floats
    verdict: Records


def new_constraints(corners: int) -> Constraints:
    """Make the arrays. They have spare rows, which `descent.py` fills with one for each leg."""
    gradient = np.empty((MOST_ROWS + corners, 4), complex)
    rows, verdict = np.empty(len(gradient), ROW), np.zeros(1, VERDICT)
    return Constraints(np.zeros(1, np.int64), rows, gradient, gradient.view(float), verdict)


@subroutine
def judge(around: Surroundings, curve: Curve, ends: Ints, aim: float, found: Constraints) -> None:
    """Fill in the rows and the verdict for a curve that is drawn, and whose obstacles are known."""
    verdict, nearby = found.verdict[0], around.nearby
    found.count[0], verdict.broken = 0, AREA * (nearby.size[POINTS] == MOST_POINTS)
    verdict.alone = verdict.together = verdict.deepest = verdict.toll = 0.0
    _judge_legs(around.rules, curve, ends, found)
    _judge_obstacles(around.rules, nearby, curve, aim, found)
    _judge_angles(around.rules, nearby, curve, found)
    if size(nearby.crossable):
        _judge_crossings(around, curve, found)


@kernel
def _note(found: Constraints, rule: int, depth: float, lack: float, place: complex) -> None:
    verdict = found.verdict[0]
    if lack > 0 and rule & BETWEEN_CABLES:
        verdict.together += lack * lack
    elif lack > 0:
        verdict.alone += lack * lack
    if depth > 0:
        verdict.broken |= rule
    if depth > verdict.deepest:
        verdict.deepest, verdict.place = depth, place


@kernel
def _new_row(
    curve: Curve,
    found: Constraints,
    rule: int,
    depth: float,
    lack: float,
    leg: int,
    place: complex,
    spread: float,
) -> int:
    """Note a rule's depth, and return the row for its gradient. One that is not kept is reused."""
    _note(found, rule, depth, lack, place)
    number = found.count[0]
    row, gradient = found.rows[number], found.gradient[number]
    row.lack, row.depth, row.rule, row.leg, row.spread = lack, depth, rule, leg, spread
    row.along = dot(place - curve.corner[leg], curve.heading[leg])
    found.count[0] += lack > -NEAR_M and found.count[0] < MOST_ROWS
    gradient[0] = gradient[1] = gradient[2] = gradient[3] = 0
    return number


@kernel
def run_in_at(rules: ShapingRules, node: int) -> float:
    return rules.turbine_run_in if node < rules.turbine_count else rules.run_in


@subroutine
def _judge_legs(rules: ShapingRules, curve: Curve, ends: Ints, found: Constraints) -> None:
    """Each leg must hold the arcs at its two corners, or one arc and the run-in."""
    legs = curve.size[CORNERS] - 1
    for leg in range(legs if legs > 1 else 0):
        needed, rule = SHORTEST_LEG_M, BEND_RADIUS
        if leg in (0, legs - 1) and run_in_at(rules, ends[min(leg, 1)]):
            needed, rule = run_in_at(rules, ends[min(leg, 1)]), RUN_IN
        depth = needed + curve.tangent[leg] + curve.tangent[leg + 1] - curve.leg_length[leg]
        place = (curve.corner[leg] + curve.corner[leg + 1]) / 2
        if depth > 0 and curve.radius:
            found.verdict[0].broken |= BEND_RADIUS
        row = _new_row(curve, found, rule, depth, depth + MARGIN_M, leg, place, -1.0)
        gradient = found.gradient[row]
        gradient[1], gradient[2] = curve.heading[leg], -curve.heading[leg]
        add_tangent(curve, gradient, 1 - leg, leg, 1.0)
        add_tangent(curve, gradient, 1 - leg, leg + 1, 1.0)


@subroutine
def _judge_obstacles(
    rules: ShapingRules, nearby: Nearby, curve: Curve, aim: float, found: Constraints
) -> None:
    """Two lines that do not cross are nearest at a vertex of one, so both kinds are judged.

    A place on the drawn line is named by the index of the vertex before it, plus a fraction. Only
    the places from `low` to `high` keep a separation from a cable that shares a node.
    """
    line, was_swept = vertices_in(curve), False
    last = len(line) - 1.0
    leaves = _leaves_at(line, rules.approach, False) if rules.separation else 0.0
    enters = last - _leaves_at(line, rules.approach, True) if rules.separation else last
    for index in range(nearby.size[POINTS]):
        point = nearby.points[index]
        low = leaves if point.rule == SEPARATION and point.shared == 0 else 0.0
        high = enters if point.rule == SEPARATION and point.shared == 1 else last
        is_own = point.position in (line[0], line[-1])
        is_swept = not is_own and side_of_line(line, point.position) != point.side
        if low < high and not is_own:
            along = _nearest_place(line, point.position, low, high)
            if is_swept or not (point.is_end and point.rule == SPACING):  # Only bends keep it.
                _press(rules, curve, found, point, point.position, along, is_swept, aim, 0.0)
        if low < high and point.is_joined:
            start = nearby.points[index - 1].position
            _judge_segment(rules, curve, found, point, start, was_swept, is_swept, low, high, aim)
        was_swept = is_swept


@kernel
def _leaves_at(line: Positions, radius: float, backwards: bool) -> float:
    """Return the place at which the line leaves the circle round one end, counted from that end."""
    node = inner = line[-1] if backwards else line[0]
    for index in range(1, len(line)):
        outer = line[-1 - index] if backwards else line[index]
        if norm(outer - node) > radius:
            return index - 1 + share_inside(inner - node, outer - inner, radius)
        inner = outer
    return len(line) - 1.0


@kernel
def _position_at(line: Positions, along: float) -> complex:
    index = min(int(along), len(line) - 2)
    return line[index] + (line[index + 1] - line[index]) * (along - index)


@kernel
def _nearest_place(line: Positions, point: complex, low: float, high: float) -> float:
    best, least = low, math.inf
    for index in range(int(low), math.ceil(high)):
        offset, span = point - line[index], line[index + 1] - line[index]
        share = dot(offset, span) / max(dot(span, span), 1e-18)
        share = min(max(share, 0.0, low - index), 1.0, high - index)
        gap = offset - span * share
        if dot(gap, gap) < least:
            best, least = index + share, dot(gap, gap)
    return best


@subroutine
def _judge_segment(
    rules: ShapingRules,
    curve: Curve,
    found: Constraints,
    point: Any,
    start: complex,
    start_is_swept: bool,
    end_is_swept: bool,
    low: float,
    high: float,
    aim: float,
) -> None:
    """Judge the curve's vertices against the obstacle's segment from `start` to the point."""
    line, end = vertices_in(curve), point.position
    if start in (line[0], line[-1]):  # A node of the curve has no side to go by.
        start, end, start_is_swept = end, start, end_is_swept
    span, reach = end - start, aim * point.keep_off + NEAR_M
    is_crossed, scale = crossings_with(line, start, end) > 0, 1 / dot(span, span)
    if is_crossed:
        found.verdict[0].broken |= point.rule
    ends_count = point.rule == SEPARATION  # At a node, the clearance holds in place of the others.
    for vertex in range(int(low) + (not ends_count), math.ceil(high) + ends_count):
        along = min(max(float(vertex), low), high)
        position = _position_at(line, along)
        share = dot(position - start, span) * scale
        if not 0 < share < 1:
            continue
        foot = start + span * share
        gap = norm(position - foot)
        if start_is_swept != (is_crossed and crossings_with(line, start, foot) % 2 == 1):
            along = _nearest_place(line, foot, low, high)
            _press(rules, curve, found, point, foot, along, True, aim, gap)
        elif gap < reach:
            _press(rules, curve, found, point, foot, along, False, aim, 0.0)


@subroutine
def _press(
    rules: ShapingRules,
    curve: Curve,
    found: Constraints,
    point: Any,
    position: complex,
    along: float,
    is_swept: bool,
    aim: float,
    gap: float,
) -> None:
    """Add the row between a position on the point's obstacle and a place `along` the curve.

    A swept position may be the foot of another vertex, which is `gap` away. The distance to keep
    then fades with that gap, so that the depth does not jump when the position gets swept.
    """
    line = vertices_in(curve)
    offset = _position_at(line, along) - position
    distance, keep_off, margin = max(norm(offset), 1e-12), point.keep_off, rules.margin
    if distance > aim * keep_off + NEAR_M and not is_swept:
        return
    margin += OFF_BARRIERS_M * (point.rule == BARRIER)
    margin *= min(1.0, min(norm(position - line[0]), norm(position - line[-1])) / MARGIN_RAMP_M)
    wanted = keep_off
    if point.rule == SPACING and point.shared != NONE:
        share = (norm(position - line[-point.shared]) + rules.spacing + 2) / rules.convergence
        wanted *= min(1.0, share)
        keep_off *= 1.0 if share >= 1 else CONVERGING_SHARE * min(share, 0.1)
    wanted = wanted * (aim if point.rule & BETWEEN_CABLES else 1.0) + margin
    depth, lack = keep_off - distance, wanted - distance
    if is_swept:
        depth, lack = keep_off + distance, distance + max(0.0, wanted - max(0.0, gap - distance))
    vertex = min(int(along), len(line) - 2)
    leg, force = curve.owner[vertex], offset * ((1 if is_swept else -1) / distance)
    row = _new_row(curve, found, point.rule, depth, lack, leg, position + offset, 0.0)
    gradient = found.gradient[row]
    add_vertex(curve, gradient, 1 - leg, vertex, force * (vertex + 1 - along))
    add_vertex(curve, gradient, 1 - leg, vertex + 1, force * (along - vertex))


@subroutine
def _judge_angles(rules: ShapingRules, nearby: Nearby, curve: Curve, found: Constraints) -> None:
    for index in range(nearby.size[DIRECTIONS]):
        other = nearby.directions[index]
        own, side = leaving(curve, other.end), other.side
        angle = math.atan2(cross(other.heading, own), dot(other.heading, own))
        if abs(angle) > math.pi / 2:  # The curve may pass the opposite direction freely.
            side = math.copysign(1.0, angle)
        depth, leg = LEVER_M * (rules.least_angle - side * angle), 0
        if other.end:
            leg = curve.size[CORNERS] - 2
        node = curve.corner[leg + other.end]
        row = _new_row(curve, found, LEAST_ANGLE, depth, depth + MARGIN_M, leg, node, 0.0)
        gradient = found.gradient[row]
        add_heading(curve, gradient, 1 - leg, leg, -side * LEVER_M)


@subroutine
def _judge_crossings(around: Surroundings, curve: Curve, found: Constraints) -> None:
    """Judge the legs where they cross a barrier. The arcs must add no crossing, and save none."""
    rules, obstacles, crossable = around.rules, around.obstacles, around.nearby.crossable
    more = 0
    for index in range(size(crossable)):
        first = obstacles.start[crossable[index]]
        one, other = obstacles.point[first], obstacles.point[first + 1]
        drawn = crossings_with(vertices_in(curve), one, other)
        found.verdict[0].toll += drawn * obstacles.price[crossable[index]]
        more += drawn
        for leg in range(curve.size[CORNERS] - 1 if rules.crossing_run else 0):
            start, end = curve.corner[leg], curve.corner[leg + 1]
            crosses = segments_cross(start, end, one, other)
            if crosses or segment_distance(start, end, one, other) < AT_A_JOINT_M:
                _judge_crossing(rules, curve, found, leg, one, other)
            more -= crosses
    if more > 0 and rules.crossing_run:
        _note(found, CROSSING_RUN, rules.crossing_run, rules.crossing_run, curve.corner[1])


@kernel
def _judge_crossing(
    rules: ShapingRules, curve: Curve, found: Constraints, leg: int, one: complex, other: complex
) -> None:
    start, heading = curve.corner[leg], curve.heading[leg]
    across = 1j * (other - one) * (1 / norm(other - one))
    across *= math.copysign(1.0, dot(across, heading))
    sine, cosine = cross(across, heading), dot(across, heading)
    place = start + heading * (dot(one - start, across) / max(cosine, 1e-9))
    for side in (1.0, -1.0):
        excess = side * math.atan2(sine, cosine) - rules.most_skew
        depth, spread = LEVER_M * excess, rules.crossing_run + curve.radius * max(0.0, excess) / 2
        row = _new_row(curve, found, CROSSING_ANGLE, depth, depth + MARGIN_M, leg, place, spread)
        add_heading(curve, found.gradient[row], 1 - leg, leg, side * LEVER_M)
    for corner in range(max(leg, 1), min(leg + 2, curve.size[CORNERS] - 1)):
        # The depth is measured across the barrier, where a flat crossing does not blow it up.
        outwards = across if corner > leg else -across
        needed = rules.crossing_run + curve.tangent[corner]
        depth = needed * cosine - dot(curve.corner[corner] - one, outwards)
        row = _new_row(curve, found, CROSSING_RUN, depth, depth + MARGIN_M, leg, place, -1.0)
        found.gradient[row, corner + 1 - leg] -= outwards
        add_tangent(curve, found.gradient[row], 1 - leg, corner, cosine)
        add_heading(curve, found.gradient[row], 1 - leg, leg, -needed * sine)
