"""The feeders that a run has met, for recombination."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.jit import compiled, kernel, subroutine
from ...base.stack import size
from ...model.switchgear import cost_of_more_cables
from ..region import Region, cost_of_link
from .crossings import rule_each_other_out
from .edits import join
from .state import CROSSINGS, TERMS, TreeState, list_subtree, new_state


class Pool(NamedTuple):
    """A hash table with the cheapest feeder for each set of turbines and way to a substation."""

    key: Ints
    cost: Floats
    context: Floats  # the cost of the best layout with this feeder; infinite in a free slot
    turbines: np.ndarray  # a row a feeder, its head first, filled up with NONE
    links: np.ndarray  # of these turbines; a ring has one more

    def pick(self, chosen: np.ndarray) -> Pool:
        return Pool(*(array[chosen] for array in self))


def without_free_slots(pool: Pool) -> Pool:
    return pool.pick(np.isfinite(pool.context))


def new_pool(region: Region, slots: int) -> Pool:
    width = min(len(region.own_load), len(region.price) // int(region.own_load.min()))
    return empty_pool(slots, width)


def empty_pool(slots: int, width: int) -> Pool:
    rows = np.full((slots, width), NONE, np.int32)
    return Pool(
        np.zeros(slots, np.int64), np.zeros(slots), np.full(slots, np.inf), rows, rows.copy()
    )


def pool_of_layout(region: Region, links: Ints) -> Pool:
    """The feeders of a valid layout, each in a row of its own."""
    state = new_state(region, np.zeros(TERMS), np.ones(1, np.uint64))
    pool = new_pool(region, int((region.ends[links, 1] >= len(links)).sum()))
    _store_layout(region, state, pool, links)
    return pool


@compiled
def _store_layout(region: Region, state: TreeState, pool: Pool, links: Ints) -> None:
    for turbine in range(len(links)):
        join(region, state, turbine, links[turbine])
    slot = 0
    for head in range(len(links)):
        if state.parent[head] >= len(links):
            _store(state, pool, slot, *_key_and_cost(region, state, head))
            slot += 1


@kernel
def scrambled(number: int) -> int:
    """A fixed random number of 40 bits for each number. Sums of these identify sets."""
    mixed = (number * 2654435761 + 1013904223) % 2147483647
    return (mixed * mixed >> 11 ^ mixed << 9) & 0xFFFFFFFFFF


@kernel
def _key_and_cost(region: Region, state: TreeState, head: int) -> tuple[int, float]:
    """Also lists the feeder's turbines in `state.members`."""
    list_subtree(state, head)
    key = scrambled(len(state.parent) + state.link[head])
    cost = cost_of_more_cables(region.switchgear, state.parent[head], 0, 1)
    for index in range(size(state.members)):
        turbine = state.members[index]
        key += scrambled(turbine)
        cost += cost_of_link(region, state.link[turbine], state.load[turbine])
        cost += cost_of_more_cables(region.switchgear, turbine, 0, state.cables[turbine])
    return key, cost


@kernel
def _store(state: TreeState, pool: Pool, slot: int, key: int, cost: float) -> None:
    pool.key[slot], pool.cost[slot] = key, cost
    for index in range(pool.links.shape[1]):
        turbine = state.members[index] if index < size(state.members) else NONE
        pool.turbines[slot, index] = turbine
        pool.links[slot, index] = NONE if turbine == NONE else state.link[turbine]


@kernel
def _breaks_a_rule(region: Region, state: TreeState) -> bool:
    """Whether the feeder in `state.members` does so by itself."""
    for index in range(size(state.members)):
        turbine = state.members[index]
        link = state.link[turbine]
        if region.faults[link] or state.cables[turbine] > region.switchgear.most[turbine]:
            return True
        for earlier in range(index if state.totals[CROSSINGS] else 0):
            if rule_each_other_out(region, link, state.link[state.members[earlier]]):
                return True
    return False


@subroutine
def remember_feeder(
    region: Region, state: TreeState, pool: Pool, head: int, context: float
) -> None:
    if state.load[head] > region.max_load:
        return
    if (
        region.quota.feeders
        and not region.quota.fewest <= state.turbines[head] <= region.quota.most
    ):
        return
    key, cost = _key_and_cost(region, state, head)
    if wins_slot(pool, key, cost, context) and not _breaks_a_rule(region, state):
        _store(state, pool, key % len(pool.key), key, cost)
    note_context(pool, key, context)


@kernel
def wins_slot(pool: Pool, key: int, cost: float, context: float) -> bool:
    """Of two feeders that want one slot, the one from the better layout gets it."""
    slot = key % len(pool.key)
    return cost < pool.cost[slot] if pool.key[slot] == key else context < pool.context[slot]


@kernel
def note_context(pool: Pool, key: int, context: float) -> None:
    slot = key % len(pool.key)
    if pool.key[slot] == key:
        pool.context[slot] = min(pool.context[slot], context)
