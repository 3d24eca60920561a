"""This module hands a raster to the worker by name, which reads only the part that it needs."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsRasterLayer,
)

from ..errors import InputError
from ..plugin.translation import tr
from .input_files import has_assigned_crs, is_a_file
from .wire import encode_crs


def raster_source(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    key: str,
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> dict[str, str]:
    layer = algorithm.parameterAsRasterLayer(parameters, key, context)
    if layer is None and is_a_file(parameters[key]):  # The worker reads more formats.
        return {"file": parameters[key], "crs": ""}
    if layer is None:
        raise InputError(algorithm.invalidRasterError(parameters, key))
    return raster_file(layer, feedback)


def raster_file(layer: QgsRasterLayer, feedback: QgsProcessingFeedback) -> dict[str, str]:
    if layer.providerType() != "gdal":
        text = tr(
            "{layer} is not read from a file. Export the part that you need as a GeoTIFF.",
            layer=layer.name(),
        )
        raise InputError(text)
    if layer.dataProvider().userNoDataValues(1):
        text = tr(
            "{layer} has no-data values that only QGIS knows of, and they do not count. Export it "
            "to put them into the file.",
            layer=layer.name(),
        )
        feedback.pushWarning(text)
    crs = encode_crs(layer.crs()) if has_assigned_crs(layer) else ""
    return {"file": layer.source().partition("|")[0], "crs": crs}
