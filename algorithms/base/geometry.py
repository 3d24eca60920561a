"""This module has plane geometry for compiled code. A position is east + north * 1j."""

from __future__ import annotations

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats
from .jit import kernel

Positions = NDArray[np.complex128]

GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # Its multiples never repeat a direction.
GOLDEN_TURN = cmath.exp(1j * GOLDEN_ANGLE)


def as_positions(points: Floats) -> Positions:
    return points[:, 0] + 1j * points[:, 1]


def as_points(positions: Positions) -> Floats:
    return np.column_stack((positions.real, positions.imag))


@kernel
def cross(first: complex, second: complex) -> float:
    """Return the cross product, which is positive if `second` points to the left of `first`."""
    return first.real * second.imag - first.imag * second.real


@kernel
def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


@kernel
def norm(vector: complex) -> float:
    return math.sqrt(dot(vector, vector))


@kernel
def nearest_on_segment(point: complex, start: complex, end: complex) -> complex:
    along = dot(point - start, end - start) / max(dot(end - start, end - start), 1e-18)
    return start + (end - start) * min(1.0, max(0.0, along))


@kernel
def distance_to_segment(point: complex, start: complex, end: complex) -> float:
    return norm(point - nearest_on_segment(point, start, end))


@kernel
def segments_cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Tell whether the segment from a to b crosses that from c to d.

    A point on a line counts as right of it, so a chain of segments is crossed exactly once.
    """
    if (cross(b - a, c - a) > 0) == (cross(b - a, d - a) > 0):
        return False
    return (cross(d - c, a - c) > 0) != (cross(d - c, b - c) > 0)


@kernel
def segment_distance(a: complex, b: complex, c: complex, d: complex) -> float:
    """Return the least distance from an end of one segment to the other segment.

    That is the distance between the two segments, unless they cross.
    """
    first = min(distance_to_segment(a, c, d), distance_to_segment(b, c, d))
    return min(first, distance_to_segment(c, a, b), distance_to_segment(d, a, b))


@kernel
def share_inside(offset: complex, span: complex, radius: float) -> float:
    """Return the share of a segment up to where it leaves a circle, in which it starts.

    It starts at `offset` from the centre. The share is above 1 if the segment ends inside too.
    """
    ahead, squared = dot(offset, span), dot(span, span)
    return (
        math.sqrt(ahead**2 + squared * max(0.0, radius**2 - dot(offset, offset))) - ahead
    ) / squared


@kernel
def crossings_with(line: Positions, start: complex, end: complex) -> int:
    """Count the line's segments that cross a segment. One that shares an end with it does not."""
    count, was_left = 0, cross(end - start, line[0] - start) > 0
    for index in range(1, len(line)):
        one, other = line[index - 1], line[index]
        is_left = cross(end - start, other - start) > 0
        if is_left != was_left and one not in (start, end) and other not in (start, end):
            count += segments_cross(start, end, one, other)
        was_left = is_left
    return count


@kernel
def bounds_of(line: Positions) -> tuple[float, float, float, float]:
    """Return the line's bounds: west, south, east and north."""
    west = south = math.inf
    east = north = -math.inf
    for point in line:
        west, east = min(west, point.real), max(east, point.real)
        south, north = min(south, point.imag), max(north, point.imag)
    return west, south, east, north


@kernel
def distance_to_line(point: complex, line: Positions) -> float:
    least = math.inf
    for index in range(len(line) - 1):
        gap = point - nearest_on_segment(point, line[index], line[index + 1])
        least = min(least, dot(gap, gap))
    return math.sqrt(least)
