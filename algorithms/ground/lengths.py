"""How much cable the best route between two nodes takes, before a method has drawn it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Floats, Ints, starts_of
from ..base.jit import compiled, kernel
from ..model.allowance import NO_ALLOWANCE, Allowance, ordered_length
from ..model.problem import Problem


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
    ground: Floats  # its price; empty on a flat sheet
    usual_price: float  # of a metre of cable


def straight_lengths(points: Floats, allowance: Allowance = NO_ALLOWANCE) -> LinkLengths:
    nothing = np.zeros(0, np.int64)
    return LinkLengths(points, allowance, nothing, nothing, np.zeros(0), np.zeros(0), 1.0)


def measured_lengths(
    problem: Problem, sorted_pairs: Ints, length: Floats, ground: Floats
) -> LinkLengths:
    """`length` holds the allowance already."""
    lower, higher = sorted_pairs.T.copy()
    start, price = starts_of(lower, problem.node_count), problem.prices.usual
    return LinkLengths(problem.points, NO_ALLOWANCE, start, higher, length, ground, price)


@kernel
def _look_up(lengths: LinkLengths, one: int, other: int) -> int:
    lower, higher = min(one, other), max(one, other)
    first, last = lengths.start[lower], lengths.start[lower + 1]
    while first < last:
        middle = (first + last) // 2
        if lengths.higher_node[middle] == higher:
            return middle
        if lengths.higher_node[middle] < higher:
            first = middle + 1
        else:
            last = middle
    return NONE


@kernel
def link_length(lengths: LinkLengths, first: int, second: int) -> float:
    if len(lengths.start):
        entry = _look_up(lengths, first, second)
        return lengths.length[entry] if entry != NONE else 0.0 if first == second else math.inf
    east = lengths.points[first, 0] - lengths.points[second, 0]
    north = lengths.points[first, 1] - lengths.points[second, 1]
    return ordered_length(lengths.allowance, math.sqrt(east * east + north * north))


@kernel
def link_ground(lengths: LinkLengths, first: int, second: int) -> float:
    entry = _look_up(lengths, first, second) if len(lengths.ground) else NONE
    return 0.0 if entry == NONE else lengths.ground[entry]


@kernel
def link_weight(lengths: LinkLengths, first: int, second: int) -> float:
    """The length, and as much more as the ground's price would buy. It ranks links."""
    length = link_length(lengths, first, second)
    if len(lengths.ground):
        length += link_ground(lengths, first, second) / lengths.usual_price
    return length


@compiled
def lengths_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    result = np.empty(len(first))
    for index in range(len(first)):
        result[index] = link_length(lengths, first[index], second[index])
    return result


def grounds_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    return _grounds_between(lengths, first, second) if len(lengths.ground) else np.zeros(len(first))


def weights_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    ground = grounds_between(lengths, first, second)
    return lengths_between(lengths, first, second) + ground / lengths.usual_price


@compiled
def _grounds_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    result = np.empty(len(first))
    for index in range(len(first)):
        result[index] = link_ground(lengths, first[index], second[index])
    return result
