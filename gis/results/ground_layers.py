"""This module makes the layers of the export cables and of the crossings of barriers."""

from __future__ import annotations

from collections.abc import Iterable

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...algorithms.ground.pricing import crossings_of
from ...algorithms.model.export import Exports
from ...algorithms.model.ground import Ground
from ...algorithms.model.network import Network
from ...algorithms.validation.installation import crossing_angles
from ..farm.farm import Farm
from .fields import fields_of

NUMBERS = ("length_m", "cost", "ground_cost", "angle_deg")


def export_layer(farm: Farm, exports: Exports | None) -> gpd.GeoDataFrame:
    if exports is None:
        return _layer(farm, "export", [], [])
    ends = _export_ends(farm, exports)
    lines = shapely.transform(exports.routes, farm.projection.from_metres)
    for number, start in enumerate(farm.coordinates[farm.problem.turbine_count :]):
        lines[number] = shapely.LineString([start, *shapely.get_coordinates(lines[number])[1:]])
    rows = [(*pair, *figures) for pair, *figures in zip(ends, *exports[2:])]
    return _layer(farm, "export", rows, lines)


def crossing_layer(farm: Farm, network: Network, exports: Exports | None) -> gpd.GeoDataFrame:
    names = farm.problem.names
    ends = [(names[first], names[second]) for first, second in network.ends]
    if network.trenches is not None:  # A trench goes by the name of its first cable.
        link, stretch, _ = network.trenches.uses
        ends = [ends[first] for first in link[np.unique(stretch, return_index=True)[1]]]
    found = _crossings(farm.problem.ground, network.priced_lines, ends, "array")
    if exports is not None and farm.grid is not None:
        ends = _export_ends(farm, exports)
        found += _crossings(farm.grid.ground, (exports.routes, False), ends, "export")
    points = np.array([point for _, point in found]).reshape(-1, 2)
    points = shapely.points(farm.projection.from_metres(points))
    return _layer(farm, "crossings", [row for row, _ in found], points)


def _export_ends(farm: Farm, exports: Exports) -> list[tuple[str, str]]:
    names = farm.grid.names if farm.grid else ()
    substations = farm.problem.names[farm.problem.turbine_count :]
    return [(name, names[point]) for name, point in zip(substations, exports.grid_point)]


def _crossings(
    ground: Ground | None,
    priced_lines: tuple[np.ndarray, bool],
    ends: list[tuple[str, str]],
    cable: str,
) -> list[tuple[tuple, np.ndarray]]:
    """Return the fields and the point of each crossing. `cable` is "array" or "export"."""
    if ground is None or not len(priced_lines[0]):
        return []
    barriers = ground.barriers
    found = crossings_of(barriers, *priced_lines)
    lines, points = priced_lines[0][found.route], shapely.points(found.points)
    angles = crossing_angles(lines, barriers.shapes[found.barrier], points)
    return [
        ((*ends[route], cable, barriers.names[barrier], barriers.price[barrier], angle), point)
        for route, barrier, point, angle in zip(*found, angles)
    ]


def _layer(farm: Farm, kind: str, rows: list[tuple], shapes: Iterable) -> gpd.GeoDataFrame:
    types = {name: float if name in NUMBERS else object for name in fields_of(kind)}
    fields = pd.DataFrame(rows, columns=list(types)).astype(types)
    layer = gpd.GeoDataFrame(fields, geometry=list(shapes), crs=farm.projection.crs)
    return farm.projection.as_output(layer)
