"""This module reads angles whose notation only their header, or the columns beside them, tell."""

from __future__ import annotations

import re

import pandas as pd

from ....messages import tr
from ..tables.numbers import cell_of, is_number
from ..tables.table import Table, text_of
from ..tables.words import vocabulary, words_of

_O_IS_EAST = vocabulary("länge laenge längengrad laengengrad lengte lengtegraad")
_O_IS_WEST = vocabulary("longitudine")
_LETTER_O = re.compile(r"^O(?![A-Za-z])|(?<![A-Za-z])O$")
# A header may name a packed notation: DD.MMSS, DDMMSS or DDMM.mm.
_PACKED = re.compile(r"(?i)(?<![a-z])[dg]{1,3}([.,]?)mm[.,]?(ss)?")


def angles_in(table: Table, headers: tuple[str, ...]) -> pd.Series:
    """Return cells that `angle_of` can read. `headers` names the degrees and any further parts."""
    column = table.column(headers[0])
    if len(headers) > 1:
        parts = zip(*(table.texts(header) for header in headers))
        column = pd.Series([" ".join(each) for each in parts], column.index, object, column.name)
    elif all(map(is_number, column)):
        column = _unpacked(table, column)
    return _without_letter_o(table, column)


def _unpacked(table: Table, column: pd.Series) -> pd.Series:
    form = _PACKED.search(str(column.name))
    if form is None:
        if {"dms", "ddm"} & set(words_of(str(column.name))):
            text = tr(
                "{header!r} speaks of minutes, but holds plain numbers. Write their form in the "
                "header: (DD.MMSS), (DDMM.mm) or (degrees).",
                header=column.name,
            )
            raise table.error(text)
        return column

    def spaced(cell: object) -> str:
        readings = cell_of(cell).readings
        value = min(readings.values(), key=abs)
        parts = 2 if form[2] else 1
        rest = round(abs(value) * (100**parts if form[1] else 1), 8)
        found: list[str] = []
        for _ in range(parts):
            rest, part = divmod(rest, 100)
            found.append(f"{part:.8f}" if not found else f"{part:.0f}")
        return " ".join([f"{'-' * (value < 0)}{rest:.0f}", *reversed(found)])

    return column.map(spaced)


def _without_letter_o(table: Table, column: pd.Series) -> pd.Series:
    """Replace the letter O by E or W.

    O is east in German, Dutch and Swedish, and west in French, Spanish and Italian.
    """
    words, texts = set(words_of(str(column.name))), column.map(text_of)
    if "o" in words and "e" not in words and any(word.startswith("lon") for word in words):
        texts = texts.str.replace(r"^([\d][^A-Za-z]*)$", r"\1 O", regex=True)
    if not texts.str.contains(_LETTER_O).any():
        return column
    letters = set(re.findall("[EW]", "".join(texts)))
    is_east, is_west = words & _O_IS_EAST or "W" in letters, words & _O_IS_WEST or "E" in letters
    if bool(is_east) == bool(is_west):
        text = tr("the O in {header!r} may be east or west. Write E or W.", header=column.name)
        raise table.error(text)
    return texts.str.replace(_LETTER_O, "E" if is_east else "W", regex=True)
