"""A layout under search is a forest that may have loose subtrees, and break rules at a price.

`totals` holds its cost, and how far it breaks each rule. The search minimises their sum, each times
its `penalty`, so it can pass through invalid layouts between valid ones. Only `edits.py` changes
the forest.

COST is the first term, and its penalty is 1. CONFLICTS counts the pairs of links that cross or meet
at too small an angle, the blocked links, and the cables too many in a passage. OVERLOAD and
SUBSTATION_OVERLOAD are in units of load. WRONG_FEEDERS counts the feeders beyond a limit or off a
quota, and BRANCHES the cables too many at turbines. WRONG_SHAPE counts the turbines by which
feeders miss their size (`quota.py`). BREACH says how far feeders exceed the electrical limits with
the best cable types (`surcharges.py`).
"""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.jit import kernel
from ...base.stack import clear, new_stack, push, size
from ..region import Region
from .parameters import FIRST_PENALTY

COST, CONFLICTS, OVERLOAD, SUBSTATION_OVERLOAD, WRONG_FEEDERS, BRANCHES, WRONG_SHAPE = range(7)
BREACH, TERMS = 7, 8


class AnnealingState(Protocol):
    """An `AnnealingState` is what the states of trees and of rings have in common.

    `totals` and `penalty` are by term. `laid` has a bit for each link in use, and `in_passage`
    counts the cables in each passage.
    """

    @property
    def totals(self) -> Floats: ...
    @property
    def penalty(self) -> Floats: ...
    @property
    def laid(self) -> Words: ...
    @property
    def in_passage(self) -> Ints: ...


class TreeState(NamedTuple):
    """A `TreeState` is all that changes during a run. `AnnealingState` explains the shared fields.

    `turbines` and `counts` are kept up only under a quota. `turbines` counts each turbine and all
    behind it, and `counts` holds the number of feeders and their surplus of turbines.

    `changed` and `old_link` are the undo log. `changed` is a stack of the turbines that were cut
    since the last commit, and `old_link` has the link that each had then, or NONE for all others.

    `loose`, `members` and `reroot_cost` are scratch arrays, as a kernel may not allocate. `loose`
    is a stack of the roots of the subtrees that wait for a place, and `members` a stack of the
    turbines of one subtree. `reroot_cost` is what it costs to make each of those the root.
    """

    totals: Floats
    penalty: Floats
    parent: Ints  # by turbine; NONE at the root of a loose subtree
    link: Ints  # by turbine
    length: Floats  # by turbine, of its link; 0 without one
    next_sibling: Ints  # by turbine
    first_child: Ints  # by node
    load: Ints  # by node
    cables: Ints  # by node; a turbine's own cable counts even while it is loose
    laid: Words
    in_passage: Ints
    turbines: Ints
    counts: Ints
    changed: Ints
    old_link: Ints
    loose: Ints
    members: Ints
    reroot_cost: Floats
    stream: Words  # This is the state of the random number generator.


def new_state(region: Region, unit: Floats, stream: Words) -> TreeState:
    """Return a state in which every turbine is loose."""
    count, nodes = len(region.own_load), len(region.capacity)
    return TreeState(
        totals=np.zeros(TERMS),
        penalty=first_penalties(unit),
        parent=np.full(count, NONE),
        link=np.full(count, NONE),
        length=np.zeros(count),
        next_sibling=np.full(count, NONE),
        first_child=np.full(nodes, NONE),
        load=np.r_[region.own_load, np.zeros(nodes - count, np.int64)],
        cables=(np.arange(nodes) < count).astype(np.int64),
        laid=np.zeros(region.conflicts.shape[1], np.uint64),
        in_passage=np.zeros(len(region.passage_capacity), np.int64),
        turbines=np.ones(count, np.int64),
        counts=np.zeros(2, np.int64),
        changed=new_stack(count),
        old_link=np.full(count, NONE),
        loose=new_stack(count),
        members=new_stack(count),
        reroot_cost=np.zeros(count),
        stream=stream,
    )


def first_penalties(unit: Floats) -> Floats:
    """Return the penalties with which a run begins, from the `unit` of each term."""
    return np.r_[1, FIRST_PENALTY * unit[1:]]


@kernel
def penalised(state: AnnealingState) -> float:
    total = 0.0
    for term in range(TERMS):
        total += state.totals[term] * state.penalty[term]
    return total


@kernel
def is_valid(state: AnnealingState) -> bool:
    broken = 0.0
    for term in range(1, TERMS):
        broken += state.totals[term]
    return broken == 0


@kernel
def head_of(state: TreeState, turbine: int) -> int:
    """Return the head of a turbine's feeder, or the root of its loose subtree."""
    while NONE < state.parent[turbine] < len(state.parent):
        turbine = state.parent[turbine]
    return turbine


@kernel
def list_subtree(state: TreeState, root: int) -> None:
    """List the turbines of a subtree in `state.members`, parents before children."""
    clear(state.members)
    push(state.members, root)
    done = 0
    while done < size(state.members):
        child = state.first_child[state.members[done]]
        done += 1
        while child != NONE:
            push(state.members, child)
            child = state.next_sibling[child]
