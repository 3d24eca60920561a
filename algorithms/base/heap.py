"""Kernels may not allocate, so their priority queue is a binary heap in arrays of fixed size."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints, unsigned
from .jit import kernel


class Heap(NamedTuple):
    """A `Heap` holds items by their keys. `size` is an array of one entry, so it can change."""

    key: Floats
    item: Ints
    size: Ints


def new_heap(capacity: int) -> Heap:
    return Heap(np.empty(capacity), np.empty(capacity, np.int64), np.zeros(1, np.int64))


@kernel
def push(heap: Heap, key: float, item: int) -> None:
    place = heap.size[0]
    heap.size[0] += 1
    while place and heap.key[unsigned((place - 1) >> 1)] > key:
        _move(heap, (place - 1) >> 1, place)
        place = (place - 1) >> 1
    heap.key[unsigned(place)], heap.item[unsigned(place)] = key, item


@kernel
def pop(heap: Heap) -> tuple[float, int]:
    """Take out the item with the least key, and return the key and the item."""
    least, last = (heap.key[0], heap.item[0]), heap.size[0] - 1
    heap.size[0], place, child = last, 0, 1
    while child < last:
        child += heap.key[unsigned(child + 1)] < heap.key[unsigned(child)]
        if heap.key[unsigned(child)] >= heap.key[unsigned(last)]:
            break
        _move(heap, child, place)
        place, child = child, 2 * child + 1
    _move(heap, last, place)
    return least


@kernel
def _move(heap: Heap, source: int, target: int) -> None:
    heap.key[unsigned(target)] = heap.key[unsigned(source)]
    heap.item[unsigned(target)] = heap.item[unsigned(source)]
