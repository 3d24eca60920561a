"""This module measures every drawn route, be it ours, a candidate, or one from a file."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..model.allowance import Allowance, ordered_length
from ..model.ground import Ground, Raster


def measure(routes: np.ndarray, allowance: Allowance, ground: Ground | None = None) -> Floats:
    """Return the length of cable to order for each of these LineStrings."""
    if ground is None or not ground.heights.is_given or not len(routes):
        points, route = shapely.get_coordinates(routes, return_index=True)
        return measure_vertices(points, route, len(routes), allowance)
    points, route = profile_of(routes, ground)
    tips = shapely.get_coordinates(shapely.get_point(routes[:, None], [0, -1]))
    risers = risers_at(ground, tips).reshape(-1, 2).sum(axis=1)
    return measure_vertices(points, route, len(routes), allowance) + risers


def measure_vertices(points: Floats, route: Ints, route_count: int, allowance: Allowance) -> Floats:
    """Return the lengths to order, from all routes' vertices in a row and the route of each."""
    squared = sum(step * step for step in np.diff(points, axis=0).T)
    steps = np.where(route[1:] == route[:-1], np.sqrt(squared), 0.0)
    return ordered_length(allowance, np.bincount(route[1:], steps, route_count).astype(float))


def profile_of(routes: np.ndarray, ground: Ground) -> tuple[Floats, Ints]:
    """Return points along the routes with their heights, and the route of each point."""
    sampled = shapely.segmentize(routes, ground.height_step)
    points, route = shapely.get_coordinates(sampled, return_index=True)
    return np.c_[points, heights_at(ground.heights, points)], route


def heights_at(heights: Raster, points: Floats) -> Floats:
    from scipy.ndimage import map_coordinates  # A flat farm need not wait for this import.

    centred = np.array(heights.places(points)) - 0.5
    return map_coordinates(heights.values, centred, float, order=1, mode="nearest")


def risers_at(ground: Ground, points: Floats) -> Floats:
    """Return the length of cable from the seabed up to the surface at each point."""
    if not ground.risers:
        return np.zeros(len(points))
    return np.maximum(0, -heights_at(ground.heights, points))
