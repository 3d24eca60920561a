"""This module keeps a run from replacing a cable layer that the user has edited.

The layer's metadata notes its cable types and their lengths, which an edit changes.
"""

from __future__ import annotations

import hashlib
import re
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely

from ...errors import InputError
from ...messages import tr
from ..reading.formats.vector_files import gdal_errors, layer_names
from ..reading.tables.table import text_of
from .toml_text import line_of

LENGTHS, TYPES = "drawn_lengths", "drawn_types"
WITH_METADATA = (".gpkg", ".geojson", ".json")
ROUNDING = 1e-7  # This is relative to a length, as GeoJSON cuts the last digits.


def note_of(cables: gpd.GeoDataFrame) -> str:
    lengths = _lengths_of(cables)
    rounded = [float(f"{length:.10g}") for length in lengths]
    return f"{line_of(LENGTHS, rounded)}\n{line_of(TYPES, _digest_of(lengths.index))}"


def require_unedited(path: Path, layer: str | None) -> None:
    """Raise if a file, which is known to be a result of ours, has been edited since."""
    if path.suffix.lower() not in WITH_METADATA or not path.is_file():
        return
    try:
        with gdal_errors():
            is_edited = any(_is_edited(path, name) for name in layer_names(path, layer))
    except InputError:  # The file only reserves the name, or it is a summary.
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
    pattern = rf'(?m)^{LENGTHS} = \[(.*)\](?:\n{TYPES} = "(\w+)")?'
    noted = re.search(pattern, metadata.get("DESCRIPTION", ""))
    if noted is None:
        return False
    cables = pyogrio.read_dataframe(path, layer=layer, columns=["cable_type"])
    if cables.empty or "cable_type" not in cables:
        return False
    before = [float(text) for text in re.findall(r"\d+\.?\d*(?:e[+-]\d+)?", noted[1])]
    now = _lengths_of(cables)
    if noted[2] is None:  # Version 0.1 notes no types, and sorts the lengths.
        now = now.sort_values()
    elif noted[2] != _digest_of(now.index):
        return True
    return len(now) != len(before) or not np.allclose(now, before, rtol=ROUNDING, atol=0)


def _lengths_of(cables: gpd.GeoDataFrame) -> pd.Series:
    """Return each cable type's length in the units of the CRS, in the order of the names."""
    lengths = pd.Series(shapely.length(cables.geometry.to_numpy()))
    return lengths.groupby(cables["cable_type"].map(text_of).to_numpy(object)).sum()


def _digest_of(names: pd.Index) -> str:
    return hashlib.sha256("\0".join(names).encode()).hexdigest()[:12]
