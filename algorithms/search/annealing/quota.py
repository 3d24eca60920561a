"""This module works out the penalties for an exact number of feeders and for their balance.

`recreate` gives up as soon as a layout is too dear, so a penalty must only grow as subtrees are
placed. One for too few feeders or turbines would fall again, and so the rule is turned round. A
feeder's surplus is its turbines beyond the fewest that it must have. If there are no more feeders
than the quota, and no more surplus than the quota leaves over, then once every turbine is placed no
feeder is missing, and none is too small.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ..region import Region
from .accounting import more_excess
from .state import WRONG_FEEDERS, WRONG_SHAPE, TreeState, head_of

FEEDERS, SURPLUS = range(2)  # These index `TreeState.counts`.


@subroutine
def account_quota(region: Region, state: TreeState, turbine: int, sign: int) -> None:
    """Add a turbine's link to the totals, or with `sign` -1 take it away."""
    node, count = state.parent[turbine], len(state.parent)
    more = sign * state.turbines[turbine]
    if node >= count:
        state.totals[WRONG_FEEDERS] += more_excess(
            state.counts[FEEDERS], sign, region.quota.feeders
        )
        state.counts[FEEDERS] += sign
        _resize(region, state, max(0, -more), more)
    while NONE < node < count:
        if state.parent[node] >= count:
            _resize(region, state, state.turbines[node], more)
        state.turbines[node] += more
        node = state.parent[node]


@kernel
def quota_penalty(region: Region, state: TreeState, node: int, more: int) -> float:
    """Return the penalty for `more` turbines on a node's feeder, or on a substation's new one."""
    if node < len(state.parent):
        size = state.turbines[head_of(state, node)]
        return state.penalty[WRONG_SHAPE] * _more_uneven(region, state, size, more)
    too_many = state.counts[FEEDERS] >= region.quota.feeders
    price = state.penalty[WRONG_SHAPE] * _more_uneven(region, state, 0, more)
    return price + state.penalty[WRONG_FEEDERS] * too_many


@kernel
def _more_uneven(region: Region, state: TreeState, size: int, more: int) -> int:
    """Return by how much WRONG_SHAPE grows if a feeder of `size` turbines gets `more`."""
    quota = region.quota
    left_over = len(state.parent) - quota.feeders * quota.fewest
    surplus = more_excess(size, more, quota.fewest)
    too_large = more_excess(size, more, quota.most)
    return too_large + more_excess(state.counts[SURPLUS], surplus, left_over)


@kernel
def _resize(region: Region, state: TreeState, size: int, more: int) -> None:
    state.totals[WRONG_SHAPE] += _more_uneven(region, state, size, more)
    state.counts[SURPLUS] += more_excess(size, more, region.quota.fewest)
