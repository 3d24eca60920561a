"""Model a route as a rubber band that is pulled tight round discs.

Each disc must stay on a given side of the band. The shortest such line consists of tangents between
the discs that it touches, and of arcs on them. `pull_tight` finds those discs by two steps in turn:
it releases a disc that the band bends away from, and else touches the disc that the band cuts most
deeply. `draw` then replaces each arc with a few vertices just outside it.
"""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.geometry import Positions, cross, dot
from ..base.jit import compiled, kernel, subroutine

MOST_OVERSHOOT_M = 3.0  # A bend gets more vertices if one would stand further out from its disc.
MOST_VERTICES_PER_DISC = 8
LEAST_TURN = 1e-10  # So the band does not touch the discs in the middle of a straight row.


class RubberBand(NamedTuple):
    """A `RubberBand` lists discs in the order in which a route passes them, from end to end.

    `size[0]` is the number of discs. `radius` is positive for a disc on the left, and negative for
    one on the right. Both it and `pivot` are 0 at the two ends. `heading` is the direction from
    each `touched` disc to the next.
    """

    size: Ints
    centre: Positions
    radius: Floats
    pivot: Ints
    touched: Flags
    heading: Positions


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
def tangent_between(band: RubberBand, disc: int, following: int) -> tuple[complex, complex]:
    """Return the start and the end of the straight part between two touched discs."""
    left = 1j * band.heading[disc]
    start = band.centre[disc] - band.radius[disc] * left
    return start, band.centre[following] - band.radius[following] * left


@kernel
def is_abreast(point: complex, start: complex, end: complex) -> bool:
    """Tell whether the foot of the point's perpendicular lies inside the segment."""
    return dot(point - start, end - start) > 0 > dot(point - end, end - start)


@kernel
def _turn(band: RubberBand, before: int, disc: int) -> float:
    """Return the angle by which the band turns towards the disc. It is negative for a turn away."""
    coming, going = band.heading[before], band.heading[disc]
    side = math.copysign(1, band.radius[disc])
    angle = math.atan2(cross(coming, going), dot(coming, going)) * side
    return angle + 2 * math.pi if angle < -2.8 else angle  # The band may go round a sharp tip.


@subroutine
def pull_tight(band: RubberBand) -> bool:
    """Find which discs the band touches. Return False if it cannot pass between two of them."""
    for _ in range(4 * band.size[0] + 8):
        released = _set_headings(band)
        if released == NONE:
            return False
        if released:
            band.touched[released] = False
            continue
        deepest = _deepest_disc(band)
        if not deepest:
            return True
        band.touched[deepest] = True
    return False


@kernel
def _set_headings(band: RubberBand) -> int:
    """Set the headings, and return a disc to release, or 0, or NONE if the band cannot pass."""
    before, disc, released, least_turn = 0, 0, 0, LEAST_TURN
    while disc < band.size[0] - 1:
        following = next_touched(band, disc)
        step = band.centre[following] - band.centre[disc]
        shift = band.radius[following] - band.radius[disc]
        if shift * shift >= dot(step, step):
            if band.radius[disc] * band.radius[following] <= 0:
                return NONE
            return disc if abs(band.radius[disc]) < abs(band.radius[following]) else following
        rotation = complex(math.sqrt(dot(step, step) - shift * shift), -shift)
        band.heading[disc] = step * rotation * (1 / dot(step, step))
        if disc and _turn(band, before, disc) < least_turn:
            released, least_turn = disc, _turn(band, before, disc)
        before, disc = disc, following
    return released


@kernel
def _deepest_disc(band: RubberBand) -> int:
    """Return the untouched disc that the band is furthest into or beyond, or 0 if there is none."""
    disc, deepest, most = 0, 0, 1e-5
    while disc < band.size[0] - 1:
        following = next_touched(band, disc)
        start, end = tangent_between(band, disc, following)
        for other in range(disc + 1, following):
            centre, radius = band.centre[other], band.radius[other]
            depth = (radius - cross(band.heading[disc], centre - start)) * math.copysign(1, radius)
            if depth > most and is_abreast(centre, start, end):
                deepest, most = other, depth
        disc = following
    return deepest


@subroutine
def draw(band: RubberBand, vertex: Positions, pivot: Ints, at: int) -> int:
    """Write a tight band's vertices from index `at` on, and return the index after the last."""
    vertex[at], pivot[at] = band.centre[0], 0
    before, disc = 0, next_touched(band, 0)
    while disc < band.size[0] - 1:
        radius, angle = band.radius[disc], _turn(band, before, disc)
        sharpest = 2 * math.acos(abs(radius) / (abs(radius) + MOST_OVERSHOOT_M))
        pieces = min(MOST_VERTICES_PER_DISC, int(angle / sharpest) + 1)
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
    """Pull the band tight, and return its vertices and pivots. Both are empty if that fails."""
    vertex = np.zeros(MOST_VERTICES_PER_DISC * band.size[0], np.complex128)
    pivot = np.zeros(len(vertex), np.int64)
    count = draw(band, vertex, pivot, 0) if len(vertex) and pull_tight(band) else 0
    return vertex[:count], pivot[:count]
