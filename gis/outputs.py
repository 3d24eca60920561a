"""Write layers and summaries, in the format that the file's name asks for."""

from __future__ import annotations

import json
import os
import re
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import pyogrio

from ..errors import InputError
from ..messages import tr
from .sources import split_layer
from .staging import Staging, copy_database, writing

DRIVERS = {
    ".gpkg": "GPKG",
    ".geojson": "GeoJSON",
    ".json": "GeoJSON",
    ".shp": "ESRI Shapefile",
    ".dxf": "DXF",
}


class LayerOutput:
    def __init__(self, staging: Staging, target: str | os.PathLike, default_name: str) -> None:
        self.target, name = split_layer(target)
        self.name = name or default_name
        _check_suffix(self.target, DRIVERS)
        self.driver = DRIVERS[self.target.suffix.lower()]
        self.staged = staging.reserve(self.target, self.name if self.driver == "GPKG" else None)

    def write(self, layer: gpd.GeoDataFrame) -> None:
        with writing(self.target), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            options = {}
            if self.driver == "GPKG":
                options = {"VERSION": "1.2"}  # QGIS 3.22 warns of newer ones
                if self.target.exists() and not self.staged.exists():
                    copy_database(self.target, self.staged)
            elif self.driver == "GeoJSON" and layer.crs.to_authority() is None:
                raise OSError(tr("GeoJSON cannot name this CRS. Write a GeoPackage instead."))
            elif self.driver == "DXF":
                layer = _for_cad(layer, self.name)
            pyogrio.write_dataframe(
                layer, self.staged, layer=self.name, driver=self.driver, dataset_options=options
            )


def _for_cad(layer: gpd.GeoDataFrame, name: str) -> gpd.GeoDataFrame:
    """DXF has no fields; GDAL files each feature under its "Layer". That is the cable type."""
    kinds = layer["cable_type"] if "cable_type" in layer else pd.Series(name, layer.index)
    names: dict[str, str] = {}
    for kind in kinds.unique():
        safe = re.sub(r'[<>/\\":;?*|=\',`]|[^ -~\xa0-\xff]', "_", kind)[:200]
        while safe.casefold() in map(str.casefold, names.values()):
            safe += "_"
        names[kind] = safe
    return gpd.GeoDataFrame({"Layer": kinds.map(names)}, geometry=layer.geometry)


class TextOutput:
    def __init__(self, staging: Staging, target: str | os.PathLike) -> None:
        self.target, _ = split_layer(target)
        self.staged = staging.reserve(self.target)

    def write(self, text: str) -> None:
        with writing(self.target):
            self.staged.write_text(text, encoding="utf-8")

    def write_json(self, content: Any) -> None:
        self.write(json.dumps(content, indent=2, ensure_ascii=False) + "\n")


class TableOutput:
    def __init__(self, staging: Staging, target: str | os.PathLike) -> None:
        self.target, _ = split_layer(target)
        _check_suffix(self.target, (".csv",))
        self.staged = staging.reserve(self.target)

    def write(self, table: pd.DataFrame) -> None:
        with writing(self.target):
            table.to_csv(self.staged, index=False)


def make_folder(folder: Path) -> None:
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)


def _check_suffix(path: Path, suffixes: Collection[str]) -> None:
    if path.suffix.lower() not in suffixes:
        text = tr(
            "Cannot write {path}. Its name must end in one of {suffixes}.",
            path=path,
            suffixes=", ".join(suffixes),
        )
        raise InputError(text)
