"""This module defines windcable:design, which designs a cable network with all options."""

from __future__ import annotations

from ..options import DesignOptions
from ..plugin.translation import tr
from .base import WorkerAlgorithm
from .declarations import (
    Figure,
    Sink,
    cost_and_length,
    document_sinks,
    failure_figures,
    ground_figures,
    ground_sinks,
)


class DesignAlgorithm(WorkerAlgorithm):
    command, group_id, options = "design", "design", DesignOptions
    page = "options"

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
        cables = tr("One line for each turbine.")
        clusters = tr("The turbines, each with its substation and feeder.")
        bill = tr("Count, length and cost by cable type.")
        feeders = tr("One row for each feeder.")
        return [
            Sink("OUTPUT", "cables", "lines", tr("Cables"), cables),
            Sink(
                "CLUSTERS",
                "clusters",
                "points",
                tr("Turbines by feeder"),
                clusters,
                optional=True,
                by_default=True,
            ),
            Sink(
                "BILL_OF_MATERIALS",
                "bill_of_materials",
                "table",
                tr("Bill of materials"),
                bill,
                optional=True,
            ),
            Sink("FEEDERS", "feeders", "table", tr("Feeders"), feeders, optional=True),
            *document_sinks(),
            *ground_sinks(),
        ]

    def figures(self) -> list[Figure]:
        return [
            *cost_and_length(),
            Figure("LOWER_BOUND", "lower_bound", tr("Proved lower bound")),
            Figure("GAP", "gap", tr("Gap")),
            Figure(
                "LOWER_BOUND_ON_ROUTES",
                "lower_bound_on_routes",
                tr("Lower bound on the routes found"),
            ),
            Figure("GAP_ON_ROUTES", "gap_on_routes", tr("Gap on the routes found")),
            Figure("CHANGED_LINKS", "changed_links", tr("Changed links")),
            *ground_figures(),
            *failure_figures(),
        ]
