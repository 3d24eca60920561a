"""This module defines windcable:diagnose, which gives the text for a bug report."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingOutputString

from ..plugin.setup.diagnosis import diagnose
from ..plugin.translation import tr
from .described import DescribedAlgorithm, Values


class DiagnoseAlgorithm(DescribedAlgorithm):
    command, group_id = "diagnose", "setup"
    page = "install"

    def displayName(self) -> str:
        return tr("Diagnose the set-up")

    def shortHelpString(self) -> str:
        return tr(
            "Lists the versions, the Pythons on this computer, the solver's imports and the last "
            "set-up's log, and designs a tiny farm. Paste the text into a bug report. It holds "
            "paths, but no passwords. Nothing is downloaded or sent."
        )

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        self.addOutput(QgsProcessingOutputString("TEXT", tr("Text for a bug report")))

    def carry_out(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        return {"TEXT": diagnose(feedback)}
