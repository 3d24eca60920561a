"""From the user's CRS to true metres, and back."""

from __future__ import annotations

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj
from pyproj.crs.coordinate_operation import TransverseMercatorConversion

from ..algorithms.arrays import Floats
from ..errors import InputError
from ..messages import tr

MOST_SCALE_ERROR = 0.002


def parse_crs(crs: Any) -> pyproj.CRS:
    try:
        return pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError as error:
        text = tr("{crs!r} is not a known CRS. Give a code such as EPSG:25832.", crs=crs)
        raise InputError(text) from error


@functools.lru_cache(maxsize=32)
def _transformer(source: pyproj.CRS, target: pyproj.CRS) -> pyproj.Transformer:
    try:
        return pyproj.Transformer.from_crs(source, target, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        text = tr(
            "Cannot convert from {source} to {target}.", source=source.name, target=target.name
        )
        raise InputError(text) from error


def transform(points: Floats, source: pyproj.CRS, target: pyproj.CRS) -> Floats:
    if source == target or not len(points):
        return points
    x, y = _transformer(source, target).transform(points[:, 0].tolist(), points[:, 1].tolist())
    return np.c_[x, y]


@dataclass(frozen=True)
class Projection:
    crs: pyproj.CRS  # of the turbines, and so of the output
    metric: pyproj.CRS

    @classmethod
    def for_site(cls, points: Floats, crs: pyproj.CRS) -> Projection:
        """The CRS itself where its metres are true; else a projection centred on the site."""
        in_metres = not crs.is_geographic and crs.axis_info[0].unit_conversion_factor == 1
        if crs.geodetic_crs is None:  # a site grid that is not tied to the Earth
            if not in_metres:
                raise InputError(tr("The local CRS {name} must be in metres.", name=crs.name))
            return cls(crs, crs)
        if in_metres and _scale_error(points, crs) < MOST_SCALE_ERROR:
            return cls(crs, crs)
        longitude, latitude = np.radians(degrees_of(points, crs)).T
        # The mean of directions, not of numbers, is right across the antimeridian too.
        centre = np.degrees([np.angle(np.exp(1j * longitude).mean()), latitude.mean()]).round(3)
        conversion = TransverseMercatorConversion(centre[1], centre[0])
        return cls(crs, pyproj.crs.ProjectedCRS(conversion, geodetic_crs=_earth(crs)))

    def to_metres(self, points: Floats, crs: pyproj.CRS | None = None) -> Floats:
        return transform(points, crs or self.crs, self.metric)

    def from_metres(self, points: Floats) -> Floats:
        return transform(points, self.metric, self.crs)


@functools.lru_cache(maxsize=32)
def _earth(crs: pyproj.CRS) -> pyproj.CRS:
    """Degrees on the CRS's own datum, so that no datum shift blurs the way back."""
    return pyproj.crs.GeographicCRS(datum=crs.geodetic_crs.datum)  # type: ignore[union-attr]


def degrees_of(points: Floats, crs: pyproj.CRS) -> Floats:
    return transform(points, crs, _earth(crs))


def _scale_error(points: Floats, crs: pyproj.CRS) -> float:
    """Measured against the ellipsoid: Web Mercator's own scale factors assume a sphere."""
    outermost = points[np.r_[points.argmin(axis=0), points.argmax(axis=0)]]
    steps = 100 * np.array([(1, 0), (0, 1), (0.6, 0.8), (-0.8, 0.6)])
    starts = np.repeat(outermost, len(steps), axis=0)
    ends = starts + np.tile(steps, (len(outermost), 1))
    geod = pyproj.Geod(ellps="WGS84")
    _, _, true_length = geod.inv(*degrees_of(starts, crs).T, *degrees_of(ends, crs).T)
    return float(np.abs(100 / true_length - 1).max())
