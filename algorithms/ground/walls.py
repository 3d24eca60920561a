"""This module finds the walls of the area, and the corners that a route can bend around."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Flags, Ints, ranges
from ..base.buckets import Buckets, cell_size, columns_along, entries_along, new_buckets
from ..base.geometry import Positions, segments_cross
from ..base.jit import compiled, subroutine
from ..base.lines import positions_of
from .pieces import NO_BUCKETS

WALL_OFFSET_M = 0.01  # Walls stand this far outside the area, so a line on its edge crosses none.


class Walls(NamedTuple):
    """`Walls` are segments that no route may cross, with a spatial index of them."""

    start: Positions
    end: Positions
    buckets: Buckets


class Corners(NamedTuple):
    """`Corners` are the vertices that jut into the area.

    `back` and `ahead` are unit vectors along a corner's two edges. Looking ahead, the area is on
    the left.
    """

    position: Positions
    back: Positions
    ahead: Positions


def walls_of(area: shapely.Geometry | None) -> Walls:
    if area is None:
        return Walls(np.zeros(0, complex), np.zeros(0, complex), NO_BUCKETS)
    rings = _rings(area.buffer(WALL_OFFSET_M, join_style="mitre", mitre_limit=2))
    return _indexed(np.concatenate(rings), np.concatenate([np.roll(r, -1) for r in rings]))


def more_walls(walls: Walls, start: Positions, end: Positions) -> Walls:
    return _indexed(np.r_[walls.start, start], np.r_[walls.end, end])


def _indexed(start: Positions, end: Positions) -> Walls:
    """Index each wall at points at most one cell apart, so a search need reach only half a cell."""
    cell = cell_size(start) / 2
    pieces = np.ceil(np.abs(end - start) / cell).astype(np.int64)
    wall = np.repeat(np.arange(len(start)), pieces)
    along = (ranges(0 * pieces, pieces) + 0.5) / pieces[wall]
    return Walls(start, end, new_buckets(start[wall] + along * (end - start)[wall], wall, cell))


def corners_of(area: shapely.Geometry | None) -> Corners:
    parts = [np.zeros((3, 0), complex)]
    for ring in [] if area is None else _rings(area):
        back, ahead = np.roll(ring, 1) - ring, np.roll(ring, -1) - ring
        back, ahead = back / np.abs(back), ahead / np.abs(ahead)
        juts_out = (back.conjugate() * ahead).imag > 1e-12
        parts.append(np.array([ring, back, ahead])[:, juts_out])
    return Corners(*np.ascontiguousarray(np.concatenate(parts, axis=1)))


def _rings(area: shapely.Geometry) -> list[Positions]:
    polygons = shapely.get_parts(shapely.orient_polygons(shapely.remove_repeated_points(area)))
    return [positions_of(ring)[:-1] for ring in shapely.get_rings(polygons)]


@subroutine
def hits_a_wall(walls: Walls, start: complex, end: complex) -> bool:
    """Tell whether a segment crosses a wall. The walls near its start are tested first."""
    reach = walls.buckets.cell / 2
    first, last = columns_along(walls.buckets, start, end, reach)
    for step in range(last - first):
        column = first + step if start.real < end.real else last - 1 - step
        for entry in range(*entries_along(walls.buckets, column, start, end, reach)):
            wall = walls.buckets.item[entry]
            if segments_cross(start, end, walls.start[wall], walls.end[wall]):
                return True
    return False


@compiled
def hidden(walls: Walls, positions: Positions, first: Ints, second: Ints) -> Flags:
    """Tell which pairs of positions cannot see each other."""
    result = np.zeros(len(first), np.bool_)
    for index in range(len(first)):
        result[index] = hits_a_wall(walls, positions[first[index]], positions[second[index]])
    return result
