"""The worker turns JSON into layers and back here. `processing_provider/wire.py` is QGIS's half."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from ..gis.reading.formats.opening import GivenFile, Source
from ..gis.writing.metadata import metadata_of


def decode_source(source: dict[str, Any]) -> Source:
    if "file" not in source:
        return _decode_layer(source)
    return GivenFile(source["file"], source["crs"]) if source["crs"] else source["file"]


def _decode_layer(layer: dict[str, Any]) -> pd.DataFrame:
    frame = pd.DataFrame(layer["rows"], columns=layer["fields"], index=layer["ids"], dtype=object)
    if layer["geometry"] is not None:
        geometry = shapely.from_wkb(layer["geometry"], on_invalid="ignore")
        frame = gpd.GeoDataFrame(frame, geometry=geometry, crs=layer["crs"] or None)
    frame.attrs["numbered"] = True  # Errors then name QGIS's feature ids.
    frame.attrs |= {key: layer[key] for key in ("source", "is_whole_file", "description")}
    return frame


def encode_layer(frame: pd.DataFrame) -> dict[str, Any]:
    geometry = crs = None
    about = {"metadata": metadata_of(frame), "copied": frame.attrs.get("copied")}
    if isinstance(frame, gpd.GeoDataFrame):
        geometry = shapely.to_wkb(frame.geometry.to_numpy(), hex=True).tolist()
        crs = frame.crs.to_wkt()
        frame = pd.DataFrame(frame.drop(columns=frame.geometry.name))
    kinds = {"i": "integer", "f": "number"}
    return {
        "fields": list(frame.columns),
        "types": [kinds.get(dtype.kind, "text") for dtype in frame.dtypes],
        "rows": frame.astype(object).where(frame.notna(), None).to_numpy().tolist(),
        "geometry": geometry,
        "crs": crs,
        **about,
    }
