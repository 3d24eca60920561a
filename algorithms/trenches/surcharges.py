"""This module adds the limits on a path to the cost of a layout in trenches.

The state prices each cable by its load and its circuits. A step can change the circuits of any
feeder that it meets, so after each step all feeders of the region are looked up anew. A breach
costs a penalty that no saving can outweigh.
"""

from __future__ import annotations

from ..base.arrays import NONE
from ..base.jit import kernel, out_of_line
from ..electrical.limits.forests import write_feeder, write_feeder_with
from ..electrical.limits.surcharge import LEAST_BREACH, Sizer, surcharge_of
from .data import ProblemData
from .state import TrenchState

BREACH_SHARE = 0.5 / LEAST_BREACH  # A small breach must be less bad than a turbine without a cable.


@out_of_line
def surcharges_in(data: ProblemData, state: TrenchState, sizer: Sizer) -> tuple[float, float]:
    """Return the surcharges of the region's feeders with their penalties, and their breaches."""
    total, breaches, count = 0.0, 0.0, len(state.parent)
    for ring in range(len(data.rings.start) - 1):
        rows = _write_ring(data, state, sizer, ring)
        if rows:
            surcharge, breach = surcharge_of(sizer, rows)
            total, breaches = total + surcharge, breaches + breach
    for substation in range(count, count if data.offset else len(state.load)):
        head = state.first_child[substation]
        while head != NONE:
            if data.in_region[head]:
                surcharge, breach = _derated(state, sizer, write_feeder(sizer, state, head))
                total, breaches = total + surcharge, breaches + breach
            head = state.next_sibling[head]
    return total + BREACH_SHARE * data.penalty * breaches, breaches


@out_of_line
def more_surcharge(
    data: ProblemData, state: TrenchState, sizer: Sizer, head: int, link: tuple[int, int, float]
) -> tuple[float, float]:
    """Return what a new link adds to a feeder's surcharge, and to the penalty for its breach.

    The link leads from a turbine of a loose group to a node of that feeder, and has a length.
    """
    state.peak_circuits[link[0]], circuits = 1, state.peak_circuits[link[0]]
    new = _derated(state, sizer, write_feeder_with(sizer, state, head, link, (NONE, 0.0)))
    state.peak_circuits[link[0]], old = circuits, (0.0, 0.0)
    if head != NONE:
        old = _derated(state, sizer, write_feeder(sizer, state, head))
    return max(0.0, new[0] - old[0]), BREACH_SHARE * data.penalty * max(0.0, new[1] - old[1])


@kernel
def _derated(state: TrenchState, sizer: Sizer, rows: int) -> tuple[float, float]:
    for row in range(1, rows):
        sizer.feeder[row].derating = _derating_of(state, sizer, sizer.turbine_in[row])
    return surcharge_of(sizer, rows)


@kernel
def _derating_of(state: TrenchState, sizer: Sizer, cable: int) -> int:
    return min(state.peak_circuits[cable], len(sizer.cables.types)) - 1


@kernel
def _write_ring(data: ProblemData, state: TrenchState, sizer: Sizer, ring: int) -> int:
    """Write a ring into the sizer, and return its rows: 0 unless it is whole and in the region."""
    first, end = data.rings.start[ring], data.rings.start[ring + 1]
    for row in range(1, end - first):
        cable = data.rings.cable[first + row]
        if state.parent[cable] == NONE or not data.in_region[cable]:
            return 0
        sizer.feeder[row] = data.rings.rows[first + row]
        sizer.feeder[row].length = state.length[cable]
        sizer.feeder[row].derating = _derating_of(state, sizer, cable)
    return end - first
