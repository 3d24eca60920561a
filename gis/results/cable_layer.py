"""A solution as a line layer in the user's CRS, checked as it will be written."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from ...algorithms.base.arrays import Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.model.layout import feeder_heads, link_loads
from ...algorithms.model.problem import Problem
from ...algorithms.validation import DrawnLayout, Fault, find_faults
from ..farm.farm import Farm
from ..farm.ratings import Ratings
from .load_flow import electrical_figures


def cable_layer(
    farm: Farm, parent: Ints, routes: list[Floats]
) -> tuple[gpd.GeoDataFrame, list[Fault]]:
    problem = farm.problem
    names = np.array(problem.names, dtype=object)
    head = feeder_heads(parent)
    load = link_loads(parent, problem.turbine_load)
    turbines = _carried(parent, np.ones(len(parent), np.int64))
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
        "load": turbines,
        # With mixed ratings: how many turbines of this link's mean rating the cable would carry.
        "capacity": np.array([cable_type.capacity for cable_type in laid]) * turbines // load,
        "length_m": length,
        "cost": cost,
        "loss_cost": length * load**2.0 * [cable_type.loss_price for cable_type in laid],
        **_electrical_fields(farm.ratings, parent, turbines, cable),
    }
    layer = gpd.GeoDataFrame(fields, geometry=lines, crs=farm.projection.crs)
    in_metres = shapely.transform(lines, farm.projection.to_metres)
    return layer, find_faults(problem, DrawnLayout(parent, in_metres, load, cable, cost))


def _carried(parent: Ints, amounts: Ints) -> Ints:
    amounts.flags.writeable = False  # the type that `link_loads` is compiled for
    return link_loads(parent, amounts)


def _electrical_fields(
    ratings: Ratings, parent: Ints, turbines: Ints, cable: Ints
) -> dict[str, Floats]:
    """From the true ratings, not the rounded loads. NaN where the inputs do not say enough."""
    power = np.full(len(parent), np.nan)
    if ratings.turbine_mw is not None:
        power = _carried(parent, np.round(ratings.turbine_mw * 1e6).astype(np.int64)) / 1e6
    if ratings.cables.rating_unit == "turbines":
        used = turbines / ratings.cables.rating[cable]
    else:
        used = power / ratings.cable_mw[cable]
    current = power * (ratings.amperes_per_mw or np.nan)
    return {"power_mw": power, "current_a": current, "util_pct": 100 * used}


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


def totals_of(
    farm: Farm, parent: Ints, layer: gpd.GeoDataFrame, control: Control
) -> dict[str, Any]:
    """`total_cost` is what the methods minimise: the investment in cables, bays and losses."""
    problem, feeders = farm.problem, int(layer["feeder"].max())
    costs = {
        "investment": float(layer["cost"].sum()),
        "bay_cost": feeders * problem.feeder_price,
        "loss_cost": float(layer["loss_cost"].sum()),
    }
    index = {cable.name: number for number, cable in enumerate(problem.cable_types)}
    cable, length = layer["cable_type"].map(index).to_numpy(), layer["length_m"].to_numpy()
    return {
        "total_cost": sum(costs.values()),
        **costs,
        "total_length_m": float(length.sum()),
        "turbines": problem.turbine_count,
        "substations": problem.substation_count,
        "feeders": feeders,
        **electrical_figures(farm.ratings, parent, np.arange(len(parent)), cable, length, control),
    }
