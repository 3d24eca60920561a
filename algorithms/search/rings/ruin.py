"""Take rows of turbines out of neighbouring rings (Christiaens and Vanden Berghe 2020)."""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...base.randomness import below, uniform
from ...base.stack import clear
from ..region import Region, entries_of, neighbour_at
from .distances import DistanceMatrix
from .prices import RingPrices
from .state import RingState, reprice, take_out

MOST_RINGS = 3
LONGEST_ROW = 8
WHOLE_RING = 0.03  # the chance that the first ring goes altogether
WITH_A_GAP = 0.4  # the chance that some turbines in the middle of a row stay


@subroutine
def ruin(
    region: Region, prices: RingPrices, matrix: DistanceMatrix, state: RingState, seed: int
) -> None:
    """Fills `state.loose`."""
    clear(state.loose)
    rows, rings = state.rows, 1 + below(state.stream, MOST_RINGS)
    (entry, end), turbine = entries_of(region, seed), seed
    while rings:
        row = state.row_of[turbine] if turbine < len(state.row_of) else NONE
        if row != NONE and not state.is_changed[row]:
            rings -= 1
            is_whole = turbine == seed and uniform(state.stream) < WHOLE_RING
            _ruin_ring(region, matrix, state, turbine, is_whole)
            reprice(prices, rows, row)
        if entry == end:
            return
        turbine, _ = neighbour_at(region, entry)
        entry += 1


@kernel
def _ruin_ring(
    region: Region, matrix: DistanceMatrix, state: RingState, turbine: int, is_whole: bool
) -> None:
    row, place, stream = state.row_of[turbine], state.place_of[turbine], state.stream
    size, gap, behind = state.rows.size[row], 0, 0
    count = size if is_whole else 1 + below(stream, min(size, LONGEST_ROW))
    if 1 < count < size and uniform(stream) < WITH_A_GAP:
        gap, behind = 1 + below(stream, size - count), 1 + below(stream, count - 1)
    lowest, highest = max(1, place - count - gap + 1), min(place, size - count - gap + 1)
    first = lowest + below(stream, highest - lowest + 1)
    for begin, many in ((first + count - behind + gap, behind), (first, count - behind)):
        if many:
            take_out(region, matrix, state, row, begin, many)
