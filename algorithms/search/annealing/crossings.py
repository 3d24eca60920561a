"""What a link would cross in the present layout, and so which of its routes is best.

The region has a row of bits for each link, and the state one for the links in use. Their common
bits are the crossings, at one machine word for 64 links. A full gap counts as a crossing too.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.bits import bit_of, count_bits, flip_bit
from ...base.jit import kernel
from ..region import Region, cost_of_link
from .state import CROSSINGS, AnnealingState


@kernel
def crossings_of(region: Region, state: AnnealingState, link: int) -> int:
    count = region.faults[link]
    for word in range(len(state.laid)):
        count += count_bits(region.conflicts[link, word] & state.laid[word])
    for passage in range(len(state.in_passage)):
        if region.in_passage[link, passage]:
            count += (
                state.in_passage[passage] - _is_laid(state, link)
                >= region.passage_capacity[passage]
            )
    return count


@kernel
def toggle(region: Region, state: AnnealingState, link: int) -> None:
    """Mark a link as laid, or as no longer laid."""
    if len(state.laid):
        flip_bit(state.laid, link)
    for passage in range(len(state.in_passage)):
        if region.in_passage[link, passage]:
            state.in_passage[passage] += 2 * _is_laid(state, link) - 1


@kernel
def _is_laid(state: AnnealingState, link: int) -> int:
    return 1 if state.laid[link >> 6] & bit_of(link) else 0


@kernel
def rule_each_other_out(region: Region, one: int, other: int) -> bool:
    return region.conflicts.shape[1] > 0 and region.conflicts[one, other >> 6] & bit_of(other) != 0


@kernel
def best_route(
    region: Region, state: AnnealingState, shortest: int, load: int, budget: float
) -> tuple[int, float]:
    """The best of a link's routes, and what its detour and crossings add; NONE above `budget`."""
    best, least = NONE, cost_of_link(region, shortest, load)
    for link in range(shortest, region.last_route[shortest] + 1):
        extra = cost_of_link(region, link, load) - least
        if extra >= budget:
            if len(region.fixed_cost):  # for this load, a later one may be cheaper
                continue
            break
        extra += state.weight[CROSSINGS] * crossings_of(region, state, link)
        if extra < budget:
            best, budget = link, extra
    return best, budget


@kernel
def better_route(
    region: Region, state: AnnealingState, link: int, shortest: int, load: int, straighten: bool
) -> int:
    """Return a cheaper route for a feeder that is laid, or NONE.

    A feeder looks for one if it crosses a link. With `straighten`, it does so on any detour.
    """
    if region.last_route[link] == shortest:
        return NONE
    crossings = crossings_of(region, state, link) if state.totals[CROSSINGS] else 0
    if not crossings and not (straighten and link != shortest):
        return NONE
    present = cost_of_link(region, link, load) - cost_of_link(region, shortest, load)
    present += crossings * state.weight[CROSSINGS]
    toggle(region, state, link)
    route, _ = best_route(region, state, shortest, load, present - 1e-6)
    toggle(region, state, link)
    return route
