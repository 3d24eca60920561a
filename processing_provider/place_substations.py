"""This module defines windcable:place_substations, which proposes positions for substations."""

from __future__ import annotations

from ..options import PlacementOptions
from ..plugin.translation import tr
from .base import WorkerAlgorithm
from .declarations import (
    Figure,
    Sink,
    Source,
    cost_and_length,
    farm_sources,
    ground_figures,
    settings_sink,
)


class PlaceSubstationsAlgorithm(WorkerAlgorithm):
    command, group_id, options = "place_substations", "design", PlacementOptions
    page = "studies"
    substations_key = ""  # Substations may be fixed or candidates, so a field is given by its name.

    def displayName(self) -> str:
        return tr("Place substations")

    def shortHelpString(self) -> str:
        return tr(
            "Proposes positions for substations, or picks them from candidates, so that the "
            "cables cost least. With a grid point, the export cable counts too. With 0 new "
            "substations and a price for each, it chooses their number too."
        )

    def sources(self) -> list[Source]:
        return [source for source in farm_sources() if source.key != "SUBSTATIONS"]

    def sinks(self) -> list[Sink]:
        help = tr("The fixed and the new substations.")
        return [
            Sink("OUTPUT", "substations", "points", tr("Substations"), help),
            settings_sink(),
        ]

    def figures(self) -> list[Figure]:
        count = Figure("NEW_SUBSTATIONS", "count", tr("Number of new substations"))
        return [cost_and_length()[0], *ground_figures()[1:], count]
