"""This module refuses files that describe the ground, but hold no grid that we can place.

Each refusal says what to do instead.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from ....errors import InputError
from ....messages import listing, tr

WEB_DRIVERS = ("WMS", "WMTS", "WCS", "OGCAPI", "HTTP", "STACIT", "STACTA")
CONTOUR_SUFFIXES = (".map", ".shp", ".dxf", ".geojson", ".kml")
X_AXES = ("X", "longitude", "projection_x_coordinate")  # netCDF's attributes call the x axis so.
FROM_MOORPY = r'pandas.read_csv(FILE, skiprows=3, sep=r"\s+").T.stack().rename_axis(["x", "y"])'
FROM_NETCDF = "xarray.open_dataset(FILE).to_dataframe()"


def refuse_other_formats(suffix: str, head: str) -> None:
    """Raise with advice if a file that GDAL cannot open holds contours or a MoorPy grid."""
    if suffix.lower() in CONTOUR_SUFFIXES:
        text = tr(
            "it is no raster. If it holds contour lines, as a WAsP map does, make a raster of "
            "them, as with TIN interpolation in QGIS."
        )
        raise InputError(text)
    if "nGridX" in head:
        raise _with_remedy(tr("it is a MoorPy grid."), FROM_MOORPY)


def require_values(dataset: Any) -> None:
    if dataset.driver in WEB_DRIVERS:
        raise InputError(tr("it is a web service. Save the part that you need as a GeoTIFF."))
    if not dataset.count:
        names = (re.sub(r"^\w+", lambda word: word[0].upper(), n) for n in dataset.subdatasets)
        raise several_rasters(names)
    if dataset.count > 2 and dataset.dtypes[0] == "uint8":
        raise InputError(tr("it is a picture in colours. Give the raster with the values."))
    is_placed = not (dataset.transform.is_identity or dataset.transform.is_degenerate)
    if dataset.driver == "netCDF" and (cause := _fault_of_the_axes(dataset, is_placed)):
        raise _with_remedy(cause, FROM_NETCDF)
    if not is_placed:
        raise InputError(tr("it does not say where it lies. Georeference it first."))


def several_rasters(names: Iterable[str]) -> InputError:
    return InputError(tr("it holds several rasters. Name one: {names}.", names=listing(names)))


def _with_remedy(cause: str, cells: str) -> InputError:
    remedy = tr("Give its cells as a list, which this Python writes:")
    return InputError(f'{cause} {remedy} {cells}.to_csv("grid.csv")')


def _fault_of_the_axes(dataset: Any, is_placed: bool) -> str:
    """Return why GDAL would misplace a netCDF grid, or "" if it would not.

    GDAL takes the last dimension for x, whatever the attributes say.
    """
    import rasterio

    x = next((key.partition("#")[0] for key, tag in dataset.tags().items() if tag in X_AXES), "")
    if not x:
        return "" if is_placed else tr("no attribute says which variables are its x and y axes.")
    if not is_placed:
        return tr("the spacing of its axes is uneven, so its points have to be interpolated.")
    with rasterio.open(f'NETCDF:"{dataset.files[0]}":{x}') as axis:
        is_turned = axis.height == 1 and axis.width != dataset.width
    return tr("it is transposed: its dimensions are in the order x, y.") if is_turned else ""
