"""This module names the array types, and has small helpers that work on arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]
Records = NDArray[Any]  # In compiled code, the fields of a record are its attributes.
# The hottest loops use unsigned indices, which numba need not test for a minus sign.
Indices = NDArray[np.uint32]
unsigned = np.uint64

NONE = -1  # This index stands for no node, no link or no entry.
UNLIMITED = 2**40  # This stands for no limit, and sums of it still fit an integer.


def record_of(**fields: type) -> np.dtype:
    """Return a type whose fields are attributes, also in code that runs uncompiled."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def starts_of(sorted_groups: Ints, group_count: int) -> Ints:
    """Return where each group begins in a list sorted by group, and then the list's length."""
    return np.searchsorted(sorted_groups, np.arange(group_count + 1))


def ranges(starts: Ints, stops: Ints) -> Ints:
    """Return `range(start, stop)` for each start and stop, all joined into one array."""
    sizes = stops - starts
    return np.arange(sizes.sum()) + np.repeat(stops - np.cumsum(sizes), sizes)


def frozen(values: ArrayLike, kind: type) -> np.ndarray:
    """Return a read-only copy. To numba, a read-only array is a type of its own."""
    array: np.ndarray = np.array(values, dtype=kind, order="C")
    array.flags.writeable = False
    return array


def keys_of(pairs: Ints) -> Ints:
    """Return one number for each pair of nodes, which is the same in either order."""
    first, second = pairs.T
    return np.minimum(first, second) << 32 | np.maximum(first, second)


def among(pairs: Ints, others: Ints) -> Flags:
    """Tell which of these pairs of nodes are among the others, in either order."""
    return np.isin(keys_of(pairs), keys_of(others))
