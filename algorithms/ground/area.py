"""This module makes the area: inside the border, outside the obstacles, and up to every node."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats

LEAST_MARGIN_M = 5000.0  # Even around a small farm, routes have this much space for detours.


def allowed_area(
    points: Floats, border: shapely.Geometry | None, obstacles: shapely.Geometry | None
) -> shapely.Geometry:
    """Return the area, cut off at one farm's width beyond the nodes.

    So a nationwide layer of obstacles costs no time.
    """
    margin = max(LEAST_MARGIN_M, float(np.hypot(*np.ptp(points, axis=0))))
    area = shapely.box(*points.min(axis=0) - margin, *points.max(axis=0) + margin)
    if border is not None:
        area = area.intersection(border)
    if obstacles is not None:
        area = area.difference(obstacles)
    return polygons_of(area)


def polygons_of(geometry: shapely.Geometry) -> shapely.MultiPolygon:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if part.area > 0])


def distances_outside(area: shapely.Geometry, points: Floats) -> Floats:
    nodes, distance = shapely.points(points), np.zeros(len(points))
    shapely.prepare(area)
    outside = ~shapely.intersects(area, nodes)
    distance[outside] = shapely.distance(area, nodes[outside])
    return distance


def with_entrances(area: shapely.Geometry, points: Floats, half_width: Floats) -> shapely.Geometry:
    """Return the area with a funnel from each of these outside points to its nearest place."""
    funnels = []
    for node, radius in zip(shapely.points(points), half_width):
        entrance = shapely.get_point(shapely.shortest_line(area, node), 0)
        pieces = shapely.get_parts(area.intersection(entrance.buffer(radius, quad_segs=2)))
        mouth = min(pieces, key=entrance.distance)
        funnels.append(shapely.convex_hull(shapely.GeometryCollection([mouth, node])))
    return polygons_of(shapely.union_all([area, *funnels]))
