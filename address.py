"""This module parses a source as QGIS writes it: `FILE|layername=NAME|subset=FILTER`.

Both QGIS and the worker import this module, so it uses only the standard library.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xyz", ".prn")
TABLE_SUFFIXES = (*TEXT_SUFFIXES, ".xlsx", ".xlsm", ".ods")  # We read these without GDAL.
KML_SUFFIXES = (".kml", ".kmz")
_KEYS = r"\|(layername|layerid|geometrytype|uniqueGeometryType|option:\w+)="
_IN_A_CONTAINER = re.compile(r'[A-Za-z]\w+:"?(?P<file>(?:[A-Za-z]:)?[^":]+)"?(?::.*)?')
# The scheme of a URL must not be taken for the name of a GDAL driver.
_URL = re.compile(r"(?:https?|ftps?|s3|gs|az|file|zip|tar|gzip)://", re.I)
_IN_AN_ARCHIVE = re.compile(
    r"/vsi(?:zip|gzip|tar)/(?P<file>.+?\.(?:zip|tar|tgz|gz))(?:[/\\].*)?", re.I
)
SIDECARS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx"),
    ".dbf": (".cpg",),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".mif": (".mid",),
    ".gml": (".xsd", ".gfs"),
    ".csv": (".csvt", ".prj"),
    ".gpkg": (".gpkg-wal", ".gpkg-shm"),
}


class Address(NamedTuple):
    """An `Address` is the path of a vector file or table, with the layer and rows to read."""

    path: Path
    layer: str | None = None
    layer_number: str | None = None  # from 0
    subset: str = ""
    geometry_type: str = ""
    choices: str = ""  # This is all that follows the path, as it was given.

    @classmethod
    def of(cls, source: str | os.PathLike) -> Address:
        text = os.fspath(source)
        head, _, subset = text.partition("|subset=")
        path, *pairs = re.split(_KEYS, head)
        subset, *later = re.split(_KEYS, subset)
        keys = dict(zip((pairs + later)[::2], (pairs + later)[1::2]))
        return cls(
            Path(os.path.expanduser(path)),
            keys.get("layername"),
            keys.get("layerid"),
            subset.strip(),
            keys.get("geometrytype", ""),
            text[len(path) :],
        )


class RasterName(NamedTuple):
    """A `RasterName` is a raster's path, with the text that GDAL's syntax puts around it.

    Examples are NETCDF:"FILE":depth, /vsizip/FILE/dem.tif, and the two nested, as in
    NETCDF:/vsizip/FILE/a.nc:depth. A plain path has no such text.
    """

    before: str
    path: Path
    after: str

    @classmethod
    def of(cls, source: str | os.PathLike) -> RasterName:
        text = os.fspath(source)
        match = _IN_A_CONTAINER.fullmatch(text) or _IN_AN_ARCHIVE.fullmatch(text)
        is_plain = os.path.exists(text) or _URL.match(text)
        first, last = match.span("file") if match and not is_plain else (0, len(text))
        if inner := _IN_AN_ARCHIVE.fullmatch(text, first, last):
            first, last = inner.span("file")
        return cls(text[:first], Path(os.path.expanduser(text[first:last])), text[last:])

    def __str__(self) -> str:
        return f"{self.before}{self.path}{self.after}"


def with_path(source: str, is_raster: bool, change: Callable[[Path], Path | str]) -> str:
    """Return the source with `change` applied to its path alone.

    A layer's name or filter is no part of the path, or Windows would turn its slashes.
    """
    if is_raster:
        name = RasterName.of(source)
        return f"{name.before}{change(name.path)}{name.after}"
    address = Address.of(source)
    return f"{change(address.path)}{address.choices}"


def is_part_of(path: Path, main: Path) -> bool:
    """Return whether `path` is a sidecar of `main`. Case does not count, as on Windows."""
    return (
        path.suffix.lower() in SIDECARS.get(main.suffix.lower(), ())
        and path.stem.casefold() == main.stem.casefold()
        and path.parent.resolve() == main.parent.resolve()
    )


def sidecars_of(main: Path) -> list[Path]:
    """Return those sidecar files of `main` that exist."""
    if main.suffix.lower() not in SIDECARS or not main.parent.is_dir():
        return []
    beside = (main.with_suffix(s) for e in SIDECARS[main.suffix.lower()] for s in (e.upper(), e))
    return list({path.suffix.lower(): path for path in beside if path.is_file()}.values())
