"""This module reads what a cable layer's metadata says of the run that made it."""

from __future__ import annotations

from typing import Any

import tomllib

from ..reading.tables.table import Table


def noted(table: Table, section: str) -> dict[str, Any]:
    """Return the section "result", "settings" or "inputs", or nothing if the text is not ours."""
    text = str(table.frame.attrs.get("description", ""))
    for candidate in (text, text.rpartition("\n")[0]):  # A GeoPackage may have one line more.
        try:
            found = tomllib.loads(candidate).get(section)
        except (ValueError, RecursionError):
            continue
        return found if isinstance(found, dict) else {}
    return {}


def noted_options(table: Table) -> dict[str, Any]:
    """Return the run's options that differ from their defaults, with the names of its files."""
    return noted(table, "settings") | noted(table, "inputs")


def noted_figures(table: Table) -> dict[str, float]:
    figures = noted(table, "result").items()
    return {name: value for name, value in figures if isinstance(value, (int, float))}
