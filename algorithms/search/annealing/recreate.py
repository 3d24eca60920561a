"""The recreate step puts each loose subtree back where it costs least.

A subtree may be re-rooted at any of its turbines. That turbine then either becomes the child of a
neighbour, or is spliced into a neighbour's link to its parent. The choice is greedy, but it
*blinks*, as Christiaens and Vanden Berghe (2020) call it: now and then it overlooks a place that
would be the best so far, so that one ruin can lead to different layouts.

All costs here include penalties. A place is priced term by term, and is dropped as soon as it costs
more than the best so far. The last term is the surcharge for electrical limits, if there are any.
"""

from __future__ import annotations

import math

from ...base.arrays import NONE, Ints, Words, unsigned
from ...base.jit import kernel, subroutine
from ...base.randomness import shuffle, uniform
from ...base.stack import size
from ...electrical.catalogue import cost_of_more_load, link_cost
from ...model.switchgear import cost_of_more_cables
from ..region import Region, capped_load, cost_of_link, entries_of, is_kept, neighbour_at, other_end
from .accounting import more_excess, term_for_cables
from .conflicts import are_in_conflict, best_route, better_route, conflicts_of, toggle
from .edits import cut, join
from .parameters import BLINK_RATE, FAR_FIRST_RATE, NEAR_FIRST_RATE
from .quota import quota_penalty
from .state import (
    CONFLICTS,
    OVERLOAD,
    SUBSTATION_OVERLOAD,
    TreeState,
    head_of,
    list_subtree,
    penalised,
)
from .surcharges import Surcharges, more_surcharge, resize, resize_changed


@subroutine
def recreate(
    region: Region, state: TreeState, surcharges: Surcharges | None, give_up_at: float
) -> bool:
    """Place the loose subtrees. Return False if one has no place within the cost `give_up_at`."""
    order_loose(region, state.loose, state.stream)
    if surcharges is not None:
        resize_changed(region, state, surcharges)
    if region.has_detours:  # A feeder may yet go round a link that crosses it.
        give_up_at += state.penalty[CONFLICTS]
    for index in range(size(state.loose)):
        conflicts = state.totals[CONFLICTS]
        if not _place(region, state, surcharges, state.loose[index], give_up_at - penalised(state)):
            return False
        last = index == size(state.loose) - 1
        if region.has_detours and (last or state.totals[CONFLICTS] > conflicts):
            _reroute_feeders(region, state, surcharges, last)
    return True


@subroutine
def _reroute_feeders(
    region: Region, state: TreeState, surcharges: Surcharges | None, straighten: bool
) -> None:
    """Let feeders go round links that cross them, and with `straighten` drop needless detours."""
    for substation in range(len(state.parent), len(state.load)):
        following = state.first_child[substation]
        while following != NONE:
            head, following = following, state.next_sibling[following]
            link, lightest = state.link[head], int(region.link_between[head, substation])
            load = capped_load(region, state.load[head])
            route = better_route(region, state, link, lightest, load, straighten)
            if route != NONE:
                cut(region, state, head)
                join(region, state, head, route)
                if surcharges is not None:
                    resize(state, surcharges, head)


@kernel
def order_loose(region: Region, loose: Ints, stream: Words) -> None:
    """Shuffle the stack `loose`, and sometimes sort it: nearest to a substation first, or last."""
    draw = uniform(stream)
    shuffle(stream, loose, size(loose))
    if draw >= NEAR_FIRST_RATE + FAR_FIRST_RATE:
        return
    weight, sign = region.feeder_weight, 1.0 if draw < NEAR_FIRST_RATE else -1.0
    for done in range(1, size(loose)):
        root, slot = loose[done], done
        while slot and sign * (weight[loose[slot - 1]] - weight[root]) > 0:
            loose[slot] = loose[slot - 1]
            slot -= 1
        loose[slot] = root


@kernel
def _cost_of_load(region: Region, state: TreeState, node: int, extra: int) -> float:
    """Return the cost of `extra` load on the path from `node` to its substation.

    It is infinite if the node is loose, or if a link would carry more than even a penalty allows.
    """
    change, count = 0.0, len(state.parent)
    while node < count:
        turbine = unsigned(node)
        load, node = state.load[turbine], state.parent[turbine]
        if node == NONE or load + extra >= len(region.price):
            return math.inf
        change += cost_of_more_load(region.price, state.length[turbine], load, load + extra)
        if node >= count:
            change += _overload_penalty(region, state, load, extra)
    too_much = more_excess(state.load[node], extra, region.capacity[node])
    return change + state.penalty[SUBSTATION_OVERLOAD] * too_much


@kernel
def _overload_penalty(region: Region, state: TreeState, load: int, extra: int) -> float:
    return state.penalty[OVERLOAD] * more_excess(load, extra, region.max_load)


@kernel
def _cost_of_child(region: Region, state: TreeState, node: int, load: int) -> float:
    """Return the cost of one more cable into `node`, without its length and the path beyond."""
    cables, switchgear = state.cables[node], region.switchgear
    cost = cost_of_more_cables(switchgear, node, cables, 1) if switchgear.price[node] else 0.0
    if cables >= switchgear.most[node]:
        cost += state.penalty[term_for_cables(state, node)]
    if node >= len(state.parent):
        cost += _overload_penalty(region, state, 0, load)
    return cost


@kernel
def _place(
    region: Region, state: TreeState, surcharges: Surcharges | None, root: int, best: float
) -> bool:
    """Put the subtree of `root` at its cheapest place, and tell whether one cost less than `best`.

    The `chosen` turbine becomes the root, and `link_out` leads from it to its new parent. If it is
    spliced into a link, `link_in` leads to it from that link's child.
    """
    load, count = state.load[root], len(state.parent)
    if load >= len(region.price):
        return False
    chosen, link_out, link_in = NONE, NONE, NONE
    list_subtree(state, root)
    for index in range(size(state.members)):
        turbine = state.members[index]
        rerooting = state.reroot_cost[turbine] = _reroot_cost(region, state, turbine, load)
        # As the new root, any other turbine keeps the link to its parent and gets one more.
        spare = region.switchgear.most[turbine] - state.cables[turbine] - (turbine != root)
        if spare < 0 and turbine != root:
            continue
        splicing = 0.0
        if region.switchgear.price[turbine]:
            rerooting, splicing = _with_branch_prices(region, state, root, turbine, rerooting)

        first, end = entries_of(region, turbine)
        for entry in range(first, end):
            node, link = neighbour_at(region, entry)
            cost = rerooting + cost_of_link(region, link, load)
            if cost < best:
                cost += _cost_of_child(region, state, node, load)
                cost += _cost_of_load(region, state, node, load)
                if region.quota.feeders and cost < best:
                    cost += quota_penalty(region, state, node, state.turbines[root])
                if cost < best and uniform(state.stream) >= BLINK_RATE:
                    route, extra = best_route(region, state, link, load, best - cost)
                    if surcharges is not None and route != NONE:
                        extra += more_surcharge(region, state, surcharges, turbine, route, NONE)
                        route = route if cost + extra < best else NONE
                    if route != NONE:
                        best, chosen, link_out, link_in = cost + extra, turbine, route, NONE
            if spare > 0 and node < count and state.parent[node] != NONE:
                fixed = rerooting + splicing
                route, cost = _splice(region, state, root, turbine, node, link, best - fixed)
                if surcharges is not None and route != NONE:
                    cost += more_surcharge(region, state, surcharges, turbine, route, link)
                    route = route if fixed + cost < best else NONE
                if route != NONE:
                    best, chosen, link_out, link_in = fixed + cost, turbine, route, link

    if chosen == NONE:
        return False
    _make_root(region, state, chosen)
    if link_in != NONE:
        child = other_end(region, link_in, chosen)
        cut(region, state, child)
        join(region, state, child, link_in)
        if surcharges is not None:
            resize(state, surcharges, child)
    join(region, state, chosen, link_out)
    if surcharges is not None:
        resize(state, surcharges, head_of(state, chosen))
    return True


@kernel
def _reroot_cost(region: Region, state: TreeState, turbine: int, total_load: int) -> float:
    """Return the cost of making `turbine` the root of its subtree. Its parent's must be known.

    Each link on the path to the old root then carries the turbines on its other side.
    """
    if state.parent[turbine] == NONE:
        return 0.0
    load = state.load[turbine]
    change = cost_of_more_load(region.price, state.length[turbine], load, total_load - load)
    return state.reroot_cost[state.parent[turbine]] + change


@kernel
def _with_branch_prices(
    region: Region, state: TreeState, root: int, turbine: int, rerooting: float
) -> tuple[float, float]:
    """Return the cost of re-rooting with its switchgear, and that of one more cable at `turbine`.

    Re-rooting moves the outgoing cable from `root` to `turbine`.
    """
    cables = state.cables[turbine]
    if turbine != root:
        rerooting += cost_of_more_cables(region.switchgear, root, state.cables[root], -1)
        rerooting += cost_of_more_cables(region.switchgear, turbine, cables, 1)
        cables += 1
    return rerooting, cost_of_more_cables(region.switchgear, turbine, cables, 1)


@kernel
def _splice(
    region: Region, state: TreeState, root: int, turbine: int, child: int, link: int, budget: float
) -> tuple[int, float]:
    """Price the splicing of `turbine` between `child` and its parent, with `link` from the child.

    Return the route from the turbine to that parent, and the cost. The route is NONE if the splice
    is impossible, costs `budget` or more, or is overlooked.
    """
    above, carried, load = state.parent[child], state.load[child], state.load[root]
    link_out = int(region.link_between[unsigned(turbine), unsigned(above)])
    if link_out == NONE or carried + load >= len(region.price):
        return NONE, 0.0
    cost = link_cost(region.price, region.length[link] - state.length[child], unsigned(carried))
    cost += cost_of_link(region, link_out, carried + load)
    if len(region.fixed_cost):
        cost += region.fixed_cost[link] - region.fixed_cost[state.link[child]]
    if state.totals[CONFLICTS] and cost < budget + state.penalty[CONFLICTS]:
        cost -= state.penalty[CONFLICTS] * conflicts_of(region, state, state.link[child])
    if cost >= budget or is_kept(region, state.link[child]):
        return NONE, 0.0
    cost += _cost_of_load(region, state, above, load)
    if above >= len(state.parent):
        cost += _overload_penalty(region, state, carried, load)
    if region.quota.feeders and cost < budget:
        cost += quota_penalty(region, state, child, state.turbines[root])
    if region.has_pair_rules and are_in_conflict(region, link, link_out):
        cost += state.penalty[CONFLICTS]
    if cost >= budget or uniform(state.stream) < BLINK_RATE:
        return NONE, 0.0
    toggle(region, state, state.link[child])
    cost += state.penalty[CONFLICTS] * conflicts_of(region, state, link)
    route, extra = best_route(region, state, link_out, carried + load, budget - cost)
    toggle(region, state, state.link[child])
    return route, cost + extra


@kernel
def _make_root(region: Region, state: TreeState, turbine: int) -> None:
    """Turn round the links from `turbine` to the root of its loose subtree."""
    below_link = NONE
    while turbine != NONE:
        above, link = state.parent[turbine], state.link[turbine]
        if link != NONE:
            cut(region, state, turbine)
        if below_link != NONE:
            join(region, state, turbine, below_link)
        turbine, below_link = above, link
