"""A layout under change, which may break rules at a price, and can undo an iteration."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.bits import bit_of, count_bits
from ...base.jit import kernel, subroutine
from ..region import Region

# The entries of `totals` and `weight`: the cost, then how far each rule is broken.
COST, CROSSINGS, OVERLOAD, SUBSTATION_OVERLOAD, EXTRA_FEEDERS, BRANCHES = range(6)
TERMS = 6


class State(NamedTuple):
    totals: Floats
    weight: Floats
    parent: Ints  # NONE at the root of a loose piece
    link: Ints
    length: Floats  # of each turbine's link
    load: Ints  # by node
    child_count: Ints
    first_child: Ints
    next_sibling: Ints
    laid: Words  # a bit for each link in use
    # Lists keep their size in their last entry.
    changed: Ints  # the undo log: turbines whose link has changed in this iteration
    old_link: Ints  # by turbine; NONE unless it is in `changed`
    loose: Ints  # the roots of the pieces that wait for a place
    members: Ints  # scratch: the turbines of one piece
    scratch: Floats  # by turbine
    stream: Words


def new_state(region: Region, weight: Floats, stream: Words) -> State:
    """With every turbine loose."""
    count, nodes = len(region.own_load), len(region.capacity)
    return State(
        totals=np.zeros(TERMS),
        weight=weight.copy(),
        parent=np.full(count, NONE),
        link=np.full(count, NONE),
        length=np.zeros(count),
        load=np.r_[region.own_load, np.zeros(nodes - count, np.int64)],
        child_count=np.zeros(nodes, np.int64),
        first_child=np.full(nodes, NONE),
        next_sibling=np.full(count, NONE),
        laid=np.zeros(region.conflicts.shape[1], np.uint64),
        changed=np.zeros(count + 1, np.int64),
        old_link=np.full(count, NONE),
        loose=np.zeros(count + 1, np.int64),
        members=np.zeros(count + 1, np.int64),
        scratch=np.zeros(count),
        stream=stream,
    )


@kernel
def size(items: Ints) -> int:
    return items[len(items) - 1]


@kernel
def push(items: Ints, item: int) -> None:
    items[size(items)] = item
    items[len(items) - 1] += 1


@kernel
def clear(items: Ints) -> None:
    items[len(items) - 1] = 0


@kernel
def penalised(state: State) -> float:
    total = 0.0
    for term in range(TERMS):
        total += state.totals[term] * state.weight[term]
    return total


@kernel
def is_valid(state: State) -> bool:
    broken = 0.0
    for term in range(1, TERMS):
        broken += state.totals[term]
    return broken == 0


@kernel
def excess(amount: int, limit: int) -> int:
    return max(0, amount - limit)


@kernel
def crossings_of(region: Region, state: State, link: int) -> int:
    count = region.faults[link]
    for word in range(len(state.laid)):
        count += count_bits(region.conflicts[link, word] & state.laid[word])
    return count


@kernel
def best_route(
    region: Region, state: State, shortest: int, price: float, budget: float
) -> tuple[int, float]:
    """The best of a link's routes, and what its detour and crossings add; NONE above `budget`."""
    best = NONE
    for link in range(shortest, region.last_route[shortest] + 1):
        extra = (region.length[link] - region.length[shortest]) * price
        if extra >= budget:
            break
        extra += state.weight[CROSSINGS] * crossings_of(region, state, link)
        if extra < budget:
            best, budget = link, extra
    return best, budget


@kernel
def toggle(state: State, link: int) -> None:
    if len(state.laid):
        state.laid[link >> 6] ^= bit_of(link)


@kernel
def head_of(state: State, turbine: int) -> int:
    """The last turbine on the way to the substation, or the root of a loose piece."""
    while NONE < state.parent[turbine] < len(state.parent):
        turbine = state.parent[turbine]
    return turbine


@kernel
def list_subtree(state: State, root: int) -> None:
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


@kernel
def _account(region: Region, state: State, turbine: int, sign: int) -> None:
    """Add a turbine's link and its load to the totals, or with `sign` -1 take them away."""
    totals, node, count = state.totals, state.parent[turbine], len(state.parent)
    extra, top = sign * state.load[turbine], len(region.price) - 1
    cost = sign * state.length[turbine] * region.price[min(top, state.load[turbine])]
    children = state.child_count[node]
    state.child_count[node] += sign
    if node >= count:
        limit = region.feeder_limit[node]
        cost += sign * region.feeder_price
        totals[EXTRA_FEEDERS] += excess(children + sign, limit) - excess(children, limit)
        totals[OVERLOAD] += sign * excess(state.load[turbine], region.max_load)
    elif region.radial:
        totals[BRANCHES] += excess(children + sign, 1) - excess(children, 1)
    while NONE < node < count:
        before = state.load[node]
        after = state.load[node] = before + extra
        cost += state.length[node] * (
            region.price[min(top, after)] - region.price[min(top, before)]
        )
        node = state.parent[node]
        if node >= count:
            totals[OVERLOAD] += excess(after, region.max_load) - excess(before, region.max_load)
    if node != NONE:
        before, limit = state.load[node], region.capacity[node]
        state.load[node] += extra
        totals[SUBSTATION_OVERLOAD] += excess(before + extra, limit) - excess(before, limit)
    totals[COST] += cost


@kernel
def _unlink(region: Region, state: State, turbine: int) -> None:
    _account(region, state, turbine, -1)
    node = state.parent[turbine]
    if state.first_child[node] == turbine:
        state.first_child[node] = state.next_sibling[turbine]
    else:
        sibling = state.first_child[node]
        while state.next_sibling[sibling] != turbine:
            sibling = state.next_sibling[sibling]
        state.next_sibling[sibling] = state.next_sibling[turbine]
    toggle(state, state.link[turbine])
    state.parent[turbine], state.link[turbine], state.length[turbine] = NONE, NONE, 0.0


@kernel
def _link(region: Region, state: State, turbine: int, link: int) -> None:
    node = region.ends[link, 0] + region.ends[link, 1] - turbine
    state.parent[turbine], state.link[turbine] = node, link
    state.length[turbine] = region.length[link]
    state.next_sibling[turbine] = state.first_child[node]
    state.first_child[node] = turbine
    toggle(state, link)
    _account(region, state, turbine, 1)


@subroutine
def cut(region: Region, state: State, turbine: int) -> None:
    link = state.link[turbine]
    if state.old_link[turbine] == NONE:
        state.old_link[turbine] = link
        push(state.changed, turbine)
    if state.totals[CROSSINGS]:
        state.totals[CROSSINGS] -= crossings_of(region, state, link)
    _unlink(region, state, turbine)


@subroutine
def join(region: Region, state: State, turbine: int, link: int) -> None:
    state.totals[CROSSINGS] += crossings_of(region, state, link)
    _link(region, state, turbine, link)


@kernel
def commit(state: State) -> None:
    for index in range(size(state.changed)):
        state.old_link[state.changed[index]] = NONE
    clear(state.changed)


@subroutine
def undo(region: Region, state: State, cost: float, crossings: float) -> None:
    """Back to the last commit, when the totals were these."""
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        if state.link[turbine] != NONE and state.link[turbine] != state.old_link[turbine]:
            _unlink(region, state, turbine)
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        if state.link[turbine] == NONE:
            _link(region, state, turbine, state.old_link[turbine])
    state.totals[COST], state.totals[CROSSINGS] = cost, crossings
    commit(state)
