"""This module opens a raster file and learns what it says of itself, before any cell is read."""

from __future__ import annotations

import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyproj

from ....address import RasterName
from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....errors import InputError
from ....messages import tr
from ....options import ReadingOptions
from ..formats.opening import assigned_crs
from ..formats.vector_files import gdal_errors
from ..geometry.crs import is_local, no_crs, parse_crs
from ..geometry.layers import WGS_84
from ..tables.table import errors_about
from .point_lists import grid_of
from .refusals import require_values, several_rasters

CACHE_MEGABYTES = 200  # GDAL's default would take a twentieth of the memory.
RASTER_IN_A_ZIP = re.compile(r"(?i)(?!__MACOSX).*\.(tiff?|asc|xyz|emo|nc|img|bil|flt|hgt|grd|dem)$")


@dataclass(frozen=True, eq=False)
class RasterFile:
    source: Any  # This is GDAL's name of the raster, or a file in memory.
    title: str
    crs: pyproj.CRS
    to_cell: Floats  # This matrix takes x, y and 1 to the column and the row.
    shape: tuple[int, int]
    unit: str  # The band or a vertical CRS names this unit for the values.
    points_down: bool  # The vertical CRS measures depths.

    def about(self, text: str) -> str:
        return f"{self.title}: {text}"

    def error(self, text: str) -> InputError:
        return InputError(self.about(text))


@contextmanager
def _gdal(title: str) -> Iterator[Any]:
    """Yield rasterio, and make any error inside the block name the raster."""
    try:
        import rasterio
    except ImportError as error:
        text = tr(
            "Rasters need the package rasterio. In QGIS, run 'Set up the solver' (windcable:setup) "
            "again. {reason}",
            reason=error,
        )
        raise InputError(text) from error
    with errors_about(title), gdal_errors(), rasterio.Env(GDAL_CACHEMAX=CACHE_MEGABYTES * 10**6):
        try:
            yield rasterio
        except rasterio.RasterioIOError as error:
            raise (error.__cause__ or error) from None  # Its own text only points to the cause.


@contextmanager
def opened(source: Any, title: str) -> Iterator[Any]:
    with _gdal(title) as rasterio, rasterio.open(getattr(source, "name", source)) as dataset:
        yield dataset


def _readable(name: RasterName, title: str) -> Any:
    """Return GDAL's name of the raster, or a file in memory with the grid of a list of points."""
    with _gdal(title) as rasterio, rasterio.Env() as gdal:
        if name.path.suffix.lower() == ".zip" and not name.after:
            name = _only_raster_in(name.path)
        try:
            rasterio.DatasetReader(str(name), [d for d in gdal.drivers() if d != "XYZ"]).close()
        except OSError as error:
            if "not recognized as" not in str(error):
                raise
            place: Any = zipfile.Path(name.path, name.after[1:]) if name.after else name.path
            return grid_of(place, error)
    return str(name)


def _only_raster_in(path: Path) -> RasterName:
    with zipfile.ZipFile(path) as archive:
        members = filter(RASTER_IN_A_ZIP.match, archive.namelist())
    names = [RasterName("/vsizip/", path, f"/{member}") for member in members]
    if not names:
        raise InputError(tr("it holds no raster that is read from a zip. Unpack it."))
    if len(names) > 1:
        raise several_rasters(map(str, names))
    return names[0]


def open_raster(given: Any, role: str, options: ReadingOptions, control: Control) -> RasterFile:
    if not isinstance(given, (str, os.PathLike)):
        text = tr("give the path of a raster file, not {kind}.", kind=type(given).__name__)
        raise InputError(f"{role}: {text}")
    path = (name := RasterName.of(given)).path
    title = f"{role} ({path.name})"
    if not os.path.exists(path):
        raise InputError(f"{title}: " + tr("there is no file {path}.", path=path))
    with opened(source := _readable(name, title), title) as dataset:
        require_values(dataset)
        if dataset.count > 1:
            control.warn(
                f"{title}: " + tr("it has {count} bands; the first is read.", count=dataset.count)
            )
        named = assigned_crs(given) or (dataset.crs and dataset.crs.to_wkt())
        if not named and _is_in_degrees(dataset, options):
            control.info(f"{title}: " + tr("it names no CRS, and is read in degrees of WGS 84."))
            named = WGS_84
        if not (named := named or options.crs):
            raise InputError(no_crs())
        vertical = pyproj.CRS(dataset.crs.to_wkt()).axis_info[2:] if dataset.crs else []
        return RasterFile(
            source,
            title,
            parse_crs(named),
            np.array((~dataset.transform)[:6]).reshape(2, 3),
            dataset.shape,
            unit=dataset.units[0] or next((axis.unit_name for axis in vertical), ""),
            points_down=any(axis.direction == "down" for axis in vertical),
        )


def _is_in_degrees(dataset: Any, options: ReadingOptions) -> bool:
    """Return whether a raster without a CRS is in degrees, whatever projection --crs names.

    No projection has a farm this near its origin, so --crs is then meant for the other inputs.
    """
    west, south, east, north = np.abs(dataset.bounds)
    given = parse_crs(options.crs) if options.crs else None
    fits = max(west, east) <= 361 and max(south, north) <= 91
    return fits and not (given and (given.is_geographic or is_local(given)))


def files_of(source: str, title: str) -> tuple[list[str], bool]:
    """Return all files that GDAL reads for a raster, and whether it only refers to others."""
    with opened(_readable(RasterName.of(source), title), title) as dataset:
        return [*dataset.files, f"{source}.aux.xml"], dataset.driver in ("VRT", "GTI")
