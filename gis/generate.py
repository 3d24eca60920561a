"""Random farms as layers."""

from __future__ import annotations

from typing import Any, NamedTuple

import geopandas as gpd
import pandas as pd
import shapely

from ..algorithms.arrays import Floats
from ..algorithms.random_farm import random_farm
from ..options import GenerateOptions

CRS = "EPSG:32631"
CENTRE = (500_000, 6_000_000)  # in the North Sea, on the zone's central meridian
# Wenk (2017), table 4.2, after Berzan et al. (2011).
THESIS_CABLES = [("type 1", 5, 20), ("type 2", 8, 25), ("type 3", 12, 27), ("type 4", 15, 41)]


class GeneratedFarm(NamedTuple):
    """The three inputs of `design`, in its order."""

    turbines: gpd.GeoDataFrame
    substations: gpd.GeoDataFrame  # with the field `capacity`
    cables: pd.DataFrame


def generate(**options: Any) -> GeneratedFarm:
    """A random elliptical farm, as in Wenk's thesis, with the thesis's cable types."""
    turbines, substations, capacity = random_farm(GenerateOptions.from_keywords(options))
    return GeneratedFarm(
        _layer(turbines, "T"),
        _layer(substations, "S").assign(capacity=capacity),
        pd.DataFrame(THESIS_CABLES, columns=["name", "capacity", "cost_per_m"]),
    )


def _layer(points: Floats, prefix: str) -> gpd.GeoDataFrame:
    ids = [f"{prefix}{number}" for number in range(1, len(points) + 1)]
    return gpd.GeoDataFrame({"id": ids}, geometry=shapely.points(points + CENTRE), crs=CRS)
