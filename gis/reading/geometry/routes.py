"""Lines from a route position list: the points of a cable, a pipeline or a road, in order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ....algorithms.base.arrays import Ints
from ....algorithms.base.control import Control
from ....messages import tr
from ..tables.words import vocabulary, words_of
from .areas import order_of_points
from .layers import Layer

_ROUTE_HEADERS = vocabulary("route line cable pipeline road name id trasse leitung kabel")


def routes_through_points(layer: Layer, control: Control) -> tuple[Layer, list[Ints]]:
    """Also the rows of each route's points. Any other layer stays as it is, and has no such."""
    table, route = layer.table, np.zeros(len(layer.table), np.int64)
    is_point = shapely.get_type_id(layer.geometry) == shapely.GeometryType.POINT
    if len(table) < 2 or not is_point.all() or shapely.is_empty(layer.geometry).any():
        return layer, []
    for header in (h for h in table.single_headers if set(words_of(h) or "?") <= _ROUTE_HEADERS):
        if (names := table.texts(header)).all() and names.value_counts().min() > 1:
            route = names.groupby([route, names], sort=False).ngroup().to_numpy()
    order = order_of_points(table, route)
    rows = [order[route[order] == number] for number in range(route.max() + 1)]
    points = shapely.get_coordinates(layer.geometry)
    lines = np.array([shapely.LineString(points[own] if len(own) > 1 else None) for own in rows])
    if shapely.is_empty(lines).any() or not shapely.is_simple(lines).all():
        text = tr(
            "its points, joined in their order, cross their own line. List them along the route, "
            "and tell several routes apart by a column route."
        )
        raise table.error(text)
    text = tr("its points are joined in their order. Routes: {count}.", count=len(rows))
    control.warn(table.about(text))
    return replace(layer.rows([own[0] for own in rows]), geometry=lines), rows
