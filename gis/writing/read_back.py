"""This module reads a staged file back, to make sure that it was written whole.

On a full disk, several of GDAL's writers cut a file short and report no error.
"""

from __future__ import annotations

import json
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio
import shapely

from ...errors import InputError
from ...messages import tr
from ..reading.formats.vector_files import gdal_errors

LAST_BYTES = {".dxf": b"EOF", ".dbf": b"\x1a", ".prj": b"]", ".kml": b"</kml>"}


def write_whole(path: Path, content: bytes) -> None:
    path.write_bytes(content)
    if path.read_bytes() != content:
        raise _cut_short()


def require_whole(path: Path, name: str | None, layer: pd.DataFrame) -> None:
    """Raise unless GDAL has written all of `layer` to `path`.

    The folder must hold only the files of this layer. `name` is the layer's name in a GeoPackage.
    """
    files = list(path.parent.iterdir())
    try:
        with gdal_errors():
            is_whole = all(map(_has_its_end, files)) and (
                layer.empty or _size_of(pyogrio.read_dataframe(path, layer=name)) == _size_of(layer)
            )
    except InputError:
        is_whole = False
    if not is_whole:
        raise _cut_short()


def _has_its_end(path: Path) -> bool:
    """Return whether a file ends properly. GDAL forgives a missing end; other programs do not."""
    content = path.read_bytes()
    if path.suffix in (".geojson", ".json"):
        return bool(json.loads(content))
    return bool(content) and content.rstrip().endswith(LAST_BYTES.get(path.suffix, b""))


def _size_of(layer: pd.DataFrame) -> tuple[int, int]:
    """Count a layer's features, and those of them that have a geometry."""
    shapes = layer.geometry.to_numpy() if isinstance(layer, gpd.GeoDataFrame) else []
    return len(layer), int((shapely.get_num_coordinates(shapes) > 0).sum())


def _cut_short() -> OSError:
    return OSError(tr("It was cut short. No space left on its drive?"))
