"""`generate` makes a random farm, as layers that `design` takes."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple, Unpack

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely

from ..algorithms.base.arrays import Floats
from ..algorithms.thesis.random_farm import random_farm
from ..errors import InputError
from ..gis.reading.formats.vector_files import gdal_errors, layer_names
from ..gis.reading.tables.table import text_of
from ..gis.results.fields import GEOMETRY_FIELDS
from ..gis.writing.ownership import FORMAT_FIELDS
from ..options import GenerateOptions
from .keywords import GenerateKeywords

CRS = "EPSG:32631"
CENTRE = (500_000, 6_000_000)  # This is in the North Sea, on the zone's central meridian.
NEAR_CENTRE_M = 50_000
# These are from Wenk (2017), table 4.2, after Berzan et al. (2011).
THESIS_CABLES = [("type 1", 5, 20), ("type 2", 8, 25), ("type 3", 12, 27), ("type 4", 15, 41)]


class GeneratedFarm(NamedTuple):
    """A `GeneratedFarm` holds the three inputs of `design`, in the order that it takes them.

    The substations have the field `capacity`, in turbines.
    """

    turbines: gpd.GeoDataFrame
    substations: gpd.GeoDataFrame
    cables: pd.DataFrame


def generate(**options: Unpack[GenerateKeywords]) -> GeneratedFarm:
    """Make a random elliptical farm, as in Wenk's thesis, with the thesis's cable types.

    The options are those of `windcable generate`, and one `seed` gives one farm. The result is a
    `GeneratedFarm`, so `design(*generate())` designs it.

    Raise `InputError` if an option is unusable.
    """
    turbines, substations, capacity = random_farm(GenerateOptions.from_keywords(options))
    return GeneratedFarm(
        _layer(turbines, "T"),
        _layer(substations, "S").assign(capacity=capacity),
        pd.DataFrame(THESIS_CABLES, columns=["name", "capacity", "cost_per_m"]),
    )


def is_generated(path: Path, layer: str) -> bool:
    """Return whether `generate` made a layer. Its fields are common, so its content must tell."""
    suffix = path.suffix.lower()
    try:
        with gdal_errors():
            if suffix != ".gpkg" and len(layer_names(path)) != 1:
                return False
            frame = pyogrio.read_dataframe(path, layer=layer if suffix == ".gpkg" else None)
            return _is_thesis_table(frame) or _is_random_layer(frame, suffix)
    except InputError:
        return False


def _is_thesis_table(frame: pd.DataFrame) -> bool:
    frame = frame.drop(columns=[*GEOMETRY_FIELDS, "gml_id"], errors="ignore")
    return frame.map(text_of).to_numpy().tolist() == [list(map(str, c)) for c in THESIS_CABLES]


def _is_random_layer(frame: pd.DataFrame, suffix: str) -> bool:
    """Return whether the points have our ids, lie about our centre, and are finer than a survey."""
    known = ["id", "capacity", *GEOMETRY_FIELDS, *FORMAT_FIELDS.get(suffix, "").split()]
    if not set(map(str.lower, frame.columns)) <= set(map(str.lower, known)):
        return False
    numbers = range(1, len(frame) + 1)
    if not any(
        set(frame[field]) == {f"{prefix}{number}" for number in numbers}
        for field in frame.filter(regex=r"^(id\d?|Name)$")
        for prefix in "TS"
    ):
        return False
    points = frame[["x", "y"]] if "x" in frame else frame.to_crs(CRS).get_coordinates()
    offsets = points.to_numpy(float) - CENTRE
    is_rounded = np.allclose(offsets, offsets.round(3), rtol=0, atol=1e-6)
    return bool(np.abs(offsets).min(axis=0).max() < NEAR_CENTRE_M and not is_rounded)


def _layer(points: Floats, prefix: str) -> gpd.GeoDataFrame:
    ids = [f"{prefix}{number}" for number in range(1, len(points) + 1)]
    return gpd.GeoDataFrame({"id": ids}, geometry=shapely.points(points + CENTRE), crs=CRS)
