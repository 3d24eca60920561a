"""These kernels follow a segment over a raster, for its length, its price and its closed cells.

`surface.py` puts them together into the cost of a segment.
"""

from __future__ import annotations

import math

from ..base.arrays import unsigned
from ..base.geometry import nearest_on_segment, norm
from ..base.jit import kernel, subroutine
from ..model.ground import Raster


@kernel
def place_in(raster: Raster, point: complex) -> complex:
    """Return the point's place as column + row * 1j, with fractions."""
    offset = point - raster.corner
    return complex(offset.real / raster.width, -offset.imag / raster.height)


@kernel
def value_in(raster: Raster, column: int, row: int) -> float:
    """Return the value of a cell. Beyond the edge it is that of the nearest cell."""
    rows, columns = raster.values.shape
    row, column = min(max(row, 0), rows - 1), min(max(column, 0), columns - 1)
    return raster.values[unsigned(row), unsigned(column)]


@kernel
def _height_at(heights: Raster, place: complex) -> float:
    """Return the height at a place, which is bilinear between the cells' centres."""
    east, south = max(0.0, place.real - 0.5), max(0.0, place.imag - 0.5)
    column, row = int(east), int(south)
    east, south = east - column, south - row
    upper = value_in(heights, column, row) * (1 - east) + value_in(heights, column + 1, row) * east
    lower = value_in(heights, column, row + 1) * (1 - east)
    lower += value_in(heights, column + 1, row + 1) * east
    return upper + (lower - upper) * south


@subroutine
def length_over(heights: Raster, stride: float, start: complex, end: complex) -> float:
    """Return a segment's length along the ground, from samples at most `stride` apart."""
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
    """Return the share of a segment up to its first cell border, and that between two borders."""
    if span == 0:
        return math.inf, math.inf
    return (math.floor(start) + (span > 0) - start) / span, 1 / abs(span)


@subroutine
def mean_over(prices: Raster, start: complex, end: complex) -> float:
    """Return the mean price along a segment, in which each cell weighs as its share of the length.

    The segment is followed from one cell border to the next, after Amanatides and Woo (1987).
    """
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
    """Return the range of rows within `reach` metres of the segment between two places."""
    margin = reach / raster.height
    first, last = min(one.imag, other.imag) - margin, max(one.imag, other.imag) + margin
    return max(0, int(first)), min(raster.values.shape[0], int(last) + 1)


@kernel
def _columns_near(
    raster: Raster, row: int, one: complex, other: complex, reach: float
) -> tuple[int, int]:
    """Return the range of a row's cells within `reach` metres of the segment between two places."""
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
    """Tell whether a closed cell lies within `reach` of a segment, along each of the two axes."""
    one, other = place_in(closed, start), place_in(closed, end)
    for row in range(*_rows_near(closed, one, other, reach)):
        for column in range(*_columns_near(closed, row, one, other, reach)):
            if closed.values[unsigned(row), unsigned(column)]:
                return True
    return False


@subroutine
def nearness_of(closed: Raster, start: complex, end: complex, margin: float) -> float:
    """Return a penalty that grows smoothly as closed cells come within `margin` of a segment.

    A cell that touches the segment adds about 1, or less if it is narrower than the margin.
    """
    one, other, total = place_in(closed, start), place_in(closed, end), 0.0
    for row in range(*_rows_near(closed, one, other, margin)):
        for column in range(*_columns_near(closed, row, one, other, margin)):
            if closed.values[row, column]:
                east, north = (column + 0.5) * closed.width, -(row + 0.5) * closed.height
                centre = closed.corner + complex(east, north)
                offset = nearest_on_segment(centre, start, end) - centre
                inside = (abs(offset.real) * closed.width + abs(offset.imag) * closed.height) / 2
                distance = norm(offset) - inside / max(norm(offset), 1e-9)
                total += max(0.0, 1 - distance / margin) ** 2
    return total * min(1.0, closed.width / margin)
