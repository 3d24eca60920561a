"""windcable:setup"""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputString,
    QgsProcessingParameterFile,
)

from ..errors import Cancelled, WindcableError
from ..plugin.compat import mark_advanced
from ..plugin.installer import install
from ..plugin.translation import tr
from .described import DescribedAlgorithm


class SetupAlgorithm(DescribedAlgorithm):
    command, group_id = "setup", "setup"

    def displayName(self) -> str:
        return tr("Set up the solver")

    def shortHelpString(self) -> str:
        return tr(
            "Downloads the solver's Python packages (about 200 MB) into a private environment in "
            "your QGIS profile, and compiles the solver. QGIS's own Python is left alone. If this "
            "fails or is cancelled, an earlier environment keeps working."
        )

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        python = QgsProcessingParameterFile("PYTHON", tr("Python to build on"), optional=True)
        python.setHelp(tr("Needed only if the set-up finds no suitable Python by itself."))
        mark_advanced(python)
        self.addParameter(python)
        self.addOutput(QgsProcessingOutputString("SOLVER_PYTHON", tr("The solver's Python")))

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        try:
            python = install(self.parameterAsFile(parameters, "PYTHON", context), feedback)
        except Cancelled:
            return {}
        except WindcableError as error:
            raise QgsProcessingException(str(error)) from None
        feedback.pushInfo(tr("The solver is ready."))
        return {"SOLVER_PYTHON": python}
