"""This module checks that a layer's coordinates can be what its CRS takes them for."""

from __future__ import annotations

import numpy as np
import pyproj

from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....messages import listing, tr
from ..geometry.crs import (
    area_of_use,
    degrees_of,
    degrees_outside,
    in_degrees,
    is_local,
    is_site_grid,
    place_of,
    reprojected,
    unit_of,
    utm_zone_of,
)
from ..geometry.layers import Layer
from ..tables.units import FOOT, METRES, Unit

# The margins are in degrees of longitude and latitude. Offshore farms lie beyond the area of their
# country's CRS, and countries stretch one UTM zone over its neighbours.
MARGIN, UTM_MARGIN = np.array([4, 3]), np.array([15, 3])
NEAR_DEGREES = 1  # Another reading explains the numbers only if it lands this near.
ABSURD_LONGITUDE = 30  # in degrees


def check_extent(layer: Layer, points: Floats, ids: list[str], control: Control) -> None:
    crs, table = layer.crs, layer.table
    wrong = ~_on_earth(points, crs)
    _check_not_degrees(layer, points, ids)
    outside = np.zeros(2) if wrong.any() else _outside(points, crs)
    names = {"crs": crs.name, "features": layer.features(wrong if wrong.any() else ~wrong, ids)}
    if not wrong.any() and is_site_grid(points, crs):
        text = tr(
            "its coordinates are too small for {crs}, and are taken as plain metres, as with "
            "--crs local.",
            **names,
        )
        control.warn(table.about(text))
    elif wrong.any():
        text = tr("these features lie outside what {crs} can describe: {features}.", **names)
        raise table.error(f"{text} {_likely_cause(layer, points[wrong]) or _usual_causes()}")
    elif (outside > (UTM_MARGIN if utm_zone_of(crs) else MARGIN)).any():
        text = tr("these features lie far outside the area of {crs}: {features}.", **names)
        cause = _likely_cause(layer, points)
        if cause or (outside[0] > ABSURD_LONGITUDE and not crs.is_geographic):
            raise table.error(f"{text} {cause or _usual_causes()}")
        control.warn(table.about(f"{text} {_usual_causes()}"))


def _usual_causes() -> str:
    return tr("Is the CRS right, and are x and y in the right order?")


def _on_earth(points: Floats, crs: pyproj.CRS) -> np.ndarray:
    finite = np.abs(points).max(axis=1) < 1e10
    if is_local(crs):
        return finite
    degrees = degrees_of(points, crs)
    possible = finite & (np.abs(degrees) <= (360, 90)).all(axis=1)
    if crs.is_geographic:
        return possible
    # Beyond the pole a projection wraps round, and does not give the same numbers back.
    with np.errstate(invalid="ignore"):
        miss = np.abs(reprojected(degrees, in_degrees(crs), crs) - points)
    return possible & (miss[:, 1] < 1000)


def _outside(points: Floats, crs: pyproj.CRS) -> Floats:
    area = area_of_use(crs)
    return degrees_outside(place_of(points, crs), area) if area else np.zeros(2)


def _fits(points: Floats, crs: pyproj.CRS) -> bool:
    return bool(_on_earth(points, crs).all() and _outside(points, crs).max() <= NEAR_DEGREES)


def _likely_cause(layer: Layer, points: Floats) -> str:
    """Suggest another reading of the numbers that puts them where the CRS is used, if any does."""
    crs, headers = layer.crs, layer.coordinate_headers
    if is_local(crs) or not np.isfinite(points).all():
        return ""
    if _fits(points[:, ::-1], crs):
        text = tr("They would fit with x and y swapped.")
        if len(headers) == 2 and len(points) == len(layer.table):
            text += " " + tr(
                "Swap the two columns, or give --x-column {y!r} --y-column {x!r}.",
                x=headers[0],
                y=headers[1],
            )
        return text
    if crs.is_geographic or area_of_use(crs) is None:
        return ""
    for metres in (FOOT, 1.0, 1e3, 1e-2, 1e-3):
        factor = metres / unit_of(crs)
        if abs(factor - 1) > 0.01 and _fits(points * factor, crs):
            unit = Unit(METRES, metres).symbol
            if headers:
                remedy = tr("write ({unit}) in the headers", unit=unit)
            else:
                remedy = tr("scale them to the unit of the CRS")
            return tr(
                "They would fit if their unit were {unit}. If it is, {remedy}, or give a CRS in "
                "that unit; if not, the CRS is wrong.",
                unit=unit,
                remedy=remedy,
            )
    return ""


def _check_not_degrees(layer: Layer, points: Floats, ids: list[str]) -> None:
    if layer.crs.is_geographic or len(points) < 2 or not (np.abs(points) <= 360).all():
        return
    if np.ptp(points, axis=0).max() < 5:
        text = tr(
            "its coordinates look like degrees, but its CRS {crs} is not in degrees: {features}. "
            "Assign the right CRS, such as EPSG:4326.",
            crs=layer.crs.name,
            features=listing(f"{name} ({x:g}, {y:g})" for name, (x, y) in zip(ids, points)),
        )
        raise layer.table.error(text)
