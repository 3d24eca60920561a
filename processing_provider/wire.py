"""Layers as JSON: QGIS's half. `cli/wire.py` is the other."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..plugin.compat import is_null, new_field
from .input_files import file_of


def encode_crs(crs: QgsCoordinateReferenceSystem) -> str:
    """Empty if there is none."""
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT2_2019) if crs.isValid() else ""


def encode_layer(
    source: QgsProcessingFeatureSource, layer: QgsVectorLayer | None
) -> dict[str, Any]:
    # The worker names, or repairs, a bad geometry; QGIS might drop it in silence.
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    features = list(source.getFeatures(QgsFeatureRequest(), unchecked))
    features.sort(key=QgsFeature.id)  # a selection comes in any order, and order steers the search
    is_table = source.wkbType() == QgsWkbTypes.Type.NoGeometry
    return {
        # For the report. A database's address may hold a password, so it gets only the name.
        "source": layer.source()
        if layer is not None and layer.providerType() == "ogr" and file_of(layer)
        else source.sourceName(),
        "fields": source.fields().names(),
        "ids": [feature.id() for feature in features],
        "rows": [[_plain(value) for value in feature.attributes()] for feature in features],
        "geometry": None if is_table else [_wkb(feature.geometry()) for feature in features],
        "crs": encode_crs(source.sourceCrs()),
    }


def _plain(value: Any) -> Any:
    if is_null(value):
        return None
    return value if isinstance(value, (bool, int, float, str)) else str(value)


def _wkb(geometry: QgsGeometry) -> str | None:
    if geometry.isNull():
        return None
    flat = geometry.constGet().segmentize()  # GEOS knows no curves
    flat.dropZValue()
    flat.dropMValue()
    return bytes(flat.asWkb()).hex()


def decode_fields(layer: dict[str, Any]) -> QgsFields:
    fields = QgsFields()
    for name, kind in zip(layer["fields"], layer["types"]):
        fields.append(new_field(name, kind))
    return fields


def decode_features(layer: dict[str, Any], fields: QgsFields) -> Iterator[QgsFeature]:
    for index, row in enumerate(layer["rows"]):
        feature = QgsFeature(fields)
        feature.setAttributes(row)
        if layer["geometry"] is not None:
            geometry = QgsGeometry()
            geometry.fromWkb(bytes.fromhex(layer["geometry"][index]))
            feature.setGeometry(geometry)
        yield feature
