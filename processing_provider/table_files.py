"""CSV files and spreadsheets go to the worker by name: QGIS would guess at their numbers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProviderRegistry, QgsVectorLayer

from ..option_types import TABLE_SUFFIXES


def file_of(layer: QgsVectorLayer) -> tuple[Path, str] | None:
    """The file behind a layer, and the layer's name in it if that is known."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = Path(parts.get("path") or "")
    return (path, parts.get("layerName") or "") if path.is_file() else None


def named_table_file(value: Any) -> str | None:
    """A parameter that is the path of a table, which QGIS may not even be able to open."""
    if not isinstance(value, str):
        return None
    path = Path(value.partition("|layername=")[0])
    return value if path.suffix.lower() in TABLE_SUFFIXES and path.is_file() else None


def table_file_behind(value: Any, layer: QgsVectorLayer | None) -> str | None:
    """None for a layer that differs from its file: filtered, selected, edited or mapped."""
    if layer is None or layer.isSpatial() or layer.subsetString() or layer.isModified():
        return None
    if isinstance(value, QgsProcessingFeatureSourceDefinition) and (
        value.selectedFeaturesOnly
        or value.featureLimit >= 0
        or getattr(value, "filterExpression", "")
    ):
        return None
    found = file_of(layer)
    if found is None or layer.vectorJoins():
        return None
    path, sheet = found
    return named_table_file(f"{path}|layername={sheet}" if sheet else str(path))
