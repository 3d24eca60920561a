"""A solution as a line layer in the user's CRS, checked as it will be written."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import shapely

from ..algorithms.arrays import Floats, Ints
from ..algorithms.layout import feeder_heads, link_loads
from ..algorithms.problem import Problem
from ..algorithms.validation import DrawnLayout, Fault, find_faults
from .farm import Farm


def cable_layer(
    farm: Farm, parent: Ints, routes: list[Floats]
) -> tuple[gpd.GeoDataFrame, list[Fault]]:
    problem = farm.problem
    names = np.array(problem.names, dtype=object)
    head = feeder_heads(parent)
    load = link_loads(parent, problem.turbine_load)
    cable = problem.cable_by_load[np.minimum(load, problem.max_load)]
    laid = [problem.cable_types[index] for index in cable]
    lines, length = _lines_and_lengths(farm, parent, routes)
    cost = length * [cable_type.cost_per_m for cable_type in laid]
    fields = {
        "from_id": names[: len(parent)],
        "to_id": names[parent],
        "substation": names[parent[head]],
        "feeder": _feeder_numbers(problem, parent)[head],
        "cable_type": [cable_type.name for cable_type in laid],
        "load": load,
        "capacity": [cable_type.capacity for cable_type in laid],
        "length_m": length,
        "cost": cost,
    }
    layer = gpd.GeoDataFrame(fields, geometry=lines, crs=farm.projection.crs)
    in_metres = shapely.transform(lines, farm.projection.to_metres)
    return layer, find_faults(problem, DrawnLayout(parent, in_metres, load, cable, cost))


def _lines_and_lengths(farm: Farm, parent: Ints, routes: list[Floats]) -> tuple[np.ndarray, Floats]:
    sizes = np.array([len(route) for route in routes])
    owner, stop = np.repeat(np.arange(len(routes)), sizes), np.cumsum(sizes)
    metres = np.concatenate(routes)
    vertices = farm.projection.from_metres(metres).copy()
    # Ends take the nodes' own coordinates, so that they coincide to the last digit.
    vertices[stop - sizes] = farm.coordinates[: len(parent)]
    vertices[stop - 1] = farm.coordinates[parent]
    length = shapely.length(shapely.linestrings(metres, indices=owner))
    return shapely.linestrings(vertices, indices=owner), length


def _feeder_numbers(problem: Problem, parent: Ints) -> Ints:
    """By head turbine: 1, 2, ... by substation, then clockwise from north."""
    heads = np.flatnonzero(parent >= problem.turbine_count)
    east, north = (problem.points[heads] - problem.points[parent[heads]]).T
    order = np.lexsort((np.arctan2(east, north) % (2 * np.pi), parent[heads]))
    number = np.zeros(len(parent), np.int64)
    number[heads[order]] = np.arange(1, len(heads) + 1)
    return number
