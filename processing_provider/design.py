"""windcable:design"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from ..options import DesignOptions
from ..plugin.styles import style_cables
from ..plugin.translation import tr
from ..plugin.worker_client import Message
from .base import Sink, WorkerAlgorithm


class DesignAlgorithm(WorkerAlgorithm):
    options = DesignOptions

    def name(self) -> str:
        return "design"

    def displayName(self) -> str:
        return tr("Design cable network")

    def shortHelpString(self) -> str:
        return tr(
            "Connects every turbine to a substation at the lowest cost it can find. A link costs "
            "its length times the price of the cheapest cable that carries its load.\n"
            "The result has one line for each turbine, drawn towards the substation, with its "
            "cable type, load, length and cost."
        )

    def sinks(self) -> list[Sink]:
        help = tr("One line for each turbine, in the turbines' CRS.")
        return [Sink("OUTPUT", "cables", "lines", tr("Cables"), help, style_cables)]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputNumber("TOTAL_COST", tr("Total cost")))
        self.addOutput(QgsProcessingOutputNumber("TOTAL_LENGTH", tr("Total length (m)")))
        self.addOutput(QgsProcessingOutputNumber("LOWER_BOUND", tr("Lower bound, if proved")))
        self.addOutput(QgsProcessingOutputNumber("GAP", tr("Gap, if proved (0.01 is 1 %)")))

    def figures(self, reply: Message) -> dict[str, Any]:
        summary = reply["summary"]
        return {
            "TOTAL_COST": summary["total_cost"],
            "TOTAL_LENGTH": summary["total_length_m"],
            "LOWER_BOUND": summary.get("lower_bound"),
            "GAP": summary.get("gap"),
        }
