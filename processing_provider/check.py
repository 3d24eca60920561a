"""This module defines windcable:check, which judges and prices a given layout."""

from __future__ import annotations

from qgis.core import QgsProcessingContext, QgsVectorLayer

from ..options import CheckOptions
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
from .inputs import GivenLayer
from .loaded_layers import vector_layers


class CheckAlgorithm(WorkerAlgorithm):
    command, group_id, options = "check", "design", CheckOptions
    page = "studies"

    def displayName(self) -> str:
        return tr("Check layout")

    def shortHelpString(self) -> str:
        return tr(
            "Judges and prices a layout that was drawn by hand or by another tool, and shows "
            "where its faults are.\n"
            "With the output Priced cables, it makes a full cable layer of an edited layout. Each "
            "cable then gets the best type for its load again, and the verdict is on that.\n"
            "For a layout that windcable has made, leave the turbines empty. All that is empty "
            "then comes from the layer's metadata."
        )

    def sources(self) -> list[Source]:
        help = tr("Lines in either direction. The fields cable_type and open are used if present.")
        return [Source("LAYOUT", "lines", tr("Layout"), help), *farm_sources()]

    def layers_named_by(
        self, inputs: dict[str, list[GivenLayer]], context: QgsProcessingContext
    ) -> list[QgsVectorLayer]:
        layout = inputs["LAYOUT"][0].layer
        if layout is None or all(inputs[source.key] for source in self.sources()):
            return []
        noted = layout.metadata().abstract()
        return [layer for layer in vector_layers(context.project()) if f'"{layer.id()}"' in noted]

    def sinks(self) -> list[Sink]:
        help = tr("A point for each fault, with its kind and a message.")
        priced = tr(
            "The layout with its loads, types, lengths and costs worked out again. Your own fields "
            "stay."
        )
        return [
            Sink("OUTPUT", "faults", "points", tr("Faults"), help, loads_empty=False),
            Sink("PRICED", "cables", "lines", tr("Priced cables"), priced, optional=True),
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
