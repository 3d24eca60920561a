"""This module keeps the surcharges of a tree's feeders in the totals, under limits on a path.

The edits price each link by its load. After the ruin and after each placing, the feeders that have
changed are sized, and their surcharges are booked in COST and their breaches in BREACH. A run
without such limits has None for its `Surcharges`, and is compiled without this code.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, unsigned
from ...base.jit import kernel, out_of_line
from ...base.stack import size
from ...electrical.limits.forests import write_feeder, write_feeder_with
from ...electrical.limits.surcharge import PathLimits, Sizer, surcharge_of
from ..region import Region, other_end
from .state import BREACH, COST, TreeState, head_of


class Surcharges(NamedTuple):
    """`Surcharges` have a row of surcharge and breach for each head, and zeros for other turbines.

    `committed` holds what was `booked` at the last commit.
    """

    sizer: Sizer
    booked: Floats
    committed: Floats


def new_surcharges(limits: PathLimits | None) -> Surcharges | None:
    if limits is None:
        return None
    return Surcharges(limits.new_sizer(), *np.zeros((2, len(limits.load), 2)))


@out_of_line
def resize(state: TreeState, surcharges: Surcharges, turbine: int) -> None:
    """Book the surcharge of the feeder with this head, or none if the turbine is no head."""
    sizer, surcharge, breach = surcharges.sizer, 0.0, 0.0
    if state.parent[turbine] >= len(state.parent):
        surcharge, breach = surcharge_of(sizer, write_feeder(sizer, state, turbine))
    state.totals[COST] += surcharge - surcharges.booked[turbine, 0]
    state.totals[BREACH] += breach - surcharges.booked[turbine, 1]
    surcharges.booked[turbine, 0], surcharges.booked[turbine, 1] = surcharge, breach


@kernel
def resize_all(state: TreeState, surcharges: Surcharges | None) -> None:
    """Size every feeder, and commit."""
    if surcharges is not None:
        for turbine in range(len(state.parent)):
            resize(state, surcharges, turbine)
        copy_bookings(surcharges.booked, surcharges.committed)


@kernel
def resize_changed(region: Region, state: TreeState, surcharges: Surcharges) -> None:
    """Size the feeders that have gained or lost a turbine since the last commit."""
    last = NONE
    for index in range(size(state.changed)):
        turbine = state.changed[index]
        is_booked = surcharges.booked[turbine, 0] != 0 or surcharges.booked[turbine, 1] != 0
        if state.parent[turbine] < len(state.parent) and is_booked:
            resize(state, surcharges, turbine)
        for node in (turbine, other_end(region, state.old_link[turbine], turbine)):
            head = head_of(state, node) if node < len(state.parent) else last
            if head != last and state.parent[head] != NONE:
                resize(state, surcharges, head)
                last = head


@kernel
def copy_bookings(source: Floats, target: Floats) -> None:
    for turbine in range(unsigned(len(source))):
        target[turbine, 0], target[turbine, 1] = source[turbine, 0], source[turbine, 1]


@kernel
def more_surcharge(
    region: Region, state: TreeState, surcharges: Surcharges, root: int, link_out: int, link_in: int
) -> float:
    """Return what a place adds to the surcharges, with the penalty for breaches.

    The loose turbine `root` becomes the root of its subtree, and hangs on `link_out`. Unless it is
    NONE, `link_in` leads to it from the child whose link it is spliced into.
    """
    node = other_end(region, link_out, root)
    child = NONE if link_in == NONE else other_end(region, link_in, root)
    head = head_of(state, node) if node < len(state.parent) else child
    load = state.load[head_of(state, root)] + (0 if head == NONE else state.load[head])
    if load < surcharges.sizer.critical_load:
        return 0.0
    link, splice = (root, node, region.length[link_out]), (child, region.length[link_in])
    surcharge, breach = _surcharge_with(state, surcharges.sizer, head, link, splice)
    if head != NONE:
        surcharge -= surcharges.booked[head, 0]
        breach -= surcharges.booked[head, 1]
    return surcharge + state.penalty[BREACH] * breach


@out_of_line
def _surcharge_with(
    state: TreeState,
    sizer: Sizer,
    head: int,
    link: tuple[int, int, float],
    splice: tuple[int, float],
) -> tuple[float, float]:
    return surcharge_of(sizer, write_feeder_with(sizer, state, head, link, splice))
