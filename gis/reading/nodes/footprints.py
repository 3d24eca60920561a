"""This module finds one point for each node, from multi-points, outlines and symbols."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ....algorithms.base.arrays import Floats, Ints
from ....messages import tr
from ..geometry.crs import metres_in_a_unit
from ..geometry.layers import Layer
from ..tables.table import Form

SAME_SYMBOL_M = 0.1  # Points of a drawing that are this near each other are one symbol.
LEAST_ROUNDNESS = 0.93  # This share of a circle's area counts as round; an octagon has 0.95.
SAME_STRUCTURE_M = 25  # Outlines this near each other, as a jacket's legs, are one structure.


class Centres(NamedTuple):
    points: Floats
    row: Ints  # This is each point's row in the layer. A multi-point gives several points.
    outlines: int  # This many of the points are the centres of outlines.
    inner: int = 0  # This many outlines lie within others, and were left out.


def centres_of(layer: Layer, ids: list[str] | None, largest_m: float) -> Centres:
    parts, row = _single_parts(layer.geometry)
    is_point, is_drawing = shapely.get_dimensions(parts) == 0, layer.table.form is Form.DRAWING
    if is_point.all() and not is_drawing:
        return Centres(shapely.get_coordinates(parts), row, 0)
    vertices, part = shapely.get_coordinates(parts, return_index=True)
    if not np.isfinite(vertices).all():
        raise _no_node(layer, ids, row[part[~np.isfinite(vertices).all(axis=1)]])
    origin = vertices[0]
    scale = metres_in_a_unit(layer.crs, origin)
    parts = shapely.transform(parts, lambda points: (points - origin) * scale)
    closed = shapely.is_closed(parts) & (shapely.get_num_points(parts) > 3)
    parts[closed] = [shapely.Polygon(ring.coords) for ring in parts[closed]]

    # A drawing has no features as such: whatever is drawn at one spot is one symbol.
    groups = _groups(parts, np.zeros_like(row) if is_drawing else row, is_point, is_drawing)
    points, wrong = [], []
    every, groups = groups, _outermost(groups, parts)
    for group in groups:
        body = _body(parts[group], is_drawing)
        low, high = shapely.total_bounds(parts[group]).reshape(2, 2)
        is_shape = body.area > 0 or len(group) > 1 or is_point[group].all()
        if not is_shape or (high - low).max() > largest_m:
            wrong.append(row[group[0]])
        points.append(body.centroid.coords[0] if body.area > 0 else (low + high) / 2)
    if wrong:
        raise _no_node(layer, ids, np.array(wrong))
    outlines = sum(not is_point[group].all() for group in groups)
    rows = row[[group[0] for group in groups]]
    return Centres(np.array(points) / scale + origin, rows, outlines, len(every) - len(groups))


def _outermost(groups: list[Ints], parts: np.ndarray) -> list[Ints]:
    """Drop the groups that lie within others, as a building inside its fence is no second node."""
    bodies = np.array([max(parts[group], key=shapely.area) for group in groups])
    _, inner = shapely.STRtree(bodies).query(shapely.convex_hull(bodies), "contains_properly")
    inside = {place for place in inner if bodies[place].area > 0}
    return [group for place, group in enumerate(groups) if place not in inside]


def _body(parts: np.ndarray, is_drawing: bool) -> shapely.Geometry:
    """Return the shape whose centre is the node. In a drawing, a circle is taken for the tower.

    A crane pad that is drawn beside it then does not move the node.
    """
    if not is_drawing:
        return shapely.union_all(shapely.make_valid(parts))
    is_round = 4 * np.pi * shapely.area(parts) > LEAST_ROUNDNESS * shapely.length(parts) ** 2
    return max(parts[is_round] if is_round.any() else parts, key=shapely.area)


def _single_parts(geometry: np.ndarray) -> tuple[np.ndarray, Ints]:
    parts, row = shapely.get_parts(geometry, return_index=True)
    parts, part = shapely.get_parts(parts, return_index=True)
    kept = ~shapely.is_empty(parts)
    return shapely.force_2d(parts[kept]), row[part][kept]


def _groups(parts: np.ndarray, owner: Ints, is_point: np.ndarray, is_drawing: bool) -> list[Ints]:
    """Return the indices of each structure's parts, in the order of the file."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    reach = np.where(is_point, SAME_SYMBOL_M, SAME_STRUCTURE_M)
    one, other = shapely.STRtree(parts).query(parts, "dwithin", distance=reach)
    joined = (owner[one] == owner[other]) & (is_drawing | ~(is_point[one] & is_point[other]))
    graph = coo_array((np.ones(joined.sum()), (one[joined], other[joined])), (len(parts),) * 2)
    _, group = connected_components(graph, directed=False)
    order = np.argsort(group, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(group[order])) + 1)


def _no_node(layer: Layer, ids: list[str] | None, rows: Ints) -> Exception:
    return not_points(layer, ids, np.isin(np.arange(len(layer.geometry)), rows))


def not_points(layer: Layer, ids: list[str] | None, wrong: np.ndarray) -> Exception:
    text = tr(
        "these features are a {kind}, not a single point: {features}. An outline stands for a "
        "point only if it is closed and small.",
        kind=layer.geometry[wrong][0].geom_type,
        features=layer.features(wrong, ids),
    )
    return layer.table.error(text)
