"""This module says where a new substation may stand."""

from __future__ import annotations

import shapely

from ...errors import InfeasibleError
from ...messages import tr
from ..base.arrays import Floats
from ..model.ground import Ground
from .closed import nearest_open_place


def away_from(area: shapely.Geometry, points: Floats, distance: float) -> shapely.Geometry:
    """Return the part of the area that keeps the distance from all the points.

    A little more than the distance is cut out, as a buffer's chords cut into its circle.
    """
    if not len(points):
        return area
    return area.difference(shapely.multipoints(points).buffer(1.01 * distance, quad_segs=8))


def nearest_free_place(
    area: shapely.Geometry,
    target: Floats,
    others: Floats,
    distance: float,
    ground: Ground | None = None,
) -> Floats:
    """Return the place nearest to `target` in the area that keeps the distance from `others`.

    With a ground, the place is also moved off closed cells, as far as a few attempts achieve.
    """
    free = away_from(area, others, distance)
    if free.is_empty:
        raise InfeasibleError(tr("There is no room for a substation. Lower the node distance."))
    for _ in range(1 if ground is None else 3):  # Each of the two steps may undo the other.
        target = target if ground is None else nearest_open_place(ground, target)
        target = shapely.get_coordinates(shapely.shortest_line(free, shapely.Point(target)))[0]
    return target
