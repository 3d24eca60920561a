"""After a step: routes for the new links, and the true totals."""

from __future__ import annotations

import math

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...base.stack import size
from ...model.switchgear import cost_of_more_cables
from ..annealing.accounting import excess
from ..annealing.crossings import best_route, better_route
from ..annealing.state import (
    COST,
    EXTRA_FEEDERS,
    OVERLOAD,
    SUBSTATION_OVERLOAD,
    UNEVEN,
    penalised,
)
from ..region import Region
from .distances import DistanceMatrix
from .prices import RingPrices, exact_bill
from .state import RINGS, ROWS, UNKEPT, Rings, RingState, lay, lift, note_change, reprice

LEEWAY = 0.3  # of a typical link: other feeders may straighten, and a rough bill may be too high


@subroutine
def settle(
    region: Region, prices: RingPrices, matrix: DistanceMatrix, state: RingState, limit: float
) -> bool:
    """False if the rings cannot be laid, or not for less than the limit."""
    rows = state.rows
    for index in range(size(state.changed)):
        row = state.changed[index]
        rows.cost[row] = rows.bill[row] + _fixed_costs(region, matrix, state, row)
    _add_up(region, matrix, state)
    if not penalised(state) < limit + LEEWAY * region.typical_cost:
        return False
    for feeders in (False, True):  # only these can go round the others
        for index in range(size(state.changed)):
            _route(region, state, state.changed[index], feeders)
    if state.tally[UNKEPT]:
        return False
    for row in range(state.tally[ROWS] if region.has_detours else 0):
        for end in range(2 if rows.size[row] else 0):
            _reroute(region, state, row, end * rows.size[row])
    price_changes(region, prices, matrix, state)
    return penalised(state) < limit


@subroutine
def price_changes(
    region: Region, prices: RingPrices, matrix: DistanceMatrix, state: RingState
) -> None:
    """Every link must have its route."""
    rows = state.rows
    for index in range(size(state.changed)):
        row = state.changed[index]
        length, before, count = rows.length[row], rows.before[row], rows.size[row]
        reprice(prices, rows, row)
        rows.cost[row] = rows.bill[row]
        if prices.outage_price or len(prices.types.capacity):
            rows.cost[row] = exact_bill(prices, length, before, count, state.rating)
        rows.cost[row] += _fixed_costs(region, matrix, state, row)
    _add_up(region, matrix, state)


@kernel
def misfit(region: Region, turbines: int) -> int:
    """By how many a ring is too small or too large."""
    quota = region.quota
    too_many = excess(turbines, 2 * quota.most) if quota.feeders else 0
    return excess(2 * max(1, quota.fewest), turbines) + too_many


@kernel
def faults_of_shape(region: Region, matrix: DistanceMatrix, rows: Rings, row: int) -> int:
    last = rows.size[row]
    return misfit(region, last) + matrix.cannot_end[rows.node[row, 1], rows.node[row, last]]


@kernel
def _add_up(region: Region, matrix: DistanceMatrix, state: RingState) -> None:
    rows, totals = state.rows, state.totals
    for term in (COST, OVERLOAD, SUBSTATION_OVERLOAD, EXTRA_FEEDERS, UNEVEN):
        totals[term] = 0
    for row in range(state.tally[ROWS]):
        if rows.size[row]:
            totals[COST] += rows.cost[row]
            totals[OVERLOAD] += rows.overload[row]
            totals[UNEVEN] += faults_of_shape(region, matrix, rows, row)
    for node in range(len(state.row_of), len(state.load)):
        totals[COST] += cost_of_more_cables(region.switchgear, node, 0, state.feeders[node])
        totals[SUBSTATION_OVERLOAD] += excess(state.load[node], region.capacity[node])
        totals[EXTRA_FEEDERS] += excess(state.feeders[node], region.switchgear.most[node])
    if region.quota.feeders:
        totals[EXTRA_FEEDERS] += abs(2 * state.tally[RINGS] - region.quota.feeders)


@kernel
def _fixed_costs(region: Region, matrix: DistanceMatrix, state: RingState, row: int) -> float:
    """Infinite for a ring of one turbine, or with a link that is no candidate."""
    rows, total = state.rows, math.inf if state.rows.size[row] == 1 else 0.0
    for place in range(rows.size[row] + 1 if rows.size[row] else 0):
        one, other, link = rows.node[row, place], rows.node[row, place + 1], rows.link[row, place]
        if link == NONE:
            total += (
                math.inf
                if region.link_between[one, other] == NONE
                else matrix.fixed_cost[one, other]
            )
        elif len(region.fixed_cost):
            total += region.fixed_cost[link]
    return total


@kernel
def _feeder_load(region: Region, state: RingState, row: int) -> int:
    """About half the ring's, which is enough to choose a route by."""
    return min(region.max_load, state.rows.before[row, state.rows.size[row]] // 2)


@kernel
def _route(region: Region, state: RingState, row: int, feeders: bool) -> None:
    rows, last = state.rows, state.rows.size[row]
    for place in range(last + 1 if last else 0):
        if rows.link[row, place] == NONE and (place in (0, last)) == feeders:
            link = int(region.link_between[rows.node[row, place], rows.node[row, place + 1]])
            if region.last_route[link] != link:
                load = _feeder_load(region, state, row)
                link, _ = best_route(region, state, link, load, math.inf)
            lay(region, state, row, place, link)


@kernel
def _reroute(region: Region, state: RingState, row: int, place: int) -> None:
    """A feeder makes way for the others, and straightens again when the way is free."""
    rows, link = state.rows, state.rows.link[row, place]
    shortest = int(region.link_between[rows.node[row, place], rows.node[row, place + 1]])
    route = better_route(region, state, link, shortest, _feeder_load(region, state, row), True)
    if route != NONE:
        note_change(state, row)
        lift(region, state, row, place)
        lay(region, state, row, place, route)
