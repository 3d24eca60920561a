"""This module reads each row's UTM zone, from a column or from a prefix of the easting."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyproj
from pyproj.crs.coordinate_operation import UTMConversion

from ....algorithms.base.arrays import Floats
from ....messages import tr
from ..tables.table import Table
from ..tables.words import vocabulary, words_of
from .crs import is_local, parse_crs, utm_zone_of

_ZONE_WORDS = vocabulary("zone zona sone zon fuseau huso fuso strefa utmzone")
_FILLERS = vocabulary("utm code number no nr grid")
_ZONE = re.compile(r"(?:UTM|ZONE|[ _-])*(\d{1,2}) ?([C-HJ-NP-X]|NORTH|SOUTH)?", re.IGNORECASE)
_BANDS = "CDEFGHJKLMNPQRSTUVWX"  # Each band spans 8 degrees, from 80° S northwards.
_BAND_M = 888_000
EQUATOR_IN_THE_SOUTH = 10_000_000
PREFIX = 1_000_000


class Zone(NamedTuple):
    number: int
    south: bool | None  # This is None if the file does not say.


def _headers(table: Table, words: frozenset[str]) -> list[str]:
    return [h for h in table.single_headers if set() < set(words_of(h)) - _FILLERS <= words]


def zones_in(
    table: Table, points: Floats, certain: pd.Series | None, given: pyproj.CRS | None
) -> list[Zone] | None:
    """Return each row's zone, or None if a column called zone is, for example, a build phase.

    `certain` holds the zones that the coordinates' cells or headers name, if they do.
    """
    own = utm_zone_of(given) if given else None
    if given and not own and (points[:, 0] > PREFIX).all():  # The CRS has the prefix itself.
        return None
    headers = _headers(table, _ZONE_WORDS) + [h for h in table.headers if words_of(h) == ("utm",)]
    for texts in [*map(table.texts, headers), *([] if certain is None else [certain])]:
        found = [_ZONE.fullmatch(text) for text in texts]
        zones = [
            _zone(int(each[1]), (each[2] or "").upper(), northing)
            for each, northing in zip(found, points[:, 1])
            if each
        ]
        known = [zone for zone in zones if zone]
        if len(known) < len(table):
            continue
        says_so = texts is certain or "utm" in str(texts.name).lower()
        fits = own and all(z.number >= 10 or abs(z.number - own[0]) < 2 for z in known)
        if says_so or fits or (given is None and certain is None):
            return known
    return None


def _zone(number: int, letter: str, northing: float) -> Zone | None:
    if not 1 <= number <= 60:
        return None
    south = {"": None, "N": False, "NORTH": False, "SOUTH": True}.get(letter, letter < "N")
    if letter in _BANDS and letter not in ("", "N"):
        from_equator = northing - EQUATOR_IN_THE_SOUTH * bool(south)
        in_band = abs(from_equator / _BAND_M - (_BANDS.index(letter) - 9.5)) < 0.6 + (letter == "X")
        if letter == "S":  # S is the southern hemisphere, or the band from 32° to 40° north.
            return Zone(number, None if in_band else True)
        if not in_band:
            return None
    return Zone(number, south)


def prefixes_in(points: Floats, crs: pyproj.CRS | None) -> Floats | None:
    """Return the zones that begin eastings such as 32452800, with 0 where an easting has none."""
    zones, easting = np.divmod(points[:, 0], PREFIX)
    fits = (np.abs(easting - PREFIX / 2) < 0.45 * PREFIX) & (zones <= 60)
    if crs is None:
        return zones if (fits & (zones > 10)).all() else None
    own = None if is_local(crs) else utm_zone_of(crs)
    if own is None or own[0] <= 10:  # In zones up to 10, a northing can look like such an easting.
        return None
    prefixed = fits & (np.abs(zones - own[0]) < 2)
    return np.where(prefixed, zones, 0) if prefixed.any() else None


def systems_of(
    table: Table, zones: list[Zone], given: pyproj.CRS | None, datum: pyproj.CRS | None = None
) -> list[pyproj.CRS]:
    """Return each zone's CRS. Its datum is `datum`, or that of the given CRS, or else WGS 84."""
    own, first = utm_zone_of(given) if given else None, zones[0]
    zones = [Zone(z.number, own[1] if own and z.south is None else z.south) for z in zones]
    if given and own not in zones:
        text = tr(
            "its rows are in UTM zone {zone}, which contradicts the CRS {crs}. Give that zone's "
            "CRS with --crs, such as {codes}.",
            zone=first.number,
            crs=given.name,
            codes=_codes(first),
        )
        raise table.error(text)
    if any(zone.south is None for zone in zones):
        text = tr(
            "its rows are in UTM zone {zone}, but the hemisphere and the datum are not certain. "
            "Give the CRS with --crs, such as {codes}.",
            zone=first.number,
            codes=_codes(first) if datum is None else on_datum(first, datum).to_string()[:40],
        )
        raise table.error(text)
    datum = datum or given or parse_crs(4326)
    systems = {
        zone: datum if utm_zone_of(datum) == zone else on_datum(zone, datum) for zone in set(zones)
    }
    return [systems[zone] for zone in zones]


def on_datum(zone: tuple[int, bool | None], datum: pyproj.CRS) -> pyproj.CRS:
    """Return the CRS of a UTM zone on a datum, with its EPSG code if it has one."""
    number, half = str(zone[0]), "S" if zone[1] else "N"
    earth: Any = datum.geodetic_crs
    name = f"{earth.name} / UTM zone {number}{half}"
    crs = pyproj.crs.ProjectedCRS(UTMConversion(number, half), name, geodetic_crs=earth)
    return parse_crs(crs.to_epsg(90) or crs)


def _codes(zone: Zone) -> str:
    codes = {f"EPSG:{32600 + zone.number} (WGS 84, N)": zone.south is not True}
    codes[f"EPSG:{25800 + zone.number} (ETRS89)"] = (
        zone.south is not True and 28 <= zone.number <= 37
    )
    codes[f"EPSG:{32700 + zone.number} (WGS 84, S)"] = zone.south is not False
    return ", ".join(code for code, possible in codes.items() if possible)
