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
from .substation_layer import substation_mw

TYPES = dict.fromkeys(
    ["length_m", "cost", "ground_cost", "angle_deg", "power_mw", "loss_cost"], "float64"
)
TYPES |= {"circuits": "int64"}


def export_layer(farm: Farm, network: Network, exports: Exports | None) -> gpd.GeoDataFrame:
    if exports is None or farm.grid is None:
        return _layer(farm, "export", [], [])
    lines = shapely.transform(exports.routes, farm.projection.from_metres)
    starts = farm.coordinates[farm.problem.turbine_count + exports.substation]
    for number, start in enumerate(starts):
        lines[number] = shapely.LineString([start, *shapely.get_coordinates(lines[number])[1:]])
    figures = zip(
        exports.length,
        exports.cost,
        exports.ground_cost,
        (farm.grid.cable_types[cable].name for cable in exports.cable),
        exports.circuits,
        substation_mw(farm, network)[exports.substation],
        exports.loss_cost,
    )
    rows = [(*pair, *own) for pair, own in zip(_export_ends(farm, exports), figures)]
    return _layer(farm, "export", rows, lines)


def crossing_layer(farm: Farm, network: Network, exports: Exports | None) -> gpd.GeoDataFrame:
    names = farm.problem.names
    ends = [(names[first], names[second]) for first, second in network.ends]
    if network.trenches is not None:  # A trench goes by the name of its first cable.
        link, stretch, _ = network.trenches.uses
        ends = [ends[first] for first in link[np.unique(stretch, return_index=True)[1]]]
    found = _crossings(farm.problem.ground, network.priced_lines, ends, "array")
    if exports is not None and farm.grid is not None:
        each = np.arange(len(exports.routes)).repeat(exports.circuits)  # Every circuit crosses.
        pairs = _export_ends(farm, exports)
        ends = [pairs[cable] for cable in each]
        found += _crossings(farm.grid.ground, (exports.routes[each], False), ends, "export")
    points = np.array([point for _, point in found]).reshape(-1, 2)
    points = shapely.points(farm.projection.from_metres(points))
    return _layer(farm, "crossings", [row for row, _ in found], points)


def _export_ends(farm: Farm, exports: Exports) -> list[tuple[str, str]]:
    names = farm.grid.names if farm.grid else ()
    substations = farm.problem.names[farm.problem.turbine_count :]
    pairs = zip(exports.substation, exports.grid_point)
    return [(substations[own], names[point]) for own, point in pairs]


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
    types = {name: TYPES.get(name, "object") for name in fields_of(kind)}
    fields = pd.DataFrame(rows, columns=list(types)).astype(types)
    layer = gpd.GeoDataFrame(fields, geometry=list(shapes), crs=farm.projection.crs)
    return farm.projection.as_output(layer)
