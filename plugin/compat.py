"""This module hides all that differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsProcessingParameterDefinition, QgsProperty, QgsSymbolLayer
from qgis.PyQt.QtCore import QMetaType, QVariant


def new_field(name: str, kind: str) -> QgsField:
    """Return a field of the kind "integer", "number" or "text"."""
    if Qgis.versionInt() >= 33800:
        types = QMetaType.Type.LongLong, QMetaType.Type.Double, QMetaType.Type.QString
    else:
        types = QVariant.LongLong, QVariant.Double, QVariant.String
    return QgsField(name, dict(zip(("integer", "number", "text"), types))[kind])


def define_by(line: QgsSymbolLayer, name: str, expression: str) -> None:
    """Define a symbol layer's property, such as "Offset", by an expression."""
    keys = QgsSymbolLayer.Property
    key = getattr(keys, name if hasattr(keys, name) else f"Property{name}")
    line.setDataDefinedProperty(key, QgsProperty.fromExpression(expression))


def is_null(value: Any) -> bool:
    """Return whether a value is NULL, which Qt 5 hands over as a QVariant and Qt 6 as None."""
    return value is None or (isinstance(value, QVariant) and value.isNull())


def mark_advanced(parameter: QgsProcessingParameterDefinition) -> None:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)


def mark_optional(parameter: QgsProcessingParameterDefinition) -> None:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
