"""This module writes the rows for the distances that a curve keeps from obstacles and cables.

Two lines that do not cross are nearest at a vertex of one of them. So each point of an obstacle is
judged against the curve, and each vertex of the curve against the obstacle's segments. A *place* on
a drawn line is named by the index of the vertex before it, plus a fraction.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ...base.arrays import NONE
from ...base.geometry import Positions, crossings_with, dot, norm, share_inside
from ...base.jit import kernel, out_of_line, subroutine
from .breaches import BARRIER, SEPARATION, SPACING
from .curve import Curve, Curves, add_vertex, curve_in, vertices_in
from .nearby import POINTS, Nearby, side_of_line
from .rows import NEAR_M, Constraints, new_row, penalise
from .terms import ShapingRules

ON_THE_CIRCLE_M, LEAST_SINE = 1e-4, 0.1  # At a flatter angle, a place would slide without end.
MARGIN_RAMP_M = 50.0  # A node may stand on a wall, so the margin grows over this distance from it.
TOUCHING_M = 0.01  # To touch a barrier counts as a crossing, so a route must stay this far off.
OFF_BARRIERS_M = 0.4  # This is added to the margin at a barrier that is not to be crossed.
CONVERGING_SHARE = (
    0.002  # Converging cables aim for a share of the spacing, but must keep only this.
)


class Contact(NamedTuple):
    """A `Contact` is between a `place` on the curve and a `position` on an obstacle.

    If that is a cable, `their_place` is the position's place on it. A position that `is_swept` may
    be the foot of another vertex, which is `gap` away.
    """

    place: float
    position: complex
    their_place: float
    is_swept: bool
    gap: float


@subroutine
def judge_contacts(
    rules: ShapingRules, nearby: Nearby, curves: Curves, slot: int, rows: Constraints
) -> None:
    """Only the places from `low` to `high` keep a separation from a cable that shares a node."""
    line, was_swept, first = vertices_in(curve_in(curves, slot)), False, rows.size[0]
    last = len(line) - 1.0
    leaves = _leaves_at(line, rules.approach, False) if rules.separation else 0.0
    enters = last - _leaves_at(line, rules.approach, True) if rules.separation else last
    for index in range(nearby.size[POINTS]):
        point, before = nearby.points[index], nearby.points[max(index - 1, 0)]
        if point.is_first:
            penalise(rows, slot, first, rows.size[0])
            first = rows.size[0]
        low = leaves if point.rule == SEPARATION and point.shared == 0 else 0.0
        high = enters if point.rule == SEPARATION and point.shared == 1 else last
        is_own = point.position in (line[0], line[-1])
        is_swept = not is_own and side_of_line(line, point.position) != point.side
        # Only bends keep the spacing. At a cable's node, the clearance holds in its place.
        if low < high and not is_own and (is_swept or not (point.is_end and point.rule == SPACING)):
            _judge_point(rules, curves, slot, rows, point, is_swept, low, high)
        if low < high and point.is_joined:
            # A node of the curve has no side to go by.
            if before.position in (line[0], line[-1]):
                _judge_segment(rules, curves, slot, rows, point, before, is_swept, low, high)
            else:
                _judge_segment(rules, curves, slot, rows, before, point, was_swept, low, high)
        was_swept = is_swept
    penalise(rows, slot, first, rows.size[0])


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
def _position_at(line: Positions, place: float) -> complex:
    index = min(int(place), len(line) - 2)
    return line[index] + (line[index + 1] - line[index]) * (place - index)


@kernel
def _foot_on(
    line: Positions, index: int, point: complex, low: float, high: float
) -> tuple[float, float]:
    """Return the share of a segment that is nearest to the point, and the squared distance."""
    offset, span = point - line[index], line[index + 1] - line[index]
    share = dot(offset, span) / max(dot(span, span), 1e-18)
    share = min(max(share, 0.0, low - index), 1.0, high - index)
    gap = offset - span * share
    return share, dot(gap, gap)


@kernel
def _nearest_place(line: Positions, point: complex, low: float, high: float) -> float:
    """Return the place from `low` to `high` that is nearest to the point."""
    best, least = low, math.inf
    for index in range(int(low), math.ceil(high)):
        share, squared = _foot_on(line, index, point, low, high)
        if squared < least:
            best, least = index + share, squared
    return best


@kernel
def _judge_point(
    rules: ShapingRules,
    curves: Curves,
    slot: int,
    rows: Constraints,
    point: Any,
    is_swept: bool,
    low: float,
    high: float,
) -> None:
    """Add a row wherever the distance to the point has a minimum. Within a bend it has several."""
    line, position = vertices_in(curve_in(curves, slot)), point.position
    if is_swept:
        contact = Contact(
            _nearest_place(line, position, low, high), position, point.place, True, 0.0
        )
        _add_row(rules, curves, slot, rows, point, contact)
        return
    was_nearing, last = True, math.ceil(high) - 1
    for index in range(int(low), last + 1):
        share, squared = _foot_on(line, index, position, low, high)
        is_minimum = (share > 0 or was_nearing) and (share < 1 or index == last)
        if is_minimum and squared < (point.keep_off + NEAR_M) ** 2:
            contact = Contact(index + share, position, point.place, False, 0.0)
            _add_row(rules, curves, slot, rows, point, contact)
        was_nearing = share == 1


@kernel
def _judge_segment(
    rules: ShapingRules,
    curves: Curves,
    slot: int,
    rows: Constraints,
    start: Any,
    end: Any,
    starts_swept: bool,
    low: float,
    high: float,
) -> None:
    """Judge the curve's vertices against the obstacle's segment between two of its points."""
    line, span = vertices_in(curve_in(curves, slot)), end.position - start.position
    is_crossed, scale = crossings_with(line, start.position, end.position) > 0, 1 / dot(span, span)
    rows.verdict[slot].broken |= start.rule * is_crossed
    has_ends = start.rule == SEPARATION
    for vertex in range(int(low) + (not has_ends), math.ceil(high) + has_ends):
        place = min(max(float(vertex), low), high)
        offset = _position_at(line, place) - start.position
        share = dot(offset, span) * scale
        if not 0 < share < 1:
            continue
        foot, gap = start.position + span * share, norm(offset - span * share)
        is_past = is_crossed and crossings_with(line, start.position, foot) % 2 == 1
        if is_past != starts_swept:
            place = _nearest_place(line, foot, low, high)
        elif gap > start.keep_off + NEAR_M:
            continue
        theirs = start.place + share * (end.place - start.place)
        contact = Contact(place, foot, theirs, is_past != starts_swept, gap)
        _add_row(rules, curves, slot, rows, start, contact)


@out_of_line
def _add_row(
    rules: ShapingRules, curves: Curves, slot: int, rows: Constraints, point: Any, contact: Contact
) -> None:
    """Add the row for a contact with the obstacle that the point belongs to."""
    curve, position = curve_in(curves, slot), contact.position
    line = vertices_in(curve)
    offset = _position_at(line, contact.place) - position
    distance, keep_off, wanted = max(norm(offset), 1e-12), point.keep_off, point.keep_off
    if point.rule == SPACING and point.shared != NONE:
        share = (norm(position - line[-point.shared]) + rules.spacing + 2) / rules.convergence
        wanted *= min(1.0, share)
        keep_off *= 1.0 if share >= 1 else CONVERGING_SHARE
    to_a_node = min(norm(position - line[0]), norm(position - line[-1]))
    margin = rules.margin + OFF_BARRIERS_M * (point.rule == BARRIER)
    ramp = 1.0 if point.keep_off else min(1.0, to_a_node / MARGIN_RAMP_M)
    wanted += margin * ramp
    keep_off += TOUCHING_M * ramp * (point.rule == BARRIER)
    depth, lack = keep_off - distance, wanted - distance
    if contact.is_swept:  # The distance to keep fades with the gap, so the lack has no jump.
        fading = max(0.0, contact.gap - distance)
        depth, lack = keep_off + distance, distance + max(0.0, wanted - fading)
    force = offset * ((1 if contact.is_swept else -1) / distance)
    number = new_row(rows, slot, 0, point.rule, depth, lack, position + offset)
    row = rows.row[number]
    node, radius = line[-max(point.shared, 0)], 0.0
    if point.rule == SEPARATION and point.shared != NONE:
        radius = rules.approach
    row.leg = _add_force(curve, rows.gradient[number, 0], contact.place, force, node, radius)
    row.cable, row.other_slot = point.cable, point.slot
    if point.slot != NONE:
        other = curve_in(curves, point.slot)
        gradient = rows.gradient[number, 1]
        row.other_leg = _add_force(other, gradient, contact.their_place, -force, node, radius)


@kernel
def _add_force(
    curve: Curve, gradient: Positions, place: float, force: complex, node: complex, radius: float
) -> int:
    """Add the gradient for a force at a place on the curve, and return the leg of that place.

    A place where the curve leaves the circle of this radius round the node slides on that circle.
    """
    line = vertices_in(curve)
    vertex = min(int(place), len(line) - 2)
    leg, outwards = curve.owner[vertex], _position_at(line, place) - node
    span = line[vertex + 1] - line[vertex]
    is_steep = abs(dot(outwards, span)) > LEAST_SINE * radius * norm(span)
    if radius and abs(norm(outwards) - radius) < ON_THE_CIRCLE_M and is_steep:
        force -= outwards * (dot(force, span) / dot(outwards, span))
    add_vertex(curve, gradient, 1 - leg, vertex, force * (vertex + 1 - place))
    add_vertex(curve, gradient, 1 - leg, vertex + 1, force * (place - vertex))
    return leg
