"""Take rows of turbines out of neighbouring rings (Christiaens and Vanden Berghe 2020)."""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...base.randomness import below, uniform
from ...base.stack import clear
from ..region import Region, entries_of, neighbour_at
from .spans import Spans
from .state import State, reprice, take_out
from .tariff import Tariff

MOST_RINGS = 3
LONGEST_ROW = 8
WHOLE_RING = 0.03  # the chance that the first ring goes altogether
WITH_A_GAP = 0.4  # the chance that some turbines in the middle of a row stay


@subroutine
def ruin(region: Region, tariff: Tariff, spans: Spans, state: State, seed: int) -> None:
    """Fills `state.loose`."""
    clear(state.loose)
    rows, rings = state.rows, 1 + below(state.stream, MOST_RINGS)
    (entry, end), turbine = entries_of(region, seed), seed
    while rings:
        row = state.row_of[turbine] if turbine < len(state.row_of) else NONE
        if row != NONE and not state.is_changed[row]:
            rings -= 1
            if turbine == seed and uniform(state.stream) < WHOLE_RING:
                take_out(region, spans, state, row, 1, rows.size[row])
            else:
                _ruin_ring(region, spans, state, row, state.place_of[turbine])
            reprice(tariff, rows, row)
        if entry == end:
            return
        turbine, _ = neighbour_at(region, entry)
        entry += 1


@kernel
def _ruin_ring(region: Region, spans: Spans, state: State, row: int, place: int) -> None:
    size, stream = state.rows.size[row], state.stream
    count, gap = 1 + below(stream, min(size, LONGEST_ROW)), 0
    if 1 < count < size and uniform(stream) < WITH_A_GAP:
        gap = 1 + below(stream, size - count)
    lowest, highest = max(1, place - count - gap + 1), min(place, size - count - gap + 1)
    first = lowest + below(stream, highest - lowest + 1)
    if gap:
        behind = 1 + below(stream, count - 1)
        count -= behind
        take_out(region, spans, state, row, first + count + gap, behind)
    take_out(region, spans, state, row, first, count)
