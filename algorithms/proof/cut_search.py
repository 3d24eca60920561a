"""This module searches for sets of turbines whose capacity cut a fractional solution violates.

It serves `cuts.py`, for one fraction at a time. There are too many sets to try all, so a tabu
search grows each starting set greedily, and then adds or removes one turbine at a time. It always
makes the move that leaves the least slack, even if that is worse than before. A turbine that has
just moved is tabu for a few steps, which lets the search leave a local optimum.

A cut's coefficients depend on the remainder of the set's load, which changes with each move. So the
left-hand side is kept for every *class* of remainders, and a move is scored by one look-up. Class 0
stands for no remainder. Such a set has no cut, but gets a score all the same, so that the search
can pass through it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints, Words
from ..base.jit import compiled, kernel
from ..base.randomness import below
from ..base.stack import clear, new_stack, push, size

STEPS = 30  # A grown set gets this many moves. More find better cuts, and take longer.
TENURE = 3  # A move stays tabu for one to two times this many steps, so the search does not cycle.
FEWEST_MEMBERS = 3  # A smaller set may only grow, so that it never becomes empty.
WITHOUT_CUT = 0.7  # A set that has no cut is scored with this right-hand side instead of 1.


class CutTerms(NamedTuple):
    """`CutTerms` say what each link in use adds to the left-hand side of a cut.

    Turbine v has the entries `start[v]` to `start[v + 1]`, one for each link to an `other` node.
    `own_side` is the link's term if v is in the set and the other node is not, and `far_side` is
    its term in the opposite case. `remainder` is that of each turbine's load.
    """

    start: Ints
    other: Ints  # by entry
    own_side: Floats  # by entry and class
    far_side: Floats  # by entry and class
    remainder: Ints  # by turbine
    class_of: Ints  # by remainder


class _TabuState(NamedTuple):
    """A `_TabuState` holds the current set of the search.

    `totals` are the set's size and the remainder of its load. `delta` is what a turbine adds to the
    left-hand side as a member. `seen` is a stack of the turbines that are or were in the set or
    linked to it. Only they may move, each from its step `tabu_until` on.
    """

    inside: Flags  # by turbine
    totals: Ints
    left_side: Floats  # by class
    delta: Floats  # by turbine and class
    seen: Ints
    is_seen: Flags  # by turbine
    tabu_until: Ints  # by turbine


def violated_sets(terms: CutTerms, sets: Flags, sizes: Ints, stream: Words) -> Floats:
    """Grow each of the `sets` to its size, improve it in place, and return the violations."""
    count, classes = sets.shape[1], terms.own_side.shape[1]
    state = _TabuState(
        inside=np.zeros(count, bool),
        totals=np.zeros(2, np.int64),
        left_side=np.zeros(classes),
        delta=np.zeros((count, classes)),
        seen=new_stack(count),
        is_seen=np.zeros(count, bool),
        tabu_until=np.zeros(count, np.int64),
    )
    violation = np.full(len(sets), -np.inf)
    _search(terms, state, sets, sizes, violation, stream)
    return violation


@compiled
def _search(
    terms: CutTerms, state: _TabuState, sets: Flags, sizes: Ints, violation: Floats, stream: Words
) -> None:
    for number in range(len(sets)):
        _reset(state)
        for turbine in range(sets.shape[1]):
            if sets[number, turbine]:
                _flip(terms, state, turbine)
        for step in range(state.totals[0], max(state.totals[0], sizes[number]) + STEPS):
            class_ = terms.class_of[state.totals[1]]
            if class_ and 1 - state.left_side[class_] > violation[number] + 1e-4:
                violation[number] = 1 - state.left_side[class_]
                for index in range(size(state.seen)):
                    sets[number, state.seen[index]] = state.inside[state.seen[index]]
            grows = step < sizes[number]
            turbine = _best_flip(terms, state, step, grows or state.totals[0] < FEWEST_MEMBERS)
            if turbine == NONE:
                break
            _flip(terms, state, turbine)
            state.tabu_until[turbine] = 0 if grows else step + TENURE + below(stream, TENURE + 1)


@kernel
def _reset(state: _TabuState) -> None:
    for index in range(size(state.seen)):
        turbine = state.seen[index]
        state.inside[turbine], state.is_seen[turbine], state.tabu_until[turbine] = False, False, 0
    clear(state.seen)
    state.totals[0] = state.totals[1] = 0
    for class_ in range(len(state.left_side)):
        state.left_side[class_] = 0


@kernel
def _best_flip(terms: CutTerms, state: _TabuState, step: int, only_adds: bool) -> int:
    """Return the turbine that is not tabu and whose move leaves the least slack, or NONE."""
    best, least = NONE, np.inf
    for index in range(size(state.seen)):
        turbine = state.seen[index]
        if state.tabu_until[turbine] <= step and not (only_adds and state.inside[turbine]):
            sign = -1 if state.inside[turbine] else 1
            class_ = terms.class_of[_remainder_after(terms, state, turbine, sign)]
            slack = state.left_side[class_] + sign * state.delta[turbine, class_]
            slack -= 1 if class_ else WITHOUT_CUT
            if slack < least:
                best, least = turbine, slack
    return best


@kernel
def _remainder_after(terms: CutTerms, state: _TabuState, turbine: int, sign: int) -> int:
    remainder, divisor = state.totals[1] + sign * terms.remainder[turbine], len(terms.class_of)
    return remainder + divisor * ((remainder < 0) - (remainder >= divisor))


@kernel
def _flip(terms: CutTerms, state: _TabuState, turbine: int) -> None:
    """Move the turbine into the set or out of it, and update its neighbours' deltas."""
    _mark_seen(terms, state, turbine)
    sign = -1 if state.inside[turbine] else 1
    state.inside[turbine] = sign > 0
    state.totals[0] += sign
    state.totals[1] = _remainder_after(terms, state, turbine, sign)
    for class_ in range(len(state.left_side)):
        state.left_side[class_] += sign * state.delta[turbine, class_]
    for entry in range(terms.start[turbine], terms.start[turbine + 1]):
        other = terms.other[entry]
        if other < len(state.inside):
            _mark_seen(terms, state, other)
            for class_ in range(len(state.left_side)):
                across = terms.own_side[entry, class_] + terms.far_side[entry, class_]
                state.delta[other, class_] -= sign * across


@kernel
def _mark_seen(terms: CutTerms, state: _TabuState, turbine: int) -> None:
    """Let the turbine take part in the search, with the deltas that it has in an empty set."""
    if not state.is_seen[turbine]:
        state.is_seen[turbine] = True
        push(state.seen, turbine)
        for class_ in range(len(state.left_side)):
            state.delta[turbine, class_] = 0
        for entry in range(terms.start[turbine], terms.start[turbine + 1]):
            for class_ in range(len(state.left_side)):
                state.delta[turbine, class_] += terms.own_side[entry, class_]
