"""This module gives a curve more corners: at its ends, and where a rule presses on a leg."""

from __future__ import annotations

import cmath
import math

from ...base.arrays import Floats, Ints
from ...base.geometry import cross, dot, norm
from ...base.jit import kernel, subroutine
from .curve import CORNERS, Curve, insert_corner, remove_corner
from .rows import Constraints
from .terms import ShapingRules, run_in_at

LEAST_GAP_M = 10.0  # A new corner stays this far from the arcs that there are.
WIDEST_SWING = math.radians(60)  # A route that must go further round its node gets more corners.
SWING_RADIUS = 1.3  # Those stand further out than the first by this factor, to clear the rim.
FITTINGS = 4  # An arc's tangent and its corner's place depend on each other, and settle quickly.


@kernel
def straight_at(rules: ShapingRules, node: int) -> float:
    """Return how far a route runs straight from a node, if it has to turn aside there."""
    return max(run_in_at(rules, node), rules.sector_radius) + 2 * rules.margin


@subroutine
def turn_ends(rules: ShapingRules, curve: Curve, ends: Ints, deviation: Floats) -> None:
    """Let the curve leave each node in a direction that is turned by that end's deviation.

    The new corner stands where its arc begins just beyond the straight part. For a route with
    nothing else in its way, that is the best place already.
    """
    for end in range(2):
        if deviation[end]:
            _turn_first_end(curve, straight_at(rules, ends[end]), deviation[end], end)
        _reverse(curve)
    for _ in range(FITTINGS):
        for end in range(2):
            if deviation[end]:
                node, corner, following = curve.corner[0], curve.corner[1], curve.corner[2]
                coming, going = corner - node, following - corner
                turn = min(abs(math.atan2(cross(coming, going), dot(coming, going))), 2.0)
                distance = straight_at(rules, ends[end]) + curve.radius * math.tan(turn / 2)
                curve.corner[1] = node + coming * (distance / norm(coming))
            _reverse(curve)


@kernel
def _turn_first_end(curve: Curve, distance: float, deviation: float, end: int) -> None:
    """`deviation` counts from the direction of the first corner that lies beyond the distance."""
    node = curve.corner[0]
    while curve.size[CORNERS] > 2 + end and norm(curve.corner[1] - node) < distance:
        remove_corner(curve, 1)
    heading = (curve.corner[1] - node) * (1 / norm(curve.corner[1] - node))
    count = max(1, math.ceil(abs(deviation) / WIDEST_SWING - 0.5))
    for swing in range(1, count + 1):
        radius = distance if swing == count else SWING_RADIUS * (distance + curve.radius)
        insert_corner(curve, 1, node + radius * heading * cmath.exp(1j * deviation * swing / count))


@kernel
def _reverse(curve: Curve) -> None:
    last = curve.size[CORNERS] - 1
    for one in range((last + 1) // 2):
        curve.corner[one], curve.corner[last - one] = curve.corner[last - one], curve.corner[one]


@subroutine
def add_corners(
    rules: ShapingRules, curve: Curve, slot: int, ends: Ints, rows: Constraints, most: int
) -> bool:
    """Give each leg the corners that its deepest breach wants, and tell whether any is new.

    They lie on the leg, so the line stays as it is. The curve may have `most` corners.
    """
    before = curve.size[CORNERS]
    for leg in range(before - 2, -1, -1):
        start, heading, length = curve.corner[leg], curve.heading[leg], curve.leg_length[leg]
        # A breach within a run-in gets its corner at the end of that.
        first = run_in_at(rules, ends[0]) + LEAST_GAP_M if leg == 0 else -math.inf
        last = length - run_in_at(rules, ends[1]) - LEAST_GAP_M if leg == before - 2 else math.inf
        low = max(first, curve.tangent[leg] + LEAST_GAP_M)
        high = min(last, length - curve.tangent[leg + 1] - LEAST_GAP_M)
        deepest, middle, spread = 0.0, 0.0, 0.0
        for number in range(rows.size[0]):
            row = rows.row[number]
            if row.slot == slot and row.leg == leg and row.spread >= 0 and row.depth > deepest:
                along = dot(row.place - start, heading)
                along = along if row.spread else min(max(along, first), last)
                if row.spread or low <= along <= high:
                    deepest, middle, spread = row.depth, along, row.spread
        for side in range(0 if not deepest else 2 if spread else 1):
            along = middle + (1 - 2 * side) * (spread + 1) * (spread > 0)
            if low <= along <= high and curve.size[CORNERS] < most:
                insert_corner(curve, leg + 1, start + along * heading)
    return curve.size[CORNERS] > before
