"""This module finds the table among a sheet's rows, below any titles, header and row of units."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import pandas as pd

from ....errors import InputError
from ....messages import tr
from ..tables import limits, units
from ..tables.angles import angle_of
from ..tables.numbers import cell_of, is_number
from ..tables.table import text_of
from ..tables.words import LONGEST_TEXT

MOST_TITLE_ROWS = 50
TOTAL = re.compile(r"(grand |sub)?total:?|sum(me)?:?|gesamt(summe)?:?", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[*#†¹²©]|(notes?|source|quelle|hinweis|anmerkung)\b.*:", re.IGNORECASE)
_MEASURES = (units.MONEY, units.OHMS, units.AMPERES, units.MEGAWATTS, units.MVA, units.KILOVOLTS)
_MEASURES += (units.METRES, units.TURBINES)  # type: ignore[assignment]
_NEEDS_NO_PARSER = re.compile(
    r"[\[(].*[\])]|[-\u2013°%]*|['\"]+|mm[2²]|(decimal |dezimal)?(deg(rees)?|grad)|min|se[ck]",
    re.IGNORECASE,
)

Row = tuple[int, list[Any]]  # A row has its number and its cells.
# A score counts the columns that the caller looks for and that a row of headers names.
HeaderScore = Callable[[list[str]], int]


class Heading(NamedTuple):
    score: int
    numbers: int  # The first row of data holds this many numbers.
    header: list[str] | None
    first_row: int  # The body begins at this row.
    preamble: str = ""

    @property
    def merit(self) -> tuple[int, int, int]:
        return self.score, self.numbers, sum(map(bool, self.header or ()))


class _Line(NamedTuple):
    number: int
    texts: list[str]
    figures: list[str]  # These are the texts that are numbers or angles.

    @property
    def width(self) -> int:
        return sum(map(bool, self.texts))


def find_heading(rows: Iterable[Row], score: HeaderScore) -> Heading:
    lines = [line for line in map(_line, itertools.islice(rows, MOST_TITLE_ROWS)) if line.width]
    if not lines:
        return Heading(0, 0, [], 0)
    data = [line for line in lines if len(line.figures) > 1]
    widest = max((line.width for line in data), default=0)
    # A title above the table must not score, nor a row of data that holds a word such as North.
    scores = [
        score(line.texts) if line.width > (widest > 1) and _may_be_header(line) else 0
        for line in lines
    ]
    place = max(range(len(lines)), key=lambda place: (scores[place], lines[place].width))
    if data and scores[place] < 1 + (len(lines[place].figures) > 1):
        start = next(place for place, line in enumerate(lines) if line in data)
        place = start - 1 - (start > 1 and _is_row_of_units(lines[start - 1]))
        if place < 0 or lines[place].figures or lines[place].width < max(2, data[0].width / 2):
            return Heading(0, len(data[0].figures), None, data[0].number, _text(lines[:start]))
    return _heading_at(lines, place, scores[place])


def _line(row: Row) -> _Line:
    number, cells = row[0], row[1][: limits.COLUMNS + 1]
    texts = [" ".join(text_of(c)[:LONGEST_TEXT].replace("_x000D_", " ").split()) for c in cells]
    return _Line(number, texts, [text for text in texts if is_number(text) or angle_of(text)])


def _may_be_header(line: _Line) -> bool:
    """Return whether a line can be a header, which may hold years or sizes, but no coordinates."""
    return len(line.figures) < 2 or all(re.fullmatch(r"\d{1,4}", text) for text in line.figures)


def _is_unit(text: str) -> bool:
    if text[:1].isdigit():
        return False
    return bool(_NEEDS_NO_PARSER.fullmatch(text)) or not units.parse(text, _MEASURES).words


def _is_row_of_units(line: _Line) -> bool:
    return not line.figures and all(map(_is_unit, line.texts))


def _continues_the_header(line: _Line, data: _Line | None) -> bool:
    """Return whether a line is a row of units, of which some may be unknown or follow words."""
    if _is_row_of_units(line):
        return True
    if (
        data is None
        or line.figures
        or any(cell_of(text).readings and text[0].isdigit() for text in line.texts)
    ):
        return False
    above_figures = [own for own, below in zip(line.texts, data.texts) if below in data.figures]
    with_units = [
        t for t in above_figures if re.search(r"\w", t) and (_is_unit(t) or t[-1] in ")]")
    ]
    return 2 * len(with_units) >= len(above_figures) > 0


def _heading_at(lines: list[_Line], place: int, score: int) -> Heading:
    header, last = list(lines[place].texts), place
    above = lines[place - 1] if place else None
    if above and above.number == lines[place].number - 1 and above.width > 1 and not above.figures:
        # In a header of two rows, a cell that spans both has its text in the upper one.
        header = [
            _with_unit(upper, own) if upper and _is_unit(own or "") else own
            for own, upper in itertools.zip_longest(header, above.texts)
        ]
    below, data, *_ = [*lines[place + 1 : place + 3], None, None]
    if below and _continues_the_header(below, data):
        last, spanning = last + 1, ""
        for column, (name, unit) in enumerate(itertools.zip_longest(header, below.texts)):
            spanning = name or spanning  # "Latitude" may span "deg" and "min".
            header[column : column + 1] = [_with_unit(spanning, unit) if unit else name]
    numbers = len(lines[last + 1].figures) if last + 1 < len(lines) else 0
    names = [name or "" for name in header]
    return Heading(score, numbers, names, lines[last].number + 1, _text(lines[:place]))


def _with_unit(name: str, unit: str | None) -> str:
    if not (unit and unit.strip("[]()-\u2013 ")):
        return name
    return f"{name} [{unit.strip('[]() ')}]" if _is_unit(unit) else f"{name} {unit}"


def _text(lines: list[_Line]) -> str:
    return "\n".join(" ".join(filter(None, line.texts)) for line in lines)


def frame_of(rows: Iterable[Row], heading: Heading, cells_may_shift: bool) -> pd.DataFrame:
    """Return the body's cells unchanged, indexed by row. A column with no header gets its number.

    `cells_may_shift` is for text files, where a row with more cells than the header has a separator
    too many. A row that begins with "Total" is refused, unless that is the id of a WKT geometry.
    """
    header = heading.header or []
    limits.check(sum(map(bool, header)), limits.COLUMNS, tr("columns"))
    width, body = len(header), {}
    while width and not header[width - 1]:
        width -= 1
    for number, row in rows:
        while row and not text_of(row[-1]):
            row.pop()
        limits.check(len(row), limits.COLUMNS, tr("columns"))
        if number < heading.first_row or not row:
            continue
        if cells_may_shift and header and len(row) > len(header):
            text = tr(
                "row {row} has {cells} cells, and the header {columns}. Does a number hold "
                "the separator, as with decimal commas in a comma-separated file?",
                row=number,
                cells=len(row),
                columns=len(header),
            )
            raise InputError(text)
        if TOTAL.fullmatch(text_of(row[0])) and header[len(row) - 1 :] != ["wkt"]:
            raise InputError(tr("row {row} is a total. Delete it.", row=number))
        body[number], width = row, max(width, len(row))
        limits.check(len(body), limits.FEATURES, tr("rows"))
        limits.check(len(body) * width, limits.CELLS, tr("cells"))
    names = [name or str(place) for place, name in enumerate((header + [""] * width)[:width], 1)]
    cells = [row + [None] * (width - len(row)) for row in body.values()]
    return pd.DataFrame(cells, index=list(body), columns=names, dtype=object)


def split_footnotes(frame: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """Return the table without the remarks below it, and those remarks."""
    notes: list[_Line] = []
    for place in reversed(range(1, len(frame)) if len(frame.columns) > 1 else ()):
        line = _line((place, frame.iloc[place].tolist()))
        first = next(filter(None, line.texts), "")
        is_sentence = line.width == 1 and len(re.findall(r"[^\W\d]{2,}", first)) > 3
        has_data = any(text[:1].isdigit() and cell_of(text).readings for text in line.texts[1:])
        if not (is_sentence or (_FOOTNOTE.match(first) and not has_data)):
            break
        notes.insert(0, line)
    return frame.iloc[: len(frame) - len(notes)], _text(notes)
