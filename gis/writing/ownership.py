"""This module tells our results, which an output may replace, from the user's files.

A result is known by its fields, or by a mark. All else is the user's.
"""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Callable, Collection
from pathlib import Path

import pandas as pd
import pyogrio

from ...address import sidecars_of
from ...errors import InputError
from ...messages import listing, tr
from ..reading.formats.vector_files import gdal_errors, layer_names
from ..reading.tables.table import GROUP
from ..results.fields import GEOMETRY_FIELDS, OPTIONAL_FIELDS, RESULT_FIELDS, fields_of
from . import geopackages
from .table_writers import QUANTITY_SHEETS, SCHEDULE_SHEETS, SHEET, seal_of

# These formats, which QGIS may write, add these fields by themselves.
FORMAT_FIELDS = {
    ".kml": "id name description timestamp begin end altitudeMode tessellate extrude visibility "
    "drawOrder icon snippet id2",
    ".gml": "gml_id",
    ".sqlite": "ogc_fid",
    ".gdb": "objectid shape_length",
}
LAYERED_SUFFIXES = (".gpkg", ".sqlite", ".db", ".gdb")  # Here a layer can be replaced alone.
GEOPACKAGE_MARK = "windcable: "  # In a layer's description, the copied fields follow this.
COPY_MARK = "A copy of an input, saved by windcable with the settings of a run."
DXF_MARK = b"999\nwindcable\n"  # A CAD program drops this comment when it saves.
STUB_BYTES = 100
LONGEST_TEXT_BYTES = 50_000_000


def require_ours(path: Path, layer: str | None, also_written: Collection[str]) -> None:
    """Raise unless the layer, or without `layer` the whole file, is empty or a result of ours.

    `also_written` names the new result's fields beyond the usual ones.
    """
    suffix = path.suffix.lower()
    if suffix == ".shp" and not path.exists():
        _require_no_stray_sidecars(path, also_written)
    if suffix == ".dxf" or not (path.is_dir() or (path.is_file() and path.stat().st_size)):
        return
    if layer and suffix == ".gpkg":
        with geopackages.opened(path) as package:
            last_line = package.description(layer).rpartition("\n")[2]
            noted = last_line.removeprefix(GEOPACKAGE_MARK).split(", ")
            if package.columns(layer):
                name = f"{path}|layername={layer}"
                _require_our_fields(name, package.fields(layer), [*also_written, *noted], suffix)
    elif not (_is_stub(path) or (suffix == ".json" and is_summary_or_report(_text_of(path)))):
        for fields in _fields_in(path, layer if suffix in LAYERED_SUFFIXES else None):
            _require_our_fields(str(path), fields, also_written, suffix)


def require_our_copy(path: Path, layer: str) -> None:
    if path.is_file() and path.stat().st_size:
        with geopackages.opened(path) as package:
            if package.columns(layer) and package.description(layer) != COPY_MARK:
                raise not_ours(f"{path}|layername={layer}")


def require_our_drawing(path: Path, cad_layers: pd.Series) -> None:
    """Raise unless a drawing has our mark, or CAD layers like those of the new drawing.

    `cad_layers` holds the layer of each new entity. It serves for drawings by an early release,
    which have no mark.
    """
    if not path.is_file() or _is_stub(path):
        return
    with path.open("rb") as file:
        if file.read(len(DXF_MARK)) == DXF_MARK:
            return
    try:
        with gdal_errors():
            found = pyogrio.read_dataframe(path, columns=[GROUP], read_geometry=False)[GROUP]
    except InputError:
        raise not_ours(str(path)) from None
    is_same_farm = len(found) == len(cad_layers) and found.isin(cad_layers).any()
    if not (found.isin(cad_layers).all() or is_same_farm):
        raise not_ours(str(path))


def require_our_text(path: Path, is_ours: Callable[[str], bool]) -> None:
    if path.is_file() and not (_is_stub(path) or is_ours(_text_of(path))):
        raise not_ours(str(path))


def is_summary_or_report(text: str) -> bool:
    if re.match(r"(?i)\s*<!doctype html", text):
        return "windcable" in text
    try:
        content = json.loads(text)
    except (ValueError, RecursionError):
        return False
    return isinstance(content, dict) and "warnings" in content


def not_ours(name: str) -> InputError:
    return InputError(
        tr("{path} is there already, and is not a result of ours. Pick another name.", path=name)
    )


def _is_stub(path: Path) -> bool:
    """Return whether a file only reserves its name, with a few words and no number or key."""
    is_small = path.is_file() and path.stat().st_size < STUB_BYTES
    return is_small and not re.search(rb"[\d:]", path.read_bytes())


def _text_of(path: Path) -> str:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.read(LONGEST_TEXT_BYTES)


def _require_no_stray_sidecars(path: Path, also_written: Collection[str]) -> None:
    """Raise if sidecars lie there without their .shp, unless they are left from ours."""
    stray = {each.suffix.lower(): each for each in sidecars_of(path)}
    if ".dbf" in stray:
        require_ours(stray[".dbf"], None, also_written)
    elif stray:
        raise not_ours(str(next(iter(stray.values()))))


def _fields_in(path: Path, layer: str | None) -> list[list[str]]:
    """Return the fields of each layer with features. An unreadable file counts as the user's."""
    suffix = path.suffix.lower()
    if suffix == ".csv":
        return [_csv_fields(path)]
    if suffix == ".xlsx":
        return _workbook_fields(path)
    try:
        with gdal_errors():
            names = layer_names(path, layer)
            layers = [pyogrio.read_info(path, layer=n, force_feature_count=True) for n in names]
    except InputError:
        if suffix == ".kml" and "<Placemark" not in _text_of(path):
            return []
        raise not_ours(str(path)) from None
    return [list(each["fields"]) for each in layers if each["features"]]


def _csv_fields(path: Path) -> list[str]:
    """Return a CSV file's header. A spreadsheet may have saved ours with semicolons."""
    header = _text_of(path).partition("\n")[0][:100_000].replace("\0", "")
    return max((next(csv.reader([header], delimiter=mark), []) for mark in ",;"), key=len)


def _workbook_fields(path: Path) -> list[list[str]]:
    import openpyxl

    try:
        with path.open("rb") as file:
            book = openpyxl.load_workbook(file, read_only=True)
            usual = [SHEET], SCHEDULE_SHEETS, QUANTITY_SHEETS
            is_ours = any(
                book.sheetnames[0] == own[0] and {*book.sheetnames} <= {*own} for own in usual
            )
            headers = [next(sheet.values) for sheet in book] if is_ours else []
            is_bid = QUANTITY_SHEETS[0] in book and book.properties.description != seal_of(book)
    except Exception:  # Whatever it is, we did not write it.
        headers, is_bid = [], False
    if is_bid:
        text = tr("{path} has been changed, and may hold a bid. Move it, or delete it.", path=path)
        raise InputError(text)
    if not headers:
        raise InputError(tr("{path} has sheets that would be lost. Pick another name.", path=path))
    return [[str(name) for name in header if name is not None] for header in headers]


def _require_our_fields(
    name: str, fields: list[str], also_written: Collection[str], suffix: str
) -> None:
    def has_all(names: Collection[str]) -> bool:
        return all(any(_is_written_as(each, field, suffix) for field in fields) for each in names)

    kinds = [fields_of(kind) for kind, needed in RESULT_FIELDS.items() if has_all(needed.split())]
    if not kinds:
        raise not_ours(name)
    known = [*max(kinds, key=len), *also_written, *GEOMETRY_FIELDS]
    for group in OPTIONAL_FIELDS:
        known += group * has_all(group)
    known += FORMAT_FIELDS.get(suffix, "").split()
    if added := [f for f in fields if not any(_is_written_as(each, f, suffix) for each in known)]:
        text = tr(
            "{path} has fields that would be lost: {fields}. Pick another name, or delete it.",
            path=name,
            fields=listing(added),
        )
        raise InputError(text)


def _is_written_as(name: str, field: str, suffix: str) -> bool:
    """Return whether a format would write the field `name` as `field`.

    Formats put _ for what they cannot spell. dBase keeps ten bytes, and numbers equal names.
    """
    is_cut = suffix in (".shp", ".dbf") and len(name.encode()) > 10 and len(field.encode()) >= 9
    name, field = (re.sub(r"\W", "_", each.casefold().lstrip("'")) for each in (name, field))
    return name.startswith(re.sub(r"_\d$|_$", "", field)) if is_cut else name == field
