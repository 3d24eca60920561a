"""Tables and drawings go to the worker by name.

QGIS would guess at a table's numbers, and see only a part of a drawing or of a KML file.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProviderRegistry, QgsVectorLayer

from ..address import KML_SUFFIXES, TABLE_SUFFIXES, Address

DRAWING_SUFFIXES = (".dxf", *KML_SUFFIXES)


def file_of(layer: QgsVectorLayer) -> tuple[Path, str] | None:
    """The file behind a layer, and the layer's name in it if that is known."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = Path(parts.get("path") or "")
    return (path, parts.get("layerName") or "") if path.is_file() else None


def layer_names(path: Path) -> list[str]:
    layers = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(path))
    return list(dict.fromkeys(layer.name() for layer in layers))


def named_file(value: Any) -> str | None:
    """A parameter that is the path of such a file, which QGIS may not even be able to open."""
    if not isinstance(value, str):
        return None
    path = Address.of(value).path
    is_ours = path.suffix.lower() in (*TABLE_SUFFIXES, *DRAWING_SUFFIXES)
    return value if is_ours and os.path.isfile(path) else None


def file_behind(value: Any, layer: QgsVectorLayer | None) -> str | None:
    """None for a layer that differs from its file: selected, edited, or a table that is mapped."""
    if layer is None or layer.isModified():
        return None
    if isinstance(value, QgsProcessingFeatureSourceDefinition) and (
        value.selectedFeaturesOnly
        or value.featureLimit >= 0
        or getattr(value, "filterExpression", "")
    ):
        return None
    found = file_of(layer)
    has_more_fields = layer.fields().count() > layer.dataProvider().fields().count()
    if found is None or has_more_fields:  # joined or computed
        return None
    path, sheet = found
    if path.suffix.lower() in DRAWING_SUFFIXES:
        return named_file(layer.source())  # with its filter
    if layer.isSpatial() or layer.subsetString():
        return None
    return named_file(f"{path}|layername={sheet}" if sheet else str(path))
