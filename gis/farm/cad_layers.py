"""This module converts between cable types and the CAD layers that stand for them.

A DXF drawing has no fields, so a cable's type is the name of its CAD layer.
"""

from __future__ import annotations

import itertools
import re
import zlib
from collections import Counter
from collections.abc import Collection

import pandas as pd

from ..reading.rows.drawings import BESIDE_OUR_CABLES, OPEN_GROUP

_FORBIDDEN = r'[<>/\\":;?*|=\',`\x00-\x1f\x7f-\x9f\U00010000-\U0010ffff]'
LONGEST_NAME = 230  # DXF allows 255 bytes, and the rest is for our endings.
ESCAPE_BYTES = len(r"\U+00B2")
OPEN_ENDING = OPEN_GROUP.format("")


def cad_layers_of(types: Collection[str]) -> dict[str, str]:
    """Return the CAD layer of each type.

    A name that could be taken for another type's, for an open link's or for a trench's gets a
    checksum of its own letters as an ending.
    """
    plain = {name: _sanitised(name) for name in types}
    counts = Counter(layer.casefold() for layer in plain.values())

    def is_unambiguous(layer: str) -> bool:
        is_reserved = layer.casefold().endswith(OPEN_ENDING) or re.fullmatch(
            BESIDE_OUR_CABLES, layer
        )
        return counts[layer.casefold()] == 1 and not is_reserved

    return {
        name: layer if is_unambiguous(layer) else _with_checksum(name)
        for name, layer in plain.items()
    }


def types_on(layers: pd.Series, types: Collection[str]) -> pd.Series:
    """Return the type that each of these CAD layers stands for, or else the layer's own name."""
    known: dict[str, str] = {}
    for spelling in (_garbled, _sanitised, _with_checksum, str):
        spelled = Counter(map(spelling, types))
        known |= {spelling(name): name for name in types if spelled[spelling(name)] == 1}
    layers = layers.str.replace(r"\\U\+([0-9A-F]{4})", lambda m: chr(int(m[1], 16)), regex=True)
    layers = layers.where(layers.isin(list(known)), layers.str.removesuffix(OPEN_ENDING))
    return layers.map(lambda layer: known.get(layer, layer))


def _sanitised(name: str) -> str:
    """Return a name that DXF allows, with forbidden letters replaced and the rest cut to length."""
    sizes = itertools.accumulate(1 if letter.isascii() else ESCAPE_BYTES for letter in name)
    return re.sub(_FORBIDDEN, "_", name)[: sum(size <= LONGEST_NAME for size in sizes)].strip()


def _with_checksum(name: str) -> str:
    return f"{_sanitised(name)}~{zlib.crc32(name.encode()):08x}"


def _garbled(name: str) -> str:
    """Return a name as version 0.1 spelt it, which wrote UTF-8 but declared Windows-1252."""
    return re.sub(r"[^\x00-\xff]", "_", _sanitised(name)).encode().decode("cp1252", "ignore")
