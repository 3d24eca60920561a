"""Compiled code draws its random numbers here.

Each run owns a stream, so the number of threads cannot change a result.
"""

from __future__ import annotations

import numpy as np

from .arrays import Ints, Words
from .jit import kernel


def new_stream(*seeds: int) -> Words:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64) | np.uint64(1)


@kernel
def uniform(stream: Words) -> float:
    """Return a number in [0, 1), by xorshift (Marsaglia 2003)."""
    state = stream[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    stream[0] = state
    return np.int64(state >> np.uint64(11)) * 2.0**-53


@kernel
def below(stream: Words, limit: int) -> int:
    """Return a whole number from 0 to `limit` - 1."""
    return int(uniform(stream) * limit)


@kernel
def shuffle(stream: Words, items: Ints, count: int) -> None:
    """Put the first `count` items into a random order."""
    for position in range(count - 1, 0, -1):
        other = below(stream, position + 1)
        items[position], items[other] = items[other], items[position]
