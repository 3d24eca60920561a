"""Where a new substation may stand."""

from __future__ import annotations

import shapely

from ...errors import InfeasibleError
from ...messages import tr
from ..base.arrays import Floats
from ..model.ground import Ground
from .closed import nearest_open_place


def away_from(room: shapely.Geometry, points: Floats, distance: float) -> shapely.Geometry:
    """A little more than the distance, as a buffer's chords cut into its circle."""
    if not len(points):
        return room
    return room.difference(shapely.multipoints(points).buffer(1.01 * distance, quad_segs=8))


def nearest_free_place(
    room: shapely.Geometry,
    wish: Floats,
    others: Floats,
    distance: float,
    ground: Ground | None = None,
) -> Floats:
    free = away_from(room, others, distance)
    if free.is_empty:
        raise InfeasibleError(tr("There is no room for a substation. Lower the node distance."))
    for _ in range(1 if ground is None else 3):  # each of the two steps may undo the other
        wish = wish if ground is None else nearest_open_place(ground, wish)
        wish = shapely.get_coordinates(shapely.shortest_line(free, shapely.Point(wish)))[0]
    return wish
