"""windcable:compare"""

from __future__ import annotations

from ..options import CompareOptions
from ..plugin.translation import tr
from .base import Sink, WorkerAlgorithm


class CompareAlgorithm(WorkerAlgorithm):
    options = CompareOptions

    def name(self) -> str:
        return "compare"

    def displayName(self) -> str:
        return tr("Compare methods")

    def shortHelpString(self) -> str:
        return tr("Runs the chosen methods on one farm, under the same rules.")

    def sinks(self) -> list[Sink]:
        help = tr("One row for each method: cost, length, feeders, crossings and time.")
        return [Sink("OUTPUT", "comparison", "table", tr("Comparison"), help)]
