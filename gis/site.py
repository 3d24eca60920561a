"""The border and the obstacles, read into the area where cables may lie."""

from __future__ import annotations

import dataclasses

import numpy as np
import shapely

from ..algorithms.arrays import Floats
from ..algorithms.control import Control
from ..algorithms.problem import Problem
from ..algorithms.routes.area import allowed_area, distances_outside, polygons_of, with_ways_in
from ..errors import InputError
from ..messages import listing, tr
from ..options import FarmOptions
from .coordinate_columns import read_layer
from .projection import Projection
from .shapes import shapes_in_metres
from .sources import Input

ROUNDING_M = 0.5  # a node this little outside is on the edge, and no cause for a warning
ARC_SEGMENTS = 8  # of a buffer's quarter circle


def with_site(
    problem: Problem, projection: Projection, options: FarmOptions, control: Control
) -> Problem:
    border = read_border(problem.points, projection, options, control)
    obstacles = read_obstacles(problem.points, projection, options, control)
    if border is None and obstacles is None:
        return problem
    area = allowed_area(problem.points, border, obstacles)
    if area.is_empty:
        raise InputError(tr("The obstacles cover the whole site."))
    return dataclasses.replace(problem, area=_reach_all_nodes(problem, area, control))


def read_border(
    points: Floats, projection: Projection, options: FarmOptions, control: Control
) -> shapely.Geometry | None:
    if options.border is None:
        return None
    layer = read_layer(options.border, tr("Border"), options, control)
    shapes = _valid_shapes(layer, projection, options, control)
    if (shapely.get_dimensions(shapes) < 2).any():
        raise layer.error(tr("it must hold polygons, and nothing else."))
    border = shapely.union_all(shapes)
    if not shapely.intersects_xy(border.buffer(ROUNDING_M), points).any():
        raise layer.error(tr("it does not lie where the farm does. Is its CRS right?"))
    return border


def read_obstacles(
    points: Floats, projection: Projection, options: FarmOptions, control: Control
) -> shapely.Geometry | None:
    if options.obstacles is None:
        return None
    layer = read_layer(options.obstacles, tr("Obstacles"), options, control)
    if not len(layer.frame):
        control.warn(f"{layer.title}: " + tr("it has no features."))
        return None
    shapes = _valid_shapes(layer, projection, options, control)
    if (shapely.get_dimensions(shapes) < 2).any() and options.obstacle_buffer < 0.1:
        text = tr("lines and points are obstacles only with an --obstacle-buffer of 0.1 m or more.")
        raise layer.error(text)
    near = shapely.dwithin(shapes, allowed_area(points, None, None), options.obstacle_buffer)
    if not near.any():
        control.warn(
            f"{layer.title}: " + tr("it does not lie where the farm does. Is its CRS right?")
        )
        return None
    shapes = shapes[near]
    if options.obstacle_buffer:
        # GEOS puts an arc's vertices on the circle, and may use one chord for one and a half.
        distance = options.obstacle_buffer / np.cos(1.5 * np.pi / (4 * ARC_SEGMENTS))
        shapes = shapely.buffer(shapes, distance, quad_segs=ARC_SEGMENTS)
    return shapely.union_all(shapes)


def _valid_shapes(
    layer: Input, projection: Projection, options: FarmOptions, control: Control
) -> np.ndarray:
    """Single parts, so that each has one dimension."""
    shapes, numbers = shapes_in_metres(layer, projection, options.crs), layer.frame.index
    missing = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    if missing.any():
        text = tr(
            "these features have no geometry: {features}.", features=listing(numbers[missing])
        )
        raise layer.error(text)
    invalid = np.flatnonzero(~shapely.is_valid(shapes) & (shapely.get_dimensions(shapes) == 2))
    for row in invalid:
        shapes[row] = polygons_of(shapely.make_valid(shapes[row], method="structure"))
        if shapes[row].is_empty:
            raise layer.error(
                tr("the polygon of feature {feature} has no area.", feature=numbers[row])
            )
    if len(invalid):
        text = tr("invalid polygons were repaired: {features}.", features=listing(numbers[invalid]))
        control.warn(f"{layer.title}: {text}")
    return shapely.get_parts(shapely.get_parts(shapes))


def _reach_all_nodes(
    problem: Problem, area: shapely.Geometry, control: Control
) -> shapely.Geometry:
    distance = distances_outside(area, problem.points)
    outside = np.flatnonzero(distance > 0)
    for node in np.flatnonzero(distance > ROUNDING_M):
        text = tr(
            "{name} lies {distance:,.1f} m outside the border or inside an obstacle. "
            "It is connected by the shortest way in.",
            name=problem.names[node],
            distance=distance[node],
        )
        control.warn(text)
    feeders = min(problem.turbine_count, 2 * problem.total_load / problem.max_load)
    lanes = np.where(outside < problem.turbine_count, 2, 2 + feeders)
    return with_ways_in(area, problem.points[outside], lanes * problem.rules.spacing)
