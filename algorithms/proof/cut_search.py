"""A tabu search for the set of turbines whose cut a fractional layout breaks the most."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints, Words
from ..base.jit import compiled, kernel
from ..base.randomness import below
from ..base.stack import clear, new_stack, push, size

STEPS = 30  # after a set has grown to its size
TENURE = 3  # steps, or up to twice as many, in which a turbine is not moved again
WITHOUT_CUT = 0.7  # what a load without a remainder seems to demand, so that the search passes it


class CutTerms(NamedTuple):
    """What each link adds to the left side of a cut. That depends on the remainder of the load."""

    start: Ints  # turbine v has the entries start[v] to start[v + 1]
    other: Ints
    own_side: Floats  # by entry and class of remainder: if v is in the set, and the other is not
    far_side: Floats  # the other way round
    remainder: Ints  # by turbine
    class_of: Ints  # by remainder; 0 for none


class _Set(NamedTuple):
    inside: Flags
    tally: Ints  # its size, and the remainder of its load
    left_side: Floats  # by class
    step: Floats  # by turbine and class: what it adds to that as a member
    near: Ints  # a stack of the turbines that are or were in it or beside it
    is_near: Flags
    free_at: Ints  # by turbine: the step from which it may move again


def broken_sets(border: CutTerms, sets: Flags, sizes: Ints, stream: Words) -> Floats:
    """Grow each of the `sets` to its size and improve it, in place. Returns their violations."""
    count, classes = sets.shape[1], border.own_side.shape[1]
    scratch = _Set(
        np.zeros(count, bool),
        np.zeros(2, np.int64),
        np.zeros(classes),
        np.zeros((count, classes)),
        new_stack(count),
        np.zeros(count, bool),
        np.zeros(count, np.int64),
    )
    violation = np.full(len(sets), -np.inf)
    _search(border, scratch, sets, sizes, violation, stream)
    return violation


@compiled
def _search(
    border: CutTerms, own: _Set, sets: Flags, sizes: Ints, violation: Floats, stream: Words
) -> None:
    for number in range(len(sets)):
        _empty(own)
        for turbine in range(sets.shape[1]):
            if sets[number, turbine]:
                _move(border, own, turbine)
        for step in range(own.tally[0], max(own.tally[0], sizes[number]) + STEPS):
            kind = border.class_of[own.tally[1]]
            if kind and 1 - own.left_side[kind] > violation[number] + 1e-4:
                violation[number] = 1 - own.left_side[kind]
                for index in range(size(own.near)):
                    sets[number, own.near[index]] = own.inside[own.near[index]]
            grows = step < sizes[number]
            turbine = _best_move(border, own, step, grows or own.tally[0] < 3)
            if turbine == NONE:
                break
            _move(border, own, turbine)
            own.free_at[turbine] = 0 if grows else step + TENURE + below(stream, TENURE + 1)


@kernel
def _empty(own: _Set) -> None:
    for index in range(size(own.near)):
        turbine = own.near[index]
        own.inside[turbine], own.is_near[turbine], own.free_at[turbine] = False, False, 0
    clear(own.near)
    own.tally[0] = own.tally[1] = 0
    for kind in range(len(own.left_side)):
        own.left_side[kind] = 0


@kernel
def _best_move(border: CutTerms, own: _Set, step: int, only_joins: bool) -> int:
    best, least = NONE, np.inf
    for index in range(size(own.near)):
        turbine = own.near[index]
        if own.free_at[turbine] <= step and not (only_joins and own.inside[turbine]):
            sign = -1 if own.inside[turbine] else 1
            kind = border.class_of[_remainder_after(border, own, turbine, sign)]
            slack = own.left_side[kind] + sign * own.step[turbine, kind]
            slack -= 1 if kind else WITHOUT_CUT
            if slack < least:
                best, least = turbine, slack
    return best


@kernel
def _remainder_after(border: CutTerms, own: _Set, turbine: int, sign: int) -> int:
    remainder, modulus = own.tally[1] + sign * border.remainder[turbine], len(border.class_of)
    return remainder + modulus * ((remainder < 0) - (remainder >= modulus))


@kernel
def _move(border: CutTerms, own: _Set, turbine: int) -> None:
    """Into the set, or out of it."""
    _meet(border, own, turbine)
    sign = -1 if own.inside[turbine] else 1
    own.inside[turbine] = sign > 0
    own.tally[0] += sign
    own.tally[1] = _remainder_after(border, own, turbine, sign)
    for kind in range(len(own.left_side)):
        own.left_side[kind] += sign * own.step[turbine, kind]
    for entry in range(border.start[turbine], border.start[turbine + 1]):
        other = border.other[entry]
        if other < len(own.inside):
            _meet(border, own, other)
            for kind in range(len(own.left_side)):
                across = border.own_side[entry, kind] + border.far_side[entry, kind]
                own.step[other, kind] -= sign * across


@kernel
def _meet(border: CutTerms, own: _Set, turbine: int) -> None:
    if not own.is_near[turbine]:
        own.is_near[turbine] = True
        push(own.near, turbine)
        for kind in range(len(own.left_side)):
            own.step[turbine, kind] = 0
        for entry in range(border.start[turbine], border.start[turbine + 1]):
            for kind in range(len(own.left_side)):
                own.step[turbine, kind] += border.own_side[entry, kind]
