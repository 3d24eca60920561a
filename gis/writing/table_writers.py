"""This module writes CSV and XLSX in which a user's text is never run as a formula."""

from __future__ import annotations

import hashlib
import io
from collections.abc import Mapping
from typing import Any

import pandas as pd

SHEET = "windcable"
SCHEDULE_SHEETS = ["cables", "points", "export", "crossings", "trenches"]
QUANTITY_SHEETS = ["quantities", "drums"]
FORMULA_STARTS = ("=", "+", "-", "@")
FORMATS = {"per_m": None, **dict.fromkeys(("_m", "current_a", "_pct", "angle_deg"), "0.0")}
FORMATS |= dict.fromkeys(("cost", "quantity"), "#,##0")
WIDEST = 40  # in letters per column


def csv_of(table: pd.DataFrame) -> bytes:
    """Return a table as CSV. Text that looks like a formula gets the spreadsheets' apostrophe."""

    def as_text(cell: Any) -> Any:
        risky = isinstance(cell, str) and cell.lstrip().startswith(FORMULA_STARTS)
        return f"'{cell}" if risky else cell

    texts = table.select_dtypes(exclude="number").columns
    safe = table.assign(**{column: table[column].map(as_text) for column in texts})
    return safe.rename(columns=as_text).to_csv(index=False).encode()


def xlsx_of(table: pd.DataFrame) -> bytes:
    return workbook_of({SHEET: table})


def workbook_of(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in sheets.items():
        _fill(book.create_sheet(name), table)
    if QUANTITY_SHEETS[0] in sheets:
        book.properties.description = seal_of(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def seal_of(book: Any) -> str:
    """Return a digest of a workbook's cells, which tells later whether someone has changed one."""
    cells = (cell for sheet in book for row in sheet.values for cell in row)
    texts = (f"{cell:.6g}" if isinstance(cell, (int, float)) else str(cell or "") for cell in cells)
    return "windcable " + hashlib.sha256("".join("".join(texts).split()).encode()).hexdigest()[:12]


def _fill(sheet: Any, table: pd.DataFrame) -> None:
    """Fill a sheet with a table. Numbers are shown rounded, but keep all their digits."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Alignment, Font

    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    for column, (name, values) in enumerate(table.items(), 1):
        pattern = next((each for end, each in FORMATS.items() if str(name).endswith(end)), None)
        cells = [name, *values.astype(object).where(values.notna(), None)]
        for row, value in enumerate(cells, 1):
            cell = sheet.cell(row, column)
            if isinstance(value, (int, float, type(None))):
                cell.value = value
            else:
                cell.value, cell.data_type = ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value)), "s"
            if pattern and isinstance(value, float):
                cell.number_format = pattern
        header = sheet.cell(1, column)
        header.font = Font(name=header.font.name, size=header.font.size, bold=True)
        if values.dtype.kind in "if":
            header.alignment = Alignment(horizontal="right")
        longest = max(12 if isinstance(each, float) else len(str(each or "")) for each in cells)
        sheet.column_dimensions[header.column_letter].width = min(longest, WIDEST) + 3


WRITERS = {".csv": csv_of, ".xlsx": xlsx_of}
