"""This module defines windcable:setup, which builds the solver's environment."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
)

from ..plugin.compat import mark_advanced
from ..plugin.setup.installer import install
from ..plugin.translation import tr
from .described import DescribedAlgorithm, Values


class SetupAlgorithm(DescribedAlgorithm):
    command, group_id = "setup", "setup"
    page = "install"

    def displayName(self) -> str:
        return tr("Set up the solver")

    def shortHelpString(self) -> str:
        return tr(
            "Downloads the solver's Python packages (about 230 MB) into a private environment in "
            "your QGIS profile, and compiles what a plain design needs. The rest is compiled in "
            "the background. QGIS's own Python is left alone. If this fails or is cancelled, an "
            "earlier environment keeps working."
        )

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        python = QgsProcessingParameterFile("PYTHON", tr("Python to build on"), optional=True)
        python.setHelp(tr("Needed only if the set-up finds no suitable Python by itself."))
        mark_advanced(python)
        self.addParameter(python)
        label = tr("Folder of wheels, instead of the network")
        folder = QgsProcessingParameterFile.Behavior.Folder
        wheels = QgsProcessingParameterFile("WHEELS", label, folder, optional=True)
        wheels.setHelp(tr("The manual's page Install says how to fill it on another computer."))
        self.addParameter(wheels)
        label = tr("Download a Python if none is suitable")
        fetch = QgsProcessingParameterBoolean("FETCH_PYTHON", label, False, optional=True)
        fetch.setHelp(tr("About 60 MB, into the QGIS profile. Its checksum is verified."))
        self.addParameter(fetch)
        self.addOutput(QgsProcessingOutputString("SOLVER_PYTHON", tr("The solver's Python")))

    def carry_out(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        named, wheels = (self.parameterAsFile(parameters, k, context) for k in ("PYTHON", "WHEELS"))
        may_fetch = self.parameterAsBoolean(parameters, "FETCH_PYTHON", context)
        return {"SOLVER_PYTHON": install(named, wheels, may_fetch, feedback)}
