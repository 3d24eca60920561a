"""Nodes on closed ground: which they are, and the nearest open place."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats
from ..model.ground import OPEN, SEAM_M, STEEP, UNKNOWN, Ground, Raster

LONGEST_WAY_M = 250.0
FIRST_REACH = 4  # in cells


def states_at(closed: Raster, points: Floats) -> np.ndarray:
    """Four rows, as a point on a corner touches as many cells."""
    corners = points + SEAM_M * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])[:, None]
    places = np.array(closed.places(corners.reshape(-1, 2))).T
    inside = ((places >= 0) & (places < closed.values.shape)).all(axis=1)
    return np.where(inside, closed.at(corners.reshape(-1, 2)), UNKNOWN).reshape(4, -1)


def nearest_open_place(ground: Ground, point: Floats) -> Floats:
    """The point itself, if it is open."""
    for closed in (ground.closed_prices, ground.closed_heights):
        if closed.is_given and (states_at(closed, point[None]) != OPEN).any():
            point = _nearest_open_cell(closed, point)
    return point


def open_the_way(closed: Raster, point: Floats, half_width: float) -> bool:
    """Over steep cells, from the point to the nearest open one. False if that is far."""
    way = shapely.LineString([point, _nearest_open_cell(closed, point)])
    if not 0 < way.length <= LONGEST_WAY_M:
        return False
    half_width = max(half_width, 0.75 * max(closed.width, closed.height))
    reach = int((way.length + half_width) / min(closed.width, closed.height)) + 2
    cells, centres = _cells_around(closed, point, reach, STEEP)
    closed.values[tuple(cells[shapely.dwithin(way, shapely.points(centres), half_width)].T)] = OPEN
    return True


def _nearest_open_cell(closed: Raster, point: Floats) -> Floats:
    reach = FIRST_REACH
    while reach < 4 * max(closed.values.shape):
        centres = _cells_around(closed, point, reach, OPEN)[1]
        if len(centres):
            return centres[np.hypot(*(centres - point).T).argmin()]
        reach *= 2
    return point


def _cells_around(
    closed: Raster, point: Floats, reach: int, state: int
) -> tuple[np.ndarray, Floats]:
    """Those in this state, and their centres."""
    middle = np.floor(closed.places(point[None])).astype(np.int64).ravel()
    low, high = np.maximum(0, middle - reach), np.maximum(0, middle + reach + 1)
    cells = low + np.argwhere(closed.values[low[0] : high[0], low[1] : high[1]] == state)
    offsets = (cells[:, ::-1] + 0.5) * (closed.width, -closed.height)
    return cells, offsets + np.array([closed.corner.real, closed.corner.imag])
