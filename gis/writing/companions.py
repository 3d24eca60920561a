"""This module writes the layers that stand beside a GeoPackage's cables, such as the trenches."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ...errors import InputError
from ...options.companions import COMPANIONS
from ...options.description import each_of
from . import geopackages
from .outputs import LayerOutput
from .ownership import require_ours
from .staging import Staging, writing


def wanted_companions(options: Mapping[str, Any]) -> list[str]:
    return [
        kind for kind, needs in COMPANIONS.items() if any(each_of(options.get(n)) for n in needs)
    ]


class Companions:
    """`Companions` are the layers beside the cables.

    One that an earlier run has left is emptied, or it would pass for a part of this result.
    """

    def __init__(self, staging: Staging, cables: LayerOutput, wanted: Collection[str]) -> None:
        self.wanted = wanted if cables.suffix == ".gpkg" else ()
        self.outputs: dict[str, LayerOutput] = {}
        for kind in COMPANIONS if cables.suffix == ".gpkg" else ():
            name = kind if cables.name == "cables" else f"{cables.name}_{kind}"
            is_free = not staging.has_claimed(cables.target, name)
            if kind in wanted or (
                is_free and is_left_over(cables.target, name, cables.copied_fields)
            ):
                self.outputs[kind] = LayerOutput(staging, cables.target, name, cables.copied_fields)

    def write(self, layer_of: Callable[[str], pd.DataFrame]) -> None:
        for kind, output in self.outputs.items():
            output.write(layer_of(kind).iloc[: None if kind in self.wanted else 0])


def is_left_over(path: Path, name: str, copied_fields: Collection[str]) -> bool:
    if not (path.is_file() and path.stat().st_size):
        return False
    if path.suffix.lower() == ".gpkg":
        with writing(path), geopackages.opened(path) as package:
            if not package.columns(name):
                return False
    try:
        require_ours(path, name, copied_fields)
    except InputError:
        return False
    return True
