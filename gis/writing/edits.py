"""A cable layer's metadata notes the length of its lines, so that hand edits are not replaced."""

from __future__ import annotations

import re
from pathlib import Path

import geopandas as gpd
import numpy as np
import pyogrio
import shapely

from ...errors import InputError
from ...messages import tr
from ..reading.formats.vector_files import gdal_errors, layer_names
from .toml_text import line_of

KEY = "drawn_lengths"
WITH_METADATA = (".gpkg", ".geojson", ".json")
ROUNDING = 1e-7  # of a length; GeoJSON cuts the last digits


def note_of(cables: gpd.GeoDataFrame) -> str:
    return line_of(KEY, [float(f"{length:.10g}") for length in _lengths_of(cables)])


def require_unedited(path: Path, layer: str | None) -> None:
    """Of a file that is known to be a result of ours."""
    if path.suffix.lower() not in WITH_METADATA or not path.is_file():
        return
    try:
        with gdal_errors():
            names = [n for n in layer_names(path) if n.casefold() == (layer or n).casefold()]
            is_edited = any(_is_edited(path, name) for name in names)
    except InputError:  # a reserved name, or a summary
        return
    if is_edited:
        text = tr(
            "{path} has been edited, and those edits would be lost. Pick another name, or delete "
            "it.",
            path=f"{path}|layername={layer}" if layer else path,
        )
        raise InputError(text)


def _is_edited(path: Path, layer: str) -> bool:
    metadata = pyogrio.read_info(path, layer=layer)["layer_metadata"] or {}
    noted = re.search(rf"(?m)^{KEY} = \[(.*)\]", metadata.get("DESCRIPTION", ""))
    if noted is None:
        return False
    cables = pyogrio.read_dataframe(path, layer=layer, columns=["cable_type"])
    if cables.empty or "cable_type" not in cables:
        return False
    before = [float(text) for text in re.findall(r"\d+\.?\d*(?:e[+-]\d+)?", noted[1])]
    now = _lengths_of(cables)
    return len(now) != len(before) or not np.allclose(now, before, rtol=ROUNDING, atol=0)


def _lengths_of(cables: gpd.GeoDataFrame) -> list[float]:
    """By cable type, in the units of the CRS. Without names, which a format may respell."""
    lengths = cables.assign(drawn=shapely.length(cables.geometry.to_numpy()))
    return sorted(lengths.groupby("cable_type", dropna=False)["drawn"].sum())
