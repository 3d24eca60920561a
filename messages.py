"""This module translates messages into the user's language.

The solver has no Qt, so it reads the translator's file (`i18n/*.ts`) itself. Both QGIS and the
worker import this module, so it uses only the standard library.
"""

from __future__ import annotations

import functools
import html
import re
import string
from collections.abc import Iterable
from pathlib import Path

CATALOGUES = Path(__file__).with_name("i18n")
MOST_LISTED = 5
DECIMAL_COMMA_LANGUAGES = ("de",)

_language = "en"


def set_language(code: str) -> None:
    global _language
    _language = code if catalogue(code) else "en"


def current_language() -> str:
    return _language


@functools.cache
def catalogue(code: str) -> dict[str, str]:
    """Return the translations by their English text, or none for an unknown language."""
    path = CATALOGUES / f"windcable_{code}.ts"
    text = path.read_text(encoding="utf-8") if code.isalpha() and path.exists() else ""
    pairs = re.findall(r"<source>([^<]*)</source>\s*<translation>([^<]+)</translation>", text)
    return {html.unescape(source): html.unescape(translation) for source, translation in pairs}


class _LocalNumberFormatter(string.Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        return local_number(value, format_spec) if format_spec else format(value)


def local_number(value: object, format_spec: str) -> str:
    """Format a number with the separators of the user's language."""
    text = format(value, format_spec)
    has_comma = _language in DECIMAL_COMMA_LANGUAGES
    return text.translate(str.maketrans(",.", ".,")) if has_comma else text


def tr(text: str, /, **values: object) -> str:
    """Return a message in the user's language, with its {placeholders} filled in."""
    return _LocalNumberFormatter().format(catalogue(_language).get(text, text), **values)


def listing(items: Iterable[object]) -> str:
    """Return a text that names the first few items, and says how many more there are."""
    names = [str(item) for item in items]
    shown = ", ".join(names[:MOST_LISTED])
    if len(names) <= MOST_LISTED:
        return shown
    return tr("{first} and {count} more", first=shown, count=len(names) - MOST_LISTED)
