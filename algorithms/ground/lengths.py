"""This module says how much cable the best route between two nodes takes, before it is drawn."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import NONE, Floats, Ints, starts_of
from ..base.bisection import index_of
from ..base.jit import compiled, kernel
from ..electrical.catalogue import catalogue_of
from ..model.allowance import NO_ALLOWANCE, Allowance, ordered_length
from ..model.problem import Problem


class LinkLengths(NamedTuple):
    """`LinkLengths` gives the lengths of links, be they candidates or not, without a matrix.

    On a flat farm where nothing blocks a link, every length is worked out from the `points`, and
    `start` is empty. Otherwise only the measured links are known. Any other link counts as
    infinitely long, so no method can use it.

    The measured links of node n to higher nodes are the entries from `start[n]` to `start[n + 1]`,
    sorted by `higher_node`. `length` and `ground_cost` have a value for each entry, but
    `ground_cost` is empty on a flat farm.
    """

    points: Floats
    allowance: Allowance
    start: Ints
    higher_node: Ints
    length: Floats
    ground_cost: Floats
    usual_price: float  # per metre of cable


def straight_lengths(points: Floats, allowance: Allowance = NO_ALLOWANCE) -> LinkLengths:
    nothing = np.zeros(0, np.int64)
    return LinkLengths(points, allowance, nothing, nothing, np.zeros(0), np.zeros(0), 1.0)


def measured_lengths(
    problem: Problem, sorted_pairs: Ints, length: Floats, ground_cost: Floats
) -> LinkLengths:
    """Return the lengths of only these links. `length` must include the allowance."""
    lower, higher = sorted_pairs.T.copy()
    start, price = starts_of(lower, problem.node_count), catalogue_of(problem).usual_price
    return LinkLengths(problem.points, NO_ALLOWANCE, start, higher, length, ground_cost, price)


@kernel
def _look_up(lengths: LinkLengths, one: int, other: int) -> int:
    lower, higher = min(one, other), max(one, other)
    return index_of(lengths.higher_node, lengths.start[lower], lengths.start[lower + 1], higher)


@kernel
def link_length(lengths: LinkLengths, first: int, second: int) -> float:
    if len(lengths.start):
        entry = _look_up(lengths, first, second)
        return lengths.length[entry] if entry != NONE else 0.0 if first == second else math.inf
    east = lengths.points[first, 0] - lengths.points[second, 0]
    north = lengths.points[first, 1] - lengths.points[second, 1]
    return ordered_length(lengths.allowance, math.sqrt(east * east + north * north))


@kernel
def link_ground_cost(lengths: LinkLengths, first: int, second: int) -> float:
    entry = _look_up(lengths, first, second) if len(lengths.ground_cost) else NONE
    return 0.0 if entry == NONE else lengths.ground_cost[entry]


@kernel
def weight_of(length: Any, ground_cost: Any, usual_price: float) -> Any:
    """Return a link's weight: its length, plus the length of cable that its ground costs."""
    return length + ground_cost / usual_price


@kernel
def link_weight(lengths: LinkLengths, first: int, second: int) -> float:
    length, ground = link_length(lengths, first, second), link_ground_cost(lengths, first, second)
    return weight_of(length, ground, lengths.usual_price)


@compiled
def lengths_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    result = np.empty(len(first))
    for index in range(len(first)):
        result[index] = link_length(lengths, first[index], second[index])
    return result


def ground_costs_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    """Return the links' ground costs. A flat farm has none, and so loads no compiled code."""
    return (
        _ground_costs_between(lengths, first, second)
        if len(lengths.ground_cost)
        else np.zeros(len(first))
    )


def weights_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    ground = ground_costs_between(lengths, first, second)
    return weight_of(lengths_between(lengths, first, second), ground, lengths.usual_price)


@compiled
def _ground_costs_between(lengths: LinkLengths, first: Ints, second: Ints) -> Floats:
    result = np.empty(len(first))
    for index in range(len(first)):
        result[index] = link_ground_cost(lengths, first[index], second[index])
    return result
