"""A staged file counts only once it has been read back whole.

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
    """GDAL has written `layer` to `path`, in a folder that holds only its files.

    `name` is that of the layer in a GeoPackage.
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
    """GDAL's readers forgive a missing end, and those of other programs do not."""
    content = path.read_bytes()
    if path.suffix in (".geojson", ".json"):
        return bool(json.loads(content))
    return bool(content) and content.rstrip().endswith(LAST_BYTES.get(path.suffix, b""))


def _size_of(layer: pd.DataFrame) -> tuple[int, int]:
    """Its features, and how many of them have a geometry."""
    shapes = layer.geometry.to_numpy() if isinstance(layer, gpd.GeoDataFrame) else []
    return len(layer), int((shapely.get_num_coordinates(shapes) > 0).sum())


def _cut_short() -> OSError:
    return OSError(tr("It was cut short. No space left on its drive?"))
