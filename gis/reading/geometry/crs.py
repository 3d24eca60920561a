"""This module answers questions about a CRS: its unit, its datum, and where it may be used."""

from __future__ import annotations

import functools
import math
from typing import Any

import numpy as np
import pyproj

from ....algorithms.base.arrays import Floats
from ....errors import InputError
from ....messages import tr

LOCAL = (
    'ENGCRS["Local metres",EDATUM["Site"],CS[Cartesian,2],'
    'AXIS["easting",east],AXIS["northing",north],LENGTHUNIT["metre",1]]'
)
METRES_IN_A_DEGREE = 111_320
LOCAL_REACH_M = 100_000  # Coordinates this near the origin are no place in a UTM zone.


def parse_crs(crs: Any) -> pyproj.CRS:
    is_word = isinstance(crs, str) and crs.strip().lower() == "local"
    try:
        found = pyproj.CRS.from_user_input(LOCAL if is_word else crs).to_2d()
    except pyproj.exceptions.CRSError as error:
        text = tr("{crs!r} is not a known CRS. Give a code such as EPSG:25832.", crs=crs)
        raise InputError(text) from error
    if not (found.is_geographic or found.is_projected or found.is_engineering):
        raise InputError(
            tr("{crs} is no CRS of a map. Give one such as EPSG:25832.", crs=found.name)
        )
    return found


def no_crs() -> str:
    return tr(
        "it names no CRS. Give one with --crs, such as EPSG:25832; for plain metres, --crs local."
    )


def is_local(crs: pyproj.CRS) -> bool:
    """Return whether a CRS is a site grid that is not tied to the Earth."""
    return crs.geodetic_crs is None


def unit_of(crs: pyproj.CRS) -> float:
    """Return the length in metres of the unit of a CRS that is not in degrees."""
    return crs.axis_info[0].unit_conversion_factor


def metres_in_a_unit(crs: pyproj.CRS, near: Floats) -> Floats:
    """Return the metres per unit along x and y, well enough to tell a footprint from a farm."""
    if not crs.is_geographic:
        return np.full(2, unit_of(crs))
    return METRES_IN_A_DEGREE * np.array([max(abs(math.cos(math.radians(near[1]))), 1e-3), 1])


@functools.lru_cache(maxsize=32)
def utm_zone_of(crs: pyproj.CRS) -> tuple[int, bool] | None:
    """Return a CRS's UTM zone and whether it is southern, even under a name such as MGA."""
    operation = (crs.source_crs if crs.is_bound else crs).coordinate_operation  # type: ignore[union-attr]
    if not (crs.is_projected and operation and operation.method_name == "Transverse Mercator"):
        return None
    values = [float(parameter.value) for parameter in operation.params]
    latitude, meridian, scale, east, north = values if len(values) == 5 else [0.0] * 5
    number = (meridian + 183) / 6
    is_utm = (latitude, scale, east) == (0, 0.9996, 500_000) and north in (0, 1e7)
    return (round(number), bool(north)) if is_utm and abs(number - round(number)) < 1e-9 else None


def is_site_grid(points: Floats, crs: pyproj.CRS) -> bool:
    """Return whether points are a site's own metres, given a UTM zone for want of a CRS."""
    return bool((np.abs(points) < LOCAL_REACH_M).all()) and utm_zone_of(crs) is not None


@functools.lru_cache(maxsize=32)
def _transformer(source: pyproj.CRS, target: pyproj.CRS) -> pyproj.Transformer:
    try:
        return pyproj.Transformer.from_crs(source, target, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise cannot_convert(source, target) from error


def cannot_convert(source: pyproj.CRS, target: pyproj.CRS) -> InputError:
    text = tr("Cannot convert from {source} to {target}.", source=source.name, target=target.name)
    return InputError(text)


def transformed(transformer: pyproj.Transformer, points: Floats) -> Floats:
    return np.column_stack(transformer.transform(points[:, 0].tolist(), points[:, 1].tolist()))


def reprojected(points: Floats, source: pyproj.CRS, target: pyproj.CRS) -> Floats:
    """Convert points between two systems on one datum. For others, use `datums.converted`."""
    if source == target or not len(points):
        return points
    return transformed(_transformer(source, target), points)


@functools.lru_cache(maxsize=32)
def geographic_crs_of(crs: pyproj.CRS) -> pyproj.CRS:
    """Return a geographic CRS on the same datum, so that no datum shift blurs the way back."""
    return pyproj.crs.GeographicCRS(datum=crs.geodetic_crs.datum)  # type: ignore[union-attr]


def degrees_of(points: Floats, crs: pyproj.CRS) -> Floats:
    return reprojected(points, crs, in_degrees(crs))


@functools.lru_cache(maxsize=32)
def in_degrees(crs: pyproj.CRS) -> pyproj.CRS:
    """Return a CRS in degrees on the same datum.

    It is the CRS itself or its base if that will do, as PROJ is slow with one that it must look up.
    """
    base = crs.geodetic_crs if crs.type_name == "Projected CRS" else crs
    if base is not None and base.type_name == "Geographic 2D CRS":
        axes = {(axis.direction, axis.unit_name) for axis in base.axis_info}
        if axes == {("north", "degree"), ("east", "degree")}:
            return base
    return geographic_crs_of(crs)


def place_of(points: Floats, crs: pyproj.CRS) -> Floats:
    """Return the longitude from Greenwich and the latitude of the most central of the points."""
    middle = points[np.abs(points - np.median(points, axis=0)).sum(axis=1).argmin()]
    meridian = in_degrees(crs).prime_meridian
    offset = meridian.longitude * float(meridian.unit_conversion_factor) if meridian else 0
    return degrees_of(middle[None], crs)[0] + (math.degrees(offset), 0)


@functools.lru_cache(maxsize=32)
def area_of_use(crs: pyproj.CRS) -> Any:
    """Return a CRS's area of use, or None. A .prj file lacks it, so the registry is asked."""
    if crs.area_of_use or is_local(crs):
        return crs.area_of_use
    code = (crs.source_crs if crs.is_bound else crs).to_authority()  # type: ignore[union-attr]
    return pyproj.CRS.from_authority(*code).area_of_use if code else None


def degrees_outside(place: Floats, area: Any) -> Floats:
    """Return how far a place is outside an area, in longitude and in latitude.

    The area may span the antimeridian.
    """
    if not np.isfinite(place).all():
        return np.full(2, np.inf)
    width = area.east - area.west + 360 * (area.east < area.west)
    past_the_east = (place[0] - area.west) % 360 - width
    across = min(past_the_east, 360 - width - past_the_east)
    return np.maximum([across, max(area.south - place[1], place[1] - area.north)], 0)
