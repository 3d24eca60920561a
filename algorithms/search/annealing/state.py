"""A layout under search: a forest that may be in pieces, and may break rules at a price.

`totals` holds its cost, and how far it breaks each rule. The search minimises their weighted sum,
so it can pass through layouts that are not allowed on its way between those that are. `edits.py`
is all that changes the forest.
"""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.jit import kernel
from ...base.stack import clear, new_stack, push, size
from ..region import Region

# The terms of `totals` and `weight`. The cost comes first, and each of the others is a rule.
# CROSSINGS also counts small angles, blocked links and cables too many in a gap. The overloads are
# in units of load, the next two in cables, and UNEVEN in turbines (`quota.py`).
COST, CROSSINGS, OVERLOAD, SUBSTATION_OVERLOAD, EXTRA_FEEDERS, BRANCHES, UNEVEN = range(7)
TERMS = 7


class AnnealingState(Protocol):
    """What the states of trees and of rings have in common."""

    @property
    def totals(self) -> Floats: ...
    @property
    def weight(self) -> Floats: ...
    @property
    def laid(self) -> Words: ...
    @property
    def in_passage(self) -> Ints: ...


class TreeState(NamedTuple):
    totals: Floats
    weight: Floats
    # The forest, by turbine.
    parent: Ints  # NONE at the root of a loose piece
    link: Ints
    length: Floats  # of that link; 0 if there is none
    next_sibling: Ints
    # By node.
    first_child: Ints
    load: Ints
    cables: Ints  # a turbine's own counts even while it is loose
    laid: Words  # a bit for each link in use
    in_passage: Ints  # by gap: its cables
    # Only kept up under a quota.
    turbines: Ints  # by turbine: itself and all behind it
    tally: Ints  # the feeders, and their surplus of turbines
    # The undo log.
    changed: Ints  # a stack of the turbines that were cut since the last commit
    old_link: Ints  # by turbine; NONE unless it is in `changed`
    # Room to work in, as no step may allocate.
    loose: Ints  # a stack of the roots of the pieces that wait for a place
    members: Ints  # a stack of the turbines of one piece
    turning_cost: Floats  # by turbine: of making it the root of its piece
    stream: Words


def new_state(region: Region, weight: Floats, stream: Words) -> TreeState:
    """With every turbine loose."""
    count, nodes = len(region.own_load), len(region.capacity)
    return TreeState(
        totals=np.zeros(TERMS),
        weight=weight.copy(),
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
        tally=np.zeros(2, np.int64),
        changed=new_stack(count),
        old_link=np.full(count, NONE),
        loose=new_stack(count),
        members=new_stack(count),
        turning_cost=np.zeros(count),
        stream=stream,
    )


@kernel
def penalised(state: AnnealingState) -> float:
    total = 0.0
    for term in range(TERMS):
        total += state.totals[term] * state.weight[term]
    return total


@kernel
def is_valid(state: AnnealingState) -> bool:
    broken = 0.0
    for term in range(1, TERMS):
        broken += state.totals[term]
    return broken == 0


@kernel
def head_of(state: TreeState, turbine: int) -> int:
    """The last turbine on the way to the substation, or the root of a loose piece."""
    while NONE < state.parent[turbine] < len(state.parent):
        turbine = state.parent[turbine]
    return turbine


@kernel
def list_subtree(state: TreeState, root: int) -> None:
    """Into `members`, parents before children."""
    clear(state.members)
    push(state.members, root)
    done = 0
    while done < size(state.members):
        child = state.first_child[state.members[done]]
        done += 1
        while child != NONE:
            push(state.members, child)
            child = state.next_sibling[child]
