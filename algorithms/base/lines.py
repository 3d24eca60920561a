"""This module converts between Shapely's lines and arrays of positions, and compares lines."""

from __future__ import annotations

import numpy as np
import shapely

from .arrays import Floats
from .geometry import Positions, as_points, as_positions

FEW_PAIRS = 10_000  # GEOS compares each vertex with each, so it gets only this many pairs.


def line_through(positions: Positions) -> shapely.LineString:
    return shapely.LineString(as_points(positions))


def lines_between(ends: Positions) -> np.ndarray:
    """Return a straight line for each row of two positions."""
    return shapely.linestrings(as_points(ends.ravel()).reshape(-1, 2, 2))


def positions_of(shapes: shapely.Geometry | np.ndarray) -> Positions:
    return as_positions(shapely.get_coordinates(shapes))


def box_of(line: Positions) -> Floats:
    """Return the line's bounds: west, south, east and north."""
    return np.array([line.real.min(), line.imag.min(), line.real.max(), line.imag.max()])


def are_alike(one: shapely.LineString, other: shapely.LineString, tolerance: float) -> bool:
    """Tell whether the Hausdorff distance of two lines is within the tolerance.

    A surveyed line may have very many vertices, so such lines are compared through an index.
    """
    first, second = shapely.get_coordinates(one), shapely.get_coordinates(other)
    if len(first) * len(second) <= FEW_PAIRS:
        return one.hausdorff_distance(other) <= tolerance
    if np.array_equal(first, second):
        return True
    for line, vertices in ((one, second), (other, first)):
        shapely.prepare(line)  # This indexes the line's segments.
        if not shapely.dwithin(line, shapely.points(vertices), tolerance).all():
            return False
    return True
