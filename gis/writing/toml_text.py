"""Settings files and layer metadata are TOML, and each of their values is written here.

tomlkit writes it, because it keeps a list or a table on one line, which a comment can follow or
switch off.
"""

from __future__ import annotations

from typing import Any

from ...errors import WindcableError
from ...messages import tr
from ..reading.geometry.crs import parse_crs


def require_tomlkit() -> Any:
    """Return the library, or ask for the set-up, as an earlier release's environment lacks it."""
    try:
        import tomlkit
    except ImportError as error:
        text = tr(
            "This version needs other packages. Run 'Set up the solver' (windcable:setup) again."
        )
        raise WindcableError(f"{text} ({error})") from error
    return tomlkit


def line_of(name: str, value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    array = require_tomlkit().array()  # Outside an array, a table would become a section.
    array.append(value)
    return f"{name} = {array.as_string()[1:-1]}"


def crs_text(crs: Any) -> str:
    """Return the code of a CRS if it has one, since QGIS gives a whole page of WKT."""
    if isinstance(crs, str) and "[" not in crs:
        return crs
    parsed = parse_crs(crs)
    return ":".join(parsed.to_authority(min_confidence=100) or [parsed.to_wkt()])
