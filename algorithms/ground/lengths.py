"""How much cable the shortest route between two nodes takes, before a method has drawn it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints, starts_of
from ..base.jit import compiled, kernel
from ..model.allowance import NO_ALLOWANCE, Allowance, ordered_length


class LinkLengths(NamedTuple):
    """Lengths of links, inside the candidate graph or not, without a matrix.

    On an open site every length is known. Where the ground or a rule bars some links, only the
    measured ones are; any other counts as infinitely long, so no method can use it.
    """

    points: Floats
    allowance: Allowance
    start: Ints  # by lower node, into the next two; empty on an open site
    higher_node: Ints  # ascending for each lower node
    length: Floats


def straight_lengths(points: Floats, allowance: Allowance = NO_ALLOWANCE) -> LinkLengths:
    nothing = np.zeros(0, np.int64)
    return LinkLengths(points, allowance, nothing, nothing, np.zeros(0))


def measured_lengths(points: Floats, sorted_pairs: Ints, length: Floats) -> LinkLengths:
    """`length` holds the allowance already."""
    lower, higher = sorted_pairs.T.copy()
    return LinkLengths(points, NO_ALLOWANCE, starts_of(lower, len(points)), higher, length)


@kernel
def _look_up(lengths: LinkLengths, lower: int, higher: int) -> float:
    first, last = lengths.start[lower], lengths.start[lower + 1]
    while first < last:
        middle = (first + last) // 2
        if lengths.higher_node[middle] == higher:
            return lengths.length[middle]
        if lengths.higher_node[middle] < higher:
            first = middle + 1
        else:
            last = middle
    return 0.0 if lower == higher else math.inf


@kernel
def link_length(lengths: LinkLengths, first: int, second: int) -> float:
    if len(lengths.start):
        return _look_up(lengths, min(first, second), max(first, second))
    east = lengths.points[first, 0] - lengths.points[second, 0]
    north = lengths.points[first, 1] - lengths.points[second, 1]
    return ordered_length(lengths.allowance, math.sqrt(east * east + north * north))


@compiled
def lengths_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    result = np.empty(len(first))
    for index in range(len(first)):
        result[index] = link_length(lengths, first[index], second[index])
    return result
