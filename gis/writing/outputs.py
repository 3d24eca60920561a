"""This module writes layers, tables and text, in the format that the file's name asks for."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import pyogrio

from ...address import Address
from ...errors import InputError
from ...messages import tr
from . import ownership
from .drawing_file import for_cad, in_a_code_page, unit_options
from .edits import require_unedited
from .geopackages import store_styles
from .metadata import metadata_of
from .read_back import require_whole, write_whole
from .staging import Staging, writing
from .styles.layer_styles import styles_of
from .table_writers import WRITERS, workbook_of

DRIVERS = {
    ".gpkg": "GPKG",
    ".geojson": "GeoJSON",
    ".json": "GeoJSON",
    ".shp": "ESRI Shapefile",
    ".dxf": "DXF",
}
LONGEST_TEXT = {".xlsx": 32_767, ".shp": 254}  # The writers silently cut a longer cell.
SHEET_ROWS = 1_048_576


class LayerOutput:
    suffixes = (*DRIVERS, *WRITERS)

    def __init__(
        self,
        staging: Staging,
        target: str | os.PathLike,
        default_name: str,
        copied_fields: Collection[str] = (),
        is_ours: bool = False,
        own_fields: Collection[str] = (),
        spares_edits: bool = True,
    ) -> None:
        """Reserve the target, and refuse it if it holds the user's work.

        With `is_ours`, the caller knows that whatever is there may be replaced. `own_fields` are
        the user's work, so a file that has them may be replaced only by a result that has them too.
        """
        self.own_fields, self.spares_edits = own_fields, spares_edits
        self._control = staging.control
        address = Address.of(target)
        self.target, self.name = address.path, address.layer or default_name
        self.suffix, self.copied_fields = self.target.suffix.lower(), copied_fields
        require_suffix(self.target, self.suffixes)
        self._layer = self.name if self.suffix == ".gpkg" else None
        self.staged = staging.reserve(
            self.target, self._layer, (lambda: None) if is_ours else self._guard
        )

    def _guard(self) -> None:
        if self.suffix == ".shp":
            _require_plain_case(self.target)
        ownership.require_ours(self.target, self._layer, [*self.copied_fields, *self.own_fields])
        if self.spares_edits:
            require_unedited(self.target, self._layer)

    def write_from(self, layer_of: Callable[[str], pd.DataFrame], kind: str) -> None:
        """Write the layer of this kind. A drawing of the cables gets their trenches too."""
        if (kind, self.suffix) == ("cables", ".dxf") and len(trenches := layer_of("trenches")):
            self.write_drawing(for_cad(trenches, self.name), for_cad(layer_of(kind), self.name))
        else:
            self.write(layer_of(kind))

    def write(self, layer: pd.DataFrame) -> None:
        if self.suffix == ".dxf":
            self.write_drawing(for_cad(layer, self.name))
            return
        with writing(self.target):
            if self.suffix in WRITERS:
                layer = _without_geometry(layer)
            _require_fit(layer, self.suffix)
            if self.suffix in WRITERS:
                write_whole(self.staged, WRITERS[self.suffix](layer))
            else:
                self._write_layer(layer)

    def _write_layer(self, layer: pd.DataFrame) -> None:
        driver, options = DRIVERS[self.suffix], {"layer_options": self._layer_options(layer)}
        if driver == "GPKG":
            options["dataset_options"] = {"VERSION": "1.2"}  # QGIS 3.22 warns of newer ones.
        elif driver == "DXF":
            options["dataset_options"] = unit_options(layer.crs)
        elif driver == "GeoJSON":
            options["layer_options"]["AUTODETECT_JSON_STRINGS"] = "NO"  # [1] is a name, no list.
            if layer.crs.to_authority() is None:
                raise OSError(tr("GeoJSON cannot name this CRS. Write a GeoPackage instead."))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            pyogrio.write_dataframe(layer, self.staged, layer=self.name, driver=driver, **options)
        require_whole(self.staged, self._layer, layer)
        if self._layer:
            store_styles(self.staged, self._layer, self._styles_of(layer))

    def _styles_of(self, layer: pd.DataFrame) -> dict[str, str]:
        return styles_of(layer)

    def _layer_options(self, layer: pd.DataFrame) -> dict[str, str]:
        """Return GDAL's layer options, which QGIS shows as the title and the abstract."""
        run = metadata_of(layer, self.target)
        if self.suffix != ".gpkg":
            is_geojson = DRIVERS[self.suffix] == "GeoJSON"
            return {"DESCRIPTION": run["description"]} if run and is_geojson else {}
        lines = [run["description"]] if run else []
        if copied := [field for field in self.copied_fields if field in layer]:
            lines.append(ownership.GEOPACKAGE_MARK + ", ".join(copied))
        title = {"IDENTIFIER": f"{self.name} ({run['variant']})"} if run else {}
        return {"DESCRIPTION": "\n".join(lines), **title}

    def write_drawing(self, *parts: gpd.GeoDataFrame) -> None:
        drawing = pd.concat([each for each in parts if len(each)] or parts, ignore_index=True)
        if drawing.crs.is_geographic:
            text = tr(
                "{path} is drawn in degrees, and CAD programs expect metres. Give a projected CRS "
                "with --output-crs.",
                path=self.target,
            )
            self._control.warn(text)
        with writing(self.target):
            ownership.require_our_drawing(self.target, drawing["Layer"])
            self._write_layer(drawing)
            content = in_a_code_page(self.staged.read_bytes())
            write_whole(self.staged, ownership.DXF_MARK + content)


class TableOutput(LayerOutput):
    suffixes = (*WRITERS, ".gpkg")

    def write_sheets(self, sheets: Mapping[str, pd.DataFrame]) -> None:
        with writing(self.target):
            for table in sheets.values():
                _require_fit(table, self.suffix)
            write_whole(self.staged, workbook_of(sheets))


class CopyOutput(LayerOutput):
    """A `CopyOutput` saves an input that was no file. Its description marks it as ours."""

    def _guard(self) -> None:
        ownership.require_our_copy(self.target, self.name)

    def write(self, layer: pd.DataFrame) -> None:
        # Numbers stay numbers: as text, 1.234 would have two readings.
        super().write(layer.rename(columns=str).infer_objects())

    def _styles_of(self, layer: pd.DataFrame) -> dict[str, str]:
        return {}

    def _layer_options(self, layer: pd.DataFrame) -> dict[str, str]:
        return {"DESCRIPTION": ownership.COPY_MARK, "FID": "row_of_the_copy"}


class TextOutput:
    def __init__(
        self,
        staging: Staging,
        target: str | os.PathLike,
        is_ours: Callable[[str], bool] = ownership.is_summary_or_report,
    ) -> None:
        """Reserve the target. `is_ours` tells whether a text that is there may be replaced."""
        self.target, self._control = Path(target), staging.control
        self.staged = staging.reserve(
            self.target, None, lambda: ownership.require_our_text(self.target, is_ours)
        )

    def write(self, text: str) -> None:
        with writing(self.target):
            write_whole(self.staged, text.encode())

    def write_json(self, content: Any) -> None:
        self.write(json.dumps(content, indent=2, ensure_ascii=False) + "\n")

    def write_summary(self, summary: Mapping[str, Any]) -> None:
        """Write the summary. Call this after the layers, so that it has their warnings too."""
        self.write_json({**summary, "warnings": self._control.warnings})


def require_suffix(path: Path, suffixes: Collection[str]) -> None:
    if path.suffix.lower() not in suffixes:
        text = tr(
            "Cannot write {path}. Its name must end in one of {suffixes}.",
            path=path,
            suffixes=", ".join(suffixes),
        )
        raise InputError(text)


def make_folder(folder: Path) -> None:
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)


def _require_plain_case(path: Path) -> None:
    """Refuse a shapefile's ending in mixed case, or beside a file with the other case.

    Where case counts, GDAL finds only .shp and .SHP, and takes the one for the other.
    """
    twin = path.with_suffix(path.suffix.swapcase())
    has_twin = twin.exists() and not (path.exists() and twin.samefile(path))
    if has_twin or path.suffix not in (".shp", ".SHP"):
        raise OSError(
            tr("Spell its ending as {suffix}.", suffix=twin.suffix if has_twin else ".shp")
        )


def _require_fit(layer: pd.DataFrame, suffix: str) -> None:
    if suffix == ".xlsx" and len(layer) >= SHEET_ROWS:
        raise OSError(tr("A sheet holds {limit:,} rows. Write CSV instead.", limit=SHEET_ROWS))
    limit = LONGEST_TEXT.get(suffix)
    for name in layer.select_dtypes(exclude="number").columns if limit else ():
        texts = [cell for cell in layer[name] if isinstance(cell, str)]
        if any(len(text.encode() if suffix == ".shp" else text) > (limit or 0) for text in texts):
            text = tr(
                "A cell of {field!r} is longer than the {limit:,} characters that this format "
                "holds. Write a GeoPackage instead.",
                field=name,
                limit=limit,
            )
            raise OSError(text)


def _without_geometry(layer: pd.DataFrame) -> pd.DataFrame:
    if not isinstance(layer, gpd.GeoDataFrame):
        return layer
    table, geometry = pd.DataFrame(layer.drop(columns="geometry")), layer.geometry
    if (geometry.geom_type == "Point").all():
        return table.assign(x=geometry.x, y=geometry.y)
    return table.assign(wkt=geometry.to_wkt(rounding_precision=-1))
