"""A line that steps aside for some points. It is not compiled, so `check` can draw it too."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats

CORNERS = 8  # of the polygon that stands for the circle around a point


def line_past(start: Floats, end: Floats, points: Floats, radius: float) -> shapely.Geometry | None:
    """It passes all of them on its shorter side. None if an end is itself too near one."""
    along = complex(*(end - start)) / np.hypot(*(end - start))
    turns = np.exp(2j * np.pi * (np.arange(CORNERS) + 0.5) / CORNERS)
    spokes = along * turns * radius / np.cos(np.pi / CORNERS)
    around = (points[:, None] + np.c_[spokes.real, spokes.imag]).reshape(-1, 2)
    hull = shapely.get_coordinates(shapely.multipoints([start, end, *around]).convex_hull)[:-1]
    first, last = (np.flatnonzero((hull == tip).all(axis=1)) for tip in (start, end))
    if not (len(first) and len(last)):
        return None
    ring, middle = np.roll(hull, -first[0], axis=0), (last[0] - first[0]) % len(hull)
    sides = (
        shapely.LineString(ring[: middle + 1]),
        shapely.LineString([start, *ring[middle:][::-1]]),
    )
    return shapely.simplify(min(sides, key=shapely.length), 1e-6)
