"""A cable layer's metadata notes where its inputs are, so that `check` can find them again.

`gis/results/noted_run.py` reads the note. It has a list of tables for each input. A table has the
`file` with any assigned `crs`, and the `layer` of a QGIS project. It is empty for an input that
cannot be found again, such as a selection or a data frame.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import pandas as pd

from ...address import with_path
from ...options.description import Kind
from ..reading.formats.opening import Source, assigned_crs, name_of
from ..reading.settings import KEYS
from .toml_text import crs_text, line_of

Places = dict[str, list[dict[str, str]]]  # by input


def places_of(sources: dict[str, tuple[Any, ...]]) -> Places:
    return {name: list(map(_place_of, each)) for name, each in sources.items() if name in KEYS}


def _place_of(source: Source) -> dict[str, str]:
    if isinstance(source, pd.DataFrame):
        place = source.attrs.get("place", {})
    else:
        place = {"file": name_of(source), "crs": assigned_crs(source)}
    return {key: crs_text(text) if key == "crs" else text for key, text in place.items() if text}


def sources_note(places: Places, result: Path | None) -> str:
    """Return the section. The paths become absolute only now, as a cluster has other folders."""
    lines = ["[sources]", *([line_of("result", os.path.abspath(result))] if result else [])]
    for name, each in places.items():
        lines.append(line_of(name, [_absolute(name, place) for place in each]))
    return "\n".join(lines)


def _absolute(name: str, place: dict[str, str]) -> dict[str, str]:
    if "file" not in place:
        return place
    return place | {
        "file": with_path(place["file"], KEYS[name].kind is Kind.RASTER, os.path.abspath)
    }
