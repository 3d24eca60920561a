"""This module makes polygons from closed lines and from lists of corners."""

from __future__ import annotations

import numpy as np
import pandas as pd
import shapely

from ....algorithms.base.arrays import Floats, Ints
from ....messages import tr
from ..tables.table import Table
from ..tables.words import vocabulary, words_of

CLOSED_M = 1.0  # Ends that are this near each other meet.
_PART_HEADERS = vocabulary("area part polygon ring site field gebiet fläche teil teilfläche feld")
_ORDER_HEADERS = vocabulary("order seq sequence reihenfolge")


def enclosed_by(lines: np.ndarray) -> shapely.Geometry | None:
    """Return the area that lines in metres enclose, or None if a line is no part of a ring.

    A ring may be drawn in pieces. A ring inside another is a hole.
    """
    ends = np.r_[shapely.get_point(lines, 0), shapely.get_point(lines, -1)]
    one, other = shapely.STRtree(ends).query(ends, "dwithin", distance=CLOSED_M)
    bridges = shapely.shortest_line(ends[one[one < other]], ends[other[one < other]])
    network = shapely.union_all(np.r_[lines, bridges[shapely.length(bridges) > 0]])
    faces = shapely.polygonize(shapely.get_parts(network))
    loose = network.difference(shapely.union_all(shapely.boundary(shapely.get_parts(faces))))
    is_open = faces.is_empty or loose.length > CLOSED_M * len(ends)
    return None if is_open else shapely.build_area(network)


def from_corners(table: Table, corners: Floats) -> shapely.Geometry:
    """Return the area that a list of corners outlines.

    A new ring begins after one has closed, or with a new name. A ring inside another is a hole.
    """
    rings = _rings(table, corners)
    polygons = [shapely.Polygon(ring) for ring in rings if len(ring) > 2]
    if len(polygons) < len(rings) or not shapely.is_valid(polygons).all():
        text = tr(
            "its points, joined in their order, are no simple outline. List three or more corners "
            "one after another, and tell several areas apart by a column area."
        )
        raise table.error(text)
    area = shapely.Polygon()
    for polygon in sorted(polygons, key=lambda polygon: -polygon.area):
        area = area.difference(polygon) if area.contains_properly(polygon) else area.union(polygon)
    return area


def returns_to_a_corner(points: Floats) -> bool:
    return bool((np.hypot(*(points[:-3] - points[-1]).T) <= CLOSED_M).any())


def names_its_areas(table: Table) -> bool:
    return _names_of_parts(table) is not None


def _rings(table: Table, corners: Floats) -> list[list[Floats]]:
    name, order = np.zeros(len(corners)), np.arange(len(corners))
    if len(table) == len(corners):
        found = _names_of_parts(table)
        name = name if found is None else found
        order = _order_of_corners(table, name)
    rings: list[list[Floats]] = []
    is_open = False
    for before, place in zip(np.roll(order, 1), order):
        if not is_open or name[place] != name[before]:
            rings.append([])
        rings[-1].append(corners[place])
        is_open = len(rings[-1]) < 4 or np.hypot(*(corners[place] - rings[-1][0])) > CLOSED_M
    return rings


def _names_of_parts(table: Table) -> np.ndarray | None:
    for header in table.single_headers:
        words, names = set(words_of(header)), table.texts(header)
        says_so = words & _PART_HEADERS or words & {"id", "name"}
        if says_so and names.nunique() > 1 and names.value_counts().min() > 2:
            return pd.factorize(names)[0]
    return None


def _order_of_corners(table: Table, part: np.ndarray) -> Ints:
    """Return the order of the rows, unless a column numbers the corners of each part."""
    for header in (h for h in table.single_headers if set(words_of(h)) & _ORDER_HEADERS):
        number = pd.to_numeric(table.texts(header), errors="coerce").to_numpy(float)
        if np.isfinite(number).all() and len(set(zip(part, number))) == len(table):
            return np.lexsort((number, part))
    return np.arange(len(table))
