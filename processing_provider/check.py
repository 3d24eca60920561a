"""This module defines windcable:check, which judges and prices a given layout."""

from __future__ import annotations

from ..options import CheckOptions
from ..plugin.styles import style_cables, style_faults
from ..plugin.translation import tr
from .base import WorkerAlgorithm
from .declarations import (
    Figure,
    Sink,
    Source,
    cost_and_length,
    document_sinks,
    failure_figures,
    farm_sources,
    ground_figures,
    ground_sinks,
)


class CheckAlgorithm(WorkerAlgorithm):
    command, group_id, options = "check", "design", CheckOptions

    def displayName(self) -> str:
        return tr("Check layout")

    def shortHelpString(self) -> str:
        return tr(
            "Judges and prices a layout that was drawn by hand or by another tool, and shows "
            "where its faults are.\n"
            "With the output Priced cables, it makes a full cable layer of an edited layout. Each "
            "cable then gets the best type for its load again, and the verdict is on that."
        )

    def sources(self) -> list[Source]:
        help = tr("Lines in either direction. The fields cable_type and open are used if present.")
        return [Source("LAYOUT", "lines", tr("Layout"), help), *farm_sources()]

    def sinks(self) -> list[Sink]:
        help = tr("A point for each fault, with its kind and a message.")
        priced = tr(
            "The layout with its loads, types, lengths and costs worked out again. Your own fields "
            "stay."
        )
        return [
            Sink("OUTPUT", "faults", "points", tr("Faults"), help, style_faults),
            Sink("PRICED", "cables", "lines", tr("Priced cables"), priced, style_cables, True),
            *document_sinks(),
            *ground_sinks(),
        ]

    def figures(self) -> list[Figure]:
        return [
            *cost_and_length(),
            Figure("FAULTS", "faults", tr("Number of faults")),
            Figure("AUTO_COST", "auto_cost", tr("Cost with auto")),
            *ground_figures(),
            *failure_figures(),
        ]
