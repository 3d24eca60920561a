"""This module is QGIS's half of sending layers as JSON. `cli/wire.py` is the worker's half."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFeatureSource,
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
    variant = QgsCoordinateReferenceSystem.WktVariant.WKT2_2019
    return with_definition(crs).toWkt(variant) if crs.isValid() else ""


def with_definition(
    crs: QgsCoordinateReferenceSystem, text: str = ""
) -> QgsCoordinateReferenceSystem:
    """Return the CRS, made anew from `text` or its own name if it has lost its definition.

    QGIS caches a CRS, and destroys its definition when the thread that first made it ends. The CRS
    then still counts as valid, and would be sent or written as none.
    """
    if not crs.isValid() or crs.toWkt():
        return crs
    QgsCoordinateReferenceSystem.invalidateCache()
    return QgsCoordinateReferenceSystem(text or crs.authid() or f"PROJ:{crs.toProj()}")


def encode_header(source: QgsFeatureSource, layer: QgsVectorLayer | None) -> dict[str, Any]:
    """Return all of a layer but its features."""
    return {
        # The report shows this. A database's address may hold a password, so it gets only a name.
        "source": layer.source()
        if layer is not None and layer.providerType() == "ogr" and file_of(layer)
        else source.sourceName(),
        "description": "" if layer is None else layer.metadata().abstract(),
        "fields": source.fields().names(),
        "is_table": source.wkbType() == QgsWkbTypes.Type.NoGeometry,
        "crs": encode_crs(source.sourceCrs()),
    }


def encode_features(found: Iterable[QgsFeature]) -> dict[str, Any]:
    features = sorted(found, key=QgsFeature.id)  # A selection's order would steer the search.
    return {
        "ids": [feature.id() for feature in features],
        "rows": [[_plain(value) for value in feature.attributes()] for feature in features],
        "geometry": [_wkb(feature.geometry()) for feature in features],
    }


def features_of(source: QgsProcessingFeatureSource) -> list[QgsFeature]:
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


def decode_geometry(wkb: str) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(bytes.fromhex(wkb))
    return geometry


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
        originals = {feature.id(): feature.attributes() for feature in features_of(drawn)}
    for index, row in enumerate(layer["rows"]):
        feature = QgsFeature(fields)
        feature.setAttributes(row)
        for name, column in copied["fields"].items():
            feature[name] = originals[copied["features"][index]][column]
        if layer["geometry"] is not None:
            feature.setGeometry(decode_geometry(layer["geometry"][index]))
        features.append(feature)
    return fields, features
