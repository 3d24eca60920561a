"""The second stage of an iteration puts each loose turbine back where it costs least.

A turbine either splits a link beside one of its neighbours, or begins a ring of its own. The choice
is greedy, but it *blinks*, as Christiaens and Vanden Berghe (2020) call it: now and then it
overlooks a place that would be the best so far, so that one ruin can lead to different layouts.

The costs here are estimates that only rank the places. They include penalties for broken rules, and
the `guiding_cost` of `tables.py`. `routing.py` finds the true cost afterwards.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from ...base.arrays import NONE, Floats, unsigned
from ...base.jit import kernel, subroutine
from ...base.randomness import uniform
from ...base.stack import clear, push, size
from ...electrical.limits.surcharge import Sizer
from ...model.switchgear import cost_of_more_cables
from ..annealing.accounting import more_excess
from ..annealing.conflicts import are_in_conflict, best_route, toggle
from ..annealing.recreate import order_loose
from ..annealing.state import (
    BREACH,
    CONFLICTS,
    OVERLOAD,
    SUBSTATION_OVERLOAD,
    WRONG_FEEDERS,
    WRONG_SHAPE,
)
from ..region import Region, entries_of, is_kept, neighbour_at
from .parameters import BLINK_RATE, CONFLICT_RATE, NEW_RING_RATE
from .prices import RingPrices, overload_of, price_at
from .routing import size_violation
from .state import RING_COUNT, Rings, RingState, begin_ring, insert, reprice
from .surcharges import more_surcharge
from .tables import RingTables


class Insertion(NamedTuple):
    """An `Insertion` is a loose turbine whose turn has come."""

    turbine: int
    is_last: bool  # The last one cannot begin a ring, as a ring needs two turbines.
    counts_conflicts: bool


class Split(NamedTuple):
    """A `Split` puts a turbine with this `load` into the link at `place`.

    That link is replaced by two, which have the `first_length` and the `second_length`. `detour`
    is the added length at the lowest price, which the split costs at least.
    """

    ring: int
    place: int
    load: int
    first_length: float
    second_length: float
    detour: float


@subroutine
def recreate(tables: RingTables, state: RingState, sizer: Sizer | None, budget: float) -> bool:
    """Insert the loose turbines, in a random order or by their distance from a substation.

    Return False if one finds no place, or as soon as `_rise_so_far` is above `budget`.
    """
    region, count = tables.region, size(state.loose)
    order_loose(region, state.loose, state.stream)
    counts_conflicts = len(state.laid) > 0 and uniform(state.stream) < CONFLICT_RATE
    handicap = tables.moves.handicap * state.penalty[OVERLOAD]
    for index in range(count):
        insertion = Insertion(state.loose[index], index == count - 1, counts_conflicts)
        substation, cost = _best_new_ring(tables, state, insertion)
        ring, place = NONE, 0
        if index or insertion.is_last or uniform(state.stream) >= NEW_RING_RATE:
            cost += handicap * region.own_load[insertion.turbine]
            ring, place = _best_link(tables, state, sizer, insertion, cost)
        if ring == NONE and substation != NONE:
            ring = begin_ring(state, substation)
        if ring == NONE:
            return False
        insert(tables, state, insertion.turbine, ring, place)
        reprice(tables.prices, state.rings, ring)
        if _rise_so_far(region, state) > budget:
            return False
        if len(region.is_kept):
            _put_kept_partner_next(region, state, index)
    return True


@kernel
def _rise_so_far(region: Region, state: RingState) -> float:
    """Return the rough cost of the changed rings, less their whole cost at the last commit.

    Both include the switchgear of a ring's two feeders. The true rise is hardly ever lower: the
    fixed costs and the failures that are left out are not negative, and each further turbine makes
    a ring longer and its load higher.
    """
    rings, saved, rise = state.rings, state.saved, 0.0
    for index in range(size(state.changed)):
        ring = state.changed[index]
        if rings.size[ring]:
            rise += rings.rough_cost[ring] + 2 * region.switchgear.price[rings.node[ring, 0]]
        if saved.size[ring]:
            rise -= saved.cost[ring] + 2 * region.switchgear.price[saved.node[ring, 0]]
    return rise


@kernel
def _put_kept_partner_next(region: Region, state: RingState, done: int) -> None:
    """Give the next turn to a loose turbine that has a kept link to a turbine in a ring.

    It then takes its place beside that turbine before other turbines can fill the ring.
    """
    loose = state.loose
    for index in range(done + 1, size(loose)):
        for entry in range(*entries_of(region, loose[index])):
            node, link = neighbour_at(region, entry)
            if is_kept(region, link) and node < len(state.ring_of) and state.ring_of[node] != NONE:
                loose[done + 1], loose[index] = loose[index], loose[done + 1]
                return


@kernel
def _best_new_ring(tables: RingTables, state: RingState, insertion: Insertion) -> tuple[int, float]:
    """Return the best substation for a ring of this turbine alone, or NONE, and the ring's cost.

    Such a ring runs out and back between the same two nodes. It pays their fixed cost twice, but
    has their penalty or reward only once. While the quota lacks feeders, a new ring is rewarded.
    """
    region, best, least, turbine = tables.region, NONE, math.inf, insertion.turbine
    load, switchgear = region.own_load[turbine], region.switchgear
    if insertion.is_last:
        return best, least
    for node in range(len(state.ring_of), len(state.load)):
        cost = 2 * tables.length[turbine, node] * tables.prices.price[load]
        cost += tables.guiding_cost[turbine, node] + tables.fixed_cost[turbine, node]
        cost += cost_of_more_cables(switchgear, node, state.feeders[node], 2)
        cost += _substation_penalty(region, state, node, load)
        too_many = more_excess(state.feeders[node], 2, switchgear.most[node])
        if region.quota.feeders:
            too_many += 2 if 2 * state.counts[RING_COUNT] >= region.quota.feeders else -2
        cost += state.penalty[WRONG_FEEDERS] * too_many
        if cost < least and uniform(state.stream) >= BLINK_RATE:
            best, least = node, cost
    return best, least


@kernel
def _substation_penalty(region: Region, state: RingState, node: int, load: int) -> float:
    too_much = more_excess(state.load[node], load, region.capacity[node])
    return state.penalty[SUBSTATION_OVERLOAD] * too_much


@kernel
def _best_link(
    tables: RingTables, state: RingState, sizer: Sizer | None, insertion: Insertion, least: float
) -> tuple[int, int]:
    """Return the ring and the place of the link that is cheapest to split.

    The ring is NONE if none costs less than `least`.
    """
    best_ring, best_place = NONE, 0
    _list_links(tables, state, insertion.turbine, least)
    for index in range(0, size(state.tried), 2):
        ring, place = state.tried[index], state.tried[index + 1]
        cost = _cost_of_split(tables, state, insertion, ring, place, least)
        if sizer is not None and cost < least:
            surcharge, breach = more_surcharge(tables, state, sizer, insertion.turbine, ring, place)
            cost += surcharge + state.penalty[BREACH] * breach
        if cost < least and uniform(state.stream) >= BLINK_RATE:
            best_ring, best_place, least = ring, place, cost
    return best_ring, best_place


@kernel
def _list_links(tables: RingTables, state: RingState, turbine: int, budget: float) -> None:
    """Fill `state.tried` with the ring and the place of each link that is worth trying.

    These are the two links at each of the turbine's nearest neighbours, or at all of its neighbours
    if the region has kept links. Far moves also try one link of each changed ring. A long link,
    such as a feeder or the gap that a ruin leaves, may pass close by although neither of its ends
    is near.
    """
    region, rings, count = tables.region, state.rings, len(state.ring_of)
    (entry, end), tried = entries_of(region, turbine), 0
    clear(state.tried)
    while entry < end and (tried < tables.moves.neighbours or len(region.is_kept)):
        node, _ = neighbour_at(region, entry)
        ring = state.ring_of[node] if node < count else NONE
        entry, tried = entry + 1, tried + (ring != NONE)
        if ring == NONE or _is_full(tables, state, turbine, ring, budget):
            continue
        for place in range(state.place_of[node] - 1, state.place_of[node] + 1):
            # The sum of a link's two ends, less one of them, is the other end.
            other = rings.node[ring, place] + rings.node[ring, place + 1] - node
            is_nearer = tables.length[turbine, other] < tables.length[turbine, node]
            if other < count and is_nearer and region.link_between[turbine, other] != NONE:
                continue  # The link is tried from its other end, which is a nearer neighbour.
            push(state.tried, ring)
            push(state.tried, place)
    for index in range(size(state.changed) if tables.moves.reach_far else 0):
        ring = state.changed[index]
        if rings.size[ring] and not _is_full(tables, state, turbine, ring, budget):
            push(state.tried, ring)
            push(state.tried, _least_detour(tables.length[turbine], rings, ring))


@kernel
def _least_detour(distance: Floats, rings: Rings, ring: int) -> int:
    """Return the place of the link that grows least by a turbine at these distances from nodes."""
    best, least, node = 0, math.inf, rings.node[ring]
    for place in range(unsigned(rings.size[ring] + 1)):
        detour = distance[unsigned(node[place])] + distance[unsigned(node[place + unsigned(1)])]
        if detour - rings.length[ring, place] < least:
            best, least = int(place), detour - rings.length[ring, place]
    return best


@kernel
def _is_full(tables: RingTables, state: RingState, turbine: int, ring: int, budget: float) -> bool:
    """Tell whether the ring's arrays are full, or its overload alone would cost the budget.

    A kept link, a quota or a blocked link can bring a reward that outweighs the overload.
    """
    region, rings, prices = tables.region, state.rings, tables.prices
    if rings.size[ring] + 2 == rings.node.shape[1]:
        return True
    total = rings.before[ring, rings.size[ring]] + region.own_load[turbine]
    more = overload_of(prices, total, min(total, prices.max_load)) - rings.overload[ring]
    has_rewards = len(region.is_kept) > 0 or region.quota.feeders > 0 or len(state.laid) > 0
    return more > 0 and state.penalty[OVERLOAD] * more >= budget and not has_rewards


@kernel
def _cost_of_split(
    tables: RingTables, state: RingState, insertion: Insertion, ring: int, place: int, budget: float
) -> float:
    """Return what it costs to put the turbine into the link at `place`.

    Once the cost is known to reach `budget`, the result is just some value that is no lower.
    """
    region, rings, turbine = tables.region, state.rings, insertion.turbine
    size, one, other = rings.size[ring], rings.node[ring, place], rings.node[ring, place + 1]
    load, guiding_cost = region.own_load[turbine], tables.guiding_cost
    cost = guiding_cost[turbine, one] + guiding_cost[turbine, other] - guiding_cost[one, other]
    if size == 1:  # The other feeder joins the same two nodes, so their penalty or reward stays.
        cost += guiding_cost[one, other] - tables.fixed_cost[one, other]
    cost += _substation_penalty(region, state, rings.node[ring, 0], load)
    if size == 1 or region.quota.feeders:
        more_violation = size_violation(region, size + 1) - size_violation(region, size)
        cost += state.penalty[WRONG_SHAPE] * more_violation
    first_length, second_length = tables.length[turbine, one], tables.length[turbine, other]
    detour = (first_length + second_length - rings.length[ring, place]) * tables.prices.price[0]
    if cost + detour >= budget:
        return math.inf
    split = Split(ring, place, load, first_length, second_length, detour)
    cost += _more_cable_cost(tables.prices, rings, split, state.penalty[OVERLOAD], budget - cost)
    if cost < budget and insertion.counts_conflicts:
        cost += _cost_of_conflicts(region, state, turbine, ring, place, budget - cost)
    return cost


@kernel
def _more_cable_cost(
    prices: RingPrices, rings: Rings, split: Split, penalty: float, budget: float
) -> float:
    """Return what the split adds to the ring's rough cost, with `penalty` for each more overload.

    Only two openings are tried, both numbered as in the ring after the split. With one, the open
    link stays where it is. With the other, it moves by one link towards the new turbine, so that
    the half that has grown hands a turbine to the other half.

    Most openings are dropped for their detour and their penalty, before the whole ring is priced.
    The result is infinite if both are dropped.
    """
    ring, place, load, first_length, second_length, detour = split
    size, length, before = rings.size[ring], rings.length, rings.before
    total, least = before[ring, size] + load, math.inf
    for opening in range(rings.opening[ring], rings.opening[ring] + 2):
        left = before[ring, opening] if opening <= place else before[ring, opening - 1] + load
        cost = penalty * (overload_of(prices, total, left) - rings.overload[ring])
        is_unbalanced = prices.is_balanced and abs(2 * opening - size - 1) > 1
        if cost + detour >= min(budget, least) or is_unbalanced:
            continue
        if prices.has_one_price:
            least = cost + detour
            continue
        first_price = price_at(prices, before[ring, place], total, left)
        cost += first_length * first_price - rings.rough_cost[ring]
        cost += second_length * price_at(prices, before[ring, place] + load, total, left)
        for other in range(unsigned(place)):
            cost += length[ring, other] * price_at(prices, before[ring, other], total, left)
        for other in range(unsigned(place + 1), unsigned(size + 1)):
            cost += length[ring, other] * price_at(prices, before[ring, other] + load, total, left)
        least = min(least, cost)
        if prices.is_fully_rated:  # The other opening would cost much the same.
            break
    return least


@kernel
def _cost_of_conflicts(
    region: Region, state: RingState, turbine: int, ring: int, place: int, budget: float
) -> float:
    """Return what the two new links would pay for detours and conflicts, on their best routes.

    They are held against each other, and against the links that have a route. The `old` link that
    they replace is taken out of `laid` meanwhile. A link without a route within the budget adds a
    little more than the budget, so that the place loses.
    """
    old, cost = state.rings.link[ring, place], 0.0
    one = int(region.link_between[turbine, state.rings.node[ring, place]])
    other = int(region.link_between[turbine, state.rings.node[ring, place + 1]])
    if region.has_pair_rules and min(one, other) != NONE and are_in_conflict(region, one, other):
        cost = state.penalty[CONFLICTS]
    if old != NONE:
        toggle(region, state, old)
    for link in (one, other):
        if link != NONE and cost < budget and not is_kept(region, link):
            cost += best_route(region, state, link, region.own_load[turbine], budget - cost + 1)[1]
    if old != NONE:
        toggle(region, state, old)
    return cost
