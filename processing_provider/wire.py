"""This module is QGIS's half of sending layers as JSON. `cli/wire.py` is the worker's half."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFieldConstraints,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ..plugin.compat import is_null, new_field
from .input_files import file_of


def encode_crs(crs: QgsCoordinateReferenceSystem) -> str:
    """Return a CRS as WKT, or "" if there is none."""
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT2_2019) if crs.isValid() else ""


def encode_layer(
    source: QgsProcessingFeatureSource, layer: QgsVectorLayer | None
) -> dict[str, Any]:
    features = _features_of(source)
    features.sort(key=QgsFeature.id)  # A selection comes in any order, which steers the search.
    is_table = source.wkbType() == QgsWkbTypes.Type.NoGeometry
    return {
        # The report shows this. A database's address may hold a password, so it gets only a name.
        "source": layer.source()
        if layer is not None and layer.providerType() == "ogr" and file_of(layer)
        else source.sourceName(),
        "description": "" if layer is None else layer.metadata().abstract(),
        "fields": source.fields().names(),
        "ids": [feature.id() for feature in features],
        "rows": [[_plain(value) for value in feature.attributes()] for feature in features],
        "geometry": None if is_table else [_wkb(feature.geometry()) for feature in features],
        "crs": encode_crs(source.sourceCrs()),
    }


def _features_of(source: QgsProcessingFeatureSource) -> list[QgsFeature]:
    # The worker names, or repairs, a bad geometry; QGIS might drop it in silence.
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    return list(source.getFeatures(QgsFeatureRequest(), unchecked))


def _plain(value: Any) -> Any:
    if is_null(value):
        return None
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    return value if isinstance(value, (bool, int, float, str)) else str(value)


def _wkb(geometry: QgsGeometry) -> str | None:
    if geometry.isNull():
        return None
    flat = geometry.constGet().segmentize()  # GEOS knows no curves.
    flat.dropZValue()
    flat.dropMValue()
    return bytes(flat.asWkb()).hex()


def decode_layer(
    layer: dict[str, Any], drawn: QgsProcessingFeatureSource | None
) -> tuple[QgsFields, list[QgsFeature]]:
    """Return a result's fields and features.

    The user's own fields are taken from the `drawn` features, and so keep their types.
    """
    copied = layer["copied"] or {"fields": {}, "features": []}
    fields, originals, features = QgsFields(), {}, []
    for name, kind in zip(layer["fields"], layer["types"]):
        field = new_field(name, kind)
        if drawn is not None and name in copied["fields"]:
            field = QgsField(drawn.fields()[copied["fields"][name]])
            field.setName(name)
            field.setConstraints(QgsFieldConstraints())  # One feature may become several cables.
        fields.append(field)
    if drawn is not None and copied["fields"]:
        originals = {feature.id(): feature.attributes() for feature in _features_of(drawn)}
    for index, row in enumerate(layer["rows"]):
        feature = QgsFeature(fields)
        feature.setAttributes(row)
        for name, column in copied["fields"].items():
            feature[name] = originals[copied["features"][index]][column]
        if layer["geometry"] is not None:
            geometry = QgsGeometry()
            geometry.fromWkb(bytes.fromhex(layer["geometry"][index]))
            feature.setGeometry(geometry)
        features.append(feature)
    return fields, features
