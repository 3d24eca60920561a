"""This module cuts and joins the links of a tree, and then commits or undoes all of it.

An iteration touches a few turbines and is mostly rejected. So the layout is never copied: the first
cut of each turbine is logged, and only those turbines are put back.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.children import link_child, unlink_child
from ...base.jit import kernel, subroutine
from ...base.stack import clear, push, size
from ..region import Region, other_end
from .accounting import account
from .conflicts import conflicts_of, toggle
from .quota import account_quota
from .state import CONFLICTS, COST, TreeState


@subroutine
def cut(region: Region, state: TreeState, turbine: int) -> None:
    """Cut a turbine's link, so that the turbine becomes the root of a loose subtree."""
    link = state.link[turbine]
    if state.old_link[turbine] == NONE:
        state.old_link[turbine] = link
        push(state.changed, turbine)
    if state.totals[CONFLICTS]:
        state.totals[CONFLICTS] -= conflicts_of(region, state, link)
    _unlink(region, state, turbine)


@subroutine
def join(region: Region, state: TreeState, turbine: int, link: int) -> None:
    """Hang the root of a loose subtree on the other end of `link`."""
    state.totals[CONFLICTS] += conflicts_of(region, state, link)
    _link(region, state, turbine, link)


@kernel
def commit(state: TreeState) -> None:
    """Make the present layout the one to which `undo` returns."""
    for index in range(size(state.changed)):
        state.old_link[state.changed[index]] = NONE
    clear(state.changed)


@subroutine
def undo(region: Region, state: TreeState, cost: float, conflicts: float) -> None:
    """Go back to the last commit, when the totals had this `cost` and these `conflicts`.

    All new links go before an old one returns, as the two together could form a loop.
    """
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        if state.link[turbine] != NONE and state.link[turbine] != state.old_link[turbine]:
            _unlink(region, state, turbine)
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        if state.link[turbine] == NONE:
            _link(region, state, turbine, state.old_link[turbine])
    state.totals[COST], state.totals[CONFLICTS] = cost, conflicts
    commit(state)


@kernel
def _unlink(region: Region, state: TreeState, turbine: int) -> None:
    _account(region, state, turbine, -1)
    unlink_child(state.first_child, state.next_sibling, state.parent[turbine], turbine)
    toggle(region, state, state.link[turbine])
    state.parent[turbine], state.link[turbine], state.length[turbine] = NONE, NONE, 0.0


@kernel
def _link(region: Region, state: TreeState, turbine: int, link: int) -> None:
    node = other_end(region, link, turbine)
    state.parent[turbine], state.link[turbine] = node, link
    state.length[turbine] = region.length[link]
    link_child(state.first_child, state.next_sibling, node, turbine)
    toggle(region, state, link)
    _account(region, state, turbine, 1)


@kernel
def _account(region: Region, state: TreeState, turbine: int, sign: int) -> None:
    account(region, state, turbine, sign)
    if region.quota.feeders:
        account_quota(region, state, turbine, sign)
