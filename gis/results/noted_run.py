"""This module reads what a cable layer's metadata says of the run that made it."""

from __future__ import annotations

from typing import Any

import tomllib

from ...options.description import each_of
from ..reading.tables.table import Table


def noted(table: Table, section: str) -> dict[str, Any]:
    """Return a section, such as "result" or "settings", or nothing if the text is not ours."""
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


def noted_places(table: Table) -> tuple[str, dict[str, list[dict[str, str]]]]:
    """Return the path to which the layer was written, and the places of its inputs.

    Version 0.2 noted only the inputs' names. Those of its kept and forbidden links are left out, as
    they do not say whether only a selection counted.
    """
    sources = noted(table, "sources")
    if not sources:
        names = {k: v for k, v in noted(table, "inputs").items() if k not in ("keep", "forbid")}
        sources = {name: [{"file": file} for file in each_of(v)] for name, v in names.items()}
    result = str(sources.pop("result", ""))
    return result, {name: list(map(_texts_of, each_of(places))) for name, places in sources.items()}


def _texts_of(place: Any) -> dict[str, str]:
    return {key: str(value) for key, value in place.items()} if isinstance(place, dict) else {}


def noted_figures(table: Table) -> dict[str, float]:
    figures = noted(table, "result").items()
    return {name: value for name, value in figures if isinstance(value, (int, float))}
