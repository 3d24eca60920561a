"""The "windcable" entry in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .base import ICON
from .compare import CompareAlgorithm
from .design import DesignAlgorithm
from .generate import GenerateAlgorithm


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
        for algorithm in (DesignAlgorithm, CompareAlgorithm, GenerateAlgorithm):
            self.addAlgorithm(algorithm())
