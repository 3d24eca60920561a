"""Let feeders make way for the strings, and straighten again when the way is free."""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import subroutine
from ..region import Region, cost_of_link, priced
from .crossings import best_route, crossings_of, toggle
from .edits import cut, join
from .state import CROSSINGS, State


@subroutine
def reroute_feeders(region: Region, state: State, straighten: bool) -> None:
    for substation in range(len(state.parent), len(state.load)):
        following = state.first_child[substation]
        while following != NONE:
            head, following = following, state.next_sibling[following]
            link, shortest = state.link[head], int(region.link_between[head, substation])
            if region.last_route[link] == shortest:
                continue
            crossings = crossings_of(region, state, link) if state.totals[CROSSINGS] else 0
            if not crossings and not (straighten and link != shortest):
                continue
            load = priced(region, state.load[head])
            present = cost_of_link(region, link, load) - cost_of_link(region, shortest, load)
            present += crossings * state.weight[CROSSINGS]
            toggle(region, state, link)
            route, _ = best_route(region, state, shortest, load, present - 1e-6)
            toggle(region, state, link)
            if route != NONE:
                cut(region, state, head)
                join(region, state, head, route)
