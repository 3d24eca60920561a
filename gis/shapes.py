"""Lines and polygons, read from a layer into the farm's metres."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from ..messages import tr
from . import limits
from .points import crs_of, require_features
from .projection import Projection
from .sources import Input, errors_about


def shapes_in_metres(layer: Input, projection: Projection, default_crs: Any) -> np.ndarray:
    require_features(layer)
    geometry, crs = layer.frame.geometry.to_numpy(), crs_of(layer, default_crs)
    with errors_about(layer.title):
        limits.check(shapely.get_num_coordinates(geometry).sum(), limits.VERTICES, tr("vertices"))
    shapes = shapely.transform(geometry, lambda points: projection.to_metres(points, crs))
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise layer.error(tr("it does not lie where the farm does. Is its CRS right?"))
    return shapes
