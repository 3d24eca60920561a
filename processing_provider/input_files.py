"""This module decides which inputs the worker reads from their files: tables and drawings.

QGIS would guess at a table's numbers, and see only a part of a drawing or of a KML file.
"""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ..address import KML_SUFFIXES, TABLE_SUFFIXES, Address

DRAWING_SUFFIXES = (".dxf", *KML_SUFFIXES)


def file_of(layer: QgsVectorLayer) -> tuple[Path, str] | None:
    """Return the file behind a layer, and the layer's name in it if that is known."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = Path(parts.get("path") or "")
    return (path, parts.get("layerName") or "") if path.is_file() else None


def layer_names(path: Path) -> list[str]:
    """Return the names of a file's layers, without the table of their styles."""
    layers = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(path))
    return list(dict.fromkeys(each.name() for each in layers if each.name() != "layer_styles"))


def is_a_file(value: Any) -> bool:
    return isinstance(value, str) and os.path.isfile(value)


def named_file(value: Any) -> str | None:
    """Return a value that is the path of a table or a drawing, even one that QGIS cannot open."""
    if not isinstance(value, str):
        return None
    path = Address.of(value).path
    is_ours = path.suffix.lower() in (*TABLE_SUFFIXES, *DRAWING_SUFFIXES)
    return value if is_ours and os.path.isfile(path) else None


def is_a_part(value: Any) -> bool:
    """Return whether a parameter's value picks only some of a layer's features."""
    return isinstance(value, QgsProcessingFeatureSourceDefinition) and bool(
        value.selectedFeaturesOnly
        or value.featureLimit >= 0
        or getattr(value, "filterExpression", "")
    )


def whole_file(value: Any, layer: QgsVectorLayer | None) -> tuple[Path, str] | None:
    """Return the file behind a layer, or None if a selection or an edit makes the two differ."""
    if layer is None or layer.isModified() or is_a_part(value):
        return None
    has_more_fields = layer.fields().count() > layer.dataProvider().fields().count()
    return None if has_more_fields else file_of(layer)  # Such fields are joined or computed.


def equals_its_file(value: Any, layer: QgsVectorLayer | None) -> bool:
    """Return whether the worker would read the same from the file, so settings can name it."""
    found = whole_file(value, layer)
    if layer is None or found is None or layer.providerType() != "ogr" or has_assigned_crs(layer):
        return False
    is_in_an_archive = layer.source().startswith("/vsi")  # Only GDAL knows such a name.
    return found[0].suffix.lower() not in TABLE_SUFFIXES and not is_in_an_archive


def has_assigned_crs(layer: QgsMapLayer) -> bool:
    """Return whether the user has assigned a CRS in place of the file's own."""
    return layer.crs() != layer.dataProvider().crs()


def file_behind(value: Any, layer: QgsVectorLayer | None) -> str | None:
    """Return the source of a layer that is a drawing, or a table without geometry or filter."""
    found = whole_file(value, layer)
    if layer is None or found is None:
        return None
    path, sheet = found
    if path.suffix.lower() in DRAWING_SUFFIXES:
        return named_file(layer.source())  # The source includes the filter.
    if layer.isSpatial() or layer.subsetString():
        return None
    return named_file(f"{path}|layername={sheet}" if sheet else str(path))
