"""This module defines windcable:generate, which makes a random farm."""

from __future__ import annotations

from ..options import GenerateOptions
from ..plugin.translation import tr
from .base import WorkerAlgorithm
from .declarations import Sink, Source


class GenerateAlgorithm(WorkerAlgorithm):
    command, group_id, options = "generate", "study", GenerateOptions
    page = "thesis"

    def displayName(self) -> str:
        return tr("Generate random farm")

    def shortHelpString(self) -> str:
        return tr("Makes a random elliptical farm in the North Sea, as in Wenk's thesis.")

    def sources(self) -> list[Source]:
        return []

    def sinks(self) -> list[Sink]:
        substations = tr("The new substations, with their capacity in a field.")
        cables = tr("The four cable types of the thesis.")
        return [
            Sink("OUTPUT_TURBINES", "turbines", "points", tr("Turbines"), tr("The new turbines.")),
            Sink("OUTPUT_SUBSTATIONS", "substations", "points", tr("Substations"), substations),
            Sink("OUTPUT_CABLES", "cables", "table", tr("Cable table"), cables, optional=True),
        ]
