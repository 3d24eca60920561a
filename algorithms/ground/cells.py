"""A straight leg over a raster, for compiled code: its length, its price, and what is closed."""

from __future__ import annotations

import math

from ..base.arrays import unsigned
from ..base.geometry import nearest_on_segment, norm
from ..base.jit import kernel, subroutine
from ..model.ground import Raster


@kernel
def place_in(raster: Raster, point: complex) -> complex:
    """The column and the row, with fractions."""
    offset = point - raster.corner
    return complex(offset.real / raster.width, -offset.imag / raster.height)


@kernel
def value_in(raster: Raster, column: int, row: int) -> float:
    """Beyond the edge, that of the nearest cell."""
    rows, columns = raster.values.shape
    return raster.values[
        unsigned(min(max(row, 0), rows - 1)), unsigned(min(max(column, 0), columns - 1))
    ]


@kernel
def _height_at(heights: Raster, place: complex) -> float:
    east, south = max(0.0, place.real - 0.5), max(0.0, place.imag - 0.5)
    column, row = int(east), int(south)
    east, south = east - column, south - row
    upper = value_in(heights, column, row) * (1 - east) + value_in(heights, column + 1, row) * east
    lower = value_in(heights, column, row + 1) * (1 - east)
    lower += value_in(heights, column + 1, row + 1) * east
    return upper + (lower - upper) * south


@subroutine
def length_over(heights: Raster, stride: float, start: complex, end: complex) -> float:
    """Along the ground, with a sample at least each `stride`."""
    flat = norm(end - start)
    if not heights.values.size or not flat:
        return flat
    count, place = math.ceil(flat / stride), place_in(heights, start)
    step, run = (place_in(heights, end) - place) * (1 / count), flat / count
    length, before = 0.0, _height_at(heights, place)
    for sample in range(1, count + 1):
        height = _height_at(heights, place + step * sample)
        length += math.sqrt(run * run + (height - before) ** 2)
        before = height
    return length


@kernel
def _first_border(start: float, span: float) -> tuple[float, float]:
    """The share of a leg up to the first border of a cell, and that between two borders."""
    if span == 0:
        return math.inf, math.inf
    return (math.floor(start) + (span > 0) - start) / span, 1 / abs(span)


@subroutine
def mean_over(prices: Raster, start: complex, end: complex) -> float:
    """Each cell by the share of the leg in it (after Amanatides and Woo 1987)."""
    place = place_in(prices, start)
    span = place_in(prices, end) - place
    column, row = math.floor(place.real), math.floor(place.imag)
    next_column, per_column = _first_border(place.real, span.real)
    next_row, per_row = _first_border(place.imag, span.imag)
    total, done = 0.0, 0.0
    while done < 1:
        until = min(next_column, next_row, 1.0)
        total, done = total + value_in(prices, column, row) * (until - done), until
        if next_column < next_row:
            column, next_column = column + (1 if span.real > 0 else -1), next_column + per_column
        else:
            row, next_row = row + (1 if span.imag > 0 else -1), next_row + per_row
    return total


@kernel
def _rows_near(raster: Raster, one: complex, other: complex, reach: float) -> tuple[int, int]:
    margin = reach / raster.height
    first, last = min(one.imag, other.imag) - margin, max(one.imag, other.imag) + margin
    return max(0, int(first)), min(raster.values.shape[0], int(last) + 1)


@kernel
def _columns_near(
    raster: Raster, row: int, one: complex, other: complex, reach: float
) -> tuple[int, int]:
    span, first, last = other - one, 0.0, 1.0
    if abs(span.imag) > 1e-9:
        margin = reach / raster.height
        first = min(1.0, max(0.0, (row - margin - one.imag) / span.imag))
        last = min(1.0, max(0.0, (row + 1 + margin - one.imag) / span.imag))
    west = one.real + min(first * span.real, last * span.real) - reach / raster.width
    east = one.real + max(first * span.real, last * span.real) + reach / raster.width
    return max(0, int(west)), min(raster.values.shape[1], int(east) + 1)


@subroutine
def touches(closed: Raster, start: complex, end: complex, reach: float) -> bool:
    one, other = place_in(closed, start), place_in(closed, end)
    for row in range(*_rows_near(closed, one, other, reach)):
        for column in range(*_columns_near(closed, row, one, other, reach)):
            if closed.values[unsigned(row), unsigned(column)]:
                return True
    return False


@subroutine
def nearness_of(closed: Raster, start: complex, end: complex, room: float) -> float:
    """It grows as closed cells come within `room` of the leg, by about 1 for one that touches."""
    one, other, total = place_in(closed, start), place_in(closed, end), 0.0
    for row in range(*_rows_near(closed, one, other, room)):
        for column in range(*_columns_near(closed, row, one, other, room)):
            if closed.values[row, column]:
                centre = closed.corner + complex(
                    (column + 0.5) * closed.width, -(row + 0.5) * closed.height
                )
                way = nearest_on_segment(centre, start, end) - centre
                inside = (abs(way.real) * closed.width + abs(way.imag) * closed.height) / 2
                distance = norm(way) - inside / max(norm(way), 1e-9)
                total += max(0.0, 1 - distance / room) ** 2
    return total * min(1.0, closed.width / room)
