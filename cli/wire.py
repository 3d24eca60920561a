"""The worker turns JSON into layers and back here. `processing_provider/wire.py` is QGIS's half."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from ..gis.reading.formats.opening import GivenFile, Source
from ..gis.writing.metadata import metadata_of
from ..gis.writing.styles.layer_styles import styles_of
from ..options.description import one_or_several

Message = dict[str, Any]


def arguments_of(request: Message) -> Message:
    """Return a request's options and layers. A layer is None if only the settings may name it."""
    layers = request["layers"].items()
    sources = {name: one_or_several(tuple(map(decode_source, each))) for name, each in layers}
    return request["options"] | sources


def decode_source(source: dict[str, Any]) -> Source:
    if "file" not in source:
        return _decode_layer(source)
    return GivenFile(source["file"], source["crs"]) if source["crs"] else source["file"]


def _decode_layer(layer: dict[str, Any]) -> pd.DataFrame:
    frame = pd.DataFrame(layer["rows"], columns=layer["fields"], index=layer["ids"], dtype=object)
    if not layer["is_table"]:
        geometry = shapely.from_wkb(layer["geometry"], on_invalid="ignore")
        frame = gpd.GeoDataFrame(frame, geometry=geometry, crs=layer["crs"] or None)
    frame.attrs["numbered"] = True  # Errors then name QGIS's feature ids.
    frame.attrs |= {key: layer[key] for key in ("source", "is_whole_file", "description", "place")}
    return frame


def encode_layer(frame: pd.DataFrame, path: Path | None = None) -> dict[str, Any]:
    """Return a result for QGIS, which will write it to `path` if that is given."""
    geometry = crs = None
    about = {
        "metadata": metadata_of(frame, path),
        "styles": styles_of(frame),
        "copied": frame.attrs.get("copied"),
    }
    if isinstance(frame, gpd.GeoDataFrame):
        geometry = shapely.to_wkb(frame.geometry.to_numpy(), hex=True).tolist()
        crs = frame.crs.to_wkt()
        frame = pd.DataFrame(frame.drop(columns=frame.geometry.name))
    kinds = {"i": "integer", "f": "number"}
    return {
        "fields": list(frame.columns),
        "types": [kinds.get(dtype.kind, "text") for dtype in frame.dtypes],
        "rows": plain_rows(frame),
        "geometry": geometry,
        "crs": crs,
        **about,
    }


def plain_rows(table: pd.DataFrame) -> list[list[Any]]:
    return table.astype(object).where(table.notna(), None).to_numpy().tolist()
