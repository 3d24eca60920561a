"""A CRS that a table names for each row: a UTM zone, as a column or a prefix, or an EPSG code."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyproj
from pyproj.crs.coordinate_operation import UTMConversion

from ...algorithms.arrays import Floats
from ...messages import tr
from .crs import earth_of, is_local, parse_crs, utm_zone_of
from .table import Table, errors_about
from .words import vocabulary, words_of

_ZONE_WORDS = vocabulary("zone zona sone zon fuseau huso fuso strefa utmzone")
_CODE_WORDS = vocabulary("epsg crs srid srs")
_FILLERS = vocabulary("utm code number no nr grid")
_ZONE = re.compile(r"(?:UTM|ZONE|[ _-])*(\d{1,2}) ?([C-HJ-NP-X]|NORTH|SOUTH)?", re.IGNORECASE)
_BANDS = "CDEFGHJKLMNPQRSTUVWX"  # of 8 degrees each, from 80° S
_BAND_M = 888_000
EQUATOR_IN_THE_SOUTH = 10_000_000
PREFIX = 1_000_000


class Zone(NamedTuple):
    number: int
    south: bool | None  # None if the file does not say


def codes_in(table: Table, coordinate_headers: tuple[str, ...]) -> list[pyproj.CRS] | None:
    """By row, from a column such as `epsg` or a header such as "X (EPSG:25832)"."""
    codes = [code for h in coordinate_headers for code in re.findall(r"(?i)epsg\W?(\d{4,5})", h)]
    codes = codes[:1] * len(table)
    for header in _headers(table, _CODE_WORDS):
        found = table.texts(header).str.extract(r"(?i)^(?:epsg\W{0,2})?(\d{4,5})$")[0]
        codes = found.tolist() if found.notna().all() else codes
    with errors_about(table.title):
        known = {code: parse_crs(f"EPSG:{code}") for code in set(codes)}
    return [known[code] for code in codes] or None


def _headers(table: Table, words: frozenset[str]) -> list[str]:
    return [h for h in table.headers if set() < set(words_of(h)) - _FILLERS <= words]


def zones_in(
    table: Table, points: Floats, in_cells: pd.Series | None, given: pyproj.CRS | None
) -> list[Zone] | None:
    """By row. None if a column called zone is something else, such as a build phase."""
    own = utm_zone_of(given) if given else None
    headers = _headers(table, _ZONE_WORDS) + [h for h in table.headers if words_of(h) == ("utm",)]
    for texts in [in_cells] if in_cells is not None else map(table.texts, headers):
        found = [_ZONE.fullmatch(text) for text in texts]
        zones = [
            _zone(int(each[1]), (each[2] or "").upper(), northing)
            for each, northing in zip(found, points[:, 1])
            if each
        ]
        known = [zone for zone in zones if zone]
        if len(known) < len(table):
            continue
        certain = in_cells is not None or "utm" in str(texts.name).lower()
        certain |= all(each and each[2] for each in found) and (given is None or own is not None)
        if certain or given is None or (own and all(abs(z.number - own[0]) < 2 for z in known)):
            return known
    return None


def _zone(number: int, letter: str, northing: float) -> Zone | None:
    if not 1 <= number <= 60:
        return None
    south = {"": None, "N": False, "NORTH": False, "SOUTH": True}.get(letter, letter < "N")
    if letter in _BANDS and letter not in ("", "N"):
        from_equator = northing - EQUATOR_IN_THE_SOUTH * bool(south)
        in_band = abs(from_equator / _BAND_M - (_BANDS.index(letter) - 9.5)) < 0.6 + (letter == "X")
        if letter == "S":  # the southern half, or the band from 32° to 40° north
            return Zone(number, None if in_band else True)
        if not in_band:
            return None
    return Zone(number, south)


def prefixes_in(points: Floats, crs: pyproj.CRS | None) -> Floats | None:
    """The zones of eastings such as 32452800; 0 for an easting that has none."""
    zones, easting = np.divmod(points[:, 0], PREFIX)
    fits = (np.abs(easting - PREFIX / 2) < 0.45 * PREFIX) & (zones <= 60)
    if crs is None:
        return zones if (fits & (zones > 10)).all() else None
    own = None if is_local(crs) else utm_zone_of(crs)
    if own is None or own[0] <= 10:  # in those zones, a northing can look like such an easting
        return None
    prefixed = fits & (np.abs(zones - own[0]) < 2)
    return np.where(prefixed, zones, 0) if prefixed.any() else None


def systems_of(table: Table, zones: list[Zone], given: pyproj.CRS | None) -> list[pyproj.CRS]:
    """A zone names no datum. That is the datum of the given CRS, or else WGS 84."""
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
            codes=_codes(first),
        )
        raise table.error(text)
    systems = {zone: _system(zone, given) for zone in set(zones)}
    return [systems[zone] for zone in zones]


def _system(zone: Zone, given: pyproj.CRS | None) -> pyproj.CRS:
    if given is None:
        return parse_crs(32600 + 100 * bool(zone.south) + zone.number)
    if utm_zone_of(given) == zone:
        return given
    conversion = UTMConversion(str(zone.number), "S" if zone.south else "N")
    return pyproj.crs.ProjectedCRS(conversion, geodetic_crs=earth_of(given))


def _codes(zone: Zone) -> str:
    codes = {f"EPSG:{32600 + zone.number} (WGS 84, N)": zone.south is not True}
    codes[f"EPSG:{25800 + zone.number} (ETRS89)"] = (
        zone.south is not True and 28 <= zone.number <= 37
    )
    codes[f"EPSG:{32700 + zone.number} (WGS 84, S)"] = zone.south is not False
    return ", ".join(code for code, possible in codes.items() if possible)
