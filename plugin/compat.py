"""All that differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsProcessingParameterDefinition, QgsProperty, QgsSymbolLayer
from qgis.PyQt.QtCore import QMetaType, QVariant


def new_field(name: str, kind: str) -> QgsField:
    """`kind` is "integer", "number" or "text"."""
    if Qgis.versionInt() >= 33800:
        types = QMetaType.Type.LongLong, QMetaType.Type.Double, QMetaType.Type.QString
    else:
        types = QVariant.LongLong, QVariant.Double, QVariant.String
    return QgsField(name, dict(zip(("integer", "number", "text"), types))[kind])


def define_by(line: QgsSymbolLayer, name: str, expression: str) -> None:
    """`name` is that of a property, such as "Offset"."""
    keys = QgsSymbolLayer.Property
    key = getattr(keys, name if hasattr(keys, name) else f"Property{name}")
    line.setDataDefinedProperty(key, QgsProperty.fromExpression(expression))


def is_null(value: Any) -> bool:
    """Qt 5 hands NULL over as a QVariant, Qt 6 as None."""
    return value is None or (isinstance(value, QVariant) and value.isNull())


def mark_advanced(parameter: QgsProcessingParameterDefinition) -> None:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)


def mark_optional(parameter: QgsProcessingParameterDefinition) -> None:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
