"""A cable as a string, pulled tight around discs."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.geometry import Positions, cross, dot
from ..base.jit import compiled, kernel, subroutine

MOST_OVERSHOOT_M = 3.0  # of a bend's vertex beyond its disc; a sharper bend gets more vertices
MOST_VERTICES_PER_DISC = 8
LEAST_TURN = 1e-10  # the discs in the middle of a row are not touched


class String(NamedTuple):
    """Discs in the order in which the cable passes them. The first and last are its two ends."""

    size: Ints  # one entry
    centre: Positions
    radius: Floats  # positive if the disc lies on the left
    pivot: Ints  # the centre's number plus 1, with the sign of the radius; 0 at the ends
    touched: Flags
    heading: Positions  # from each touched disc to the next


def new_string(capacity: int) -> String:
    return String(
        np.zeros(1, np.int64),
        np.zeros(capacity, complex),
        np.zeros(capacity),
        np.zeros(capacity, np.int64),
        np.zeros(capacity, bool),
        np.zeros(capacity, complex),
    )


@subroutine
def insert(string: String, place: int, centre: complex, radius: float, pivot: int) -> None:
    for index in range(string.size[0], place, -1):
        string.centre[index] = string.centre[index - 1]
        string.radius[index] = string.radius[index - 1]
        string.pivot[index] = string.pivot[index - 1]
        string.touched[index] = string.touched[index - 1]
    string.centre[place], string.radius[place] = centre, radius
    string.pivot[place], string.touched[place] = pivot, True
    string.size[0] += 1


@kernel
def next_touched(string: String, disc: int) -> int:
    disc += 1
    while not string.touched[disc]:
        disc += 1
    return disc


@kernel
def stretch(string: String, disc: int, following: int) -> tuple[complex, complex]:
    """The straight part between two touched discs."""
    left = 1j * string.heading[disc]
    start = string.centre[disc] - string.radius[disc] * left
    return start, string.centre[following] - string.radius[following] * left


@kernel
def _turn(string: String, before: int, disc: int) -> float:
    """The angle by which the string turns towards the disc; negative if it has let go."""
    coming, going = string.heading[before], string.heading[disc]
    angle = math.atan2(cross(coming, going), dot(coming, going)) * math.copysign(
        1, string.radius[disc]
    )
    return angle + 2 * math.pi if angle < -2.8 else angle  # round the tip of a spike


@subroutine
def pull_tight(string: String) -> bool:
    """Find which discs the string touches. False if two on opposite sides leave no gap."""
    for _ in range(4 * string.size[0] + 8):
        loose = _set_headings(string)
        if loose == NONE:
            return False
        if loose:
            string.touched[loose] = False
            continue
        deepest = _deepest_cut(string)
        if not deepest:
            return True
        string.touched[deepest] = True
    return False


@kernel
def _set_headings(string: String) -> int:
    """Returns a disc to let go of, or 0; NONE if there is no way through."""
    before, disc, loosest, least_turn = 0, 0, 0, LEAST_TURN
    while disc < string.size[0] - 1:
        following = next_touched(string, disc)
        step = string.centre[following] - string.centre[disc]
        shift = string.radius[following] - string.radius[disc]
        if shift * shift >= dot(step, step):
            if string.radius[disc] * string.radius[following] <= 0:
                return NONE
            return disc if abs(string.radius[disc]) < abs(string.radius[following]) else following
        tangent = complex(math.sqrt(dot(step, step) - shift * shift), -shift)
        string.heading[disc] = step * tangent * (1 / dot(step, step))
        if disc and _turn(string, before, disc) < least_turn:
            loosest, least_turn = disc, _turn(string, before, disc)
        before, disc = disc, following
    return loosest


@kernel
def _deepest_cut(string: String) -> int:
    """The untouched disc that the string is farthest into, or beyond; 0 if none."""
    disc, deepest, depth = 0, 0, 1e-5
    while disc < string.size[0] - 1:
        following = next_touched(string, disc)
        start, end = stretch(string, disc, following)
        for other in range(disc + 1, following):
            centre, radius = string.centre[other], string.radius[other]
            cut = (radius - cross(string.heading[disc], centre - start)) * math.copysign(1, radius)
            if cut > depth and dot(centre - start, end - start) > 0 > dot(
                centre - end, end - start
            ):
                deepest, depth = other, cut
        disc = following
    return deepest


@subroutine
def draw(string: String, vertex: Positions, pivot: Ints, at: int) -> int:
    """Write a tight string's polyline from position `at`, and return where it ends."""
    vertex[at], pivot[at] = string.centre[0], 0
    before, disc = 0, next_touched(string, 0)
    while disc < string.size[0] - 1:
        radius, angle = string.radius[disc], _turn(string, before, disc)
        widest = 2 * math.acos(abs(radius) / (abs(radius) + MOST_OVERSHOOT_M))
        pieces = min(MOST_VERTICES_PER_DISC, int(angle / widest) + 1)
        step = math.copysign(angle / pieces, radius)
        spoke = -1j * string.heading[before] * (radius / math.cos(step / 2))
        for piece in range(pieces):
            at += 1
            vertex[at] = string.centre[disc] + spoke * cmath.exp(1j * step * (piece + 0.5))
            pivot[at] = string.pivot[disc]
        before, disc = disc, next_touched(string, disc)
    vertex[at + 1], pivot[at + 1] = string.centre[disc], 0
    return at + 2


@compiled
def tight_line(string: String) -> tuple[Positions, Ints]:
    """The vertices and their pivots; none if the string cannot be pulled tight."""
    vertex = np.zeros(MOST_VERTICES_PER_DISC * string.size[0], np.complex128)
    pivot = np.zeros(len(vertex), np.int64)
    count = draw(string, vertex, pivot, 0) if len(vertex) and pull_tight(string) else 0
    return vertex[:count], pivot[:count]
