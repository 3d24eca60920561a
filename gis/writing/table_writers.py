"""CSV and XLSX in which a user's text stays text, and is never run as a formula."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd

SHEET = "windcable"
FORMULA_STARTS = ("=", "+", "-", "@")


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """CSV has no types, so text that looks like a formula gets the spreadsheets' apostrophe."""

    def as_text(cell: Any) -> Any:
        risky = isinstance(cell, str) and cell.lstrip().startswith(FORMULA_STARTS)
        return f"'{cell}" if risky else cell

    texts = table.select_dtypes(exclude="number").columns
    safe = table.assign(**{column: table[column].map(as_text) for column in texts})
    safe.rename(columns=as_text).to_csv(path, index=False)


def write_xlsx(table: pd.DataFrame, path: Path) -> None:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = openpyxl.Workbook()
    book.active.title = SHEET
    rows = [list(table.columns), *table.astype(object).where(table.notna(), None).to_numpy()]
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            cell = book.active.cell(row, column)
            if isinstance(value, str):
                cell.value, cell.data_type = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value), "s"
            else:
                cell.value = value
    book.save(path)


WRITERS = {".csv": write_csv, ".xlsx": write_xlsx}
