"""This module holds the rings under search, and the edits that change them.

A ring is stored as the list of its nodes, with its substation at both ends. An index into that list
is a *place*, and the link at place k joins the nodes at k and k + 1. This ring has the substation S
and three turbines of load 1, so its `size` is 3:

    place     0     1     2     3     4
    node      S --- A --- B --- C --- S
    link         0     1     2     3
    before       0     1     2     3

`before[k]` is the load of the turbines that come before link k, so `before[size]` is the load of
the whole ring. With these running sums, any link's load at any opening is one subtraction
(`prices.py`). If the ring above is open at link 2, its links carry 2, 1, 0 and 1.

An edit *lifts* the links that it breaks, and leaves the new ones without a route: they have an
estimated length, but no candidate yet. `routing.py` *lays* them at the end of the iteration, and
says why it waits.

Most iterations are rejected. So a ring is copied aside just before its first change, and `undo`
puts back only those rings. `commit` forgets the copies.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Flags, Floats, Ints, Words
from ...base.jit import kernel, subroutine
from ...base.stack import clear, new_stack, push, size
from ..annealing.conflicts import conflicts_of, toggle
from ..annealing.state import CONFLICTS, TERMS, first_penalties
from ..region import Region, is_kept
from .prices import RingPrices, rough_cost_of
from .tables import RingTables

SLOTS_USED, RING_COUNT, KEPT_LIFTED = range(3)  # These index `RingState.counts`.


class Rings(NamedTuple):
    """`Rings` has a fixed number of slots for rings, and a ring's number is that of its slot.

    `node`, `link`, `length` and `before` are by ring and place, and the others by ring.
    `reprice` sets `rough_cost`, `overload` and `opening`. `routing.py` sets `cost`, which includes
    the links' fixed costs, and is exact once an iteration is accepted. It also sets `breach`.
    """

    size: Ints  # This counts turbines, and is 0 in a free slot.
    node: Ints
    link: Ints  # This is a candidate's number, or NONE while the link has no route.
    length: Floats
    before: Ints
    rough_cost: Floats
    overload: Ints
    opening: Ints
    cost: Floats
    breach: Floats


class RingState(NamedTuple):
    """A `RingState` is all that changes during a run.

    `totals` and `penalty` have an entry for the cost and for each rule. The edits keep only the
    total of CONFLICTS up to date, and `routing.py` adds up the others after them.

    `counts` holds three numbers. No slot from SLOTS_USED on has ever held a ring, RING_COUNT is the
    number of rings, and KEPT_LIFTED counts the kept links that were lifted and not laid again.

    `saved`, `changed` and `is_changed` are the undo log. `changed` is a stack of the rings that
    have changed since the last commit, and `saved` holds them as they were then. Its last slot is
    spare.
    """

    totals: Floats
    penalty: Floats
    rings: Rings
    ring_of: Ints  # by turbine; NONE while it is loose
    place_of: Ints  # by turbine
    load: Ints  # by node, for substations only
    feeders: Ints  # by node, for substations only
    laid: Words  # This has a bit for each candidate in use.
    in_passage: Ints  # cables, by passage
    counts: Ints
    saved: Rings
    changed: Ints
    is_changed: Flags
    loose: Ints  # This is a stack of the turbines that the ruin took out.
    tried: Ints  # This is a stack of the links that an insertion tries, as ring and place.
    scratch: Floats
    stream: Words  # This is the state of the random number generator.


def new_state(region: Region, width: int, unit: Floats, stream: Words) -> RingState:
    """Return a state without rings, in which a ring can hold up to `width` turbines."""
    count, nodes = len(region.own_load), len(region.capacity)
    slots = count // 2 + 8  # A ring has two turbines, but a few have one during an iteration.

    def new_rings(slots: int) -> Rings:
        size, overload, opening = np.zeros((3, slots), np.int64)
        node, link, before = np.zeros((3, slots, width + 2), np.int64)
        length, (rough, cost, breach) = np.zeros(node.shape), np.zeros((3, slots))
        return Rings(size, node, link, length, before, rough, overload, opening, cost, breach)

    return RingState(
        totals=np.zeros(TERMS),
        penalty=first_penalties(unit),
        rings=new_rings(slots),
        ring_of=np.full(count, NONE),
        place_of=np.zeros(count, np.int64),
        load=np.zeros(nodes, np.int64),
        feeders=np.zeros(nodes, np.int64),
        laid=np.zeros(region.conflicts.shape[1], np.uint64),
        in_passage=np.zeros(len(region.passage_capacity), np.int64),
        counts=np.zeros(3, np.int64),
        saved=new_rings(slots + 1),
        changed=new_stack(slots),
        is_changed=np.zeros(slots, bool),
        loose=new_stack(count),
        tried=new_stack(4 * count + 2 * slots),
        scratch=np.zeros(width + 2),
        stream=stream,
    )


@kernel
def begin_ring(state: RingState, substation: int) -> int:
    """Put an empty ring at this substation, and return its number, or NONE if no slot is free."""
    rings = state.rings
    for ring in range(len(rings.size)):
        if not rings.size[ring]:
            note_change(state, ring)
            state.counts[SLOTS_USED] = max(state.counts[SLOTS_USED], ring + 1)
            rings.node[ring, 0] = rings.node[ring, 1] = substation
            rings.link[ring, 0] = NONE
            return ring
    return NONE


@kernel
def insert(tables: RingTables, state: RingState, turbine: int, ring: int, place: int) -> None:
    """Split the link at `place` into two, with the turbine between them."""
    note_change(state, ring)
    lift(tables.region, state, ring, place)
    _count_at_substation(state, ring, -1)
    split_link(tables, state.rings, turbine, ring, place)
    _count_at_substation(state, ring, 1)
    _note_places(state, ring, place + 1)


@kernel
def split_link(tables: RingTables, rings: Rings, turbine: int, ring: int, place: int) -> None:
    """Do the part of `insert` that changes the ring itself."""
    load = tables.region.own_load[turbine]
    for later in range(rings.size[ring] + 1, place, -1):
        rings.node[ring, later + 1] = rings.node[ring, later]
        rings.link[ring, later] = rings.link[ring, later - 1]
        rings.length[ring, later] = rings.length[ring, later - 1]
        rings.before[ring, later] = rings.before[ring, later - 1] + load
    rings.node[ring, place + 1] = turbine
    rings.size[ring] += 1
    _join_without_route(tables, rings, ring, place)
    _join_without_route(tables, rings, ring, place + 1)


@kernel
def take_out(tables: RingTables, state: RingState, ring: int, first: int, count: int) -> None:
    """Move `count` turbines, from the place `first` on, to `loose`, and join their neighbours."""
    rings = state.rings
    note_change(state, ring)
    for place in range(first - 1, first + count):
        lift(tables.region, state, ring, place)
    for place in range(first, first + count):
        push(state.loose, rings.node[ring, place])
        state.ring_of[rings.node[ring, place]] = NONE
    _count_at_substation(state, ring, -1)
    load = rings.before[ring, first + count - 1] - rings.before[ring, first - 1]
    rings.size[ring] -= count
    for place in range(first, rings.size[ring] + 1):
        rings.node[ring, place] = rings.node[ring, place + count]
        rings.link[ring, place] = rings.link[ring, place + count]
        rings.length[ring, place] = rings.length[ring, place + count]
        rings.before[ring, place] = rings.before[ring, place + count] - load
    rings.node[ring, rings.size[ring] + 1] = rings.node[ring, 0]
    _join_without_route(tables, rings, ring, first - 1)
    _count_at_substation(state, ring, 1)
    _note_places(state, ring, first)


@kernel
def reprice(prices: RingPrices, rings: Rings, ring: int) -> None:
    """Bring the ring's rough cost, overload and opening up to date."""
    found = rough_cost_of(prices, rings.length[ring], rings.before[ring], rings.size[ring])
    rings.rough_cost[ring], rings.overload[ring], rings.opening[ring] = found


@kernel
def lay(region: Region, state: RingState, ring: int, place: int, link: int) -> None:
    """Give the link at `place` the route of the candidate `link`, and count its conflicts."""
    state.totals[CONFLICTS] += conflicts_of(region, state, link)
    state.rings.link[ring, place], state.rings.length[ring, place] = link, region.length[link]
    state.counts[KEPT_LIFTED] -= is_kept(region, link)
    toggle(region, state, link)


@kernel
def lift(region: Region, state: RingState, ring: int, place: int) -> None:
    """Take away the route of the link at `place`, if it has one, and its conflicts with it."""
    link = state.rings.link[ring, place]
    if link != NONE:
        if state.totals[CONFLICTS]:
            state.totals[CONFLICTS] -= conflicts_of(region, state, link)
        state.rings.link[ring, place] = NONE
        state.counts[KEPT_LIFTED] += is_kept(region, link)
        toggle(region, state, link)


@kernel
def note_change(state: RingState, ring: int) -> None:
    """Save a ring that is about to change, unless it was saved since the last commit."""
    if not state.is_changed[ring]:
        state.is_changed[ring] = True
        push(state.changed, ring)
        copy_ring(state.rings, ring, state.saved, ring)


@kernel
def commit(state: RingState) -> None:
    """Make the present rings those to which `undo` returns."""
    for index in range(size(state.changed)):
        state.is_changed[state.changed[index]] = False
    clear(state.changed)
    state.counts[KEPT_LIFTED] = 0


@subroutine
def undo(region: Region, state: RingState, totals: Floats) -> None:
    """Go back to the last commit, when the state had these `totals`."""
    for index in range(size(state.changed)):
        _account(region, state, state.changed[index], -1)
    for index in range(size(state.changed)):
        ring = state.changed[index]
        copy_ring(state.saved, ring, state.rings, ring)
        _account(region, state, ring, 1)
        _note_places(state, ring, 1)
    for term in range(TERMS):
        state.totals[term] = totals[term]
    commit(state)


@kernel
def _account(region: Region, state: RingState, ring: int, sign: int) -> None:
    """Add a ring to its substation and its links to `laid`, or with `sign` -1 take them away."""
    _count_at_substation(state, ring, sign)
    for place in range(state.rings.size[ring] + 1 if state.rings.size[ring] else 0):
        if state.rings.link[ring, place] != NONE:
            toggle(region, state, state.rings.link[ring, place])


@kernel
def _count_at_substation(state: RingState, ring: int, sign: int) -> None:
    rings = state.rings
    if rings.size[ring]:
        state.load[rings.node[ring, 0]] += sign * rings.before[ring, rings.size[ring]]
        state.feeders[rings.node[ring, 0]] += 2 * sign
        state.counts[RING_COUNT] += sign


@kernel
def _join_without_route(tables: RingTables, rings: Rings, ring: int, place: int) -> None:
    rings.link[ring, place] = NONE
    rings.length[ring, place] = tables.length[rings.node[ring, place], rings.node[ring, place + 1]]


@kernel
def _note_places(state: RingState, ring: int, first: int) -> None:
    for place in range(first, state.rings.size[ring] + 1):
        turbine = state.rings.node[ring, place]
        state.ring_of[turbine], state.place_of[turbine] = ring, place


@kernel
def copy_ring(source: Rings, ring: int, target: Rings, slot: int) -> None:
    target.size[slot], target.overload[slot] = source.size[ring], source.overload[ring]
    target.rough_cost[slot], target.cost[slot] = source.rough_cost[ring], source.cost[ring]
    target.opening[slot], target.breach[slot] = source.opening[ring], source.breach[ring]
    for place in range(source.size[ring] + 2):
        target.node[slot, place] = source.node[ring, place]
        target.link[slot, place] = source.link[ring, place]
        target.length[slot, place] = source.length[ring, place]
        target.before[slot, place] = source.before[ring, place]
