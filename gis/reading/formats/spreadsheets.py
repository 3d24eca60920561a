"""This module reads XLSX and ODS files row by row, so that it can refuse a huge sheet in time."""

from __future__ import annotations

import functools
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ....errors import InputError
from ....messages import tr
from ..tables import limits, units
from ..tables.numbers import with_unit
from .grid import Row

TABLE, OFFICE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)


def read_sheets(path: Path, only: str | None) -> dict[str, list[Row]]:
    """Return each sheet's rows that are not empty. A hidden XLSX sheet is read only by name."""
    sheets: dict[str, list[Row]] = {}
    rows, cells = 0, 0
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limits.check(unpacked, limits.UNPACKED_BYTES, tr("bytes, unpacked"))
        read = _ods_rows if path.suffix.lower() == ".ods" else _xlsx_rows
        for sheet, number, row in read(path, only):
            while row and row[-1] is None:
                row.pop()
            if row:
                sheets.setdefault(sheet, []).append((number, row))
                rows, cells = rows + 1, cells + len(row)
                limits.check(rows, limits.FEATURES, tr("rows"))
                limits.check(cells, limits.CELLS, tr("cells"))
    except InputError:
        raise
    except Exception as error:  # zip, XML and openpyxl each have their own classes.
        raise InputError(tr("the file cannot be read. {reason}", reason=error)) from error
    if only is not None and only not in sheets:
        raise InputError(tr("it has no sheet {name!r} with content.", name=only))
    return sheets


def _xlsx_rows(path: Path, only: str | None) -> Iterator[tuple[str, int, list[Any]]]:
    import openpyxl

    with warnings.catch_warnings(), path.open("rb") as file:
        warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions it does not know.
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            if sheet.title != only and (only is not None or sheet.sheet_state != "visible"):
                continue
            sheet.reset_dimensions()  # The stated size is often wrong.
            for number, row in enumerate(sheet.iter_rows(), 1):
                limits.check(number, 2**20, tr("rows"))
                if any(cell.value is not None for cell in row[limits.COLUMNS :]):
                    limits.check(len(row), limits.COLUMNS, tr("columns"))
                yield sheet.title, number, [_xlsx_value(cell) for cell in row[: limits.COLUMNS]]


def _xlsx_value(cell: Any) -> Any:
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))  # An id keeps its leading zeros.
    if type(cell.value) in (int, float):
        return with_unit(cell.value, _currency_in(cell.number_format or ""))
    return cell.value


@functools.lru_cache(maxsize=256)
def _currency_in(number_format: str) -> str:
    """Return the currency of a number format such as `[$€-407]` or `#,##0 "DKK"`."""
    shown = re.sub(r"\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|_.", r" \1 ", number_format.split(";")[0])
    words = re.findall(r"[^\W\d_]*[€$£¥₹]|[^\W\d_]+", shown.replace("\\", ""))
    found = (units.parse(word, (units.MONEY,)).unit for word in words)
    word = next((word for word, unit in zip(words, found) if unit and unit.currency), "")
    # In `0, "k€"` the comma divides what is shown by a thousand. The value is in euros.
    is_scaled = re.search(r"[0#][,.]+(?![0#,.])", shown)
    return re.sub(r"(?i)^[kmt](?=[€$£¥₹]|[a-z]{3}$)", "", word) if is_scaled else word


def _ods_rows(path: Path, only: str | None) -> Iterator[tuple[str, int, list[Any]]]:
    """Parse the XML directly, as the libraries expand a repeated row however often it repeats."""
    from defusedxml.ElementTree import iterparse

    sheet, number = "", 1
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start" and element.tag == TABLE + "table":
                sheet, number = element.get(TABLE + "name", ""), 1
            elif event == "end" and element.tag == TABLE + "table-row":
                row = _ods_cells(element) if only in (None, sheet) else []
                repeats = int(element.get(TABLE + "number-rows-repeated", 1))
                for offset in range(repeats if row else 0):
                    yield sheet, number + offset, list(row)
                number += repeats
                element.clear()


def _ods_cells(row: Any) -> list[Any]:
    cells: list[Any] = []
    column = 0
    for cell in row:
        value: Any = " ".join("".join(part.itertext()) for part in cell.findall(TEXT + "p")) or None
        is_number = cell.get(OFFICE + "value-type") in ("float", "currency")
        if is_number and not re.fullmatch(r"0\d+", value or ""):
            currency = _currency_in(cell.get(OFFICE + "currency", ""))
            value = with_unit(float(cell.get(OFFICE + "value")), currency)
        repeats = int(cell.get(TABLE + "number-columns-repeated", 1))
        if value is not None:
            limits.check(column + repeats, limits.COLUMNS, tr("columns"))
            cells += [None] * (column - len(cells)) + [value] * repeats
        column += repeats
    return cells
