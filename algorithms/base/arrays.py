"""Array types, and small helpers on arrays."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]
# For the hottest loops: numba need not test these indices for a minus sign.
Indices = NDArray[np.uint32]
unsigned = np.uint64

NONE = -1  # no node, no link
UNLIMITED = 2**40  # no limit; sums of it still fit an integer


def starts_of(sorted_groups: Ints, group_count: int) -> Ints:
    """Where each group begins in a list sorted by group; the last entry is the list's end."""
    return np.searchsorted(sorted_groups, np.arange(group_count + 1))


def ranges(starts: Ints, stops: Ints) -> Ints:
    """All of range(start, stop), for each pair in turn."""
    sizes = stops - starts
    return np.arange(sizes.sum()) + np.repeat(stops - np.cumsum(sizes), sizes)


def frozen(values: ArrayLike, kind: type) -> np.ndarray:
    """A copy that cannot be changed. To numba, that is a type of its own."""
    array: np.ndarray = np.array(values, dtype=kind, order="C")
    array.flags.writeable = False
    return array


def keys_of(pairs: Ints) -> Ints:
    """One number for each pair of nodes, whichever of the two comes first."""
    first, second = pairs.T
    return np.minimum(first, second) << 32 | np.maximum(first, second)


def among(pairs: Ints, others: Ints) -> Flags:
    """Which of these pairs of nodes are among the others, either way round."""
    return np.isin(keys_of(pairs), keys_of(others))
