"""A raster file and what it says of itself, before any cell is read."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj

from ....address import RasterName
from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....errors import InputError
from ....messages import listing, tr
from ....options import ReadingOptions
from ..formats.opening import assigned_crs
from ..formats.vector_files import gdal_errors
from ..geometry.crs import no_crs, parse_crs
from ..tables.table import errors_about

CACHE_MEGABYTES = 200  # GDAL's own would take a twentieth of the memory
WEB_DRIVERS = ("WMS", "WMTS", "WCS", "OGCAPI", "HTTP", "STACIT", "STACTA")


@dataclass(frozen=True, eq=False)
class RasterFile:
    source: str
    title: str
    crs: pyproj.CRS
    to_cell: Floats  # a matrix from x, y and 1 to the column and the row
    shape: tuple[int, int]
    unit: str  # of its values, as the band or a vertical CRS names it
    points_down: bool  # its vertical CRS is one of depths

    def about(self, text: str) -> str:
        return f"{self.title}: {text}"

    def error(self, text: str) -> InputError:
        return InputError(self.about(text))


@contextmanager
def opened(source: str, title: str) -> Iterator[Any]:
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
            with rasterio.open(source) as dataset:
                yield dataset
        except rasterio.RasterioIOError as error:
            raise (error.__cause__ or error) from None  # its own text only points to the cause


def open_raster(given: Any, role: str, options: ReadingOptions, control: Control) -> RasterFile:
    if not isinstance(given, (str, os.PathLike)):
        text = tr("give the path of a raster file, not {kind}.", kind=type(given).__name__)
        raise InputError(f"{role}: {text}")
    source, path = str(name := RasterName.of(given)), name.path
    title = f"{role} ({path.name})"
    if not os.path.exists(path):
        raise InputError(f"{title}: " + tr("there is no file {path}.", path=path))
    with opened(source, title) as dataset:
        _require_values(dataset)
        if dataset.count > 1:
            control.warn(
                f"{title}: " + tr("it has {count} bands; the first is read.", count=dataset.count)
            )
        assigned = assigned_crs(given)
        if not (named := assigned or (dataset.crs and dataset.crs.to_wkt()) or options.crs):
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


def files_of(source: str, title: str) -> tuple[list[str], bool]:
    """All that GDAL reads for it, and whether it only refers to other rasters."""
    with opened(source, title) as dataset:
        return dataset.files, dataset.driver in ("VRT", "GTI")


def _require_values(dataset: Any) -> None:
    if dataset.driver in WEB_DRIVERS:
        raise InputError(tr("it is a web service. Save the part that you need as a GeoTIFF."))
    if not dataset.count:
        names = (re.sub(r"^\w+", lambda word: word[0].upper(), n) for n in dataset.subdatasets)
        raise InputError(tr("it holds several rasters. Name one: {names}.", names=listing(names)))
    if dataset.count > 2 and dataset.dtypes[0] == "uint8":
        raise InputError(tr("it is a picture in colours. Give the raster with the values."))
    if dataset.transform.is_identity or dataset.transform.is_degenerate:
        raise InputError(tr("it does not say where it lies. Georeference it first."))
