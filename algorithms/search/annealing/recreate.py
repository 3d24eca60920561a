"""Put each loose piece back at its cheapest place."""

from __future__ import annotations

import math

from ...base.arrays import NONE, Ints, Words, unsigned
from ...base.jit import kernel, subroutine
from ...base.randomness import shuffle, uniform
from ...base.stack import size
from ...electrical.catalogue import cost_of_more_load, link_cost
from ...model.switchgear import cost_of_more_cables
from ..region import Region, cost_of_link, entries_of, is_kept, neighbour_at, other_end, priced
from .accounting import more_excess, term_for_cables
from .crossings import best_route, better_route, crossings_of, rule_each_other_out, toggle
from .edits import cut, join
from .quota import price_of_turbines
from .state import (
    CROSSINGS,
    OVERLOAD,
    SUBSTATION_OVERLOAD,
    TreeState,
    list_subtree,
    penalised,
)

BLINK = 0.02  # the chance to overlook a place
NEAR_FIRST = 0.3
FAR_FIRST = 0.2


@subroutine
def recreate(region: Region, state: TreeState, give_up_at: float) -> bool:
    """False if a piece finds no place, or the layout gets dearer than `give_up_at`."""
    order_pieces(region, state.loose, state.stream)
    if region.has_detours:  # a feeder may yet make way
        give_up_at += state.weight[CROSSINGS]
    for index in range(size(state.loose)):
        crossings = state.totals[CROSSINGS]
        if not _place(region, state, state.loose[index], give_up_at - penalised(state)):
            return False
        last = index == size(state.loose) - 1
        if region.has_detours and (last or state.totals[CROSSINGS] > crossings):
            _reroute_feeders(region, state, last)
    return True


@subroutine
def _reroute_feeders(region: Region, state: TreeState, straighten: bool) -> None:
    """Let feeders make way for the strings, and straighten again when the way is free."""
    for substation in range(len(state.parent), len(state.load)):
        following = state.first_child[substation]
        while following != NONE:
            head, following = following, state.next_sibling[following]
            link, shortest = state.link[head], int(region.link_between[head, substation])
            load = priced(region, state.load[head])
            route = better_route(region, state, link, shortest, load, straighten)
            if route != NONE:
                cut(region, state, head)
                join(region, state, head, route)


@kernel
def order_pieces(region: Region, loose: Ints, stream: Words) -> None:
    draw = uniform(stream)
    shuffle(stream, loose, size(loose))
    if draw >= NEAR_FIRST + FAR_FIRST:
        return
    sign = 1.0 if draw < NEAR_FIRST else -1.0
    for done in range(1, size(loose)):
        piece, slot = loose[done], done
        while slot and sign * (region.remoteness[loose[slot - 1]] - region.remoteness[piece]) > 0:
            loose[slot] = loose[slot - 1]
            slot -= 1
        loose[slot] = piece


@kernel
def _price_of_load(region: Region, state: TreeState, node: int, extra: int) -> float:
    """Of more load from `node` on; infinite if it is far too much or the node is loose."""
    change, count = 0.0, len(state.parent)
    while node < count:
        turbine = unsigned(node)
        load, node = state.load[turbine], state.parent[turbine]
        if node == NONE or load + extra >= len(region.price):
            return math.inf
        change += cost_of_more_load(region.price, state.length[turbine], load, load + extra)
        if node >= count:
            change += _penalty(state, OVERLOAD, load, extra, region.max_load)
    return change + _penalty(
        state, SUBSTATION_OVERLOAD, state.load[node], extra, region.capacity[node]
    )


@kernel
def _penalty(state: TreeState, term: int, amount: int, extra: int, limit: int) -> float:
    return state.weight[term] * more_excess(amount, extra, limit)


@kernel
def _price_of_child(region: Region, state: TreeState, node: int, load: int) -> float:
    """Of one more cable into `node`, apart from its length and the load beyond."""
    cables, switchgear = state.cables[node], region.switchgear
    price = cost_of_more_cables(switchgear, node, cables, 1) if switchgear.price[node] else 0.0
    if cables >= switchgear.most[node]:
        price += state.weight[term_for_cables(state, node)]
    if node >= len(state.parent):
        price += _penalty(state, OVERLOAD, 0, load, region.max_load)
    return price


@kernel
def _place(region: Region, state: TreeState, root: int, best: float) -> bool:
    """Hang a piece, by any of its turbines, on a node or into a link, for less than `best`."""
    load, count = state.load[root], len(state.parent)
    if load >= len(region.price):
        return False
    chosen, way_out, way_in = NONE, NONE, NONE
    list_subtree(state, root)
    for index in range(size(state.members)):
        turbine = state.members[index]
        turning = state.turning_cost[turbine] = _turning_cost(region, state, turbine, load)
        # As the new root, any other turbine keeps the link to its parent and gets one more.
        spare = region.switchgear.most[turbine] - state.cables[turbine] - (turbine != root)
        if spare < 0 and turbine != root:
            continue
        splicing = 0.0
        if region.switchgear.price[turbine]:
            turning, splicing = _with_branch_prices(region, state, root, turbine, turning)

        first, end = entries_of(region, turbine)
        for entry in range(first, end):
            node, link = neighbour_at(region, entry)
            cost = turning + cost_of_link(region, link, load)
            if cost < best:
                cost += _price_of_child(region, state, node, load)
                cost += _price_of_load(region, state, node, load)
                if region.quota.feeders and cost < best:
                    cost += price_of_turbines(region, state, node, state.turbines[root])
                if cost < best and uniform(state.stream) >= BLINK:
                    route, extra = best_route(region, state, link, load, best - cost)
                    if route != NONE:
                        best, chosen, way_out, way_in = cost + extra, turbine, route, NONE
            if spare > 0 and node < count and state.parent[node] != NONE:
                fixed = turning + splicing
                route, cost = _splice(region, state, root, turbine, node, link, best - fixed)
                if route != NONE:
                    best, chosen, way_out, way_in = fixed + cost, turbine, route, link

    if chosen == NONE:
        return False
    _make_root(region, state, chosen)
    if way_in != NONE:
        child = other_end(region, way_in, chosen)
        cut(region, state, child)
        join(region, state, child, way_in)
    join(region, state, chosen, way_out)
    return True


@kernel
def _turning_cost(region: Region, state: TreeState, turbine: int, total_load: int) -> float:
    """Of making it the root of its piece: each link on the way then carries the other side."""
    if state.parent[turbine] == NONE:
        return 0.0
    load = state.load[turbine]
    turned = cost_of_more_load(region.price, state.length[turbine], load, total_load - load)
    return state.turning_cost[state.parent[turbine]] + turned


@kernel
def _with_branch_prices(
    region: Region, state: TreeState, root: int, turbine: int, turning: float
) -> tuple[float, float]:
    """The cost of turning, as a cable moves from `root` to `turbine`, and of one more there."""
    cables = state.cables[turbine]
    if turbine != root:
        turning += cost_of_more_cables(region.switchgear, root, state.cables[root], -1)
        turning += cost_of_more_cables(region.switchgear, turbine, cables, 1)
        cables += 1
    return turning, cost_of_more_cables(region.switchgear, turbine, cables, 1)


@kernel
def _splice(
    region: Region,
    state: TreeState,
    root: int,
    turbine: int,
    child: int,
    way_in: int,
    budget: float,
) -> tuple[int, float]:
    """The way out and the cost if `child`'s cable runs through `turbine`; NONE above `budget`."""
    above, carried, load = state.parent[child], state.load[child], state.load[root]
    way_out = int(region.link_between[unsigned(turbine), unsigned(above)])
    if way_out == NONE or carried + load >= len(region.price):
        return NONE, 0.0
    cost = link_cost(region.price, region.length[way_in] - state.length[child], unsigned(carried))
    cost += cost_of_link(region, way_out, carried + load)
    if len(region.fixed_cost):
        cost += region.fixed_cost[way_in] - region.fixed_cost[state.link[child]]
    if state.totals[CROSSINGS] and cost < budget + state.weight[CROSSINGS]:
        cost -= state.weight[CROSSINGS] * crossings_of(region, state, state.link[child])
    if cost >= budget or is_kept(region, state.link[child]):
        return NONE, 0.0
    cost += _price_of_load(region, state, above, load)
    if above >= len(state.parent):
        cost += _penalty(state, OVERLOAD, carried, load, region.max_load)
    if region.quota.feeders and cost < budget:
        cost += price_of_turbines(region, state, child, state.turbines[root])
    if region.minds_angles and rule_each_other_out(region, way_in, way_out):
        cost += state.weight[CROSSINGS]
    if cost >= budget or uniform(state.stream) < BLINK:
        return NONE, 0.0
    toggle(region, state, state.link[child])
    cost += state.weight[CROSSINGS] * crossings_of(region, state, way_in)
    route, extra = best_route(region, state, way_out, carried + load, budget - cost)
    toggle(region, state, state.link[child])
    return route, cost + extra


@kernel
def _make_root(region: Region, state: TreeState, turbine: int) -> None:
    """Turn round the links from `turbine` to the root of its loose piece."""
    below_link = NONE
    while turbine != NONE:
        above, link = state.parent[turbine], state.link[turbine]
        if link != NONE:
            cut(region, state, turbine)
        if below_link != NONE:
            join(region, state, turbine, below_link)
        turbine, below_link = above, link
