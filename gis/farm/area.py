"""This module reads the border and the obstacles, and makes the area where cables may lie."""

from __future__ import annotations

import dataclasses
from typing import NamedTuple

import numpy as np
import shapely

from ...algorithms.base.arrays import Floats
from ...algorithms.base.control import Control
from ...algorithms.ground.area import allowed_area, distances_outside, polygons_of, with_entrances
from ...algorithms.model.problem import Problem
from ...errors import InputError
from ...messages import listing, tr
from ...options import FarmOptions
from ..reading.geometry.areas import enclosed_by, from_corners, names_its_areas, returns_to_a_corner
from ..reading.geometry.layers import Layer, read_charts, read_shapes
from ..reading.tables.kinds import Kind
from .far_shapes import clipped_to_vicinity, refuse_if_swapped, warn_of_nothing_near
from .projection import Projection, elsewhere

ROUNDING_M = 0.5  # A node this little outside is on the edge, and no cause for a warning.
ARC_SEGMENTS = 8  # in a quarter circle of a buffer


class AreaLayers(NamedTuple):
    border: Layer | None
    obstacles: list[Layer]


class AreaShapes(NamedTuple):
    """`AreaShapes` are the border and the union of the buffered obstacles, in metres."""

    border: shapely.Geometry | None
    obstacles: shapely.Geometry | None


def read_area_layers(options: FarmOptions, control: Control) -> AreaLayers:
    border = None
    if options.border is not None:
        border = read_shapes(options.border, tr("Border"), Kind.BORDER, options, control)
    obstacles = read_charts(options.obstacles, tr("Obstacles"), options, control)
    return AreaLayers(border, list(obstacles))


def area_shapes(
    layers: AreaLayers,
    points: Floats,
    projection: Projection,
    options: FarmOptions,
    control: Control,
) -> AreaShapes:
    """Return the border and the obstacles near the nodes, whose `points` are in metres."""
    border = layers.border and _border(layers.border, points, projection, control)
    obstacles = [
        shape
        for layer in layers.obstacles
        for shape in _obstacles(layer, points, projection, options.obstacle_buffer, control)
    ]
    return AreaShapes(border, shapely.union_all(obstacles) if obstacles else None)


def with_area(problem: Problem, shapes: AreaShapes, control: Control) -> Problem:
    """Return the problem with its area, or unchanged if there is no border and no obstacle."""
    if shapes.border is None and shapes.obstacles is None:
        return problem
    area = allowed_area(problem.points, *shapes)
    if area.is_empty:
        raise InputError(tr("The obstacles cover the whole site."))
    return _with_access_to_nodes(problem, area, control)


def _border(
    layer: Layer, points: Floats, projection: Projection, control: Control
) -> shapely.Geometry:
    """Return the border's area from its polygons, closed lines or corners."""
    own, _ = clipped_to_vicinity(layer, projection, as_areas=True)
    if not len(own.table):
        refuse_if_swapped(layer, points, projection)
        raise layer.table.error(elsewhere())
    shapes, table = _single_parts(own, projection, control), layer.table
    dimension = shapely.get_dimensions(shapes)
    polygons = list(shapes[dimension == 2])
    if not dimension.any():
        polygons = [_inside_of_corners(layer, shapes, control)]
        _refuse_nodes_in_holes(layer, polygons[0], points)
    elif not dimension.all():
        text = tr("it must hold polygons, closed lines or corners, and no other points.")
        raise table.error(text)
    elif (dimension == 1).any():
        area = enclosed_by(shapes[dimension == 1])
        if area is None:
            raise table.error(tr("its lines do not close. Close them, or give polygons."))
        _refuse_nodes_in_holes(layer, area, points)
        polygons.append(area)
    border = shapely.union_all(polygons)
    if not shapely.intersects_xy(border.buffer(ROUNDING_M), points).any():
        refuse_if_swapped(layer, points, projection)
        raise table.error(elsewhere())
    return border


def _inside_of_corners(layer: Layer, corners: np.ndarray, control: Control) -> shapely.Geometry:
    text = tr("its {count} points, in their order, are the corners.", count=len(corners))
    control.info(layer.table.about(text))
    return from_corners(layer.table, shapely.get_coordinates(corners))


def _refuse_nodes_in_holes(layer: Layer, area: shapely.Geometry, points: Floats) -> None:
    """Raise if an outline inside another has nodes in it, as it is then hardly meant as a hole."""
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(area) for ring in part.interiors]
    in_holes = shapely.union_all(holes).difference(area).buffer(-ROUNDING_M)
    if shapely.intersects_xy(in_holes, points).any():
        text = tr(
            "one outline lies inside another, with turbines or substations in it. Give only the "
            "border, or give polygons."
        )
        raise layer.table.error(text)


def _obstacles(
    layer: Layer, points: Floats, projection: Projection, buffer: float, control: Control
) -> np.ndarray:
    """Return those obstacles of a layer that lie near the nodes, widened by the buffer."""
    buffered = buffer >= 0.1
    own, _ = clipped_to_vicinity(layer, projection, as_areas=not buffered)
    shapes = _single_parts(own, projection, control)
    shapes = _as_areas(own, shapes, buffered, control) if len(shapes) else shapes
    near = shapely.dwithin(shapes, allowed_area(points, None, None), buffer)
    if not near.any():
        warn_of_nothing_near(layer, points, projection, control)
    if not buffer:
        return shapes[near]
    # GEOS puts an arc's vertices on the circle, and may use one chord for one and a half.
    distance = buffer / np.cos(1.5 * np.pi / (4 * ARC_SEGMENTS))
    return shapely.buffer(shapes[near], distance, quad_segs=ARC_SEGMENTS)


def _as_areas(layer: Layer, shapes: np.ndarray, buffered: bool, control: Control) -> np.ndarray:
    """Return the areas that a layer's closed lines or lists of corners stand for.

    Without a buffer, lines and points block nothing, so they must stand for areas. With one, they
    stay as they are, unless the points are corners that end with the first.
    """
    table, dimension = layer.table, shapely.get_dimensions(shapes)
    if not dimension.any():
        is_named = names_its_areas(table)
        if returns_to_a_corner(shapely.get_coordinates(shapes)) or (is_named and not buffered):
            return shapely.get_parts(_inside_of_corners(layer, shapes, control))
        if buffered and (is_named or layer.coordinate_headers):
            text = tr("each point is an obstacle. The corners of an area must end with the first.")
            (control.warn if is_named else control.info)(table.about(text))
    if buffered or (dimension == 2).all():
        return shapes
    inside = enclosed_by(shapes[dimension == 1]) if dimension.all() else None
    if inside is None:
        text = tr(
            "lines and points are obstacles only with an --obstacle-buffer of 0.1 m or more. "
            "For an area, give a polygon, a closed line, or corners that end with the first."
        )
        raise table.error(text)
    return np.r_[shapes[dimension == 2], shapely.get_parts(inside)]


def _single_parts(layer: Layer, projection: Projection, control: Control) -> np.ndarray:
    """Return the single parts of a layer's shapes in metres, so that each has one dimension."""
    return shapely.get_parts(shapely.get_parts(valid_shapes(layer, projection, control)))


def valid_shapes(layer: Layer, projection: Projection, control: Control) -> np.ndarray:
    """Return each row's shape in metres. Invalid polygons are repaired, with a warning."""
    layer.require_geometry()
    shapes, numbers = projection.shapes_in_metres(layer, control), layer.table.frame.index
    invalid = np.flatnonzero(~shapely.is_valid(shapes) & (shapely.get_dimensions(shapes) == 2))
    for row in invalid:
        shapes[row] = polygons_of(shapely.make_valid(shapes[row], method="structure"))
        if shapes[row].is_empty:
            text = tr("the polygon of feature {feature} has no area.", feature=numbers[row])
            raise layer.table.error(text)
    if len(invalid):
        text = tr("invalid polygons were repaired: {features}.", features=listing(numbers[invalid]))
        control.warn(layer.table.about(text))
    return shapes


def _with_access_to_nodes(problem: Problem, area: shapely.Geometry, control: Control) -> Problem:
    """Return the problem with this area, extended by a funnel to each node that lies outside it.

    The funnel to a substation is wider than that to a turbine, as its feeders must fit through.
    """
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
    area = with_entrances(area, problem.points[outside], lanes * problem.rules.lane_width)
    return dataclasses.replace(problem, area=area)
