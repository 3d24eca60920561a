"""The one place that measures a drawn route: ours, a candidate, or one from a file."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..model.allowance import Allowance, ordered_length


def measure(routes: np.ndarray, allowance: Allowance) -> Floats:
    """The length of cable to order for each of these LineStrings."""
    points, route = shapely.get_coordinates(routes, return_index=True)
    return measure_vertices(points, route, len(routes), allowance)


def measure_vertices(points: Floats, route: Ints, route_count: int, allowance: Allowance) -> Floats:
    """The same for the vertices of all routes in a row, each with the number of its route."""
    east, north = np.diff(points, axis=0).T
    steps = np.where(route[1:] == route[:-1], np.sqrt(east * east + north * north), 0.0)
    return ordered_length(allowance, np.bincount(route[1:], steps, route_count).astype(float))
