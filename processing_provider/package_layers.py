"""This module writes one layer of a GeoPackage, and leaves its other layers alone."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFields,
    QgsVectorFileWriter,
)


def layer_writer(
    path: Path,
    name: str,
    fields: QgsFields,
    shape: Any,
    crs: QgsCoordinateReferenceSystem,
    transforms: QgsCoordinateTransformContext,
    layer_options: Sequence[str] = (),
) -> QgsVectorFileWriter:
    """Return a writer, which the caller must ask whether it `hasError`.

    QGIS's own sink replaces the whole file, or fails on a name such as a.v2.gpkg.
    """
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "GPKG", name
    options.layerOptions = list(layer_options)
    if path.is_file():
        actions = QgsVectorFileWriter.ActionOnExistingFile
        options.actionOnExistingFile = actions.CreateOrOverwriteLayer
    return QgsVectorFileWriter.create(str(path), fields, shape, crs, transforms, options)
