"""The "windcable" entry in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .batch import BatchAlgorithm
from .check import CheckAlgorithm
from .compare import CompareAlgorithm
from .described import ICONS
from .design import DesignAlgorithm
from .diagnose import DiagnoseAlgorithm
from .generate import GenerateAlgorithm
from .place_substations import PlaceSubstationsAlgorithm
from .setup import SetupAlgorithm


class WindcableProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "windcable"

    def name(self) -> str:
        return "windcable"

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(ICONS / "design.svg")

    def loadAlgorithms(self) -> None:
        for algorithm in (
            DesignAlgorithm,
            CheckAlgorithm,
            PlaceSubstationsAlgorithm,
            BatchAlgorithm,
            CompareAlgorithm,
            GenerateAlgorithm,
            SetupAlgorithm,
            DiagnoseAlgorithm,
        ):
            self.addAlgorithm(algorithm())
