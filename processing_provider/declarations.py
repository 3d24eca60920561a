"""This module holds the classes that declare inputs and outputs, and the shared declarations."""

from __future__ import annotations

from dataclasses import dataclass

from ..options.companions import COMPANIONS
from ..plugin.translation import tr


@dataclass(frozen=True)
class Source:
    """A `Source` is an input layer, which the worker knows by its key in lower case."""

    key: str
    shape: str
    label: str
    help: str
    in_settings: bool = False  # A settings file may name it, so it is optional.


@dataclass(frozen=True)
class Sink:
    """A `Sink` is an output, which is filled from what the worker calls `layer`."""

    key: str
    layer: str
    shape: str  # This is "points", "lines", "polygons", "table", "file" or "folder".
    label: str
    help: str
    optional: bool = False
    needs: tuple[str, ...] = ()  # Without any of these it is empty, and is made only as a file.
    by_default: bool = False  # A dialog makes the output, although it is optional.
    formats: str = ""  # This is the file dialog's filter, if the output is a file.
    loads_empty: bool = True  # The layer is added to the project even if it has no features.

    @property
    def is_layer(self) -> bool:
        return self.shape not in ("file", "folder")


@dataclass(frozen=True)
class Figure:
    """A `Figure` is a number from the worker's summary, which a model can use."""

    key: str
    entry: str
    label: str


def farm_sources() -> list[Source]:
    turbines = tr("One point for each turbine, in any CRS.")
    substations = tr("One point for each substation.")
    cables = tr(
        "One row for each cable type: name, cost_per_m, and capacity (turbines), "
        "capacity_mw or ampacity_a. The price is per metre of three-phase circuit, laid; "
        "with a price for the trench, without the digging."
    )
    return [
        Source("TURBINES", "points", tr("Turbines"), turbines, True),
        Source("SUBSTATIONS", "points", tr("Substations"), substations, True),
        Source("CABLES", "table", tr("Cable table"), cables, True),
    ]


def ground_sinks() -> list[Sink]:
    label = tr("Crossings of barriers")
    crossings = tr("A point wherever a cable crosses a barrier, with its price and its angle.")
    export = tr("A line from each substation to the grid.")
    trenches = tr("A line for each stretch of shared trench, with its circuits, length and cost.")
    sectors = tr("A polygon for each closed sector of a turbine or substation.")
    built = tr("A point for each substation that is worth its price, with its feeders and power.")
    return [
        _ground_sink("crossings", "points", label, crossings),
        _ground_sink("export", "lines", tr("Export cables"), export),
        _ground_sink("trenches", "lines", tr("Trenches"), trenches),
        _ground_sink("sectors", "polygons", tr("Closed sectors"), sectors),
        _ground_sink("built_substations", "points", tr("Substations to build"), built),
    ]


def _ground_sink(name: str, shape: str, label: str, help: str) -> Sink:
    return Sink(name.upper(), name, shape, label, help, True, COMPANIONS[name], by_default=True)


def document_sinks() -> list[Sink]:
    report = tr("One page with the map, the diagram, the totals and the tables. It works offline.")
    schedule = tr(
        "A row for each cable, by feeder. Further sheets have the routes and what else is laid."
    )
    diagram = tr("Each feeder with its turbines and cables, to view in a browser or to print.")
    grid = tr("For a grid study. Needs the voltage, the turbines' ratings and resistances.")
    folder = tr(
        "Gets the report, the cable schedule, the single-line diagram, the pandapower network, the "
        "settings, the layers, a DXF drawing and the quantities for a tender."
    )
    tables = "XLSX (*.xlsx);;CSV (*.csv);;GeoPackage (*.gpkg)"
    return [
        _file_sink("report", tr("Report"), report, "HTML (*.html)"),
        _file_sink("schedule", tr("Cable schedule"), schedule, tables),
        _file_sink("diagram", tr("Single-line diagram"), diagram, "SVG (*.svg)"),
        _file_sink("pandapower", tr("Network for pandapower"), grid, "JSON (*.json)"),
        settings_sink(),
        Sink("HAND_OVER", "hand_over", "folder", tr("Hand-over folder"), folder, optional=True),
    ]


def settings_sink() -> Sink:
    help = tr("This run's inputs and options. Layers that are no files are copied beside it.")
    return _file_sink("save_settings", tr("Save the settings"), help, "TOML (*.toml)")


def _file_sink(name: str, label: str, help: str, formats: str) -> Sink:
    return Sink(name.upper(), name, "file", label, help, optional=True, formats=formats)


def ground_figures() -> list[Figure]:
    """Return the figures of the ground. The key GROUND_COST is taken by the cost raster."""
    return [
        Figure("TOTAL_GROUND_COST", "ground_cost", tr("Cost of the ground")),
        Figure("EXPORT_COST", "export_cost", tr("Cost of the export cables")),
        Figure("TRENCH_LENGTH", "trench_length_m", tr("Length of the trenches (m)")),
    ]


def cost_and_length() -> list[Figure]:
    return [
        Figure("TOTAL_COST", "total_cost", tr("Total cost")),
        Figure("TOTAL_LENGTH", "total_length_m", tr("Total length (m)")),
    ]


def failure_figures() -> list[Figure]:
    return [
        Figure("FAILURE_COST", "failure_cost", tr("Failures, present value")),
        Figure("YEARLY_OUTAGE", "yearly_outage_mwh", tr("Yearly outage (MWh)")),
    ]
