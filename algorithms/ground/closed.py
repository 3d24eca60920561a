"""This module finds the nodes that stand on closed ground, and the open place nearest to each."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..model.ground import OPEN, SEAM_M, STEEP, UNKNOWN, Ground, Raster

LONGEST_ACCESS_M = 250.0  # A node that is further from open ground gets no access.
FIRST_REACH = 4  # The search for an open cell first looks this many cells far, and then doubles.


def states_at(closed: Raster, points: Floats) -> np.ndarray:
    """Return the states of the cells at the points, in four rows: a corner touches four cells."""
    corners = points + SEAM_M * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])[:, None]
    places = np.array(closed.places(corners.reshape(-1, 2))).T
    inside = ((places >= 0) & (places < closed.values.shape)).all(axis=1)
    return np.where(inside, closed.at(corners.reshape(-1, 2)), UNKNOWN).reshape(4, -1)


def nearest_open_place(ground: Ground, point: Floats) -> Floats:
    """Return the centre of a nearby open cell, or the point itself if it is on open ground."""
    for closed in (ground.closed_prices, ground.closed_heights):
        if closed.is_given and (states_at(closed, point[None]) != OPEN).any():
            point = _nearest_open_cell(closed, point)
    return point


def open_access(closed: Raster, point: Floats, half_width: float) -> bool:
    """Open the steep cells from the point to the nearest open cell, by changing the raster.

    Return False, and change nothing, if there is no open cell nearby.
    """
    access = shapely.LineString([point, _nearest_open_cell(closed, point)])
    if not 0 < access.length <= LONGEST_ACCESS_M:
        return False
    half_width = max(half_width, 0.75 * max(closed.width, closed.height))
    reach = int((access.length + half_width) / min(closed.width, closed.height)) + 2
    cells, centres = _cells_around(closed, point, reach, STEEP)
    is_near = shapely.dwithin(access, shapely.points(centres), half_width)
    closed.values[tuple(cells[is_near].T)] = OPEN
    return True


def _nearest_open_cell(closed: Raster, point: Floats) -> Floats:
    reach = FIRST_REACH
    while reach < 4 * max(closed.values.shape):
        centres = _cells_around(closed, point, reach, OPEN)[1]
        if len(centres):
            return centres[np.hypot(*(centres - point).T).argmin()]
        reach *= 2
    return point


def _cells_around(closed: Raster, point: Floats, reach: int, state: int) -> tuple[Ints, Floats]:
    """Return the cells in this state within `reach` cells of the point, and their centres."""
    middle = np.floor(closed.places(point[None])).astype(np.int64).ravel()
    low, high = np.maximum(0, middle - reach), np.maximum(0, middle + reach + 1)
    cells = low + np.argwhere(closed.values[low[0] : high[0], low[1] : high[1]] == state)
    offsets = (cells[:, ::-1] + 0.5) * (closed.width, -closed.height)
    return cells, offsets + np.array([closed.corner.real, closed.corner.imag])
