"""Polygons from what stands for them: closed lines, and lists of corners."""

from __future__ import annotations

import numpy as np
import shapely

from ...algorithms.arrays import Floats
from ...messages import tr
from .table import Table
from .words import vocabulary, words_of

CLOSED_M = 1.0  # ends this near each other meet
_PART_HEADERS = vocabulary("area part polygon ring site field gebiet fläche teil teilfläche feld")


def enclosed_by(lines: np.ndarray) -> shapely.Geometry | None:
    """In metres. A ring may be drawn in pieces; one inside another is a hole.

    None if a line is no part of a ring.
    """
    tips = np.r_[shapely.get_point(lines, 0), shapely.get_point(lines, -1)]
    one, other = shapely.STRtree(tips).query(tips, "dwithin", distance=CLOSED_M)
    bridges = shapely.shortest_line(tips[one[one < other]], tips[other[one < other]])
    network = shapely.union_all(np.r_[lines, bridges[shapely.length(bridges) > 0]])
    faces = shapely.polygonize(shapely.get_parts(network))
    loose = network.difference(shapely.union_all(shapely.boundary(shapely.get_parts(faces))))
    return (
        None
        if faces.is_empty or loose.length > CLOSED_M * len(tips)
        else shapely.build_area(network)
    )


def from_corners(table: Table, corners: Floats) -> list[shapely.Polygon]:
    """In the order of the rows. A new polygon begins after one has closed, or with a new name."""
    name = _names_of_parts(table) if len(table) == len(corners) else np.zeros(len(corners))
    rings: list[list[Floats]] = []
    is_open = False
    for place, corner in enumerate(corners):
        if not is_open or name[place] != name[place - 1]:
            rings.append([])
        rings[-1].append(corner)
        is_open = len(rings[-1]) < 4 or np.hypot(*(corner - rings[-1][0])) > CLOSED_M
    polygons = [shapely.Polygon(ring) for ring in rings if len(ring) > 2]
    if len(polygons) < len(rings) or not shapely.is_valid(polygons).all():
        text = tr(
            "its points, joined in their order, are no simple outline. List three or more corners "
            "one after another, and tell several areas apart by a column area."
        )
        raise table.error(text)
    return polygons


def _names_of_parts(table: Table) -> np.ndarray:
    for header in table.headers:
        words, names = set(words_of(header)), table.texts(header)
        says_so = words & _PART_HEADERS or words & {"id", "name"}
        if says_so and names.nunique() > 1 and names.value_counts().min() > 2:
            return names.to_numpy()
    return np.zeros(len(table))
