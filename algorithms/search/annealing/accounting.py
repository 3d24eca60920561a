"""This module keeps `totals` true as one link comes or goes.

A link changes its own cost, the cables at the node that it enters, and the load on the path from
there to the substation. Nothing else can change, so the work is the depth of one feeder.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel
from ...electrical.catalogue import cost_of_more_load
from ...model.switchgear import cost_of_more_cables
from ..region import Region, capped_load, cost_of_link
from .state import BRANCHES, COST, OVERLOAD, SUBSTATION_OVERLOAD, WRONG_FEEDERS, TreeState


@kernel
def account(region: Region, state: TreeState, turbine: int, sign: int) -> None:
    """Add a turbine's link to the totals, or with `sign` -1 take it away."""
    node, load = state.parent[turbine], state.load[turbine]
    cost = sign * cost_of_link(region, state.link[turbine], capped_load(region, load))
    cost += _add_cables(region, state, node, sign)
    if node >= len(state.parent):  # A whole feeder comes or goes, with its overload.
        state.totals[OVERLOAD] += sign * excess(load, region.max_load)
    state.totals[COST] += cost + _add_load(region, state, node, sign * load)


@kernel
def excess(amount: int, limit: int) -> int:
    return max(0, amount - limit)


@kernel
def more_excess(amount: int, more: int, limit: int) -> int:
    """Return by how much the excess over `limit` grows if `amount` grows by `more`."""
    return excess(amount + more, limit) - excess(amount, limit)


@kernel
def term_for_cables(state: TreeState, node: int) -> int:
    """Return the term that counts the cables too many at this node.

    The rule is one, but it has two penalties, as a feeder too many is far harder to mend than a
    branch.
    """
    return WRONG_FEEDERS if node >= len(state.parent) else BRANCHES


@kernel
def _add_cables(region: Region, state: TreeState, node: int, more: int) -> float:
    """Add cables at a node, and return what their switchgear costs."""
    cables = state.cables[node]
    state.cables[node] += more
    too_many = more_excess(cables, more, region.switchgear.most[node])
    if too_many != 0:
        state.totals[term_for_cables(state, node)] += too_many
    return cost_of_more_cables(region.switchgear, node, cables, more)


@kernel
def _add_load(region: Region, state: TreeState, node: int, more: int) -> float:
    """Add load from `node` to the substation or to a loose root, and return what that costs."""
    cost, count = 0.0, len(state.parent)
    while NONE < node < count:
        load = state.load[node]
        state.load[node] += more
        before, after = capped_load(region, load), capped_load(region, load + more)
        cost += cost_of_more_load(region.price, state.length[node], before, after)
        node = state.parent[node]
        if node >= count:  # The feeder's own link carries most, so only its overload counts.
            state.totals[OVERLOAD] += more_excess(load, more, region.max_load)
    if node != NONE:
        too_much = more_excess(state.load[node], more, region.capacity[node])
        state.totals[SUBSTATION_OVERLOAD] += too_much
        state.load[node] += more
    return cost
