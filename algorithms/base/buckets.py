"""A spatial index that compiled code can walk: what lies along a segment?"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .arrays import Ints, starts_of
from .geometry import Positions
from .jit import kernel, subroutine


class Buckets(NamedTuple):
    """Items sorted by square cell, column after column."""

    origin: complex
    cell: float
    columns: int
    rows: int
    start: Ints
    item: Ints


def cell_size(positions: Positions) -> float:
    """For about one position a cell."""
    width, height = np.ptp(positions.real), np.ptp(positions.imag)
    return max(math.sqrt(width * height / len(positions)), (width + height) / len(positions), 1.0)


def new_buckets(positions: Positions, items: Ints, cell: float) -> Buckets:
    origin = complex(positions.real.min(), positions.imag.min())
    scaled = (positions - origin) / cell
    column, row = scaled.real.astype(np.int64), scaled.imag.astype(np.int64)
    columns, rows = int(column.max()) + 1, int(row.max()) + 1
    order = np.argsort(column * rows + row, kind="stable")
    start = starts_of((column * rows + row)[order], columns * rows)
    return Buckets(origin, float(cell), columns, rows, start, items[order])


@kernel
def columns_along(buckets: Buckets, start: complex, end: complex, reach: float) -> tuple[int, int]:
    """The range of columns within `reach` of a segment."""
    west = (min(start.real, end.real) - reach - buckets.origin.real) / buckets.cell
    east = (max(start.real, end.real) + reach - buckets.origin.real) / buckets.cell
    return max(0, int(west)), min(buckets.columns, int(east) + 1)


@kernel
def entries_along(
    buckets: Buckets, column: int, start: complex, end: complex, reach: float
) -> tuple[int, int]:
    """The range of `buckets.item` that holds all of one column within `reach` of a segment."""
    first, last = 0.0, 1.0
    if abs(end.real - start.real) > 1e-9:
        west = buckets.origin.real + column * buckets.cell - reach - start.real
        first = min(1.0, max(0.0, west / (end.real - start.real)))
        last = min(1.0, max(0.0, (west + buckets.cell + 2 * reach) / (end.real - start.real)))
    one = start.imag + first * (end.imag - start.imag) - buckets.origin.imag
    other = start.imag + last * (end.imag - start.imag) - buckets.origin.imag
    low = min(buckets.rows, max(0, int((min(one, other) - reach) / buckets.cell)))
    high = min(buckets.rows, max(low, int((max(one, other) + reach) / buckets.cell) + 1))
    return buckets.start[column * buckets.rows + low], buckets.start[column * buckets.rows + high]


@subroutine
def items_along(buckets: Buckets, start: complex, end: complex, reach: float, found: Ints) -> int:
    """List all items within `reach` of a segment, and some beyond it. Returns their number."""
    count = 0
    for column in range(*columns_along(buckets, start, end, reach)):
        for entry in range(*entries_along(buckets, column, start, end, reach)):
            found[count] = buckets.item[entry]
            count += 1
    return count
