"""Under derating and with rings, two trenches that run side by side must lie the spacing apart."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Ints
from ..base.buckets import columns_along, entries_along
from ..base.geometry import Positions, cross, dot, norm, segment_distance, segments_cross
from ..base.jit import kernel, subroutine
from ..ground.pieces import Pieces

PARTING = math.tan(math.radians(12))  # legs that meet or cross at a smaller angle run side by side
LEAST_OVERLAP_M = 0.5
RIVALS_KEPT = 4_000_000


@kernel
def crowding(
    a: complex, b: complex, c: complex, d: complex, spacing: float, parting: float
) -> float:
    """For how many metres the leg from c to d runs beside that from a to b, if too near."""
    along, other = b - a, d - c
    if not abs(cross(along, other)) < parting * abs(dot(along, other)):
        return 0.0
    one, two = dot(c - a, along) / norm(along), dot(d - a, along) / norm(along)
    overlap = min(norm(along), max(one, two)) - max(0.0, min(one, two))
    if overlap < LEAST_OVERLAP_M:
        return 0.0
    return overlap if segments_cross(a, b, c, d) or segment_distance(a, b, c, d) < spacing else 0.0


class ParallelEdges(NamedTuple):
    """For each leg, those that may not be dug beside it. Few legs are ever dug, so each is found
    when it is first asked for."""

    first: np.ndarray  # by leg, into `found`; NONE if it is not known
    last: np.ndarray
    found: np.ndarray
    used: Ints  # one entry


def new_rivals(edges: int) -> ParallelEdges:
    first, last = np.full((2, edges), NONE, np.int32)
    return ParallelEdges(
        first, last, np.empty(RIVALS_KEPT * (edges > 0), np.int32), np.zeros(1, np.int64)
    )


@subroutine
def find_rivals(
    rivals: ParallelEdges,
    pieces: Pieces,
    position: Positions,
    ends: Ints,
    spacing: float,
    edge: int,
) -> None:
    if rivals.used[0] > len(rivals.found) // 2:
        rivals.first[:], rivals.used[0] = NONE, 0
    first = last = rivals.used[0]
    start, end = position[ends[edge, 0]], position[ends[edge, 1]]
    buckets, reach = pieces.buckets, pieces.buckets.cell / 2 + spacing
    for column in range(*columns_along(buckets, start, end, reach)):
        for entry in range(*entries_along(buckets, column, start, end, reach)):
            other = pieces.owner[buckets.item[entry]]
            if other != edge and _are_rivals(
                position, ends, spacing, min(edge, other), max(edge, other)
            ):
                known = first
                while known < last and rivals.found[known] != other:
                    known += 1
                if known == last < len(rivals.found):
                    rivals.found[last], last = other, last + 1
    rivals.first[edge], rivals.last[edge], rivals.used[0] = first, last, last


@kernel
def _are_rivals(position: Positions, ends: Ints, spacing: float, one: int, other: int) -> bool:
    a, b = position[ends[one, 0]], position[ends[one, 1]]
    return crowding(a, b, position[ends[other, 0]], position[ends[other, 1]], spacing, PARTING) > 0
