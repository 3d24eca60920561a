"""This module makes a point layer of a layout's faults, in the CRS of the results."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ...algorithms.validation.faults import Fault
from ..farm.farm import Farm


def fault_layer(farm: Farm, faults: list[Fault]) -> gpd.GeoDataFrame:
    positions = np.array([fault.position for fault in faults]).reshape(-1, 2)
    fields = pd.DataFrame(
        [(f.kind.value, f.text) for f in faults], columns=["kind", "message"], dtype=object
    )
    points = shapely.points(farm.projection.from_metres(positions))
    layer = gpd.GeoDataFrame(fields, geometry=points, crs=farm.projection.crs)
    return farm.projection.as_output(layer)
