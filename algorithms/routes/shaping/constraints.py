"""This module judges a curve by all rules, and writes a row for each that it nearly breaks.

An angle counts as the length of its arc on a circle of `LEVER_M`.
"""

from __future__ import annotations

import math

from ...base.arrays import NONE, Ints
from ...base.geometry import cross, crossings_with, dot, norm, segment_distance, segments_cross
from ...base.jit import kernel, subroutine
from ...base.stack import size
from .breaches import AREA, BEND_RADIUS, CROSSING_ANGLE, CROSSING_RUN, LEAST_ANGLE, RUN_IN
from .contacts import judge_contacts
from .curve import CORNERS, Curve, Curves, add_heading, add_tangent, curve_in, leaving, vertices_in
from .nearby import DIRECTIONS, MOST_POINTS, POINTS, Nearby, Surroundings
from .rows import Constraints, new_row, note_depth, penalise
from .terms import MARGIN_M, ShapingRules, run_in_at

LEVER_M = 100.0
SHORTEST_LEG_M = 0.5
AT_A_JOINT_M = 0.2  # A crossing this near the next piece of a barrier keeps its angle to that too.


@subroutine
def judge(around: Surroundings, curves: Curves, slot: int, ends: Ints, rows: Constraints) -> None:
    """Add the rows and set the verdict of a curve that is drawn, and whose obstacles are known."""
    verdict, nearby, curve = rows.verdict[slot], around.nearby, curve_in(curves, slot)
    verdict.broken = AREA * (nearby.size[POINTS] == MOST_POINTS)
    verdict.deepest = verdict.penalty = verdict.toll = 0.0
    verdict.place = curve.corner[0]
    judge_contacts(around.rules, nearby, curves, slot, rows)
    first = rows.size[0]
    _judge_legs(around.rules, curve, slot, ends, rows)
    _judge_angles(around.rules, nearby, curves, slot, rows)
    if size(nearby.crossable):
        _judge_crossings(around, curve, slot, rows)
    for number in range(first, rows.size[0]):
        penalise(rows, slot, number, number + 1)


@subroutine
def _judge_legs(
    rules: ShapingRules, curve: Curve, slot: int, ends: Ints, rows: Constraints
) -> None:
    """Each leg must hold the arcs at its two corners, or one arc and the run-in."""
    legs = curve.size[CORNERS] - 1
    for leg in range(legs if legs > 1 else 0):
        run_in = run_in_at(rules, ends[min(leg, 1)]) if leg in (0, legs - 1) else 0.0
        depth = max(run_in, SHORTEST_LEG_M) + curve.tangent[leg] + curve.tangent[leg + 1]
        depth -= curve.leg_length[leg]
        rule = (RUN_IN if rules.run_in else LEAST_ANGLE) if run_in else BEND_RADIUS
        place = (curve.corner[leg] + curve.corner[leg + 1]) / 2
        number = new_row(rows, slot, leg, rule, depth, depth + MARGIN_M, place)
        gradient, rows.row[number].spread = rows.gradient[number, 0], -1.0
        gradient[1], gradient[2] = curve.heading[leg], -curve.heading[leg]
        add_tangent(curve, gradient, 1 - leg, leg, 1.0)
        add_tangent(curve, gradient, 1 - leg, leg + 1, 1.0)


@subroutine
def _judge_angles(
    rules: ShapingRules, nearby: Nearby, curves: Curves, slot: int, rows: Constraints
) -> None:
    curve = curve_in(curves, slot)
    for index in range(nearby.size[DIRECTIONS]):
        other = nearby.directions[index]
        own, side = leaving(curve, other.end), other.side
        angle = math.atan2(cross(other.heading, own), dot(other.heading, own))
        if abs(angle) > math.pi / 2:  # The curve may pass the opposite direction freely.
            side = math.copysign(1.0, angle)
        depth = LEVER_M * (rules.least_angle - side * angle)
        leg = other.end * (curve.size[CORNERS] - 2)
        node = curve.corner[leg + other.end]
        number = new_row(rows, slot, leg, LEAST_ANGLE, depth, depth + MARGIN_M, node)
        add_heading(curve, rows.gradient[number, 0], 1 - leg, leg, -side * LEVER_M)
        row = rows.row[number]
        row.cable, row.other_slot = other.cable, other.slot
        if other.slot != NONE:
            theirs = curve_in(curves, other.slot)
            leg = row.other_leg = 0 if theirs.corner[0] == node else theirs.size[CORNERS] - 2
            add_heading(theirs, rows.gradient[number, 1], 1 - leg, leg, side * LEVER_M)


@subroutine
def _judge_crossings(around: Surroundings, curve: Curve, slot: int, rows: Constraints) -> None:
    """Judge the legs where they cross a barrier. The arcs must add no crossing of their own."""
    rules, obstacles, crossable = around.rules, around.obstacles, around.nearby.crossable
    more, verdict = 0, rows.verdict[slot]
    for index in range(size(crossable)):
        first = obstacles.start[crossable[index]]
        one, other = obstacles.point[first], obstacles.point[first + 1]
        drawn = crossings_with(vertices_in(curve), one, other)
        verdict.toll += drawn * obstacles.price[crossable[index]]
        more += drawn
        for leg in range(curve.size[CORNERS] - 1 if rules.crossing_run else 0):
            start, end = curve.corner[leg], curve.corner[leg + 1]
            crosses = segments_cross(start, end, one, other)
            if crosses or segment_distance(start, end, one, other) < AT_A_JOINT_M:
                _judge_crossing(rules, curve, slot, rows, leg, one, other)
            more -= crosses
    if more > 0 and rules.crossing_run:
        note_depth(rows, slot, CROSSING_RUN, rules.crossing_run, curve.corner[1])
        verdict.penalty += rules.crossing_run**2


@kernel
def _judge_crossing(
    rules: ShapingRules,
    curve: Curve,
    slot: int,
    rows: Constraints,
    leg: int,
    one: complex,
    other: complex,
) -> None:
    start, heading = curve.corner[leg], curve.heading[leg]
    across = 1j * (other - one) * (1 / norm(other - one))
    across *= math.copysign(1.0, dot(across, heading))
    sine, cosine = cross(across, heading), dot(across, heading)
    place = start + heading * (dot(one - start, across) / max(cosine, 1e-9))
    for side in (1.0, -1.0):
        excess = side * math.atan2(sine, cosine) - rules.most_skew
        depth = LEVER_M * excess
        number = new_row(rows, slot, leg, CROSSING_ANGLE, depth, depth + MARGIN_M, place)
        rows.row[number].spread = rules.crossing_run + curve.radius * max(0.0, excess) / 2
        add_heading(curve, rows.gradient[number, 0], 1 - leg, leg, side * LEVER_M)
    for corner in range(max(leg, 1), min(leg + 2, curve.size[CORNERS] - 1)):
        # The depth is measured across the barrier, where a flat crossing does not blow it up.
        outwards = across if corner > leg else -across
        needed = rules.crossing_run + curve.tangent[corner]
        depth = needed * cosine - dot(curve.corner[corner] - one, outwards)
        number = new_row(rows, slot, leg, CROSSING_RUN, depth, depth + MARGIN_M, place)
        gradient, rows.row[number].spread = rows.gradient[number, 0], -1.0
        gradient[corner + 1 - leg] -= outwards
        add_tangent(curve, gradient, 1 - leg, corner, cosine)
        add_heading(curve, gradient, 1 - leg, leg, -needed * sine)
