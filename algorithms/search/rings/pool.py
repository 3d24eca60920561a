"""The pool collects the rings of a run, from which `recombination/` puts a layout together.

The pool is the hash table of `annealing/pool.py`. A ring's key stands for its set of turbines and
its two feeders. Of two rings with one key, the cheaper stays. If different keys want one slot, the
ring that was met in the cheaper layout stays, as it is the likelier to fit into a good one.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...model.switchgear import cost_of_more_cables
from ..annealing.conflicts import are_in_conflict
from ..annealing.pool import Pool, hash_of, note_layout_cost, wins_slot
from ..annealing.state import CONFLICTS, penalised
from ..region import Region
from .routing import shape_violation
from .state import SLOTS_USED, RingState
from .tables import RingTables


@subroutine
def remember_rings(tables: RingTables, state: RingState, pool: Pool, every: bool) -> None:
    """Offer the pool the rings that have changed since the last commit, or `every` ring.

    The layout may break rules, but a ring that does so by itself is left out.
    """
    region, rings, layout_cost = tables.region, state.rings, penalised(state)
    for ring in range(state.counts[SLOTS_USED]):
        is_wanted = rings.size[ring] > 0 and (every or state.is_changed[ring])
        is_wanted &= not (rings.overload[ring] or rings.breach[ring])
        if is_wanted and not shape_violation(tables, state, ring):
            key, cost = key_and_cost(region, state, ring)
            if wins_slot(pool, key, cost, layout_cost) and not _has_conflict(region, state, ring):
                store(state, pool, key % len(pool.key), ring, key, cost)
            note_layout_cost(pool, key, layout_cost)


@kernel
def key_and_cost(region: Region, state: RingState, ring: int) -> tuple[int, float]:
    """Return the ring's key, and its cost with the switchgear of its two feeders.

    The feeders' numbers are raised by the count of turbines, so that none hashes like a turbine.
    """
    rings, count, last = state.rings, len(state.ring_of), state.rings.size[ring]
    key = hash_of(count + rings.link[ring, 0]) + hash_of(count + rings.link[ring, last])
    for place in range(1, last + 1):
        key += hash_of(rings.node[ring, place])
    return key, rings.cost[ring] + cost_of_more_cables(region.switchgear, rings.node[ring, 0], 0, 2)


@kernel
def store(state: RingState, pool: Pool, slot: int, ring: int, key: int, cost: float) -> None:
    """Write a ring into a slot of the pool, in the form of a string with a second feeder.

    The pool wants a feeder's head first, so the turbines go in from the last to the first, each
    with the link after it. Link 0, the second feeder, follows them.
    """
    rings = state.rings
    pool.key[slot], pool.cost[slot] = key, cost
    for index in range(pool.links.shape[1]):
        place = rings.size[ring] - index
        pool.turbines[slot, index] = rings.node[ring, place] if place > 0 else NONE
        pool.links[slot, index] = rings.link[ring, place] if place >= 0 else NONE


@kernel
def _has_conflict(region: Region, state: RingState, ring: int) -> bool:
    """Tell whether one of the ring's links is blocked, or two of them are in conflict."""
    links = state.rings.link
    for place in range(state.rings.size[ring] + 1 if state.totals[CONFLICTS] else 0):
        if region.faults[links[ring, place]]:
            return True
        for earlier in range(place):
            if are_in_conflict(region, links[ring, place], links[ring, earlier]):
                return True
    return False
