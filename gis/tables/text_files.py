"""CSV in any usual encoding, with any usual separator."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from ...errors import InputError
from ...messages import tr

SEPARATORS = ",;\t|"
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: Path, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its code page had to be assumed."""
    content = path.read_bytes()
    marked = next((name for mark, name in MARKS if content.startswith(mark)), None)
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


def separators_of(text: str) -> str:
    """Excel's first line `sep=;` settles it."""
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    return declared[1] if declared and declared[1] in SEPARATORS else SEPARATORS


def rows_of(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """With their line numbers. Only a `strict` reading notices a quote that is never closed."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        line = 1
        for row in reader:
            if (
                strict
                and reader.line_num > line
                and any(separator in c and "\n" in c.replace("\r", "\n") for c in row)
            ):
                raise InputError(tr("row {row}: a quotation mark is not closed.", row=line))
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(
                tr("row {row}: {reason}", row=reader.line_num, reason=error)
            ) from error
