"""This module makes the geometry of a table that has coordinates in its columns."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyproj
import shapely

from ....algorithms.base.arrays import Floats
from ....messages import tr
from ..tables import units
from ..tables.amounts import amounts_in
from ..tables.angles import Angle, angle_of
from ..tables.numbers import is_number
from ..tables.table import Table, errors_about, text_of
from .angle_columns import angles_in
from .axes import Axis, Columns, axis_of
from .crs import parse_crs

_ZONE_FIRST = re.compile(r"(\d{1,2} ?[C-HJ-NP-X]|[1-6]\d(?= ))[ ,;]+(?=\d{6})")  # e.g. 32U 452800
_LETTER = re.compile(r"(?<=[\dm ])[EN]$|^[EN] ?(?=\d{5})")  # e.g. 452800 mE
_GAP = r"[ ,;/\u2013-]+"
_PAIR = re.compile(rf"([NSEW].*?){_GAP}([NSEW].*)|(.*?[NSEW]){_GAP}(.*[NSEW])")


class Positions(NamedTuple):
    geometry: np.ndarray
    in_degrees: bool = False  # The file itself says that it is in degrees.
    metres_in_unit: float | None = None  # This is set if the file names a unit of length.
    zones: pd.Series | None = None  # These UTM zones stood before the eastings.
    systems: list[pyproj.CRS] | None = None  # This is each row's CRS, if the cells name one.


def positions_in(table: Table, columns: Columns, geographic_crs: bool) -> Positions:
    first = axis_of(columns.x[0]) or Axis("x")
    if first.direction == "wkt":
        return _well_known_text(table, columns.x[0])
    x, y = (
        (angles_in(table, axis) for axis in columns[:2])
        if columns.y
        else _pair(table, columns.x[0])
    )
    axes = [axis_of(str(column.name)) or Axis("") for column in (x, y)]
    angles = [[angle_of(cell) for cell in column] for column in (x, y)]
    marked = any(angle and angle.marked for column in angles for angle in column)
    named = any(axis.angular for axis in axes)
    # Columns that are called lon and lat often hold a map's metres.
    could_be = any(all(pair) for pair in zip(*angles)) or not all(map(is_number, (*x, *y)))
    if not (marked or ((named or geographic_crs) and could_be)):
        return _on_a_map(table, x, y)
    if any(_unit_of_length(str(column.name)) for column in (x, y)) and not (marked or named):
        return _on_a_map(table, x, y)
    points = _degrees(table, (x, y), axes, angles, columns.guessed)
    return Positions(shapely.points(points), in_degrees=marked or named)


def _unit_of_length(header: str) -> bool:
    return units.parse(header, (units.METRES,)).unit != units.Unit()


def _well_known_text(table: Table, header: str) -> Positions:
    parts = table.texts(header).str.extract(r"(?is)^(?:SRID=(\d+);)?(.*)")
    with np.errstate(invalid="ignore"):
        geometry = shapely.from_wkt(parts[1].to_numpy(object), on_invalid="ignore")
    if parts[0].isna().any():
        return Positions(geometry)
    with errors_about(table.title):
        systems = {code: parse_crs(f"EPSG:{code}") for code in parts[0].unique()}
    return Positions(geometry, systems=[systems[code] for code in parts[0]])


def _pair(table: Table, header: str) -> tuple[pd.Series, pd.Series]:
    """Split cells that hold both coordinates. Only their letters can tell which is which."""
    halves = []
    for row, cell in table.texts(header).items():
        found = _PAIR.fullmatch(cell[:100])
        if found is None:
            text = tr(
                "row {row}: {value!r} in {column} does not say which number is the latitude. "
                "Split it into the columns lon and lat.",
                row=row,
                value=cell[:60],
                column=header,
            )
            raise table.error(text)
        halves.append([half for half in found.groups() if half])
    x, y = (pd.Series(half, table.frame.index, object, header) for half in zip(*halves))
    return x, y


def _degrees(
    table: Table,
    columns: tuple[pd.Series, pd.Series],
    axes: list[Axis],
    angles: list[list[Angle | None]],
    guessed: bool,
) -> Floats:
    points, lettered = np.empty((len(table), 2)), False
    for place, pair in enumerate(zip(*angles)):
        first, second = pair
        if first is None or second is None or (first.axis and first.axis == second.axis):
            column = columns[first is not None]
            text = tr(
                "row {row}: {column} must be an angle such as 8.2833 or 8°17.0'E, not {value!r}.",
                row=column.index[place],
                column=column.name,
                value=text_of(column.iloc[place])[:60],
            )
            raise table.error(text)
        values = [
            -abs(angle.degrees) if axis.negative and not angle.axis else angle.degrees
            for angle, axis in zip((first, second), axes)
        ]
        points[place] = values[:: -1 if first.axis == "y" or second.axis == "x" else 1]
        lettered |= bool(first.axis or second.axis)
    if guessed and not lettered:
        text = tr("say which column is the longitude with --x-column and --y-column.")
        raise table.error(f"{text} {table.list_of_columns()}")
    return points


def _on_a_map(table: Table, x: pd.Series, y: pd.Series) -> Positions:
    zones = [_ZONE_FIRST.match(cell) if isinstance(cell, str) else None for cell in x]
    x, y = (column.map(_without_letters) for column in (x, y))
    both = [amounts_in(table, c, (units.METRES,), others=(x, y), signed=True) for c in (x, y)]
    scales = {unit.scale for amounts in both for unit in amounts.units} - {None}
    if len(scales) > 1:
        text = tr("{x!r} and {y!r} are not all in one unit.", x=x.name, y=y.name)
        raise table.error(text)
    return Positions(
        shapely.points(both[0].values, both[1].values),
        metres_in_unit=next(iter(scales), None),
        zones=pd.Series([z[1] if z else "" for z in zones], x.index) if any(zones) else None,
    )


def _without_letters(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    zone = _ZONE_FIRST.match(cell)
    return _LETTER.sub("", cell[zone.end() if zone else 0 :].strip())
