"""This module counts a link's conflicts in the present layout, and so finds its best route.

The region has a row of bits for each link, and the state has one for the links in use. Their common
bits are the conflicts, so one machine word tests 64 links.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.bits import bit_of, count_bits, flip_bit
from ...base.jit import kernel
from ..region import Region, cost_of_link
from .state import CONFLICTS, AnnealingState


@kernel
def conflicts_of(region: Region, state: AnnealingState, link: int) -> int:
    """Count a link's conflicts with the laid links, its own faults, and its full passages."""
    count = region.faults[link]
    for word in range(len(state.laid)):
        count += count_bits(region.conflicts[link, word] & state.laid[word])
    for passage in range(len(state.in_passage)):
        if region.in_passage[link, passage]:
            others = state.in_passage[passage] - _is_laid(state, link)
            count += others >= region.passage_capacity[passage]
    return count


@kernel
def toggle(region: Region, state: AnnealingState, link: int) -> None:
    """Mark a link as laid if it is not, and as not laid if it is."""
    if len(state.laid):
        flip_bit(state.laid, link)
    for passage in range(len(state.in_passage)):
        if region.in_passage[link, passage]:
            state.in_passage[passage] += 2 * _is_laid(state, link) - 1


@kernel
def _is_laid(state: AnnealingState, link: int) -> int:
    return 1 if state.laid[link >> 6] & bit_of(link) else 0


@kernel
def are_in_conflict(region: Region, one: int, other: int) -> bool:
    return region.conflicts.shape[1] > 0 and region.conflicts[one, other >> 6] & bit_of(other) != 0


@kernel
def best_route(
    region: Region, state: AnnealingState, lightest: int, load: int, budget: float
) -> tuple[int, float]:
    """Return the best route between the ends of `lightest`, and what its detour and conflicts add.

    If every route adds `budget` or more, return NONE and the budget.
    """
    best, least = NONE, cost_of_link(region, lightest, load)
    for link in range(lightest, region.last_route[lightest] + 1):
        extra = cost_of_link(region, link, load) - least
        if extra >= budget:
            if len(region.fixed_cost):  # For this load, a heavier route may still be cheaper.
                continue
            break
        extra += state.penalty[CONFLICTS] * conflicts_of(region, state, link)
        if extra < budget:
            best, budget = link, extra
    return best, budget


@kernel
def better_route(
    region: Region, state: AnnealingState, link: int, lightest: int, load: int, straighten: bool
) -> int:
    """Return a cheaper route for a feeder that is laid, or NONE.

    A feeder looks for one if it has a conflict. With `straighten`, it does so on any detour.
    """
    if region.last_route[link] == lightest:
        return NONE
    conflicts = conflicts_of(region, state, link) if state.totals[CONFLICTS] else 0
    if not conflicts and not (straighten and link != lightest):
        return NONE
    present = cost_of_link(region, link, load) - cost_of_link(region, lightest, load)
    present += conflicts * state.penalty[CONFLICTS]
    toggle(region, state, link)
    route, _ = best_route(region, state, lightest, load, present - 1e-6)
    toggle(region, state, link)
    return route
