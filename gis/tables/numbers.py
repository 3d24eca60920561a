"""Numbers with decimal points or commas and thousands separators. Two readings are an error."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...algorithms.arrays import Floats
from ...messages import tr
from ..sources import Input
from .reader import text_of

_CURRENCY = r"(?:[€$£]|EUR|USD|GBP|DKK|CHF)"
_SPACES = "[ \u00a0\u202f\u2009'\u2019]"
_SHAPES = {
    decimal: re.compile(
        rf"[+-]?(?:[1-9]\d{{0,2}}(?:(?:[{group}]|{_SPACES})\d{{3}})+|\d+|(?=[{decimal}]\d))"
        rf"(?:[{decimal}]\d*)?(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for decimal, group in (".,", ",.")
}


def readings_of(cell: Any, unit: str = "") -> dict[str, float]:
    """What a cell is with a decimal point, and with a decimal comma."""
    if isinstance(cell, (bool, np.bool_)):
        return {}
    if isinstance(cell, numbers.Real):
        return dict.fromkeys(".,", float(cell))
    text = text_of(cell)[:100].replace("\u2212", "-").removeprefix("'")
    text = re.sub(rf"^{_CURRENCY}\s*|\s*{_CURRENCY}$|\s*°$", "", text).removesuffix(unit).strip()
    return {
        decimal: float(re.sub(rf"[^\deE+\-{decimal}]", "", text).replace(",", "."))
        for decimal, shape in _SHAPES.items()
        if shape.fullmatch(text)
    }


def numbers_in(
    table: Input,
    column: pd.Series,
    others: Iterable[pd.Series] = (),
    optional: bool = False,
    positive: bool = True,
    unit: str = "",
) -> Floats:
    """An `optional` column may also hold zeros, and empty cells (NaN).

    A number such as 1.234 is read as the rest of its column suggests, or else the `others`.
    """
    readings = [readings_of(cell, unit) for cell in column]
    mark = table.decimal or _evident_mark(readings)
    if not mark and any(len(set(found.values())) > 1 for found in readings):
        mark = _evident_mark([readings_of(cell) for other in others for cell in other])
    values = []
    for (row, cell), found in zip(column.items(), readings):
        where = {"row": row, "column": column.name, "value": text_of(cell)[:60]}
        plain_csv = table.comma_separated and "." in text_of(cell)
        if len(set(found.values())) > 1 and not mark and not plain_csv:
            text = tr(
                "row {row}: {value!r} in {column} may be {first:.12g} or {second:.12g}. "
                "Say which with --decimal point or --decimal comma.",
                first=found["."],
                second=found[","],
                **where,
            )
            raise table.error(text)
        value = found.get(
            mark or ".", math.nan if table.decimal else next(iter(found.values()), math.nan)
        )
        if not (math.isfinite(value) or (optional and not text_of(cell))):
            if not positive:
                raise table.error(
                    tr("row {row}: {column} must be a number, not {value!r}.", **where)
                )
            value = -1
        if positive and (value < 0 or value > 1e15 or (value == 0 and not optional)):
            text = tr("row {row}: {column} must be a positive number, not {value!r}.", **where)
            raise table.error(text)
        values.append(value)
    return np.array(values, float)


def _evident_mark(readings: list[dict[str, float]]) -> str | None:
    marks = {mark for found in readings if len(found) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None
