"""This module drops a substation's row from the turbines, as such lists often repeat it."""

from __future__ import annotations

import numpy as np
import shapely

from ....algorithms.base.control import Control
from ....errors import InputError
from ..geometry.crs import metres_in_a_unit
from ..geometry.datums import converted
from ..geometry.layers import Layer
from ..rows.left_out import log_left_out, name_headers
from ..tables.kinds import hints_at_a_substation

SAME_YARD_M = 100


def without_substations(turbines: Layer, substations: Layer, control: Control) -> Layer:
    """Drop the rows that lie at a substation and say so in a text that no other row has."""
    near = _at_a_substation(turbines, substations)
    if not near.any() or near.all():
        return turbines
    table, stations = turbines.table, substations.table
    names = {name for header in name_headers(stations) for name in stations.texts(header)}
    is_substation = np.zeros(len(table), bool)
    for texts in map(table.texts, table.single_headers):
        telling = [
            text
            for text in set(texts[near]) - set(texts[~near])
            if hints_at_a_substation(text) or (text in names and text and not text.isdigit())
        ]
        is_substation |= texts.isin(telling).to_numpy()
    log_left_out(table, is_substation, control)
    return turbines.rows(~is_substation)


def _at_a_substation(turbines: Layer, substations: Layer) -> np.ndarray:
    near = np.zeros(len(turbines.table), bool)
    with np.errstate(invalid="ignore"):
        (points, row), (stations, _) = (
            shapely.get_coordinates(shapely.centroid(layer.geometry), return_index=True)
            for layer in (turbines, substations)
        )
    if not (len(points) and len(stations) and np.isfinite(points).all()):
        return near
    try:
        stations = converted(stations, substations.crs, turbines.crs, points, lambda _: None)
    except InputError:  # A later step names the cause.
        return near
    scale = metres_in_a_unit(turbines.crs, points[0])
    tree = shapely.STRtree(shapely.points(stations[np.isfinite(stations).all(axis=1)] * scale))
    near[row[tree.query(shapely.points(points * scale), "dwithin", distance=SAME_YARD_M)[0]]] = True
    return near
