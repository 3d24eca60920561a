"""This module fits a user's text into an SVG drawing."""

from __future__ import annotations

import re
import unicodedata

MARK = "<!-- windcable -->"
LETTER = 7.2  # in pixels, for a font size of 12
LONGEST_NAME = 40
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def shown(text: str, longest: int = LONGEST_NAME) -> str:
    """Return a text that is safe in XML. A long one loses its middle, as ids differ at the ends."""
    text, half = _NOT_IN_XML.sub("\ufffd", text), longest // 2
    return text if len(text) <= longest else f"{text[: half - 1]}…{text[-half:]}"


def width_of(text: str) -> float:
    """Estimate a text's width in pixels, generously, as the reader's font is not known."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return LETTER * (len(text) + wide + 0.3 * sum(map(str.isupper, text)))


def is_our_drawing(text: str) -> bool:
    """Return whether an SVG is as we wrote it. A drawing program saves its own lines first."""
    return text.startswith(MARK)
