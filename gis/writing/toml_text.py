"""Options as lines of TOML, which the standard library reads but does not write."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from ..reading.geometry.crs import parse_crs


def line_of(name: str, value: Any) -> str:
    return f"{name} = {_text_of(value)}"


def crs_text(crs: Any) -> str:
    """Its code, if it has one. QGIS gives a whole page of WKT."""
    if isinstance(crs, str) and "[" not in crs:
        return crs
    parsed = parse_crs(crs)
    return ":".join(parsed.to_authority(min_confidence=100) or [parsed.to_wkt()])


def _text_of(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(line_of(*item) for item in value.items()) + " }"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(_text_of, value)) + "]"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    # JSON's numbers, truth values and strings are TOML's too, but for one character.
    return re.sub("\x7f", r"\\u007f", json.dumps(value, ensure_ascii=False))
