"""This module lists the algorithms under "windcable" in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .batch import BatchAlgorithm
from .check import CheckAlgorithm
from .compare import CompareAlgorithm
from .described import ICONS
from .design import DesignAlgorithm
from .diagnose import DiagnoseAlgorithm
from .diff import DiffAlgorithm
from .generate import GenerateAlgorithm
from .place_substations import PlaceSubstationsAlgorithm
from .setup import SetupAlgorithm
from .short_design import OffshoreAlgorithm, OnshoreAlgorithm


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
            OffshoreAlgorithm,
            OnshoreAlgorithm,
            DesignAlgorithm,
            CheckAlgorithm,
            DiffAlgorithm,
            PlaceSubstationsAlgorithm,
            BatchAlgorithm,
            CompareAlgorithm,
            GenerateAlgorithm,
            SetupAlgorithm,
            DiagnoseAlgorithm,
        ):
            self.addAlgorithm(algorithm())
