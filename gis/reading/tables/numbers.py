"""This module reads numbers with a decimal point or comma, and with thousands separators.

A number that could be read in two ways is an error.
"""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....algorithms.base.arrays import Floats
from ....messages import tr
from .table import Table, text_of

_SPACES = " \u00a0\u202f\u2009'\u2019"
_NOTATIONS = {
    decimal: re.compile(
        rf"[+-]?(?:[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+|\d+|(?=[{decimal}]\d))"
        rf"(?:[{decimal}]\d*)?(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for decimal, group in (".,", ",.")
}
_PARTS = re.compile(
    rf"(\D*?)([+-]?[.,]?\d(?:[\d.,{_SPACES}]*\d)?(?:[eE][+-]?\d+)?)(?:[.,]-*)?(.*)", re.DOTALL
)


class _NumberWithUnit(float):
    unit = ""


def with_unit(value: Any, unit: str) -> Any:
    """Return a cell with the unit that its format, or another column, shows for it."""
    if not unit or not text_of(value):
        return value
    if not isinstance(value, numbers.Real):
        return f"{text_of(value)} {unit}"
    number = _NumberWithUnit(value)  # As text, 1.234 would have two readings.
    number.unit = f"{getattr(value, 'unit', '')} {unit}".strip()
    return number


class Cell(NamedTuple):
    readings: dict[str, float]  # by decimal mark
    unit: str = ""  # This is the text around the number.


def cell_of(value: Any) -> Cell:
    if isinstance(value, (bool, np.bool_)):
        return Cell({})
    if isinstance(value, numbers.Real):
        return Cell(dict.fromkeys(".,", float(value)), getattr(value, "unit", ""))
    parts = _PARTS.fullmatch(text_of(value)[:100].replace("\u2212", "-").removeprefix("'"))
    if parts is None:
        return Cell({})
    before, digits, after = parts.groups()
    readings = {
        decimal: float(re.sub(rf"[^\deE+\-{decimal}]", "", digits).replace(",", "."))
        for decimal, notation in _NOTATIONS.items()
        if notation.fullmatch(digits)
    }
    return Cell(readings, (before + after).strip())


def is_number(value: Any) -> bool:
    readings, unit = cell_of(value)
    return bool(readings) and not unit


def numbers_in(
    table: Table, column: pd.Series, cells: list[Cell], others: Iterable[pd.Series] = ()
) -> Floats:
    """Return a column's numbers, with NaN where a cell has none.

    A number such as 1.234 is read as the rest of its column suggests, or else as the `others` do.
    """
    mark = table.decimal or _evident_mark(cells)
    if not mark and any(map(_has_two_readings, cells)):
        mark = _evident_mark(cell_of(value) for other in others for value in other)
    values = []
    for (row, value), cell in zip(column.items(), cells):
        found = cell.readings
        plain_csv = table.comma_separated and isinstance(value, str) and "." in value
        if not (mark or plain_csv) and _has_two_readings(cell):
            text = tr(
                "row {row}: {value!r} in {column} may be {first:.12g} or {second:.12g}. "
                "Say which with --decimal point or --decimal comma.",
                row=row,
                column=column.name,
                value=text_of(value)[:60],
                first=found["."],
                second=found[","],
            )
            raise table.error(text)
        only = math.nan if table.decimal else next(iter(found.values()), math.nan)
        values.append(found.get(mark or ".", only))
    return np.array(values, float)


def _has_two_readings(cell: Cell) -> bool:
    return len(cell.readings) == 2 and abs(cell.readings["."] - cell.readings[","]) > 0


def _evident_mark(cells: Iterable[Cell]) -> str | None:
    marks = {mark for cell in cells if len(cell.readings) == 1 for mark in cell.readings}
    return marks.pop() if len(marks) == 1 else None
