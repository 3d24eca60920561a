"""The layers that go into a GeoPackage beside its cables: the crossings and the export cables."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from ...errors import InputError
from ...options.description import each_of
from . import geopackages
from .outputs import LayerOutput
from .ownership import require_ours
from .staging import Staging, writing

OPTION_OF = {"crossings": "barriers", "export": "grid_point"}  # without it, the layer is empty


def wanted_companions(options: Mapping[str, Any]) -> list[str]:
    return [kind for kind, option in OPTION_OF.items() if each_of(options.get(option))]


def companion_outputs(
    staging: Staging, cables: LayerOutput, wanted: Collection[str], elsewhere: Collection[str] = ()
) -> dict[str, LayerOutput]:
    """One of an earlier run is emptied, or it would pass for a part of this result."""
    outputs: dict[str, LayerOutput] = {}
    for kind in (kind for kind in OPTION_OF if kind not in elsewhere and cables.suffix == ".gpkg"):
        name = kind if cables.name == "cables" else f"{cables.name}_{kind}"
        if kind in wanted or _is_left_over(cables, name):
            outputs[kind] = LayerOutput(staging, cables.target, name, cables.copied_fields)
    return outputs


def _is_left_over(cables: LayerOutput, name: str) -> bool:
    if not (cables.target.is_file() and cables.target.stat().st_size):
        return False
    with writing(cables.target), geopackages.opened(cables.target) as package:
        if not package.columns(name):
            return False
    try:
        require_ours(cables.target, name, cables.copied_fields)
    except InputError:
        return False
    return True
