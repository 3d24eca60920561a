"""This spatial index lets compiled code find the items that lie along a segment.

A caller loops over `columns_along`, and in each column over `entries_along`. That allocates
nothing, and the caller can stop at the first hit.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .arrays import Ints, starts_of
from .geometry import Positions
from .jit import kernel, subroutine


class Buckets(NamedTuple):
    """`Buckets` hold items sorted by the square cell in which they lie, column after column.

    The `origin` is the south-west corner, and `cell` is the side of a cell. The items of cell
    number `c = column * rows + row` are `item[start[c] : start[c + 1]]`.
    """

    origin: complex
    cell: float
    columns: int
    rows: int
    start: Ints
    item: Ints


def cell_size(positions: Positions) -> float:
    """Return the side of a cell that holds about one of these positions."""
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
    """Return the range of the columns that lie within `reach` of a segment."""
    west = (min(start.real, end.real) - reach - buckets.origin.real) / buckets.cell
    east = (max(start.real, end.real) + reach - buckets.origin.real) / buckets.cell
    return max(0, int(west)), min(buckets.columns, int(east) + 1)


@kernel
def entries_along(
    buckets: Buckets, column: int, start: complex, end: complex, reach: float
) -> tuple[int, int]:
    """Return a range of `buckets.item` with all of a column's items within `reach` of a segment."""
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
    """Write all items within `reach` of a segment into `found`, and return their number.

    Some items that lie further away are listed too.
    """
    count = 0
    for column in range(*columns_along(buckets, start, end, reach)):
        for entry in range(*entries_along(buckets, column, start, end, reach)):
            found[count] = buckets.item[entry]
            count += 1
    return count
