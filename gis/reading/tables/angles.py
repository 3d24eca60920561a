"""This module reads angles as charts write them: 53°48.265'N, N 53 48 15.9, 97.73° W."""

from __future__ import annotations

import numbers
import re
from typing import Any, NamedTuple

from .table import text_of

# O is missing: it is east in German and Dutch, and west in French and Spanish.
LETTERS = {"N": ("y", 1), "S": ("y", -1), "E": ("x", 1), "W": ("x", -1), "V": ("x", -1)}
LETTERS |= {"Ø": ("x", 1), "Ö": ("x", 1)}
_MARKS = str.maketrans(
    dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u2032\u2019\u2018\u00b4`", "'")
    | dict.fromkeys("\u2033\u201d\u201c", '"')
    | {"\u2212": "-", ",": ".", "·": ".", "\u00a0": " "}
)
WORDS = {
    word: letter
    for letter, words in {
        "N": "NORTH NORD NOORD NORTE",
        "S": "SOUTH SÜD SUD SUR SUL",
        "E": "EAST OST OOST EST ESTE ØST",
        "W": "WEST OUEST OESTE OVEST VEST",
    }.items()
    for word in words.split()
}
_LETTER, _NUMBER = f"[{''.join(LETTERS)}]", r"[0-9]+(?:\.[0-9]*)?"
_ANGLE = re.compile(
    rf"(?P<first>{_LETTER})? ?(?P<sign>[+-])? ?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?° ?|[ :-])(?P<minutes>{_NUMBER})"
    rf"(?:(?: ?' ?|[ :-])(?P<seconds>{_NUMBER}) ?(?:\"|'')?| ?'?)| ?°?)"
    rf" ?(?P<last>{_LETTER})?"
)


class Angle(NamedTuple):
    degrees: float
    axis: str = ""  # This is "x" or "y" if a letter says so.
    marked: bool = False  # The text cannot be a plain number.


def angle_of(cell: Any) -> Angle | None:
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool):
        return Angle(float(cell)) if abs(float(cell)) <= 360 else None
    text = " ".join(text_of(cell)[:60].removeprefix("'").translate(_MARKS).split())
    if re.fullmatch(r"[+-]?[0-9](\.[0-9]*)?[eE][+-]?[0-9]+", text):
        return angle_of(float(text))
    text = re.sub(r"(?<=\d) ?(?:deg|d)", "°", text)
    text = re.sub(r"(?<=\d)m ?([\d.]+)s", r"'\1", text)
    text = re.sub(r"""([°'"])(\.\d+)""", r"\2\1", text).upper()  # A chart may write 48'.265.
    text = re.sub(r"[^\W\d]{3,}", lambda word: WORDS.get(word[0], word[0]), text)
    text = re.sub(r"(?<=[NSEW])\.$", "", text)
    text = re.sub(r"^(\d{1,3})\.(\d\d)\.(?=\d\d(\.\d+)? ?[NSEW]$)", r"\1 \2 ", text)
    # An angle may be packed as DDMM.mmN, DDDMMSS.sE or EDDDMM.mm.
    text = re.sub(r"^([NSEW]) ?(\d{4,7}\.\d+)$", r"\2\1", text)
    text = re.sub(r"^(\d\d)(\d\d)(\d\d)?(?=(\.\d+)? ?[NS]$)", _unpacked, text)
    text = re.sub(r"^([01]\d\d)(\d\d)(\d\d)?(?=(\.\d+)? ?[EW]$)", _unpacked, text)
    found = _ANGLE.fullmatch(text)
    if found is None or (found["first"] and (found["last"] or text[1:].isdigit())):  # W01 is an id.
        return None
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    if any("." in part for part in parts[:-1]) or any(float(part) > 60 for part in parts[1:]):
        return None
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    axis, sign = LETTERS.get(found["first"] or found["last"], ("", 1))
    if degrees > (90 if axis == "y" else 360) or (axis and sign > 0 and found["sign"] == "-"):
        return None
    negative = sign < 0 or found["sign"] == "-"
    return Angle(-degrees if negative else degrees, axis, bool(axis or parts[1:] or "°" in text))


def _unpacked(found: re.Match[str]) -> str:
    return " ".join(filter(None, found.group(1, 2, 3)))
