"""This module finds the edges that would run too close beside each other if both were dug.

Under derating and with rings it matters that two trenches are two, so those that run side by side
must lie the spacing apart. Trenches may still meet or cross at a wider angle.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Ints
from ..base.buckets import columns_along, entries_along
from ..base.geometry import cross, dot, norm, segment_distance, segments_cross
from ..base.jit import kernel, subroutine
from .graph import TrenchGraph

PARALLEL_TAN = math.tan(math.radians(12))  # Edges at a smaller angle run side by side.
LEAST_OVERLAP_M = 0.5
CACHE_SIZE = 4_000_000


@kernel
def parallel_length(
    a: complex, b: complex, c: complex, d: complex, spacing: float, tangent: float
) -> float:
    """Return for how many metres the edge from c to d runs beside the edge from a to b.

    Return 0 if they keep the spacing, or if the tangent of their angle is at least `tangent`.
    """
    along, other = b - a, d - c
    if not abs(cross(along, other)) < tangent * abs(dot(along, other)):
        return 0.0
    one, two = dot(c - a, along) / norm(along), dot(d - a, along) / norm(along)
    overlap = min(norm(along), max(one, two)) - max(0.0, min(one, two))
    if overlap < LEAST_OVERLAP_M:
        return 0.0
    return overlap if segments_cross(a, b, c, d) or segment_distance(a, b, c, d) < spacing else 0.0


class ParallelEdges(NamedTuple):
    """`ParallelEdges` caches, for an edge, the edges that may not be dug beside it.

    They are `found[first[edge] : last[edge]]`. Few edges are ever dug, so an edge's list is made
    only when it is needed, and until then its `first` is NONE. `used` counts the filled entries.
    """

    first: np.ndarray
    last: np.ndarray
    found: np.ndarray
    used: Ints  # one entry


def new_parallels(edges: int) -> ParallelEdges:
    first, last = np.full((2, edges), NONE, np.int32)
    found = np.empty(CACHE_SIZE if edges else 0, np.int32)
    return ParallelEdges(first, last, found, np.zeros(1, np.int64))


@subroutine
def find_parallels(parallels: ParallelEdges, graph: TrenchGraph, edge: int) -> None:
    """Add the edge's list to the cache, which is emptied first if it is more than half full."""
    if parallels.used[0] > len(parallels.found) // 2:
        parallels.first[:], parallels.used[0] = NONE, 0
    first = last = parallels.used[0]
    start, end = graph.position[graph.ends[edge, 0]], graph.position[graph.ends[edge, 1]]
    buckets, reach = graph.pieces.buckets, graph.pieces.buckets.cell / 2 + graph.spacing
    for column in range(*columns_along(buckets, start, end, reach)):
        for entry in range(*entries_along(buckets, column, start, end, reach)):
            other = graph.pieces.owner[buckets.item[entry]]
            if other != edge and _are_parallel(graph, min(edge, other), max(edge, other)):
                known = first
                while known < last and parallels.found[known] != other:
                    known += 1
                if known == last < len(parallels.found):
                    parallels.found[last], last = other, last + 1
    parallels.first[edge], parallels.last[edge], parallels.used[0] = first, last, last


@kernel
def _are_parallel(graph: TrenchGraph, one: int, other: int) -> bool:
    a, b = graph.position[graph.ends[one, 0]], graph.position[graph.ends[one, 1]]
    c, d = graph.position[graph.ends[other, 0]], graph.position[graph.ends[other, 1]]
    return parallel_length(a, b, c, d, graph.spacing, PARALLEL_TAN) > 0
