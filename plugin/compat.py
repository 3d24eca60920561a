"""This module hides all that differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsLayoutItemLabel, QgsProcessingParameterDefinition
from qgis.PyQt.QtCore import QMetaType, QVariant


def new_field(name: str, kind: str) -> QgsField:
    """Return a field of the kind "integer", "number" or "text"."""
    if Qgis.versionInt() >= 33800:
        types = QMetaType.Type.LongLong, QMetaType.Type.Double, QMetaType.Type.QString
    else:
        types = QVariant.LongLong, QVariant.Double, QVariant.String
    return QgsField(name, dict(zip(("integer", "number", "text"), types))[kind])


def set_font_size(label: QgsLayoutItemLabel, points: int) -> None:
    if Qgis.versionInt() >= 32400:
        text = label.textFormat()
        text.setSize(points)
        label.setTextFormat(text)
    else:
        font = label.font()
        font.setPointSize(points)
        label.setFont(font)


def is_null(value: Any) -> bool:
    """Return whether a value is NULL, which Qt 5 hands over as a QVariant and Qt 6 as None."""
    return value is None or (isinstance(value, QVariant) and value.isNull())


def is_advanced(parameter: QgsProcessingParameterDefinition) -> bool:
    return bool(parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagAdvanced)


def mark_advanced(parameter: QgsProcessingParameterDefinition) -> None:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)


def mark_optional(parameter: QgsProcessingParameterDefinition) -> None:
    parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
