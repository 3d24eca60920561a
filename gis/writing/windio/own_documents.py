"""This module tells a windIO file as we wrote it from one that the user made or added to."""

from __future__ import annotations

import re
from typing import Any

from ....errors import InputError
from ...reading.windio.documents import NOTE, parsed

WRITTEN_KEYS = (
    "name layouts coordinates x y crs turbine_identifiers electrical_substations "
    "electrical_substation capacity electrical_collection_array edges cables cable_type "
    "cross_section cost capacity_unit site boundaries exclusions polygons wind_farm"
)


def is_own_document(text: str) -> bool:
    try:
        # An early release put braces round the name of a system with no site.
        document = parsed(re.sub(r"\A\{(name: .*)\}(?=\n)", r"\1", text))
    except InputError:
        return False
    keys = _keys_in(document)
    # An early release wrote the unit as a key, and no note.
    is_farm = text.startswith(NOTE) or "capacity_unit" in keys
    is_system = "wind_farm" in keys and "layouts" not in keys
    return (is_farm or is_system) and keys <= set(WRITTEN_KEYS.split())


def _keys_in(value: Any) -> set[Any]:
    if isinstance(value, dict):
        return {*value, *_keys_in(list(value.values()))}
    return set().union(*map(_keys_in, value)) if isinstance(value, list) else set()
