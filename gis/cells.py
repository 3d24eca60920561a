"""The text and the numbers in a table's cells."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from ..algorithms.arrays import Floats
from ..messages import tr
from .sources import Input


def text_of(cell: Any) -> str:
    """A cell as the user sees it: 7 and not 7.0, and nothing for NULL."""
    if pd.api.types.is_scalar(cell) and pd.isna(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip()


def numbers_in(table: Input, column: pd.Series, optional: bool = False) -> Floats:
    """Positive numbers. An `optional` column may also hold zeros, and empty cells (NaN)."""
    texts = column.map(text_of)
    numbers = pd.to_numeric(texts, errors="coerce")
    for row, number in numbers.items():
        if not (0 < number < math.inf or (optional and (number == 0 or not texts[row]))):
            text = tr(
                "row {row}: {column} must be a positive number, not {value!r}.",
                row=row,
                column=column.name,
                value=texts[row],
            )
            raise table.error(text)
    return numbers.to_numpy(float)
