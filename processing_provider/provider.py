"""The "windcable" entry in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .base import ICON
from .design import DesignAlgorithm


class WindcableProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "windcable"

    def name(self) -> str:
        return "windcable"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(DesignAlgorithm())
