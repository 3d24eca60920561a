"""An output may replace a result of ours, which its fields tell. All else is the user's."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import pyogrio

from ..address import sidecars_of
from ..errors import InputError
from ..messages import listing, tr
from . import geopackages
from .reading.formats.vector_files import gdal_errors, layer_names
from .reading.table import GROUP
from .table_writers import SHEET

RESULT_FIELDS = {
    "cables": "from_id to_id substation feeder cable_type load capacity length_m cost loss_cost "
    "power_mw current_a util_pct",
    "clusters": "id substation feeder",
    "bill_of_materials": "cable_type count length_m cost",
    "feeders": "feeder substation first_id cable_type turbines power_mw current_a util_pct "
    "length_m cost",
    "faults": "kind message",
    "substations": "id fixed turbines",
    "comparison": "method total_cost ratio total_length_m feeders crossings solve_seconds error",
    "summary": "name status file total_cost total_length_m turbines feeders crossings "
    "solve_seconds lower_bound gap warnings error",
}
GENERATED = {"id": "T", "id capacity": "S", "name capacity cost_per_m": "type "}
GEOMETRY_FIELDS = ("fid", "geom", "geometry", "wkt", "x", "y")
# Other formats, which QGIS may write, add fields of their own.
EXACT_SUFFIXES = (".gpkg", ".geojson", ".json", ".shp", ".dbf", ".csv", ".xlsx")
GEOPACKAGE_MARK = "windcable: "  # in a layer's description, before its fields
DXF_MARK = b"999\nwindcable\n"  # a comment, which a CAD program drops when it saves


def copied_fields(options: Mapping[str, Any]) -> list[str]:
    """The user's fields that a result may get: the site's, or a placed substation's limits."""
    names = (
        "site_field",
        "substation_capacity_field",
        "substation_capacity_mw_field",
        "max_feeders_field",
    )
    return list(dict.fromkeys(filter(None, map(options.get, names))))


def require_ours(path: Path, layer: str, also_written: Collection[str]) -> None:
    """`also_written`: fields that the new result has beside the usual ones."""
    suffix = path.suffix.lower()
    if suffix == ".shp" and not path.exists():
        _require_no_stray_sidecars(path, also_written)
    if suffix == ".dxf" or not (path.is_file() and path.stat().st_size):
        return
    if suffix == ".gpkg":
        with geopackages.opened(path) as package:
            noted = package.description(layer).partition(GEOPACKAGE_MARK)[2].split(", ")
            if package.columns(layer):
                name = f"{path}|layername={layer}"
                _require_our_fields(name, package.fields(layer), [*also_written, *noted], suffix)
        return
    for fields in _fields_in(path):
        _require_our_fields(str(path), fields, also_written, suffix)


def require_our_drawing(path: Path, cad_layers: Collection[str]) -> None:
    """Marked as ours, or with nothing but what the new drawing has."""
    if not path.is_file():
        return
    with path.open("rb") as file:
        if file.read(len(DXF_MARK)) == DXF_MARK:
            return
    try:
        with gdal_errors():
            found = pyogrio.read_dataframe(path, columns=[GROUP], read_geometry=False)[GROUP]
    except InputError:
        if path.stat().st_size < 100:
            return
        raise not_ours(str(path)) from None
    if not set(found) <= set(cad_layers):
        raise not_ours(str(path))


def require_no_layer(path: Path) -> None:
    """Before a summary or a report is written there."""
    suffix = path.suffix.lower()
    if not (path.is_file() and path.stat().st_size) or suffix in (".txt", ".html", ".yaml", ".yml"):
        return
    if suffix in (
        ".gpkg",
        ".dxf",
        ".shx",
        ".prj",
        ".qgz",
        ".qgs",
        ".xlsx",
        ".xlsm",
        ".ods",
    ) or _fields_in(path):
        raise not_ours(str(path))


def is_generated(path: Path, layer: str) -> bool:
    """A random farm's layers have the fields of anyone's, so their names have to tell too."""
    try:
        with gdal_errors():
            name = layer if path.suffix.lower() == ".gpkg" else None
            frame = pyogrio.read_dataframe(path, layer=name, read_geometry=False, max_features=100)
    except InputError:
        return False
    frame = frame.drop(columns=list(GEOMETRY_FIELDS), errors="ignore")
    prefix = GENERATED.get(" ".join(frame.columns))
    return bool(prefix) and all(n == f"{prefix}{i}" for i, n in enumerate(frame.iloc[:, 0], 1))


def not_ours(name: str) -> InputError:
    return InputError(
        tr("{path} is there already, and is not a result of ours. Pick another name.", path=name)
    )


def _require_no_stray_sidecars(path: Path, also_written: Collection[str]) -> None:
    """Unless they are what is left of a shapefile of ours."""
    stray = {each.suffix.lower(): each for each in sidecars_of(path)}
    if ".dbf" in stray:
        require_ours(stray[".dbf"], "", also_written)
    elif stray:
        raise not_ours(str(next(iter(stray.values()))))


def _fields_in(path: Path) -> list[list[str]]:
    """Of each layer that holds anything. A file that is no layer or table has none."""
    suffix = path.suffix.lower()
    if suffix == ".csv":
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            header, more = file.readline(100_000), file.read(1000).strip()
        return [[name.strip("\"'\n") for name in header.split(",")]] if more else []
    if suffix == ".xlsx":
        return [_workbook_fields(path)]
    try:
        with gdal_errors():
            layers = [pyogrio.read_info(path, layer=name) for name in layer_names(path)]
    except InputError:
        return []
    return [list(each["fields"]) for each in layers if each["features"] or len(each["fields"])]


def _workbook_fields(path: Path) -> list[str]:
    import openpyxl

    try:
        with path.open("rb") as file:
            book = openpyxl.load_workbook(file, read_only=True)
            header = next(book[SHEET].values) if book.sheetnames == [SHEET] else None
    except Exception:  # whatever it is, we did not write it
        header = None
    if header is None:
        raise InputError(tr("{path} has sheets that would be lost. Pick another name.", path=path))
    return [str(name) for name in header if name is not None]


def _require_our_fields(
    name: str, fields: list[str], also_written: Collection[str], suffix: str
) -> None:
    def plain(names: Collection[str]) -> set[str]:
        return {each.casefold()[: 10 if suffix in (".shp", ".dbf") else None] for each in names}

    kinds = [
        kind.split() for kind in RESULT_FIELDS.values() if plain(kind.split()) <= plain(fields)
    ]
    if not kinds:
        raise not_ours(name)
    known = plain([*max(kinds, key=len), *also_written, *GEOMETRY_FIELDS])
    added = [field for field in fields if not plain([field]) <= known]
    if added and suffix in EXACT_SUFFIXES:
        text = tr(
            "{path} has fields that would be lost: {fields}. Pick another name, or delete it.",
            path=name,
            fields=listing(added),
        )
        raise InputError(text)
