"""Lines cut into short pieces, each filed once, so that a walk along a segment meets it once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Ints, ranges
from ..base.buckets import Buckets, cell_size, new_buckets
from ..base.geometry import Positions

NO_BUCKETS = Buckets(0j, 1.0, 0, 0, np.zeros(1, np.int64), np.zeros(0, np.int64))


class Pieces(NamedTuple):
    """No piece reaches further than half a cell from where it is filed."""

    start: Positions
    end: Positions
    owner: Ints
    buckets: Buckets


def pieces_of(
    start: Positions, end: Positions, owner: Ints, longest: float, shortest: float = 0.0
) -> Pieces:
    """Bounds on a cell of the grid. `longest` holds as far as the grid stays small."""
    if not len(start):
        return Pieces(start, end, owner, NO_BUCKETS)
    tips = np.r_[start, end]
    cell = max(
        min(cell_size(tips) * 0.7, longest),
        shortest,
        np.ptp(tips.real) / 2000,
        np.ptp(tips.imag) / 2000,
    )
    count = np.ceil(np.abs(end - start) / cell).astype(np.int64).clip(1)
    of, number = np.repeat(np.arange(len(start)), count), ranges(0 * count, count)
    first = start[of] + (end - start)[of] * (number / count[of])
    last = np.where(number + 1 == count[of], end[of], np.roll(first, -1))
    return Pieces(first, last, owner[of], new_buckets((first + last) / 2, np.arange(len(of)), cell))


def buckets_of(points: Positions) -> Buckets:
    if not len(points):
        return NO_BUCKETS
    return new_buckets(points, np.arange(len(points)), cell_size(points) / 2)
