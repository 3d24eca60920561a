"""The ruin takes connected clusters of turbines, or whole subtrees, out of nearby feeders.

This is the adjacent string removal of Christiaens and Vanden Berghe (2020), with a cluster of a
tree in the place of a stretch of a tour. A kept link is never cut, so the turbines that it joins
only move together.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...base.randomness import below, uniform
from ...base.stack import clear, push, size, take_out
from ..region import Region, entries_of, is_kept, neighbour_at
from .edits import cut, join
from .parameters import BRIDGE_RATE, FEEDER_RATE, LARGEST_CLUSTER, MOST_FEEDERS, SUBTREE_RATE
from .state import TreeState, head_of


@subroutine
def ruin(region: Region, state: TreeState, seed: int) -> None:
    """Fill `state.loose` from the feeders of the turbine `seed` and of its neighbours."""
    clear(state.loose)
    feeders = 1 + below(state.stream, MOST_FEEDERS)
    visited = 0  # Each head has a bit. Two heads on one bit only make the ruin a little smaller.
    (entry, end), turbine = entries_of(region, seed), seed
    while feeders:
        if turbine < len(state.parent):
            head = head_of(state, turbine)
            if state.parent[head] != NONE and not visited >> head % 63 & 1:
                visited |= 1 << head % 63
                feeders -= 1
                _ruin_feeder(region, state, turbine, head)
        if entry == end:
            return
        turbine, _ = neighbour_at(region, entry)
        entry += 1


@kernel
def _ruin_feeder(region: Region, state: TreeState, turbine: int, head: int) -> None:
    if uniform(state.stream) < SUBTREE_RATE:
        _loosen(region, state, turbine)
    else:
        _remove_cluster(region, state, turbine)
    if state.parent[head] != NONE and uniform(state.stream) < FEEDER_RATE:
        _loosen(region, state, head)


@kernel
def _loosen(region: Region, state: TreeState, turbine: int) -> None:
    turbine = _past_kept_links(region, state, turbine)
    if turbine < len(state.parent):
        cut(region, state, turbine)
        push(state.loose, turbine)


@kernel
def _past_kept_links(region: Region, state: TreeState, node: int) -> int:
    """Return the first turbine from `node` on whose link may be cut, or else the substation."""
    while node < len(state.parent) and is_kept(region, state.link[node]):
        node = state.parent[node]
    return node


@kernel
def _remove_cluster(region: Region, state: TreeState, turbine: int) -> None:
    """Grow a cluster from `turbine`, up or down at random, and break it into single turbines.

    Each subtree that hung on the cluster is either joined to the node `above` it, or comes loose as
    a whole.
    """
    frontier = state.members  # These children have lost their parent.
    clear(frontier)
    above = turbine
    for _ in range(1 + below(state.stream, LARGEST_CLUSTER)):
        top = _past_kept_links(region, state, above)
        upwards = top < len(state.parent)
        if not (upwards or size(frontier)):
            break
        choice = below(state.stream, size(frontier) + upwards)
        if choice == size(frontier):
            turbine, above = top, state.parent[top]
            cut(region, state, turbine)
        else:
            turbine = take_out(frontier, choice)
        push(state.loose, turbine)
        following = state.first_child[turbine]
        while following != NONE:
            child, following = following, state.next_sibling[following]
            if not is_kept(region, state.link[child]):
                push(frontier, child)
                cut(region, state, child)

    for index in range(size(frontier)):
        orphan = frontier[index]
        link = region.link_between[orphan, above]
        if link != NONE and uniform(state.stream) < BRIDGE_RATE:
            join(region, state, orphan, int(link))
        else:
            push(state.loose, orphan)
