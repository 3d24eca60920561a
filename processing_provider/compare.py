"""This module defines windcable:compare, which runs several methods on one farm."""

from __future__ import annotations

from ..options import CompareOptions
from ..plugin.translation import tr
from .base import WorkerAlgorithm
from .declarations import Sink, settings_sink


class CompareAlgorithm(WorkerAlgorithm):
    command, group_id, options = "compare", "study", CompareOptions
    page = "methods"

    def displayName(self) -> str:
        return tr("Compare methods")

    def shortHelpString(self) -> str:
        return tr(
            "Runs the chosen methods on one farm, under the same rules. With several topologies, "
            "it shows whether a ring pays."
        )

    def sinks(self) -> list[Sink]:
        help = tr("One row for each method: cost, length, feeders, crossings and time.")
        return [Sink("OUTPUT", "comparison", "table", tr("Comparison"), help), settings_sink()]
