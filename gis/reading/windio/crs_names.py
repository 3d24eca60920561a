"""This module decides how a windIO file names its CRS, and when it needs none."""

from __future__ import annotations

import warnings

import numpy as np
import pyproj

from ....algorithms.base.arrays import Floats
from ..geometry.crs import LOCAL_REACH_M, is_local, parse_crs


def are_plain_metres(turbines: Floats) -> bool:
    """Return whether coordinates without a CRS can be a site's own metres.

    Numbers as large as a map's, or as close together as degrees, have lost their CRS.
    """
    reach = np.abs(turbines).max()
    in_degrees = 0 < reach <= 360 and np.ptp(turbines, axis=0).max() < 5
    return bool(reach < LOCAL_REACH_M and not in_degrees)


def name_of(crs: pyproj.CRS, turbines: Floats) -> str | None:
    """Return the name of a CRS for a windIO file, or None if plain metres need none.

    The schema asks for a PROJ string, but that drops most datums. Then a code or WKT is given,
    which PROJ reads too.
    """
    if is_local(crs):
        return None if are_plain_metres(turbines) else crs.to_wkt()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pyproj warns that it is lossy, which is checked below.
        text = crs.to_proj4()
    if text and _datum_of(parse_crs(text)) == _datum_of(crs):
        return text
    code = crs.to_authority(min_confidence=90)
    return ":".join(code) if code else crs.to_wkt()


def _datum_of(crs: pyproj.CRS) -> str:
    return crs.geodetic_crs.datum.name.removesuffix(" ensemble")  # type: ignore[union-attr]
