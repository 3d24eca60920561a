"""This module clips layers to the farm's vicinity, and explains a layer that lies elsewhere.

A layer may span the world, but only the vicinity can be projected to the farm's metres.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...algorithms.base.arrays import Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.ground.area import allowed_area
from ...messages import tr
from ..reading.geometry.crs import is_local, metres_in_a_unit, reprojected
from ..reading.geometry.layers import Layer
from ..reading.tables import limits
from ..reading.tables.table import errors_about
from .projection import Projection, elsewhere

VICINITY_M = 2 * limits.EXPORT_M  # on each side of the farm
LONGEST_SEGMENT_M = 2000  # A clipped shape needs short segments to keep its course when projected.
POLYGON_JUMP_DEGREES = 270  # A polygon's edge that spans less is meant to run the long way round.
WRONG_CRS_M = 100_000  # A wrong CRS puts a layer farther off than this.


def clipped_to_vicinity(
    layer: Layer,
    projection: Projection,
    as_areas: bool = False,
    most_vertices: int = limits.VERTICES,
) -> tuple[Layer, Ints]:
    """Return the layer clipped to the vicinity, and the rows that are left of it.

    With `as_areas`, the layer's lines and points are outlines, which must not be cut open. The
    limit on vertices holds for what is left.
    """
    shapes, rows = layer.geometry.copy(), np.arange(len(layer.table))
    if (centre := _farm_in(layer, projection)) is not None:
        unit = metres_in_a_unit(layer.crs, centre)
        low, high = centre - VICINITY_M / unit, centre + VICINITY_M / unit
        bounds = shapely.bounds(shapes)
        is_cut = ((bounds[:, :2] < low) | (bounds[:, 2:] > high)).any(axis=1)
        for row in np.flatnonzero(is_cut):
            shape = (
                _wrapped_near(centre[0], shapes[row]) if layer.crs.is_geographic else shapes[row]
            )
            if not shape.is_valid:  # Clipping would turn an invalid shape inside out.
                shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
            shape = shapely.clip_by_rect(shape, *low, *high)
            shapes[row] = shapely.segmentize(shape, LONGEST_SEGMENT_M / unit.max())
        dimension = shapely.get_dimensions(layer.geometry)
        is_opened = (dimension == 0) | ((dimension == 1) & ~shapely.is_empty(shapes))
        if as_areas and (is_cut & is_opened).any():
            shapes[dimension < 2] = layer.geometry[dimension < 2]
        rows = rows[~(is_cut & shapely.is_empty(shapes))]
    with errors_about(layer.table.title):
        vertices = np.minimum(*map(shapely.get_num_coordinates, (shapes, layer.geometry)))
        limits.check(vertices.sum(), most_vertices, tr("vertices"))
    return replace(layer, geometry=shapes).rows(rows), rows


def _farm_in(layer: Layer, projection: Projection) -> Floats | None:
    """Return roughly where the farm is in the layer's CRS, or None if that cannot be told."""
    if is_local(layer.crs) or is_local(projection.crs):
        return None
    if layer.crs.is_geographic and (np.abs(shapely.total_bounds(layer.geometry)) > 720).any():
        return None
    centre = reprojected(projection.farm_points[:1], projection.crs, layer.crs)[0]
    return centre if np.isfinite(centre).all() else None


def _wrapped_near(longitude: float, shape: shapely.Geometry) -> shapely.Geometry:
    """Shift a shape's longitudes by multiples of 360°.

    Each part then lies as near to `longitude` as it can, and no line jumps at 180°.
    """
    wrapped = [np.zeros((0, 2))]
    parts = shapely.get_parts(shapely.get_parts(shape))
    for part in parts[~shapely.is_empty(parts)]:
        points, is_area = shapely.get_coordinates(part), shapely.get_dimensions(part) == 2
        x = np.unwrap(points[:, 0], POLYGON_JUMP_DEGREES if is_area else None, period=360)
        outline = x[: len(part.exterior.coords)] if is_area else None
        # An area round a pole, or round the whole Earth, needs its jumps.
        if outline is not None and (abs(outline[0] - outline[-1]) > 1 or not np.ptp(outline)):
            x = points[:, 0]
        turns = np.round((longitude - (x.min() + x.max()) / 2) / 360)
        turns = turns + np.round((x - points[:, 0]) / 360)
        wrapped.append(points + np.outer(turns, [360, 0]))
    return shapely.transform(shape, lambda _: np.concatenate(wrapped))


def warn_of_nothing_near(
    layer: Layer, points: Floats, projection: Projection, control: Control
) -> None:
    """Warn that no feature of an unclipped layer lies near these points, which are in metres.

    The warning asks after the CRS if the layer is far off. Swapped axes raise an error instead.
    """
    refuse_if_swapped(layer, points, projection)
    text, extent = elsewhere(), shapely.total_bounds(layer.geometry)
    if (centre := _farm_in(layer, projection)) is not None:
        metres = metres_in_a_unit(layer.crs, centre)
        offset = (centre - centre.clip(extent[:2], extent[2:])) * metres
        # A layer that is larger than the vicinity is a chart, and may miss the farm.
        size = (extent[2:] - extent[:2]) * metres
        if np.hypot(*offset) <= WRONG_CRS_M or size.max() > VICINITY_M:
            text = tr("none of its features lies near the farm.")
    control.warn(layer.table.about(text))


def refuse_if_swapped(layer: Layer, points: Floats, projection: Projection) -> None:
    """Raise if the layer would lie near these points with its x and y swapped."""
    swapped = shapely.get_coordinates(layer.geometry)[:, ::-1]
    there = projection.points_in_metres(swapped, layer, Control.silent())
    if shapely.intersects_xy(allowed_area(points, None, None), there).any():
        raise layer.table.error(tr("it would lie where the farm does with x and y swapped."))
