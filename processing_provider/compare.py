"""This module defines windcable:compare, which designs one farm in several ways."""

from __future__ import annotations

from ..options import CompareOptions
from ..plugin.translation import tr
from .base import WorkerAlgorithm
from .declarations import Sink, settings_sink


class CompareAlgorithm(WorkerAlgorithm):
    command, group_id, options = "compare", "study", CompareOptions
    page = "methods"

    def displayName(self) -> str:
        return tr("Compare methods and options")

    def shortHelpString(self) -> str:
        return tr(
            "Runs the chosen methods on one farm, under the same rules. With several topologies, "
            "it shows whether a ring pays.\n"
            "Under Options to vary, give any option several values, with one option on each line, "
            "as in voltage_kv=66,132. A layer is given by the path of its file."
        )

    def sinks(self) -> list[Sink]:
        help = tr("One row for each combination: cost, length, feeders, crossings and time.")
        chart = tr("A bar for each row, which shows the parts of its cost.")
        layouts = tr("Gets a GeoPackage for each row, and summary.csv.")
        return [
            Sink("OUTPUT", "comparison", "table", tr("Comparison"), help),
            settings_sink(),
            Sink("CHART", "chart", "file", tr("Chart"), chart, True, formats="SVG (*.svg)"),
            Sink("LAYOUTS", "layouts", "folder", tr("Folder for the layouts"), layouts, True),
        ]
