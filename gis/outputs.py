"""Write layers, tables and text, in the format that the file's name asks for."""

from __future__ import annotations

import json
import os
import re
import warnings
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import pyogrio

from ..errors import InputError
from ..messages import tr
from .sources import split_layer
from .staging import Staging, copy_database, writing
from .tables.writer import WRITERS, is_our_workbook

DRIVERS = {
    ".gpkg": "GPKG",
    ".geojson": "GeoJSON",
    ".json": "GeoJSON",
    ".shp": "ESRI Shapefile",
    ".dxf": "DXF",
}


class LayerOutput:
    suffixes = (*DRIVERS, *WRITERS)

    def __init__(self, staging: Staging, target: str | os.PathLike, default_name: str) -> None:
        self.target, name = split_layer(target)
        self.name, self.suffix = name or default_name, self.target.suffix.lower()
        if self.suffix not in self.suffixes:
            text = tr(
                "Cannot write {path}. Its name must end in one of {suffixes}.",
                path=self.target,
                suffixes=", ".join(self.suffixes),
            )
            raise InputError(text)
        self.staged = staging.reserve(self.target, self.name if self.suffix == ".gpkg" else None)
        exists = self.target.is_file() and self.target.stat().st_size
        if self.suffix == ".xlsx" and exists and not is_our_workbook(self.target):
            raise InputError(
                tr("{path} has sheets that would be lost. Pick another name.", path=self.target)
            )

    def write(self, layer: pd.DataFrame) -> None:
        with writing(self.target), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if self.suffix in WRITERS:
                WRITERS[self.suffix](_without_geometry(layer), self.staged)
                return
            driver, options = DRIVERS[self.suffix], {}
            if driver == "GPKG":
                options = {"VERSION": "1.2"}  # QGIS 3.22 warns of newer ones
                if self.target.exists() and not self.staged.exists():
                    copy_database(self.target, self.staged)
            elif driver == "GeoJSON" and layer.crs.to_authority() is None:
                raise OSError(tr("GeoJSON cannot name this CRS. Write a GeoPackage instead."))
            elif driver == "DXF":
                layer = _for_cad(layer, self.name)
            pyogrio.write_dataframe(
                layer, self.staged, layer=self.name, driver=driver, dataset_options=options
            )


class TableOutput(LayerOutput):
    suffixes = (*WRITERS, ".gpkg")


class TextOutput:
    def __init__(self, staging: Staging, target: str | os.PathLike) -> None:
        self.target = Path(target)
        self.staged = staging.reserve(self.target)

    def write(self, text: str) -> None:
        with writing(self.target):
            self.staged.write_text(text, encoding="utf-8")

    def write_json(self, content: Any) -> None:
        self.write(json.dumps(content, indent=2, ensure_ascii=False) + "\n")


def make_folder(folder: Path) -> None:
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)


def _without_geometry(layer: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(layer, gpd.GeoDataFrame):
        return layer
    table, geometry = pd.DataFrame(layer.drop(columns="geometry")), layer.geometry
    if (geometry.geom_type == "Point").all():
        return table.assign(x=geometry.x, y=geometry.y)
    return table.assign(wkt=geometry.to_wkt(rounding_precision=-1))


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
