"""The QGIS side's words, in the user's language."""

from __future__ import annotations

from qgis.PyQt.QtCore import QCoreApplication


def tr(text: str, **values: object) -> str:
    return QCoreApplication.translate("windcable", text).format(**values)
