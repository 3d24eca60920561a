"""This module defines windcable:batch, which designs one farm for each row of a manifest."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
)

from ..errors import Cancelled
from ..options import BatchOptions
from ..plugin.translation import tr
from ..plugin.worker_client import Message
from .base import WorkerAlgorithm
from .declarations import Source
from .described import Values


class BatchAlgorithm(WorkerAlgorithm):
    command, group_id, options = "batch", "study", BatchOptions
    page = "batches"

    def displayName(self) -> str:
        return tr("Design farms from a manifest")

    def shortHelpString(self) -> str:
        return tr(
            "Designs one farm for each row of a table, on all cores or on a Dask cluster. A row "
            "that fails does not stop the rest. Run again, it skips the finished rows."
        )

    def sources(self) -> list[Source]:
        return []

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        manifest = QgsProcessingParameterFile("MANIFEST", tr("Manifest"))
        manifest.setHelp(
            tr("A table with the columns name, turbines, substations, cables and options.")
        )
        self.addParameter(manifest)
        super().initAlgorithm(configuration)
        folder = QgsProcessingParameterFolderDestination("OUTPUT", tr("Output folder"))
        folder.setHelp(tr("Gets a GeoPackage for each row, and summary.csv."))
        self.addParameter(folder)

    def request(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Message:
        request = super().request(parameters, context)
        request["options"]["manifest"] = self.parameterAsFile(parameters, "MANIFEST", context)
        request["options"]["output"] = parameters["OUTPUT"]
        return request

    def carry_out(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        folder = {"OUTPUT": self.parameterAsFileOutput(parameters, "OUTPUT", context)}
        with suppress(Cancelled):  # The finished rows are in the folder.
            super().carry_out({**parameters, **folder}, context, feedback)
        return folder
