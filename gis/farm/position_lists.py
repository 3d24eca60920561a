"""This module makes lines from a route position list.

Such a list has the points of a cable, a pipeline or a road, in their order.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from ...algorithms.base.arrays import Ints
from ...algorithms.base.control import Control
from ...messages import tr
from ..reading.geometry.layers import Layer
from ..reading.tables.numbers import cell_of, numbers_in
from ..reading.tables.table import Table
from ..reading.tables.words import vocabulary, words_of

_ROUTE_WORDS = vocabulary("route line cable pipeline road name id no nr number trasse leitung")
_ORDER_WORDS = vocabulary("kp chainage order seq sequence reihenfolge")


def routes_through_points(layer: Layer, control: Control) -> tuple[Layer, list[Ints]]:
    """Return a layer of points as one of routes, and the rows of each route's points.

    Any other layer is returned as it is, with no rows.
    """
    table = layer.table
    is_point = shapely.get_type_id(layer.geometry) == shapely.GeometryType.POINT
    if len(table) < 2 or not is_point.all() or shapely.is_empty(layer.geometry).any():
        return layer, []
    column, order = _column_of_routes(table), _order_of(table)
    route = pd.factorize(table.texts(column))[0] if column else np.zeros(len(table), np.int64)
    rows = [order[route[order] == number] for number in range(route.max() + 1)]
    points = shapely.get_coordinates(layer.geometry)
    lines = np.array([shapely.LineString(points[own]) for own in rows])
    if not shapely.is_simple(lines).all():
        text = tr(
            "its points, joined in their order, cross their own line. List them along the route, "
            "and tell several routes apart by a column route."
        )
        raise table.error(text)
    text = tr("its points are joined in their order, to one route.")
    if len(rows) > 1:
        text = tr(
            "its points are joined in their order, to a route for each value of {column!r}. If "
            "they are all one route, delete that column.",
            column=column,
        )
    control.warn(table.about(text))
    return replace(layer.rows([own[0] for own in rows]), geometry=lines), rows


def _column_of_routes(table: Table) -> str | None:
    """Return the column that tells several routes apart, or None.

    A column such as `name` may label the points instead. So each value must have at least two rows,
    and these must follow each other, unless the header has the word "route".
    """
    for header in sorted(table.single_headers, key=lambda header: "route" not in words_of(header)):
        words, names = set(words_of(header)), table.texts(header)
        if words and words <= _ROUTE_WORDS and names.all() and names.value_counts().min() > 1:
            runs = (names != names.shift()).sum()
            if runs > 1 and ("route" in words or runs == names.nunique()):
                return header
    return None


def _order_of(table: Table) -> Ints:
    """Return the rows in the order of a column of numbers or chainages, or else in their own."""
    for header in (h for h in table.single_headers if set(words_of(h)) & _ORDER_WORDS):
        column = table.column(header)
        if np.isfinite(number := numbers_in(table, column, list(map(cell_of, column)))).all():
            return np.argsort(number, kind="stable")
    return np.arange(len(table))
