"""This module turns the panel's values into an algorithm's parameters, or a worker's request."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from qgis.core import QgsMapLayer, QgsProcessingFeedback, QgsRasterLayer

from ...options.option_set import OptionSet
from ...options.settings import INPUTS
from ...processing_provider.inputs import GivenLayer
from ...processing_provider.parameters import MORE, parameter_value
from ...processing_provider.rasters import raster_file
from ..worker_client import Message
from .farm_settings import Values, all_options, layers_in, plain_options


def only_for(option_set: type[OptionSet], values: Mapping[str, Any]) -> Values:
    """Leave out the options of other commands. One that none has stays, and is refused later."""
    others = set(all_options()) - {*INPUTS, *option_set.described()}
    return {name: value for name, value in values.items() if name not in others}


def parameters_of(values: Mapping[str, Any]) -> dict[str, Any]:
    options, parameters = all_options(), {}
    for name, value in plain_options(values).items():
        parameters[name.upper()] = parameter_value(options[name], value)
    for name, layers in layers_in(values).items():
        parameters[name.upper()], *more = layers
        parameters |= {MORE + name.upper(): more} if more else {}
    return parameters


def snapshot_of(values: Mapping[str, Any]) -> Callable[[], Message]:
    """Return a function that gives the options, and the layers as they are now, on any thread."""
    options = plain_options(values)
    sources = {name: list(map(_snapshot, each)) for name, each in layers_in(values).items()}
    return lambda: {
        "options": options,
        "layers": {name: [encode() for encode in each] for name, each in sources.items()},
    }


def _snapshot(layer: QgsMapLayer) -> Callable[[], Message]:
    if isinstance(layer, QgsRasterLayer):
        return raster_file(layer, QgsProcessingFeedback()).copy
    return GivenLayer.whole(layer).snapshot()
