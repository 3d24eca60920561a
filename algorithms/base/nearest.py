"""This module finds the points that lie nearest to some places."""

from __future__ import annotations

import numpy as np
import scipy

from .arrays import Floats, Ints

# Up to this many, all distances are worked out: to import a k-d tree takes 50 times as long.
FEW = 300


def nearest_points(points: Floats, places: Floats, most: int = 1) -> tuple[Floats, Ints]:
    """Return a row of distances and a row of point indices for each place, the nearest first."""
    most = min(most, len(points))
    if len(points) * len(places) > FEW * FEW:
        return scipy.spatial.KDTree(points).query(places, range(1, most + 1))
    distance = np.linalg.norm(places[:, None] - points, axis=2)
    order = np.argsort(distance, axis=1, kind="stable")[:, :most].copy()
    return np.take_along_axis(distance, order, axis=1), order
