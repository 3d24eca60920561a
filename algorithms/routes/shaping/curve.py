"""A `Curve` is a route that is given by its corners, each of which is rounded to an arc.

The straight line from one corner to the next is a *leg*. An arc touches both of its legs, and is
drawn as short *pieces* that touch it from the outside. So a drawn route has no sharp corner, and
the arc can be found again from its vertices.

A *gradient* has a complex entry for each corner: the change of some figure for a step of that
corner to the east, and to the north. Corner i has the entry `i + shift`.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.geometry import Positions, cross, dot, norm
from ...base.jit import kernel, subroutine, view

USUAL_TURN = math.radians(6)  # An arc gets so many pieces that no vertex turns by more.
SHARPEST_TURN = math.radians(8)  # While corners move, it gets more pieces only beyond this.
CORNERS, VERTICES = range(2)  # These are the entries of `Curve.size`.


class Curve(NamedTuple):
    """A `Curve` has `size[CORNERS]` corners, of which the first and the last are its nodes.

    Leg i runs from corner i to the next. `turn` is positive to the left. `tangent` is the distance
    from a corner to either end of its arc, which has a vertex for each of its `pieces`. A vertex
    has the corner that is its `owner`, and moves by `by_turn` for each radian that the turn grows.
    """

    radius: float
    size: Ints
    corner: Positions
    heading: Positions  # by leg
    leg_length: Floats
    turn: Floats  # by corner
    tangent: Floats  # by corner
    pieces: Ints  # by corner
    vertex: Positions
    owner: Ints  # by vertex
    by_turn: Positions  # by vertex


class Curves(NamedTuple):
    """`Curves` has the arrays of a `Curve`, each with a row for every slot."""

    radius: float
    size: Ints
    corner: Positions
    heading: Positions
    leg_length: Floats
    turn: Floats
    tangent: Floats
    pieces: Ints
    vertex: Positions
    owner: Ints
    by_turn: Positions


def new_curves(radius: float, slots: int, corners: int, vertices: int) -> Curves:
    by_corner, by_vertex = (slots, corners), (slots, vertices)
    return Curves(
        radius,
        size=np.zeros((slots, 2), np.int64),
        corner=np.zeros(by_corner, complex),
        heading=np.zeros(by_corner, complex),
        leg_length=np.zeros(by_corner),
        turn=np.zeros(by_corner),
        tangent=np.zeros(by_corner),
        pieces=np.zeros(by_corner, np.int64),
        vertex=np.zeros(by_vertex, complex),
        owner=np.zeros(by_vertex, np.int64),
        by_turn=np.zeros(by_vertex, complex),
    )


@kernel
def curve_in(curves: Curves, slot: int) -> Curve:
    return Curve(
        curves.radius,
        curves.size[slot],
        curves.corner[slot],
        curves.heading[slot],
        curves.leg_length[slot],
        curves.turn[slot],
        curves.tangent[slot],
        curves.pieces[slot],
        curves.vertex[slot],
        curves.owner[slot],
        curves.by_turn[slot],
    )


def overshoot_of(radius: float) -> float:
    """Return how far a drawn vertex can stand out from its arc."""
    return radius * (1 / math.cos(SHARPEST_TURN / 2) - 1)


@subroutine
def draw_curve(curve: Curve) -> float:
    """Work out the vertices from the corners, and return the length of the drawn route.

    An arc keeps its number of pieces while that will do, as a new number makes the line jump. One
    that has none gets the usual number. The length is infinite if the vertices do not fit.
    """
    last, length, at = curve.size[CORNERS] - 1, 0.0, 1
    for leg in range(last):
        span = curve.corner[leg + 1] - curve.corner[leg]
        curve.leg_length[leg] = max(norm(span), 1e-9)
        curve.heading[leg] = span * (1 / curve.leg_length[leg])
        length += curve.leg_length[leg]
    curve.tangent[0] = curve.tangent[last] = 0.0
    for corner in range(1, last):
        coming, going = curve.heading[corner - 1], curve.heading[corner]
        turn = curve.turn[corner] = math.atan2(cross(coming, going), dot(coming, going))
        if not curve.radius:
            curve.pieces[corner] = 1
        elif not (curve.pieces[corner] - 1) / 2 <= abs(turn) / SHARPEST_TURN < curve.pieces[corner]:
            curve.pieces[corner] = int(abs(turn) / USUAL_TURN) + 1
        if at + curve.pieces[corner] + last - corner > len(curve.vertex):
            curve.pieces[corner], length = 1, math.inf
        length -= _draw_arc(curve, corner, at)
        at += curve.pieces[corner]
    curve.vertex[0], curve.vertex[at] = curve.corner[0], curve.corner[last]
    curve.owner[0], curve.owner[at], curve.size[VERTICES] = 0, last, at + 1
    return length


@kernel
def _draw_arc(curve: Curve, corner: int, at: int) -> float:
    """Write the arc's vertices from index `at` on, and return the length that it cuts off."""
    turn, count, heading = curve.turn[corner], curve.pieces[corner], curve.heading[corner - 1]
    whole, part = math.tan(abs(turn) / 2), math.tan(abs(turn) / (2 * count))
    curve.tangent[corner], half = curve.radius * whole, curve.radius * part
    half_by_turn = math.copysign(curve.radius * (1 + part * part) / (2 * count), turn)
    vertex = curve.corner[corner] + (half - curve.tangent[corner]) * heading
    by_turn = (half_by_turn - _tangent_by_turn(curve, corner)) * heading
    rotation = cmath.exp(1j * turn / count) if count > 1 else 1 + 0j
    for piece in range(count):
        curve.vertex[at + piece], curve.by_turn[at + piece] = vertex, by_turn
        curve.owner[at + piece] = corner
        heading *= rotation
        vertex += 2 * half * heading
        by_turn += 2 * heading * complex(half_by_turn, half * (piece + 1) / count)
    return 2 * (curve.tangent[corner] - count * half)


@kernel
def _tangent_by_turn(curve: Curve, corner: int) -> float:
    if not curve.radius:
        return 0.0
    slope = (curve.radius + curve.tangent[corner] ** 2 / curve.radius) / 2
    return math.copysign(slope, curve.turn[corner])


@view
def vertices_in(curve: Curve) -> Positions:
    return curve.vertex[: curve.size[VERTICES]]


@view
def corners_in(curve: Curve) -> Positions:
    return curve.corner[: curve.size[CORNERS]]


@kernel
def leaving(curve: Curve, end: int) -> complex:
    """Return the direction in which the curve leaves that end."""
    return -curve.heading[curve.size[CORNERS] - 2] if end else curve.heading[0]


@kernel
def put_corners(curve: Curve, corners: Positions) -> None:
    curve.size[CORNERS] = len(corners)
    for corner in range(len(corners)):
        curve.corner[corner], curve.pieces[corner] = corners[corner], 0


@kernel
def insert_corner(curve: Curve, place: int, position: complex) -> None:
    for corner in range(curve.size[CORNERS], place, -1):
        curve.corner[corner] = curve.corner[corner - 1]
    curve.corner[place] = position
    curve.size[CORNERS] += 1


@kernel
def remove_corner(curve: Curve, place: int) -> None:
    curve.size[CORNERS] -= 1
    for corner in range(place, curve.size[CORNERS]):
        curve.corner[corner] = curve.corner[corner + 1]


@kernel
def add_heading(curve: Curve, gradient: Positions, shift: int, leg: int, weight: float) -> None:
    """Add the gradient of a leg's angle, times the weight."""
    aside = 1j * curve.heading[leg] * (weight / curve.leg_length[leg])
    gradient[leg + shift] -= aside
    gradient[leg + 1 + shift] += aside


@kernel
def add_tangent(curve: Curve, gradient: Positions, shift: int, corner: int, weight: float) -> None:
    """Add the gradient of a corner's tangent, times the weight."""
    if 0 < corner < curve.size[CORNERS] - 1:
        add_heading(curve, gradient, shift, corner, weight * _tangent_by_turn(curve, corner))
        add_heading(curve, gradient, shift, corner - 1, -weight * _tangent_by_turn(curve, corner))


@kernel
def add_vertex(curve: Curve, gradient: Positions, shift: int, vertex: int, force: complex) -> None:
    """Add the gradient of `dot(force, position)` for the position of a drawn vertex."""
    corner = curve.owner[vertex]
    if 0 < corner < curve.size[CORNERS] - 1:
        gradient[corner + shift] += force
        by_turn = dot(force, curve.by_turn[vertex])
        by_rotation = cross(curve.vertex[vertex] - curve.corner[corner], force)
        add_heading(curve, gradient, shift, corner - 1, by_rotation - by_turn)
        add_heading(curve, gradient, shift, corner, by_turn)


@subroutine
def add_length(curve: Curve, gradient: Positions, shift: int) -> None:
    """Add the gradient of the drawn route's length."""
    for corner in range(1, curve.size[CORNERS] - 1):
        turn = curve.turn[corner]
        gradient[corner + shift] += curve.heading[corner - 1] - curve.heading[corner]
        cut = math.tan(turn / 2) ** 2 - math.tan(turn / (2 * curve.pieces[corner])) ** 2
        add_heading(curve, gradient, shift, corner, -math.copysign(curve.radius * cut, turn))
        add_heading(curve, gradient, shift, corner - 1, math.copysign(curve.radius * cut, turn))
