"""This module cuts lines into short pieces, and puts those into a spatial index.

Each piece lies in only one bucket, so a walk along a segment meets it once, and can add up prices.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Ints, ranges
from ..base.buckets import Buckets, cell_size, new_buckets
from ..base.geometry import Positions

CELL_SHARE = 0.7  # A cell has this share of the size that holds about one end of a segment.
MOST_CELLS_ACROSS = 2000  # This bounds the memory of the buckets.
NO_BUCKETS = Buckets(0j, 1.0, 0, 0, np.zeros(1, np.int64), np.zeros(0, np.int64))


class Pieces(NamedTuple):
    """`Pieces` are short segments, each with the `owner` that it was cut from.

    A piece is indexed by its middle, and reaches no further than half a cell from there.
    """

    start: Positions
    end: Positions
    owner: Ints
    buckets: Buckets


def pieces_of(
    start: Positions, end: Positions, owner: Ints, longest: float, shortest: float = 0.0
) -> Pieces:
    """Cut these segments into pieces that are no longer than a cell of their index.

    `longest` and `shortest` bound the size of a cell. `longest` gives way if there would be too
    many cells.
    """
    if not len(start):
        return Pieces(start, end, owner, NO_BUCKETS)
    tips = np.r_[start, end]
    extent = max(np.ptp(tips.real), np.ptp(tips.imag))
    cell = max(min(cell_size(tips) * CELL_SHARE, longest), shortest, extent / MOST_CELLS_ACROSS)
    count = np.ceil(np.abs(end - start) / cell).astype(np.int64).clip(1)
    of, number = np.repeat(np.arange(len(start)), count), ranges(0 * count, count)
    first = start[of] + (end - start)[of] * (number / count[of])
    last = np.where(number + 1 == count[of], end[of], np.roll(first, -1))
    return Pieces(first, last, owner[of], new_buckets((first + last) / 2, np.arange(len(of)), cell))


def buckets_of(points: Positions) -> Buckets:
    if not len(points):
        return NO_BUCKETS
    return new_buckets(points, np.arange(len(points)), cell_size(points) / 2)
