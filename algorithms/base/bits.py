"""Compiled code keeps a set of links as an array of 64-bit words, with one bit for each link."""

from __future__ import annotations

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic, overload

from .arrays import Words
from .jit import kernel


@kernel
def bit_of(index: int) -> np.uint64:
    """Return the mask of `index` within its word, which is word number `index >> 6`."""
    return np.uint64(1) << np.uint64(index & 63)


@kernel
def flip_bit(words: Words, index: int) -> None:
    words[index >> 6] ^= bit_of(index)


@kernel
def take_lowest_bit(word: np.uint64) -> tuple[int, np.uint64]:
    """Return the index of the lowest bit that is set, and the word without it."""
    lower = word - np.uint64(1)
    return count_bits(lower & ~word), word & lower


def count_bits(word: np.uint64) -> int:
    return int(word).bit_count()


@intrinsic
def _popcount(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, args: builder.ctpop(*args)


@overload(count_bits, inline="always")
def _compiled_count_bits(word):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    return lambda word: _popcount(word)
