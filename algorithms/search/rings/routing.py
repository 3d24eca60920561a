"""The third stage of an iteration gives the new links their routes, and finds the true totals.

To route a link is to choose one of the candidates between its two nodes. That waits until all
turbines are back, for two reasons. A link that one insertion makes is often split by the next. And
most iterations are rejected for their rough cost alone, so only the others need pay for laying the
routes and for the exact cost. `recreate.py` may look at routes to rank places, but it lays none.
"""

from __future__ import annotations

import math

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...base.stack import size
from ...electrical.limits.surcharge import Sizer
from ...model.switchgear import cost_of_more_cables
from ..annealing.accounting import excess
from ..annealing.conflicts import best_route, better_route
from ..annealing.state import (
    BREACH,
    COST,
    OVERLOAD,
    SUBSTATION_OVERLOAD,
    WRONG_FEEDERS,
    WRONG_SHAPE,
    penalised,
)
from ..region import Region
from .parameters import ROUGH_COST_MARGIN
from .prices import exact_cost_of
from .state import KEPT_LIFTED, RING_COUNT, SLOTS_USED, RingState, lay, lift, note_change, reprice
from .surcharges import sized_cost_of
from .tables import RingTables


@subroutine
def route_and_price(
    tables: RingTables, state: RingState, sizer: Sizer | None, limit: float
) -> bool:
    """Finish an iteration, and tell whether its penalised cost is below `limit`.

    Return False before any routing if the rough cost is too high, and after it if a kept link is
    missing. Otherwise each feeder that has a choice of routes may take a better one, even if its
    ring has not changed.
    """
    region, rings = tables.region, state.rings
    for index in range(size(state.changed)):
        ring = state.changed[index]
        rings.cost[ring] = rings.rough_cost[ring] + _fixed_costs(tables, state, ring)
        rings.breach[ring] = 0
    _add_up(tables, state)
    if not penalised(state) < limit + ROUGH_COST_MARGIN * region.typical_cost:
        return False
    for is_feeder in (False, True):  # Feeders come last, as they have the most routes to choose.
        for index in range(size(state.changed)):
            _route(region, state, state.changed[index], is_feeder)
    if state.counts[KEPT_LIFTED]:
        return False
    for ring in range(state.counts[SLOTS_USED] if region.has_detours else 0):
        for end in range(2 if rings.size[ring] else 0):
            _reroute_feeder(region, state, ring, end * rings.size[ring])
    price_exactly(tables, state, sizer)
    return penalised(state) < limit


@subroutine
def price_exactly(tables: RingTables, state: RingState, sizer: Sizer | None) -> None:
    """Give the changed rings their exact cost, and add up the totals. All links must have routes.

    Without electrical limits and priced failures, and without losses in a fully rated ring, the
    rough cost on the routes' true lengths is exact already.
    """
    prices, rings = tables.prices, state.rings
    for index in range(size(state.changed)):
        ring = state.changed[index]
        length, before, count = rings.length[ring], rings.before[ring], rings.size[ring]
        reprice(prices, rings, ring)
        rings.cost[ring] = rings.rough_cost[ring]
        if sizer is not None and count:
            rings.cost[ring], rings.breach[ring] = sized_cost_of(prices, state, sizer, ring)
        elif prices.outage_price or prices.prices_losses:
            rings.cost[ring] = exact_cost_of(prices, length, before, count, state.scratch)
        rings.cost[ring] += _fixed_costs(tables, state, ring)
    _add_up(tables, state)


@kernel
def size_violation(region: Region, turbines: int) -> int:
    """Return by how many turbines a ring is too small or too large.

    A ring needs two turbines. A quota's sizes are those of one feeder, so a ring's are twice that.
    """
    quota = region.quota
    too_many = excess(turbines, 2 * quota.most) if quota.feeders else 0
    return excess(2 * max(1, quota.fewest), turbines) + too_many


@kernel
def shape_violation(tables: RingTables, state: RingState, ring: int) -> int:
    """Return the ring's `size_violation`, plus 1 if its two kept feeders share a trench."""
    node, last = state.rings.node, state.rings.size[ring]
    return size_violation(tables.region, last) + tables.cannot_end[node[ring, 1], node[ring, last]]


@kernel
def _add_up(tables: RingTables, state: RingState) -> None:
    """Work out all totals afresh, except that of the conflicts, which `lay` and `lift` keep."""
    region, rings, totals = tables.region, state.rings, state.totals
    for term in (COST, OVERLOAD, SUBSTATION_OVERLOAD, WRONG_FEEDERS, WRONG_SHAPE, BREACH):
        totals[term] = 0
    for ring in range(state.counts[SLOTS_USED]):
        if rings.size[ring]:
            totals[COST] += rings.cost[ring]
            totals[OVERLOAD] += rings.overload[ring]
            totals[BREACH] += rings.breach[ring]
            totals[WRONG_SHAPE] += shape_violation(tables, state, ring)
    for node in range(len(state.ring_of), len(state.load)):
        totals[COST] += cost_of_more_cables(region.switchgear, node, 0, state.feeders[node])
        totals[SUBSTATION_OVERLOAD] += excess(state.load[node], region.capacity[node])
        totals[WRONG_FEEDERS] += excess(state.feeders[node], region.switchgear.most[node])
    if region.quota.feeders:
        totals[WRONG_FEEDERS] += abs(2 * state.counts[RING_COUNT] - region.quota.feeders)


@kernel
def _fixed_costs(tables: RingTables, state: RingState, ring: int) -> float:
    """Return the sum of the fixed costs of the ring's links.

    It is infinite if the ring has a single turbine, or joins two nodes that have no candidate. Such
    a ring cannot be laid, and this is what rejects it.
    """
    region, rings, last = tables.region, state.rings, state.rings.size[ring]
    total = math.inf if last == 1 else 0.0
    for place in range(last + 1 if last else 0):
        if rings.link[ring, place] == NONE:
            pair = rings.node[ring, place], rings.node[ring, place + 1]
            total += math.inf if region.link_between[pair] == NONE else tables.fixed_cost[pair]
        elif len(region.fixed_cost):
            total += region.fixed_cost[rings.link[ring, place]]
    return total


@kernel
def _usual_load(region: Region, state: RingState, ring: int) -> int:
    """Return half of the ring's load, which is near enough to a link's to choose a route by."""
    return min(region.max_load, state.rings.before[ring, state.rings.size[ring]] // 2)


@kernel
def _route(region: Region, state: RingState, ring: int, is_feeder: bool) -> None:
    """Lay the ring's feeders, or else its other links, as far as they have no route."""
    rings, last = state.rings, state.rings.size[ring]
    for place in range(last + 1 if last else 0):
        if rings.link[ring, place] == NONE and (place in (0, last)) == is_feeder:
            link = int(region.link_between[rings.node[ring, place], rings.node[ring, place + 1]])
            if region.last_route[link] != link:
                load = _usual_load(region, state, ring)
                link, _ = best_route(region, state, link, load, math.inf)
            lay(region, state, ring, place, link)


@kernel
def _reroute_feeder(region: Region, state: RingState, ring: int, place: int) -> None:
    """Let a feeder go round the links that it crosses, or give up a needless detour."""
    rings, link = state.rings, state.rings.link[ring, place]
    lightest = int(region.link_between[rings.node[ring, place], rings.node[ring, place + 1]])
    load = _usual_load(region, state, ring)
    route = better_route(region, state, link, lightest, load, straighten=True)
    if route != NONE:
        note_change(state, ring)
        lift(region, state, ring, place)
        lay(region, state, ring, place, route)
