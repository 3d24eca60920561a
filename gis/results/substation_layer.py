"""This module makes the layer of the substations that are built."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import shapely

from ...algorithms.base.arrays import NONE, Floats
from ...algorithms.model.network import Network
from ..farm.farm import Farm


def substation_layer(farm: Farm, network: Network) -> gpd.GeoDataFrame:
    problem, count = farm.problem, farm.problem.turbine_count
    feeders = np.bincount(network.ends.ravel(), minlength=problem.node_count)[count:]
    price = problem.rules.substation_price
    fields = {
        "id": list(problem.names[count:]),
        "feeders": feeders,
        "turbines": _delivered(farm, network, np.ones(count)).astype(np.int64),
        "power_mw": substation_mw(farm, network),
        "cost": np.nan if price is None else price,
    }
    points = shapely.points(farm.coordinates[count:])
    layer = gpd.GeoDataFrame(fields, geometry=points, crs=farm.projection.crs)
    return farm.projection.as_output(layer.iloc[problem.built_for(network.ends)])


def substation_mw(farm: Farm, network: Network) -> Floats:
    """Return each substation's power, which is NaN without the turbines' ratings."""
    if farm.ratings.turbine_mw is None:
        return np.full(farm.problem.substation_count, np.nan)
    return _delivered(farm, network, farm.ratings.turbine_mw).round(6)


def _delivered(farm: Farm, network: Network, amounts: Floats) -> Floats:
    """Add up, by substation, the amounts of the turbines that it serves."""
    count, reached = farm.problem.turbine_count, network.parent.copy()
    while (is_inner := (reached != NONE) & (reached < count)).any():
        reached[is_inner] = reached[reached[is_inner]]
    is_served = reached != NONE
    by_node = np.bincount(reached[is_served], amounts[is_served], farm.problem.node_count)
    return by_node[count:].astype(float)
