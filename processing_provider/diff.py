"""This module defines windcable:diff, which shows the changes between two layouts."""

from __future__ import annotations

from ..options import DiffOptions
from ..plugin.translation import tr
from .base import WorkerAlgorithm
from .declarations import Figure, Sink, Source


class DiffAlgorithm(WorkerAlgorithm):
    command, group_id, options = "diff", "design", DiffOptions
    crs_key, page = "NEW", "studies"

    def displayName(self) -> str:
        return tr("Show changes between two layouts")

    def shortHelpString(self) -> str:
        return tr(
            "Finds the links that were added, removed, retyped or rerouted. The log has the change "
            "in cost, and in length by cable type.\n"
            "After editing a layout by hand, first make its priced layer with Check layout."
        )

    def sources(self) -> list[Source]:
        help = tr("A cable layer, as designed or priced.")
        return [
            Source("OLD", "lines", tr("Old layout"), help),
            Source("NEW", "lines", tr("New layout"), help),
        ]

    def sinks(self) -> list[Sink]:
        help = tr("A line for each link that differs. The field change says how.")
        return [Sink("OUTPUT", "changes", "lines", tr("Changes"), help)]

    def figures(self) -> list[Figure]:
        return [
            Figure("COST_CHANGE", "cost_change", tr("Change in cost")),
            Figure("LENGTH_CHANGE", "length_change_m", tr("Change in length (m)")),
            Figure("ADDED", "added", tr("Added")),
            Figure("REMOVED", "removed", tr("Removed")),
            Figure("RETYPED", "retyped", tr("Retyped")),
            Figure("REROUTED", "rerouted", tr("Rerouted")),
        ]
