"""This module makes the layer of the closed sectors, so that they can be shown on the map."""

from __future__ import annotations

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from ..farm.farm import Farm
from .fields import fields_of


def sector_layer(farm: Farm) -> gpd.GeoDataFrame:
    problem, projection, rows = farm.problem, farm.projection, []
    sectors = problem.rules.installation.sectors
    norths = projection.north_at(problem.points) if sectors else ()
    for name, north, own in zip(problem.names, norths, sectors):
        for first, width, radius in own:
            bearings = np.degrees(np.angle(north) - np.array([first + width, first])).round(6) % 360
            rows.append((name, *bearings, round(radius / abs(north), 6)))
    types = dict.fromkeys(fields_of("sectors"), float) | {"id": object}
    fields = pd.DataFrame(rows, columns=list(types)).astype(types)
    shapes = shapely.transform(
        problem.rules.installation.polygons(problem.points), projection.from_metres
    )
    return projection.as_output(gpd.GeoDataFrame(fields, geometry=list(shapes), crs=projection.crs))
