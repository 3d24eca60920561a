"""This module converts between datums, by one real transformation for a whole layer.

Left to itself, PROJ chooses point by point. Beyond the area of its transformations, where offshore
sites often lie, it drops the shift without a word, and the point is off by 100 m or more.
"""

from __future__ import annotations

import functools
import math
import warnings
from collections.abc import Callable

import numpy as np
import pyproj
from pyproj.transformer import TransformerGroup

from ....algorithms.base.arrays import Floats
from ....messages import tr
from .crs import (
    cannot_convert,
    degrees_outside,
    geographic_crs_of,
    is_local,
    place_of,
    reprojected,
    transformed,
    unit_of,
)

NEARBY_DEGREES = 3  # A transformation still holds to some metres this far beyond its area.


def converted(
    points: Floats,
    source: pyproj.CRS,
    target: pyproj.CRS,
    farm_points: Floats,
    warn: Callable[[str], None],
) -> Floats:
    """Convert points from `source` to `target`.

    The `farm_points` are in `target`. They pick the transformation, so that all layers get the
    same one.
    """
    if source == target or not len(points):
        return points
    if is_local(source) or is_local(target):
        if not (is_local(source) and is_local(target)):
            raise cannot_convert(source, target)
        return points * unit_of(source) / unit_of(target)
    if geographic_crs_of(source) == geographic_crs_of(target):
        return reprojected(points, source, target)

    place, names = place_of(farm_points, target), {"source": source.name, "target": target.name}
    for transformer in sorted(_transformations(source, target), key=lambda t: _rank(t, place)):
        moved = transformed(transformer, points)
        if np.isfinite(moved).all():  # A grid of shifts ends at its edge.
            if _rank(transformer, place)[0] > NEARBY_DEGREES:
                text = tr(
                    "the only transformations from {source} to {target} are meant for other "
                    "regions. Positions may be some tens of metres off.",
                    **names,
                )
                warn(text)
            return moved
    moved = reprojected(points, source, target)
    if np.isfinite(moved).all():  # Otherwise the caller names the points in its error.
        text = tr(
            "no transformation from {source} to {target} is known, so their datums are taken to "
            "be the same. Positions may be 100 m off or more. Give all layers in one CRS.",
            **names,
        )
        warn(text)
    return moved


@functools.lru_cache(maxsize=32)
def _transformations(source: pyproj.CRS, target: pyproj.CRS) -> list[pyproj.Transformer]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # PROJ warns if a finer one needs a missing grid.
            group = TransformerGroup(source, target, always_xy=True, allow_ballpark=False)
    except (pyproj.exceptions.ProjError, IndexError):
        return []
    return group.transformers


def _rank(transformer: pyproj.Transformer, place: Floats) -> tuple[float, float]:
    """Return a key that sorts by distance from the place in whole degrees, then by accuracy."""
    area = transformer.area_of_use
    outside = float(np.ceil(degrees_outside(place, area).max())) if area else 0
    return outside, transformer.accuracy if transformer.accuracy >= 0 else math.inf
