"""The first stage of an iteration takes sequences of turbines out of neighbouring rings.

This is the adjacent string removal of Christiaens and Vanden Berghe (2020), whose "string" is a
sequence here. Removing a sequence frees both capacity and length in its ring. The sequences lie
close together, so their turbines can then change rings.

The ruin may break a kept link. `recreate.py` is rewarded for making it again, and `routing.py`
rejects the iteration if it has not.
"""

from __future__ import annotations

from ...base.arrays import NONE
from ...base.jit import kernel, subroutine
from ...base.randomness import below, uniform
from ...base.stack import clear
from ..region import entries_of, neighbour_at
from .parameters import LONGEST_SEQUENCE, MOST_RINGS, SPLIT_RATE, WHOLE_RING_RATE
from .state import RingState, reprice, take_out
from .tables import RingTables


@subroutine
def ruin(tables: RingTables, state: RingState, seed: int) -> None:
    """Fill `state.loose` from the ring of the turbine `seed`, and from those of its neighbours."""
    clear(state.loose)
    rings_to_go = 1 + below(state.stream, MOST_RINGS)
    (entry, end), turbine = entries_of(tables.region, seed), seed
    while rings_to_go:
        ring = state.ring_of[turbine] if turbine < len(state.ring_of) else NONE
        if ring != NONE and not state.is_changed[ring]:
            rings_to_go -= 1
            is_whole = turbine == seed and uniform(state.stream) < WHOLE_RING_RATE
            _ruin_ring(tables, state, turbine, is_whole)
            reprice(tables.prices, state.rings, ring)
        if entry == end:
            return
        turbine, _ = neighbour_at(tables.region, entry)
        entry += 1


@kernel
def _ruin_ring(tables: RingTables, state: RingState, turbine: int, is_whole: bool) -> None:
    """Take `count` turbines out of a stretch of the ring that includes `turbine`.

    If the sequence is split, `spared` turbines in its middle stay, and `behind` of the `count` come
    after those. The later part goes first, so that the places of the earlier one do not shift.
    """
    ring, place, stream = state.ring_of[turbine], state.place_of[turbine], state.stream
    size, spared, behind = state.rings.size[ring], 0, 0
    count = size if is_whole else 1 + below(stream, min(size, LONGEST_SEQUENCE))
    if 1 < count < size and uniform(stream) < SPLIT_RATE:
        spared, behind = 1 + below(stream, size - count), 1 + below(stream, count - 1)
        if tables.moves.both_ends_rate and uniform(stream) < tables.moves.both_ends_rate:
            spared = size - count
    lowest, highest = max(1, place - count - spared + 1), min(place, size - count - spared + 1)
    first = lowest + below(stream, highest - lowest + 1)
    for begin, many in ((first + count - behind + spared, behind), (first, count - behind)):
        if many:
            take_out(tables, state, ring, begin, many)
