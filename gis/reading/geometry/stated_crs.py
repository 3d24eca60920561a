"""This module finds what a table says of its CRS, in its headers, in a column or in its title."""

from __future__ import annotations

import re
from collections.abc import Iterator

import pandas as pd
import pyproj

from ....messages import tr
from ..tables.table import Table, errors_about
from ..tables.words import vocabulary, words_of
from .axes import axis_of
from .crs import geographic_crs_of, parse_crs

_CRS_HEADERS = vocabulary(
    "epsg crs srid srs datum coordinate system koordinatensystem koordinatsystem geodetic "
    "horizontal reference projection code"
)
_CODE = re.compile(r"(?i)epsg\W{0,2}(\d{4,5})")
_UTM_ZONE = re.compile(r"(?i)(?:utm|mga)(?:.{0,30}?zone?)?[ :_-]*(\d{1,2})(?!\d) ?([NS](?![a-z]))?")
# Each datum has the EPSG code of its own longitudes and latitudes.
_DATUMS = {
    re.compile(rf"(?i)(?<![a-z])(?:{name})(?!\d)".replace(" ", r"[ _-]?(?:19)?")): code
    for name, code in {
        "wgs 84": 4326,
        "etrs 89|euref 89": 4258,
        "nad 83": 4269,
        "gda 94": 4283,
        "gda 2020": 7844,
        "sirgas 2000": 4674,
        "ed 50|european datum 50": 4230,
        "nad 27": 4267,
        "osgb 36": 4277,
        r"dhdn|datum\W+potsdam|potsdam datum": 4314,
        "ntf": 4275,
        "mgi": 4312,
        "pulkovo 42": 4284,
        "tokyo datum": 4301,
        "twd 67": 3821,
        "beijing 54": 4214,
        "sad 69": 4618,
        "agd 66": 4202,
        "agd 84": 4203,
    }.items()
}
_MODERN_RADIUS_M = 6_378_137


def _statements(table: Table, coordinate_headers: tuple[str, ...]) -> Iterator[pd.Series]:
    """Yield each row's texts that may name the CRS, the nearest to the coordinates first."""
    yield pd.Series(" ; ".join(coordinate_headers), table.frame.index)
    for header in table.single_headers:
        if set() < set(words_of(header)) <= _CRS_HEADERS and words_of(header) != ("code",):
            yield table.texts(header).str.replace(
                r"^(?=\d{4,5}$)", "EPSG:" * _holds_codes(header), regex=True
            )
    if not _has_other_coordinates(table, coordinate_headers):
        yield pd.Series(table.preamble, table.frame.index)


def _holds_codes(header: str) -> bool:
    """Return whether a column's bare numbers are EPSG codes. A German "Datum" of 2026 is not."""
    return bool({"epsg", "crs", "srid", "srs"} & set(words_of(header)))


def _has_other_coordinates(table: Table, coordinate_headers: tuple[str, ...]) -> bool:
    others = (axis_of(header) for header in table.headers if header not in coordinate_headers)
    return {"x", "y"} <= {axis.direction for axis in others if axis}


def codes_in(table: Table, coordinate_headers: tuple[str, ...]) -> list[pyproj.CRS] | None:
    """Return each row's CRS, if a column `epsg` or a text like "X (EPSG:25832)" gives its code."""
    for texts in _statements(table, coordinate_headers):
        codes = {text: set(_CODE.findall(text)) for text in texts.unique()}
        if all(len(found) == 1 for found in codes.values()):
            with errors_about(table.title):
                systems = {text: parse_crs(f"EPSG:{min(found)}") for text, found in codes.items()}
            return [systems[text] for text in texts]
    return None


def datum_in(table: Table, coordinate_headers: tuple[str, ...]) -> pyproj.CRS | None:
    """Return the datum that a table names. A text with two, as "ED50 to WGS 84", names none."""
    for texts in _statements(table, coordinate_headers):
        named = [{c for name, c in _DATUMS.items() if name.search(t)} for t in texts.unique()]
        datums = [parse_crs(min(codes)) for codes in named if len(codes) == 1]
        if not all(is_same_datum(datums[0], other) for other in datums):
            text = tr(
                "its rows are on several datums in {column!r}. Give each its EPSG code instead.",
                column=texts.name,
            )
            raise table.error(text)
        if datums:
            return datums[0]
    return None


def utm_zones_in(table: Table, coordinate_headers: tuple[str, ...]) -> pd.Series | None:
    """Return each row's zone, such as "32N". In "UTM32 E" and "UTM32 N", N is the northing."""

    def zone_of(text: str) -> str:
        found = _UTM_ZONE.findall(text)
        numbers, letters = ({each[part].upper() for each in found} for part in (0, 1))
        if half := re.search(r"(?i)utm ?\((north|south)\)", text):  # windPRO writes it so.
            letters = {half[1]}
        return min(numbers) + min(letters) * (len(letters) == 1) if len(numbers) == 1 else ""

    for texts in _statements(table, coordinate_headers):
        zones = texts.map({text: zone_of(text) for text in texts.unique()})
        if (zones != "").all():
            return zones
    return None


def is_same_datum(one: pyproj.CRS, other: pyproj.CRS) -> bool:
    """Return whether two systems share a datum, where all modern datums count as one.

    They lie within two metres of each other, and people say WGS 84 for all of them.
    """
    radii = {crs.ellipsoid.semi_major_metre if crs.ellipsoid else None for crs in (one, other)}
    return (
        radii == {_MODERN_RADIUS_M}
        or geographic_crs_of(one).datum == geographic_crs_of(other).datum
    )
