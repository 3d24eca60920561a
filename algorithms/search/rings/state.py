"""Rings under search, each in a row, and the edits that change them.

An edit lifts the links that it breaks, and leaves the new ones without a route. Most steps are
rejected for their cost alone, so only the others pay for routes and crossings (`routing.py`).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Flags, Floats, Ints, Words
from ...base.jit import kernel, subroutine
from ...base.stack import clear, new_stack, push, size
from ..annealing.crossings import crossings_of, toggle
from ..annealing.state import CROSSINGS, TERMS
from ..region import Region, is_kept
from .distances import DistanceMatrix
from .prices import RingPrices, rough_bill

# Of `RingState.tally`: rows that were ever used, rings, and kept links that are lifted.
ROWS, RINGS, UNKEPT = range(3)


class Rings(NamedTuple):
    """Link k of a row joins its nodes k and k + 1. Its first and last node are its substation."""

    size: Ints  # in turbines; 0 in a free row
    node: Ints
    link: Ints  # NONE while it has no route
    length: Floats
    before: Ints  # by link: the load of the nodes up to k
    bill: Floats  # see `rough_bill`
    overload: Ints
    opening: Ints
    cost: Floats  # all of it, as it was last settled


class RingState(NamedTuple):
    totals: Floats  # as they were last settled, but for the crossings
    weight: Floats
    rows: Rings
    row_of: Ints  # by turbine; NONE while it is loose
    place_of: Ints
    load: Ints  # by node, of the substations
    feeders: Ints
    laid: Words
    in_passage: Ints
    tally: Ints
    # The undo log.
    saved: Rings
    changed: Ints  # a stack of rows
    is_changed: Flags
    # Room to work in.
    loose: Ints
    rating: Floats
    stream: Words


def new_state(region: Region, width: int, weight: Floats, stream: Words) -> RingState:
    """With every turbine loose. A row has room for `width` of them."""
    count, nodes = len(region.own_load), len(region.capacity)
    rows = count // 2 + 8

    def new_rows() -> Rings:
        size, overload, opening = np.zeros((3, rows), np.int64)
        node, link, before = np.zeros((3, rows, width + 2), np.int64)
        bill, cost = np.zeros((2, rows))
        return Rings(size, node, link, np.zeros(node.shape), before, bill, overload, opening, cost)

    return RingState(
        totals=np.zeros(TERMS),
        weight=weight.copy(),
        rows=new_rows(),
        row_of=np.full(count, NONE),
        place_of=np.zeros(count, np.int64),
        load=np.zeros(nodes, np.int64),
        feeders=np.zeros(nodes, np.int64),
        laid=np.zeros(region.conflicts.shape[1], np.uint64),
        in_passage=np.zeros(len(region.passage_capacity), np.int64),
        tally=np.zeros(3, np.int64),
        saved=new_rows(),
        changed=new_stack(rows),
        is_changed=np.zeros(rows, bool),
        loose=new_stack(count),
        rating=np.zeros(width + 2),
        stream=stream,
    )


@kernel
def free_row(state: RingState, substation: int) -> int:
    """An empty ring at this substation; NONE if there is no row left."""
    rows = state.rows
    for row in range(len(rows.size)):
        if not rows.size[row]:
            note_change(state, row)
            state.tally[ROWS] = max(state.tally[ROWS], row + 1)
            rows.node[row, 0] = rows.node[row, 1] = substation
            rows.link[row, 0] = NONE
            return row
    return NONE


@kernel
def insert(
    region: Region, matrix: DistanceMatrix, state: RingState, turbine: int, row: int, place: int
) -> None:
    """Into the link at this place."""
    rows, load = state.rows, region.own_load[turbine]
    note_change(state, row)
    lift(region, state, row, place)
    _count(state, row, -1)
    for later in range(rows.size[row] + 1, place, -1):
        rows.node[row, later + 1] = rows.node[row, later]
        rows.link[row, later] = rows.link[row, later - 1]
        rows.length[row, later] = rows.length[row, later - 1]
        rows.before[row, later] = rows.before[row, later - 1] + load
    rows.node[row, place + 1] = turbine
    rows.size[row] += 1
    _span(matrix, rows, row, place)
    _span(matrix, rows, row, place + 1)
    _count(state, row, 1)
    _note_places(state, row, place + 1)


@kernel
def take_out(
    region: Region, matrix: DistanceMatrix, state: RingState, row: int, first: int, count: int
) -> None:
    """So many turbines, from the node at this place on. They go to `loose`."""
    rows = state.rows
    note_change(state, row)
    for place in range(first - 1, first + count):
        lift(region, state, row, place)
    for place in range(first, first + count):
        push(state.loose, rows.node[row, place])
        state.row_of[rows.node[row, place]] = NONE
    _count(state, row, -1)
    load = rows.before[row, first + count - 1] - rows.before[row, first - 1]
    rows.size[row] -= count
    for place in range(first, rows.size[row] + 1):
        rows.node[row, place] = rows.node[row, place + count]
        rows.link[row, place] = rows.link[row, place + count]
        rows.length[row, place] = rows.length[row, place + count]
        rows.before[row, place] = rows.before[row, place + count] - load
    rows.node[row, rows.size[row] + 1] = rows.node[row, 0]
    _span(matrix, rows, row, first - 1)
    _count(state, row, 1)
    _note_places(state, row, first)


@kernel
def reprice(prices: RingPrices, rows: Rings, row: int) -> None:
    bill = rough_bill(prices, rows.length[row], rows.before[row], rows.size[row])
    rows.bill[row], rows.overload[row], rows.opening[row] = bill.cost, bill.overload, bill.opening


@kernel
def lay(region: Region, state: RingState, row: int, place: int, link: int) -> None:
    state.totals[CROSSINGS] += crossings_of(region, state, link)
    state.rows.link[row, place], state.rows.length[row, place] = link, region.length[link]
    state.tally[UNKEPT] -= is_kept(region, link)
    toggle(region, state, link)


@kernel
def lift(region: Region, state: RingState, row: int, place: int) -> None:
    link = state.rows.link[row, place]
    if link != NONE:
        if state.totals[CROSSINGS]:
            state.totals[CROSSINGS] -= crossings_of(region, state, link)
        state.rows.link[row, place] = NONE
        state.tally[UNKEPT] += is_kept(region, link)
        toggle(region, state, link)


@kernel
def note_change(state: RingState, row: int) -> None:
    if not state.is_changed[row]:
        state.is_changed[row] = True
        push(state.changed, row)
        _copy(state.rows, state.saved, row)


@kernel
def commit(state: RingState) -> None:
    for index in range(size(state.changed)):
        state.is_changed[state.changed[index]] = False
    clear(state.changed)
    state.tally[UNKEPT] = 0


@subroutine
def undo(region: Region, state: RingState, totals: Floats) -> None:
    """Back to the last commit, when the totals were these."""
    for index in range(size(state.changed)):
        _book(region, state, state.changed[index], -1)
    for index in range(size(state.changed)):
        row = state.changed[index]
        _copy(state.saved, state.rows, row)
        _book(region, state, row, 1)
        _note_places(state, row, 1)
    for term in range(TERMS):
        state.totals[term] = totals[term]
    commit(state)


@kernel
def _book(region: Region, state: RingState, row: int, sign: int) -> None:
    _count(state, row, sign)
    for place in range(state.rows.size[row] + 1 if state.rows.size[row] else 0):
        if state.rows.link[row, place] != NONE:
            toggle(region, state, state.rows.link[row, place])


@kernel
def _count(state: RingState, row: int, sign: int) -> None:
    rows = state.rows
    if rows.size[row]:
        state.load[rows.node[row, 0]] += sign * rows.before[row, rows.size[row]]
        state.feeders[rows.node[row, 0]] += 2 * sign
        state.tally[RINGS] += sign


@kernel
def _span(matrix: DistanceMatrix, rows: Rings, row: int, place: int) -> None:
    rows.link[row, place] = NONE
    rows.length[row, place] = matrix.length[rows.node[row, place], rows.node[row, place + 1]]


@kernel
def _note_places(state: RingState, row: int, first: int) -> None:
    for place in range(first, state.rows.size[row] + 1):
        turbine = state.rows.node[row, place]
        state.row_of[turbine], state.place_of[turbine] = row, place


@kernel
def _copy(source: Rings, target: Rings, row: int) -> None:
    target.size[row], target.overload[row] = source.size[row], source.overload[row]
    target.bill[row], target.cost[row] = source.bill[row], source.cost[row]
    target.opening[row] = source.opening[row]
    for place in range(source.size[row] + 2):
        target.node[row, place] = source.node[row, place]
        target.link[row, place] = source.link[row, place]
        target.length[row, place] = source.length[row, place]
        target.before[row, place] = source.before[row, place]
