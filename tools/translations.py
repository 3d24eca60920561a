"""Bring i18n/*.ts up to date with the source. New strings are marked unfinished."""

from __future__ import annotations

import ast
import re
from pathlib import Path
from xml.sax.saxutils import escape

from make_zip import CODE

from windcable import options
from windcable.messages import CATALOGUES, catalogue
from windcable.options.groups import Group

ROOT = Path(__file__).resolve().parent.parent
TEXT_ARGUMENTS = {"tr": slice(0, 1), "option": slice(2, 4)}


def source_strings() -> list[str]:
    paths = [*ROOT.glob("*.py"), *(path for room in CODE for path in (ROOT / room).rglob("*.py"))]
    strings = [
        argument.value
        for path in sorted(paths)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        for argument in node.args[TEXT_ARGUMENTS.get(node.func.id, slice(0))]
        if isinstance(argument, ast.Constant) and isinstance(argument.value, str)
    ]
    return list(dict.fromkeys([*strings, *(group.value for group in Group), *choices()]))


def choices() -> list[str]:
    """Return the options' choices that are words. Units and codes are not translated."""
    sets = (getattr(options, name) for name in options.__all__)
    found = (c for each in sets for option in each.described().values() for c in option.choices)
    return [choice for choice in found if re.fullmatch("[a-z-]{4,}", choice)]


def catalogue_text(language: str, known: dict[str, str]) -> str:
    lines = ['<?xml version="1.0" encoding="utf-8"?>', "<!DOCTYPE TS>"]
    lines += [f'<TS version="2.1" language="{language}">', "<context>", "  <name>windcable</name>"]
    for text in source_strings():
        state = "" if text in known else ' type="unfinished"'
        lines += ["  <message>", f"    <source>{escape(text)}</source>"]
        lines += [
            f"    <translation{state}>{escape(known.get(text, ''))}</translation>",
            "  </message>",
        ]
    return "\n".join([*lines, "</context>", "</TS>", ""])


if __name__ == "__main__":
    for path in CATALOGUES.glob("windcable_*.ts"):
        language = path.stem.removeprefix("windcable_")
        path.write_text(catalogue_text(language, catalogue(language)), encoding="utf-8")
