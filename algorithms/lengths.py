"""The one place where a method learns how long a link is."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints
from .jit import compiled, kernel


class LinkLengths(NamedTuple):
    """Lengths of all links, inside the candidate graph or not, without a matrix."""

    points: Floats


@kernel
def link_length(lengths: LinkLengths, first: int, second: int) -> float:
    east = lengths.points[first, 0] - lengths.points[second, 0]
    north = lengths.points[first, 1] - lengths.points[second, 1]
    return math.sqrt(east * east + north * north)


@compiled
def lengths_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    result = np.empty(len(first))
    for index in range(len(first)):
        result[index] = link_length(lengths, first[index], second[index])
    return result
