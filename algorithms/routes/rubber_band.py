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


class RubberBand(NamedTuple):
    """Discs in the order in which the cable passes them. The first and last are its two ends."""

    size: Ints  # one entry
    centre: Positions
    radius: Floats  # positive if the disc lies on the left
    pivot: Ints  # the centre's number plus 1, with the sign of the radius; 0 at the ends
    touched: Flags
    heading: Positions  # from each touched disc to the next


def new_band(capacity: int) -> RubberBand:
    return RubberBand(
        np.zeros(1, np.int64),
        np.zeros(capacity, complex),
        np.zeros(capacity),
        np.zeros(capacity, np.int64),
        np.zeros(capacity, bool),
        np.zeros(capacity, complex),
    )


@subroutine
def insert(band: RubberBand, place: int, centre: complex, radius: float, pivot: int) -> None:
    for index in range(band.size[0], place, -1):
        band.centre[index] = band.centre[index - 1]
        band.radius[index] = band.radius[index - 1]
        band.pivot[index] = band.pivot[index - 1]
        band.touched[index] = band.touched[index - 1]
    band.centre[place], band.radius[place] = centre, radius
    band.pivot[place], band.touched[place] = pivot, True
    band.size[0] += 1


@kernel
def next_touched(band: RubberBand, disc: int) -> int:
    disc += 1
    while not band.touched[disc]:
        disc += 1
    return disc


@kernel
def stretch(band: RubberBand, disc: int, following: int) -> tuple[complex, complex]:
    """The straight part between two touched discs."""
    left = 1j * band.heading[disc]
    start = band.centre[disc] - band.radius[disc] * left
    return start, band.centre[following] - band.radius[following] * left


@kernel
def _turn(band: RubberBand, before: int, disc: int) -> float:
    """The angle by which the string turns towards the disc; negative if it has let go."""
    coming, going = band.heading[before], band.heading[disc]
    angle = math.atan2(cross(coming, going), dot(coming, going)) * math.copysign(
        1, band.radius[disc]
    )
    return angle + 2 * math.pi if angle < -2.8 else angle  # round the tip of a spike


@subroutine
def pull_tight(band: RubberBand) -> bool:
    """Find which discs the string touches. False if two on opposite sides leave no gap."""
    for _ in range(4 * band.size[0] + 8):
        loose = _set_headings(band)
        if loose == NONE:
            return False
        if loose:
            band.touched[loose] = False
            continue
        deepest = _deepest_cut(band)
        if not deepest:
            return True
        band.touched[deepest] = True
    return False


@kernel
def _set_headings(band: RubberBand) -> int:
    """Returns a disc to let go of, or 0; NONE if there is no way through."""
    before, disc, loosest, least_turn = 0, 0, 0, LEAST_TURN
    while disc < band.size[0] - 1:
        following = next_touched(band, disc)
        step = band.centre[following] - band.centre[disc]
        shift = band.radius[following] - band.radius[disc]
        if shift * shift >= dot(step, step):
            if band.radius[disc] * band.radius[following] <= 0:
                return NONE
            return disc if abs(band.radius[disc]) < abs(band.radius[following]) else following
        tangent = complex(math.sqrt(dot(step, step) - shift * shift), -shift)
        band.heading[disc] = step * tangent * (1 / dot(step, step))
        if disc and _turn(band, before, disc) < least_turn:
            loosest, least_turn = disc, _turn(band, before, disc)
        before, disc = disc, following
    return loosest


@kernel
def _deepest_cut(band: RubberBand) -> int:
    """The untouched disc that the string is farthest into, or beyond; 0 if none."""
    disc, deepest, depth = 0, 0, 1e-5
    while disc < band.size[0] - 1:
        following = next_touched(band, disc)
        start, end = stretch(band, disc, following)
        for other in range(disc + 1, following):
            centre, radius = band.centre[other], band.radius[other]
            cut = (radius - cross(band.heading[disc], centre - start)) * math.copysign(1, radius)
            if cut > depth and dot(centre - start, end - start) > 0 > dot(
                centre - end, end - start
            ):
                deepest, depth = other, cut
        disc = following
    return deepest


@subroutine
def draw(band: RubberBand, vertex: Positions, pivot: Ints, at: int) -> int:
    """Write a tight string's polyline from position `at`, and return where it ends."""
    vertex[at], pivot[at] = band.centre[0], 0
    before, disc = 0, next_touched(band, 0)
    while disc < band.size[0] - 1:
        radius, angle = band.radius[disc], _turn(band, before, disc)
        widest = 2 * math.acos(abs(radius) / (abs(radius) + MOST_OVERSHOOT_M))
        pieces = min(MOST_VERTICES_PER_DISC, int(angle / widest) + 1)
        step = math.copysign(angle / pieces, radius)
        spoke = -1j * band.heading[before] * (radius / math.cos(step / 2))
        for piece in range(pieces):
            at += 1
            vertex[at] = band.centre[disc] + spoke * cmath.exp(1j * step * (piece + 0.5))
            pivot[at] = band.pivot[disc]
        before, disc = disc, next_touched(band, disc)
    vertex[at + 1], pivot[at + 1] = band.centre[disc], 0
    return at + 2


@compiled
def tight_line(band: RubberBand) -> tuple[Positions, Ints]:
    """The vertices and their pivots; none if the string cannot be pulled tight."""
    vertex = np.zeros(MOST_VERTICES_PER_DISC * band.size[0], np.complex128)
    pivot = np.zeros(len(vertex), np.int64)
    count = draw(band, vertex, pivot, 0) if len(vertex) and pull_tight(band) else 0
    return vertex[:count], pivot[:count]
