"""This module bends a straight line round some points. It is not compiled, so `check` can too."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats

CORNERS = 8  # A polygon with this many corners stands for the circle around a point.


def line_past(start: Floats, end: Floats, points: Floats, radius: float) -> shapely.Geometry | None:
    """Return a line that passes all the points on one side, at least `radius` away.

    The line is the shorter side of the convex hull of its ends and of polygons around the points.
    Return None if an end lies inside that hull, as it does when it is too near a point.
    """
    along = complex(*(end - start)) / np.hypot(*(end - start))
    turns = np.exp(2j * np.pi * (np.arange(CORNERS) + 0.5) / CORNERS)
    spokes = along * turns * radius / np.cos(np.pi / CORNERS)
    around = (points[:, None] + np.c_[spokes.real, spokes.imag]).reshape(-1, 2)
    hull = shapely.get_coordinates(shapely.multipoints([start, end, *around]).convex_hull)[:-1]
    first, last = (np.flatnonzero((hull == tip).all(axis=1)) for tip in (start, end))
    if not (len(first) and len(last)):
        return None
    ring, middle = np.roll(hull, -first[0], axis=0), (last[0] - first[0]) % len(hull)
    sides = ring[: middle + 1], [start, *ring[middle:][::-1]]
    return shapely.simplify(min(map(shapely.LineString, sides), key=shapely.length), 1e-6)
