"""How a windIO file names its CRS."""

from __future__ import annotations

import warnings

import pyproj

from ..reading.crs import is_local, parse_crs


def name_of(crs: pyproj.CRS) -> str | None:
    """The schema asks for a PROJ string, but that drops most datums. PROJ reads the others too."""
    if is_local(crs):
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that it is lossy, which is checked here
        text = crs.to_proj4()
    if text and _datum_of(parse_crs(text)) == _datum_of(crs):
        return text
    code = crs.to_authority(min_confidence=90)
    return ":".join(code) if code else crs.to_wkt()


def _datum_of(crs: pyproj.CRS) -> str:
    return crs.geodetic_crs.datum.name.removesuffix(" ensemble")  # type: ignore[union-attr]
