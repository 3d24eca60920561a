"""Kernels cannot call numpy's binary search, so this module has one for them."""

from __future__ import annotations

from .arrays import NONE, Ints
from .jit import kernel


@kernel
def index_of(ascending: Ints, first: int, stop: int, wanted: int) -> int:
    """Return the index of `wanted` if it stands between `first` and `stop`, or else NONE."""
    while first < stop:
        middle = (first + stop) // 2
        if ascending[middle] == wanted:
            return middle
        first, stop = (middle + 1, stop) if ascending[middle] < wanted else (first, middle)
    return NONE
