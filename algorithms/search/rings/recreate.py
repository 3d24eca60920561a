"""Put each loose turbine back at its cheapest place: into a link, or into a ring of its own."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...base.arrays import NONE, unsigned
from ...base.jit import kernel, subroutine
from ...base.randomness import uniform
from ...base.stack import size
from ...model.switchgear import cost_of_more_cables
from ..annealing.accounting import more_excess
from ..annealing.crossings import best_route, rule_each_other_out, toggle
from ..annealing.recreate import order_pieces
from ..annealing.state import CROSSINGS, EXTRA_FEEDERS, OVERLOAD, SUBSTATION_OVERLOAD, UNEVEN
from ..region import Region, entries_of, is_kept, neighbour_at
from .distances import DistanceMatrix
from .prices import RingPrices, overload_of, price_at
from .routing import misfit
from .state import RINGS, Rings, RingState, free_row, insert, reprice

BLINK = 0.02  # the chance to overlook a place
NEW_RING = 0.03  # the chance that the first turbine begins one, whatever that costs
MINDS_CROSSINGS = 0.5  # in the other steps, it counts on feeders to make way
MOST_NEIGHBOURS = 10


class Insertion(NamedTuple):
    turbine: int
    is_last: bool
    minds_crossings: bool


class Split(NamedTuple):
    """Of a link, by a turbine."""

    row: int
    place: int
    load: int
    first: float  # the lengths of the two new links
    second: float


@subroutine
def recreate(
    region: Region, prices: RingPrices, matrix: DistanceMatrix, state: RingState, slack: float
) -> bool:
    """False if a turbine finds no place, or the cables alone get dearer by more than `slack`."""
    order_pieces(region, state.loose, state.stream)
    minds_crossings = len(state.laid) > 0 and uniform(state.stream) < MINDS_CROSSINGS
    rows, count = state.rows, size(state.loose)
    for index in range(count):
        insertion = Insertion(state.loose[index], index == count - 1, minds_crossings)
        substation, cost = _best_new_ring(region, prices, matrix, state, insertion)
        row, place = NONE, 0
        if index or insertion.is_last or uniform(state.stream) >= NEW_RING:
            row, place = _best_link(region, prices, matrix, state, insertion, cost)
        if row == NONE and substation != NONE:
            row = free_row(state, substation)
        if row == NONE:
            return False
        insert(region, matrix, state, insertion.turbine, row, place)
        reprice(prices, rows, row)
        if _least_rise(region, state) > slack:
            return False
        if len(region.is_kept):
            _call_partners(region, state, index)
    return True


@kernel
def _least_rise(region: Region, state: RingState) -> float:
    """Of the cost, since the last commit. Further turbines only add to it."""
    rows, saved, rise = state.rows, state.saved, 0.0
    for index in range(size(state.changed)):
        row = state.changed[index]
        if rows.size[row]:
            rise += rows.bill[row] + 2 * region.switchgear.price[rows.node[row, 0]]
        if saved.size[row]:
            rise -= saved.cost[row] + 2 * region.switchgear.price[saved.node[row, 0]]
    return rise


@kernel
def _call_partners(region: Region, state: RingState, done: int) -> None:
    """Turbines that kept links join to those in place come next, while there is room for them."""
    loose = state.loose
    for index in range(done + 1, size(loose)):
        for entry in range(*entries_of(region, loose[index])):
            node, link = neighbour_at(region, entry)
            if is_kept(region, link) and node < len(state.row_of) and state.row_of[node] != NONE:
                loose[done + 1], loose[index] = loose[index], loose[done + 1]
                return


@kernel
def _best_new_ring(
    region: Region,
    prices: RingPrices,
    matrix: DistanceMatrix,
    state: RingState,
    insertion: Insertion,
) -> tuple[int, float]:
    best, least, turbine = NONE, math.inf, insertion.turbine
    load, switchgear = region.own_load[turbine], region.switchgear
    for node in range(len(state.row_of), len(state.load) if not insertion.is_last else 0):
        cost = 2 * matrix.length[turbine, node] * prices.price[load]
        cost += matrix.bias[turbine, node] + matrix.fixed_cost[turbine, node]
        cost += cost_of_more_cables(switchgear, node, state.feeders[node], 2)
        cost += _price_at_the_substation(region, state, node, load)
        too_many = more_excess(state.feeders[node], 2, switchgear.most[node])
        if region.quota.feeders:
            too_many += 2 if 2 * state.tally[RINGS] >= region.quota.feeders else -2
        cost += state.weight[EXTRA_FEEDERS] * too_many
        if cost < least and uniform(state.stream) >= BLINK:
            best, least = node, cost
    return best, least


@kernel
def _price_at_the_substation(region: Region, state: RingState, node: int, load: int) -> float:
    too_much = more_excess(state.load[node], load, region.capacity[node])
    return state.weight[SUBSTATION_OVERLOAD] * too_much


@kernel
def _best_link(
    region: Region,
    prices: RingPrices,
    matrix: DistanceMatrix,
    state: RingState,
    insertion: Insertion,
    least: float,
) -> tuple[int, int]:
    """Its row and place, among those at the turbine's neighbours. NONE if none is cheaper."""
    rows, count, best_row, best_place = state.rows, len(state.row_of), NONE, 0
    (entry, end), met = entries_of(region, insertion.turbine), 0
    while entry < end and (met < MOST_NEIGHBOURS or len(region.is_kept)):
        node, _ = neighbour_at(region, entry)
        entry += 1
        row = state.row_of[node] if node < count else NONE
        if row == NONE:
            continue
        met += 1
        for place in range(state.place_of[node] - 1, state.place_of[node] + 1):
            other = rows.node[row, place] + rows.node[row, place + 1] - node
            way = matrix.length[insertion.turbine, other] - matrix.length[insertion.turbine, node]
            if other < count and way < 0 and region.link_between[insertion.turbine, other] != NONE:
                continue  # it has had its turn
            cost = _cost_in_link(region, prices, matrix, state, insertion, row, place, least)
            if cost < least and uniform(state.stream) >= BLINK:
                best_row, best_place, least = row, place, cost
    return best_row, best_place


@kernel
def _cost_in_link(
    region: Region,
    prices: RingPrices,
    matrix: DistanceMatrix,
    state: RingState,
    insertion: Insertion,
    row: int,
    place: int,
    budget: float,
) -> float:
    """Infinite as soon as it is plain that it is above the budget."""
    rows, turbine, load = state.rows, insertion.turbine, region.own_load[insertion.turbine]
    size, one, other = rows.size[row], rows.node[row, place], rows.node[row, place + 1]
    first, second = matrix.length[turbine, one], matrix.length[turbine, other]
    cost = matrix.bias[turbine, one] + matrix.bias[turbine, other] - matrix.bias[one, other]
    if size == 1:  # its two feeders are one link, which stays
        cost += matrix.bias[one, other] - matrix.fixed_cost[one, other]
    cost += _price_at_the_substation(region, state, rows.node[row, 0], load)
    if size == 1 or region.quota.feeders:
        cost += state.weight[UNEVEN] * (misfit(region, size + 1) - misfit(region, size))
    if size + 2 == len(state.rating):
        return math.inf
    split = Split(row, place, load, first, second)
    cost += _more_cable(prices, rows, split, state.weight[OVERLOAD], budget - cost)
    if cost < budget and insertion.minds_crossings:
        cost += _cost_of_conflicts(region, state, turbine, row, place, budget - cost)
    return cost


@kernel
def _more_cable(
    prices: RingPrices, rows: Rings, split: Split, penalty: float, budget: float
) -> float:
    """With overloads. The open link stays, or passes the turbine beside it to the other half."""
    row, place, load, first, second = split
    total, least = rows.before[row, rows.size[row]] + load, math.inf
    detour = (first + second - rows.length[row, place]) * prices.price[0]
    for opening in range(rows.opening[row], rows.opening[row] + 2):
        left = (
            rows.before[row, opening] if opening <= place else rows.before[row, opening - 1] + load
        )
        cost = penalty * (overload_of(prices, total, left) - rows.overload[row])
        is_uneven = prices.is_balanced and abs(2 * opening - rows.size[row] - 1) > 1
        if cost + detour >= min(budget, least) or is_uneven:
            continue
        if prices.is_flat and not prices.is_full:
            least = cost + detour
            continue
        cost += first * price_at(prices, rows.before[row, place], total, left) - rows.bill[row]
        cost += second * price_at(prices, rows.before[row, place] + load, total, left)
        for other in range(unsigned(place)):
            cost += rows.length[row, other] * price_at(prices, rows.before[row, other], total, left)
        for other in range(unsigned(place + 1), unsigned(rows.size[row] + 1)):
            before = rows.before[row, other] + load
            cost += rows.length[row, other] * price_at(prices, before, total, left)
        least = min(least, cost)
        if prices.is_full:  # the other would cost much the same
            break
    return least


@kernel
def _cost_of_conflicts(
    region: Region, state: RingState, turbine: int, row: int, place: int, budget: float
) -> float:
    """Of the two new links: with those that have a route, and with each other."""
    rows, split = state.rows, state.rows.link[row, place]
    one = int(region.link_between[turbine, rows.node[row, place]])
    other = int(region.link_between[turbine, rows.node[row, place + 1]])
    cost = 0.0
    if region.minds_angles and min(one, other) != NONE and rule_each_other_out(region, one, other):
        cost = state.weight[CROSSINGS]
    if split != NONE:
        toggle(region, state, split)
    for link in (one, other):
        if link != NONE and cost < budget and not is_kept(region, link):
            cost += best_route(region, state, link, region.own_load[turbine], budget - cost + 1)[1]
    if split != NONE:
        toggle(region, state, split)
    return cost
