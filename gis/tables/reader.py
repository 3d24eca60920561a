"""Find the table in a CSV file or a spreadsheet: its sheet, its separator and its header row."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ...errors import InputError
from ...messages import listing, tr
from .. import limits
from .spreadsheets import Row, read_sheets
from .text_files import read_text, rows_of, separators_of

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
MOST_TITLE_ROWS = 50
TOTAL = re.compile(r"(grand |sub)?total:?|sum(me)?:?|gesamt(summe)?:?", re.IGNORECASE)

# How many of the columns that the caller looks for does this row name?
HeaderScore = Callable[[list[str]], int]


class Table(NamedTuple):
    frame: pd.DataFrame  # cells as they are, indexed by row number
    comma_separated: bool
    assumed_code_page: bool


def text_of(cell: Any) -> str:
    """A cell as the user sees it: 7 and not 7.0, and nothing for NULL."""
    if isinstance(cell, str):
        return cell.strip().strip("\u200b\ufeff")
    if pd.api.types.is_scalar(cell) and pd.isna(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def read_table(path: Path, sheet: str | None, score: HeaderScore, encoding: str | None) -> Table:
    limits.check(path.stat().st_size, limits.TABLE_BYTES, tr("bytes"))
    if path.suffix.lower() in TEXT_SUFFIXES:
        text, assumed = read_text(path, encoding)
        found = {s: _header(rows_of(text, s, strict=False), score) for s in separators_of(text)}
        separator = max(found, key=lambda separator: found[separator][:2])
        frame = _frame(rows_of(text, separator, strict=True), found[separator][2])
        return Table(frame, separator == ",", assumed)

    sheets = read_sheets(path, sheet) or {"": []}
    headers = {name: _header(rows, score) for name, rows in sheets.items()}
    best = [name for name in sheets if headers[name][0] == max(h[0] for h in headers.values())]
    if len(best) > 1:
        raise pick_a_layer(path, best)
    return Table(_frame(sheets[best[0]], headers[best[0]][2]), False, False)


def pick_a_layer(path: Path, names: Iterable[str]) -> InputError:
    text = tr(
        "pick one of its layers with {name}|layername=NAME: {layers}.",
        name=path.name,
        layers=listing(names),
    )
    return InputError(text)


def _header(rows: Iterable[Row], score: HeaderScore) -> tuple[int, int, int]:
    """The score, width and number of the row that is most like a header."""
    found = [(0, 0, 0)]
    for number, row in itertools.islice(rows, MOST_TITLE_ROWS):
        texts = [text_of(cell)[:200] for cell in row[: limits.COLUMNS + 1]]
        found.append((score(texts), sum(map(bool, texts)), number))
    return max(found, key=lambda header: header[:2])


def _frame(rows: Iterable[Row], header_row: int) -> pd.DataFrame:
    header: list[str] = []
    body: dict[int, list[Any]] = {}
    for number, row in rows:
        while row and not text_of(row[-1]):
            row.pop()
        limits.check(len(row), limits.COLUMNS, tr("columns"))
        if number == header_row:
            header = [" ".join(text_of(cell).split()) for cell in row]
        elif number > header_row and row:
            if len(row) > len(header):
                text = tr(
                    "row {row} has {cells} cells, and the header {columns}. Does a number hold "
                    "the separator, as with decimal commas in a comma-separated file?",
                    row=number,
                    cells=len(row),
                    columns=len(header),
                )
                raise InputError(text)
            if TOTAL.fullmatch(text_of(row[0])):
                raise InputError(tr("row {row} is a total. Delete it.", row=number))
            body[number] = row + [None] * (len(header) - len(row))
            limits.check(len(body), limits.FEATURES, tr("rows"))
            limits.check(len(body) * len(header), limits.CELLS, tr("cells"))
    return pd.DataFrame(list(body.values()), index=list(body), columns=header, dtype=object)
