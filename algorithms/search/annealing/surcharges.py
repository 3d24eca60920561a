"""This module keeps the surcharges of a tree's feeders in the totals, under limits on a path.

The edits price each link by its load. After the ruin and after each placing, the feeders that have
changed are sized, and their surcharges are booked in COST and their breaches in BREACH. A run
without such limits has None for its `Surcharges`, and is compiled without this code.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, unsigned
from ...base.jit import kernel, subroutine
from ...base.stack import size
from ...electrical.limits.feeder import BUSBAR
from ...electrical.limits.surcharge import PathLimits, Sizer, add_up_loads, surcharge_of, write_link
from ..region import Region, other_end
from .state import BREACH, COST, TreeState, head_of


class Surcharges(NamedTuple):
    """`Surcharges` have a row of surcharge and breach for each head, and zeros for other turbines.

    `committed` holds what was `booked` at the last commit. `turbine_in` and `row_of` say where the
    turbines stand in the sizer's feeder.
    """

    sizer: Sizer
    booked: Floats
    committed: Floats
    turbine_in: Ints  # by row
    row_of: Ints  # by node


def new_surcharges(region: Region, limits: PathLimits | None) -> Surcharges | None:
    if limits is None:
        return None
    count, nodes = len(region.own_load), len(region.capacity)
    rows = np.zeros(count + 1, np.int64), np.full(nodes, BUSBAR)
    return Surcharges(limits.new_sizer(), np.zeros((count, 2)), np.zeros((count, 2)), *rows)


@subroutine
def resize(region: Region, state: TreeState, surcharges: Surcharges, turbine: int) -> None:
    """Book the surcharge of the feeder with this head, or none if the turbine is no head."""
    surcharge, breach = 0.0, 0.0
    if state.parent[turbine] >= len(state.parent):
        length = state.length[turbine]
        rows = _write_subtree(region, state, surcharges, 1, turbine, BUSBAR, length, NONE)
        add_up_loads(surcharges.sizer.feeder, rows)
        surcharge, breach = surcharge_of(surcharges.sizer, rows)
    state.totals[COST] += surcharge - surcharges.booked[turbine, 0]
    state.totals[BREACH] += breach - surcharges.booked[turbine, 1]
    surcharges.booked[turbine, 0], surcharges.booked[turbine, 1] = surcharge, breach


@kernel
def resize_all(region: Region, state: TreeState, surcharges: Surcharges | None) -> None:
    """Size every feeder, and commit."""
    if surcharges is not None:
        for turbine in range(len(state.parent)):
            resize(region, state, surcharges, turbine)
        copy_bookings(surcharges.booked, surcharges.committed)


@kernel
def resize_changed(region: Region, state: TreeState, surcharges: Surcharges) -> None:
    """Size the feeders that have gained or lost a turbine since the last commit."""
    last = NONE
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        is_booked = surcharges.booked[turbine, 0] != 0 or surcharges.booked[turbine, 1] != 0
        if state.parent[turbine] < len(state.parent) and is_booked:
            resize(region, state, surcharges, turbine)
        for node in (turbine, other_end(region, state.old_link[turbine], turbine)):
            head = head_of(state, node) if node < len(state.parent) else last
            if head != last and state.parent[head] != NONE:
                resize(region, state, surcharges, head)
                last = head


@kernel
def copy_bookings(source: Floats, target: Floats) -> None:
    for turbine in range(unsigned(len(source))):
        target[turbine, 0], target[turbine, 1] = source[turbine, 0], source[turbine, 1]


@subroutine
def more_surcharge(
    region: Region, state: TreeState, surcharges: Surcharges, root: int, link_out: int, link_in: int
) -> float:
    """Return what a place adds to the surcharges, with the penalty for breaches.

    The loose turbine `root` becomes the root of its subtree, and hangs on `link_out`. Unless it is
    NONE, `link_in` leads to it from the child whose link it is spliced into.
    """
    node, rows = other_end(region, link_out, root), 1
    child = NONE if link_in == NONE else other_end(region, link_in, root)
    head = head_of(state, node) if node < len(state.parent) else child
    if head != child:
        rows = _write_subtree(region, state, surcharges, 1, head, BUSBAR, state.length[head], child)
    above, below, length = node, NONE, region.length[link_out]
    turbine = root
    while turbine != NONE:
        parent = surcharges.row_of[above]
        rows = _write_subtree(region, state, surcharges, rows, turbine, parent, length, below)
        above, below, length, turbine = (
            turbine,
            turbine,
            state.length[turbine],
            state.parent[turbine],
        )
    if child != NONE:
        parent, length = surcharges.row_of[root], region.length[link_in]
        rows = _write_subtree(region, state, surcharges, rows, child, parent, length, NONE)
    add_up_loads(surcharges.sizer.feeder, rows)
    surcharge, breach = surcharge_of(surcharges.sizer, rows)
    if head != NONE:
        surcharge, breach = (
            surcharge - surcharges.booked[head, 0],
            breach - surcharges.booked[head, 1],
        )
    return surcharge + state.penalty[BREACH] * breach


@kernel
def _write_subtree(
    region: Region,
    state: TreeState,
    surcharges: Surcharges,
    rows: int,
    top: int,
    parent: int,
    length: float,
    left_out: int,
) -> int:
    """Append the subtree of `top` to the sizer's `rows`, and return their new number.

    Its link has this `length`, and leads to the row `parent`. The subtree of `left_out` is skipped.
    """
    write_link(surcharges.sizer, rows, parent, top, length, region.own_load[top])
    surcharges.turbine_in[rows], row, rows = top, rows, rows + 1
    while row < rows:
        turbine = unsigned(surcharges.turbine_in[unsigned(row)])
        surcharges.row_of[turbine], child = row, state.first_child[turbine]
        while child != NONE:
            own = unsigned(child)
            if child != left_out:
                write_link(
                    surcharges.sizer, rows, row, child, state.length[own], region.own_load[own]
                )
                surcharges.turbine_in[unsigned(rows)], rows = child, rows + 1
            child = state.next_sibling[own]
        row += 1
    return rows
