"""Kernels may not allocate, so their list is an array that keeps its size in its last entry."""

from __future__ import annotations

import numpy as np

from .arrays import Ints
from .jit import kernel


def new_stack(capacity: int) -> Ints:
    return np.zeros(capacity + 1, np.int64)


@kernel
def size(items: Ints) -> int:
    return items[len(items) - 1]


@kernel
def push(items: Ints, item: int) -> None:
    items[size(items)] = item
    items[len(items) - 1] += 1


@kernel
def clear(items: Ints) -> None:
    items[len(items) - 1] = 0


@kernel
def take_out(items: Ints, index: int) -> int:
    """Remove and return the item at `index`. The last item takes its place."""
    item, items[index] = items[index], items[size(items) - 1]
    items[len(items) - 1] -= 1
    return item
