"""This module reads CSV and similar text, in any usual encoding and with any usual separator."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from ....errors import InputError
from ....messages import tr
from ..tables import limits
from ..tables.numbers import is_number
from .grid import HeaderScore, Heading, Row, find_heading

SEPARATORS = ",;\t|"
GAPS = (r"\s{2,}", r"\s+(?![\s\[(])")  # Columns part at wide gaps, or at any space but a unit's.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: Path, encoding: str | None) -> tuple[str, bool]:
    """Return a file's text, and whether its code page had to be assumed."""
    content = path.read_bytes()
    marked = next((name for mark, name in BYTE_ORDER_MARKS if content.startswith(mark)), None)
    if marked is None and content[:200].count(0) > len(content[:200]) / 4:
        marked = (
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        )
    name, assumed = marked or "utf-8", False
    try:
        try:
            text = content.decode(name)
        except UnicodeError:
            if marked:
                raise
            name, assumed = encoding or "cp1252", encoding is None
            text = content.decode(name)
    except (UnicodeError, LookupError) as error:
        text = tr(
            "it is not text in the encoding {name}. Name the right one with --encoding.", name=name
        )
        raise InputError(text) from error
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(tr("it is not a text file."))
    return text, assumed


def find_table(text: str, score: HeaderScore) -> tuple[str, Heading]:
    """Return the separator that gives the best table, and that table's heading."""
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)  # Excel may begin so.
    separators = declared[1] if declared and declared[1] in SEPARATORS else SEPARATORS
    found = {s: find_heading(rows_of(text, s), score) for s in separators}
    if not any(h.score > 1 or h.numbers > 1 for h in found.values()):
        spaced = {gap: find_heading(rows_of(text, gap), score) for gap in GAPS}
        found |= {gap: heading for gap, heading in spaced.items() if heading.numbers > 1}
    separator, heading = max(found.items(), key=lambda item: item[1].merit)
    if separator == "\t" and _has_spaces_for_tabs(text):
        return GAPS[1], find_heading(rows_of(text, GAPS[1]), score)
    return separator, heading


def _has_spaces_for_tabs(text: str) -> bool:
    """Return whether the rows of data differ when split at tabs, but agree when split at gaps."""
    lines = [line.strip() for line in text.splitlines() if re.search(r"(^|\s)\d", line)]
    if len({line.count("\t") for line in lines}) < 2 or "\t\t" in text:
        return False
    return len({tuple(map(is_number, line.split())) for line in lines}) == 1


def rows_of(text: str, separator: str, first_row: int | None = None) -> Iterator[Row]:
    """Return the rows with their line numbers. From `first_row` on, a malformed row is an error."""
    if separator in GAPS:
        return _spaced_rows(text, separator, first_row)
    return _separated_rows(text, separator, first_row)


def _separated_rows(text: str, separator: str, first_row: int | None) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        line = 1
        for row in reader:
            swallowed = reader.line_num > line and any(
                separator in cell and "\n" in cell.replace("\r", "\n") for cell in row
            )
            if swallowed and first_row is not None and line >= first_row:
                raise InputError(tr("row {row}: a quotation mark is not closed.", row=line))
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        if first_row is not None:
            raise InputError(
                tr("row {row}: {reason}", row=reader.line_num, reason=error)
            ) from error


def _spaced_rows(text: str, gap: str, first_row: int | None) -> Iterator[Row]:
    width = 0
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        words = line.strip() if first_row else line.strip().removeprefix("# ").strip()
        row = re.split(gap, words, maxsplit=limits.COLUMNS) if words else []
        if row and first_row is not None and number >= first_row:
            width = width or len(row)
            if len(row) != width:  # Nothing tells which of its cells have shifted.
                message = tr(
                    "row {row} has {cells} cells, and those above it {columns}. Separate the "
                    "columns with tabs or semicolons.",
                    row=number,
                    cells=len(row),
                    columns=width,
                )
                raise InputError(message)
        yield number, row
