"""Which links cannot be laid together."""

from __future__ import annotations

import numpy as np
import shapely

from ..arrays import Ints
from ..geometry import segments_cross
from ..jit import compiled, kernel
from .links import Links


@kernel
def in_conflict(links: Links, one: int, other: int) -> bool:
    """Links keep clear of foreign nodes, so they can cross, but not touch or overlap."""
    a, b = links.vertex[links.start[one]], links.vertex[links.start[one] + 1]
    c, d = links.vertex[links.start[other]], links.vertex[links.start[other] + 1]
    return a != c and a != d and b != c and b != d and segments_cross(a, b, c, d)


@compiled
def boxes_of(links: Links, chosen: Ints) -> np.ndarray:
    """Rows of west, south, east and north."""
    boxes = np.empty((4, len(chosen)))
    for index in range(len(chosen)):
        west = south = np.inf
        east = north = -np.inf
        for entry in range(links.start[chosen[index]], links.start[chosen[index] + 1]):
            point = links.vertex[entry]
            west, east = min(west, point.real), max(east, point.real)
            south, north = min(south, point.imag), max(north, point.imag)
        boxes[0, index], boxes[1, index], boxes[2, index], boxes[3, index] = (
            west,
            south,
            east,
            north,
        )
    return boxes


def conflicts_between(links: Links, first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """The positions in `first` and in `second` of all pairs in conflict."""
    index = shapely.STRtree(shapely.box(*boxes_of(links, second)))
    one, other = index.query(shapely.box(*boxes_of(links, first)))
    found = pairs_in_conflict(links, first[one], second[other])
    return one[found], other[found]


@compiled
def pairs_in_conflict(links: Links, first: Ints, second: Ints) -> np.ndarray:
    found = np.zeros(len(first), np.bool_)
    for index in range(len(first)):
        one, other = first[index], second[index]
        found[index] = one != other and in_conflict(links, one, other)
    return found
