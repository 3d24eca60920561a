"""The pool collects the feeders of a run, from which `recombination/` puts a layout together.

A run meets far more feeders than set partitioning could take. So the pool has a fixed size, and
prefers the feeders of cheap layouts, which are the likeliest to fit into a cheaper one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.jit import compiled, kernel, subroutine
from ...base.stack import size
from ...electrical.limits.surcharge import PathLimits
from ...model.switchgear import cost_of_more_cables
from ..region import Region, cost_of_link
from .conflicts import are_in_conflict
from .edits import join
from .state import CONFLICTS, TERMS, TreeState, list_subtree, new_state
from .surcharges import Surcharges, new_surcharges, resize_all


class Pool(NamedTuple):
    """A `Pool` is a hash table with the cheapest feeder for each set of turbines and head link.

    `layout_cost` is the penalised cost of the best layout in which the feeder was met, and is
    infinite in a free slot. `turbines` has a row for each feeder, with its head first, filled up
    with NONE. `links` has the links of those turbines, and for a ring then its second feeder.
    """

    key: Ints
    cost: Floats
    layout_cost: Floats
    turbines: np.ndarray
    links: np.ndarray

    def pick(self, chosen: np.ndarray) -> Pool:
        return Pool(*(array[chosen] for array in self))


def new_pool(region: Region, slots: int) -> Pool:
    width = min(len(region.own_load), len(region.price) // int(region.own_load.min()))
    return empty_pool(slots, width)


def empty_pool(slots: int, width: int) -> Pool:
    rows = np.full((slots, width), NONE, np.int32)
    key, cost = np.zeros(slots, np.int64), np.zeros(slots)
    return Pool(key, cost, np.full(slots, np.inf), rows, rows.copy())


def pool_of_layout(region: Region, links: Ints, limits: PathLimits | None) -> Pool:
    """Return a pool of just the feeders of a valid layout."""
    state = new_state(region, np.zeros(TERMS), np.ones(1, np.uint64))
    pool = new_pool(region, int((region.ends[links, 1] >= len(links)).sum()))
    _store_layout(region, state, new_surcharges(limits), pool, links)
    return pool


@compiled
def _store_layout(
    region: Region, state: TreeState, surcharges: Surcharges | None, pool: Pool, links: Ints
) -> None:
    for turbine in range(len(links)):
        join(region, state, turbine, links[turbine])
    resize_all(state, surcharges)
    slot = 0
    for head in range(len(links)):
        if state.parent[head] >= len(links):
            _store(state, pool, slot, *_key_and_cost(region, state, surcharges, head))
            slot += 1


@kernel
def hash_of(number: int) -> int:
    """Return a fixed random number of 40 bits for each number. Sums of these identify sets."""
    mixed = (number * 2654435761 + 1013904223) % 2147483647
    return (mixed * mixed >> 11 ^ mixed << 9) & 0xFFFFFFFFFF


@kernel
def _key_and_cost(
    region: Region, state: TreeState, surcharges: Surcharges | None, head: int
) -> tuple[int, float]:
    """Return a feeder's key and its cost, and list its turbines in `state.members`."""
    list_subtree(state, head)
    key = hash_of(len(state.parent) + state.link[head])
    cost = cost_of_more_cables(region.switchgear, state.parent[head], 0, 1)
    for index in range(size(state.members)):
        turbine = state.members[index]
        key += hash_of(turbine)
        cost += cost_of_link(region, state.link[turbine], state.load[turbine])
        cost += cost_of_more_cables(region.switchgear, turbine, 0, state.cables[turbine])
    if surcharges is not None:
        cost += surcharges.booked[head, 0]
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
    """Tell whether the feeder in `state.members` breaks a rule by itself."""
    for index in range(size(state.members)):
        turbine = state.members[index]
        link = state.link[turbine]
        if region.faults[link] or state.cables[turbine] > region.switchgear.most[turbine]:
            return True
        for earlier in range(index if state.totals[CONFLICTS] else 0):
            if are_in_conflict(region, link, state.link[state.members[earlier]]):
                return True
    return False


@subroutine
def remember_feeder(
    region: Region,
    state: TreeState,
    surcharges: Surcharges | None,
    pool: Pool,
    head: int,
    layout_cost: float,
) -> None:
    """Offer the pool the feeder of this head, unless the feeder breaks a rule by itself."""
    quota = region.quota
    has_wrong_size = quota.feeders > 0 and not quota.fewest <= state.turbines[head] <= quota.most
    if has_wrong_size or state.load[head] > region.max_load:
        return
    if surcharges is not None and surcharges.booked[head, 1]:
        return
    key, cost = _key_and_cost(region, state, surcharges, head)
    if wins_slot(pool, key, cost, layout_cost) and not _breaks_a_rule(region, state):
        _store(state, pool, key % len(pool.key), key, cost)
    note_layout_cost(pool, key, layout_cost)


@kernel
def wins_slot(pool: Pool, key: int, cost: float, layout_cost: float) -> bool:
    """Tell whether a feeder may take its slot.

    With the same key as the feeder there, it must be cheaper. With another, it must come from a
    cheaper layout.
    """
    slot = key % len(pool.key)
    return cost < pool.cost[slot] if pool.key[slot] == key else layout_cost < pool.layout_cost[slot]


@kernel
def note_layout_cost(pool: Pool, key: int, layout_cost: float) -> None:
    """Note that the feeder with this key, if the pool has it, was met in a layout of this cost."""
    slot = key % len(pool.key)
    if pool.key[slot] == key:
        pool.layout_cost[slot] = min(pool.layout_cost[slot], layout_cost)
