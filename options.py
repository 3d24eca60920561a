"""Every option, once. The command line, QGIS and Python are all built from these classes.

Standard library only, and Python 3.9: both processes import this module.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .option_types import Kind, OptionSet, option

# QGIS models store a choice by its position: only ever append.
METHODS = (
    "auto",
    "standard-mover",
    "single-mover",
    "adoption-mover",
    "mqt",
    "cost-mqt",
    "mst",
    "exact",
)
STARTS = ("mst", "star", "cmst", "cost-mqt")
EFFORTS = ("quick", "normal", "thorough")
TOPOLOGIES = ("branched", "radial")
CAPACITY_UNITS = ("turbines", "MW", "A")
PRESETS = ("N1", "N2", "N3", "N4", "N5")


@dataclass(frozen=True)
class ReadingOptions(OptionSet):
    """How to read layers and tables."""

    crs: Any = option(
        Kind.CRS,
        None,
        "CRS of inputs that name none",
        "For example EPSG:25832, or local for plain metres. An input that names its own CRS "
        "keeps it.",
    )
    id_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with the turbines' ids",
        "If not given: a field called id, name or label; else T1, T2, and so on.",
        of="turbines",
    )
    substation_id_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with the substations' ids",
        "If not given: as for the turbines.",
        of="substations",
    )
    x_column: str | None = option(
        Kind.TEXT,
        None,
        "Column with x or longitude",
        "For points in a CSV file or spreadsheet, if the header is not a usual one.",
    )
    y_column: str | None = option(
        Kind.TEXT,
        None,
        "Column with y or latitude",
        "For points in a CSV file or spreadsheet, if the header is not a usual one.",
    )
    decimal: str | None = option(
        Kind.CHOICE,
        None,
        "Decimal mark",
        "Needed only where a number in a table, such as 1.234, has two readings.",
        choices=("point", "comma"),
    )
    encoding: str | None = option(
        Kind.TEXT,
        None,
        "Encoding of CSV files",
        "For files that are not Unicode, such as cp1250. If not given: cp1252.",
    )
    name_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the name",
        "Needed only if the header is not a usual one.",
    )
    capacity_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the capacity",
        "Needed only if the header is not a usual one.",
    )
    capacity_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Cable table: unit of the capacity",
        "Needed only if the header does not say.",
        choices=(*CAPACITY_UNITS, "MVA", "kW", "kA"),
    )
    cost_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the price",
        "Needed only if the header is not a usual one.",
    )
    cost_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Cable table: the price is per",
        "Needed only if the header does not say.",
        choices=("m", "km", "ft", "kft", "mi"),
    )
    resistance_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the resistance",
        "In ohms per km, unless its header says otherwise.",
    )
    reactance_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the reactance",
        "In ohms per km, unless its header says otherwise.",
    )
    voltage_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the rated voltage",
        "Needed only if the header is not a usual one.",
    )


@dataclass(frozen=True)
class ElectricalOptions(ReadingOptions):
    """Ratings, and the costs beside those of the cables."""

    voltage_kv: float | None = option(
        Kind.NUMBER,
        None,
        "Voltage (kV)",
        "Between phases. Needed for capacities in amperes, currents and losses.",
        minimum=0.1,
        maximum=1000,
        everyday=True,
    )
    turbine_mw: float | None = option(
        Kind.NUMBER,
        None,
        "Turbine rating (MW)",
        "Needed for capacities in MW or amperes. With a power field, it fills the gaps.",
        minimum=0.001,
        maximum=50,
        everyday=True,
    )
    power_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each turbine's rating",
        "For farms with several turbine models.",
        of="turbines",
    )
    power_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Unit of that field",
        "If not given: as its name says; else kW for values above 50.",
        choices=("kW", "MW"),
    )
    power_factor: float = option(
        Kind.NUMBER,
        1.0,
        "Power factor",
        "A lower one means more current for the same power.",
        minimum=0.1,
        maximum=1,
    )
    substation_capacity_mw: float | None = option(
        Kind.NUMBER,
        None,
        "Substation capacity (MW)",
        "The most power that one substation takes. Unlimited if not given.",
        positive=True,
    )
    substation_capacity_mw_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's capacity (MW)",
        "Where the field is empty, the common substation capacity holds.",
        of="substations",
    )
    bay_price: float = option(
        Kind.NUMBER,
        0.0,
        "Price of a feeder bay",
        "Paid once for each cable that ends at a substation.",
        minimum=0,
        maximum=1e12,
    )
    energy_price: float | None = option(
        Kind.NUMBER,
        None,
        "Energy price (per MWh)",
        "If given, the present value of the losses joins the cost. Needs the cables' "
        "resistance, the voltage and the turbines' ratings.",
        minimum=0,
    )
    lifetime: float = option(
        Kind.NUMBER,
        25.0,
        "Lifetime (years)",
        "The years over which losses are paid.",
        positive=True,
        maximum=200,
    )
    discount_rate: float = option(
        Kind.NUMBER,
        0.06,
        "Discount rate (0.06 is 6 %)",
        "By which a later year's losses count less.",
        minimum=0,
        maximum=0.5,
    )
    loss_factor: float = option(
        Kind.NUMBER,
        0.35,
        "Loss factor",
        "The mean loss over the year, as a share of the loss at full power.",
        minimum=0,
        maximum=1,
    )


@dataclass(frozen=True)
class FarmOptions(ElectricalOptions):
    """The rules that a layout keeps."""

    border: Any = option(
        Kind.LAYER,
        None,
        "Border",
        "Polygons that the cables stay inside. A closed line or a list of corners serves too.",
        of="any",
        everyday=True,
    )
    obstacles: Any = option(
        Kind.LAYER,
        None,
        "Obstacles",
        "Polygons that the cables stay out of; with an obstacle buffer, lines and points too. "
        "Several layers may be given.",
        of="any",
        most=50,
        everyday=True,
    )
    obstacle_buffer: float = option(
        Kind.NUMBER,
        0.0,
        "Obstacle buffer (m)",
        "The distance that cables keep from every obstacle.",
        minimum=0,
        maximum=100_000,
    )
    substation_capacity: int | None = option(
        Kind.INTEGER,
        None,
        "Substation capacity (turbines)",
        "The most turbines that one substation takes. Unlimited if not given.",
        minimum=1,
        everyday=True,
    )
    substation_capacity_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's capacity (turbines)",
        "Where the field is empty, the common substation capacity holds.",
        of="substations",
    )
    max_feeders: int | None = option(
        Kind.INTEGER,
        None,
        "Most feeders at a substation",
        "The most cables that end at one substation. Unlimited if not given.",
        minimum=1,
        everyday=True,
    )
    max_feeders_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with each substation's most feeders",
        "Where the field is empty, the common limit holds.",
        of="substations",
    )
    topology: str = option(
        Kind.CHOICE,
        "branched",
        "Topology",
        "radial gives plain strings: no turbine has two incoming cables.",
        choices=TOPOLOGIES,
        everyday=True,
    )
    clearance: float = option(
        Kind.NUMBER,
        20.0,
        "Clearance (m)",
        "The distance between a cable and any turbine or substation that it does not serve.",
        minimum=0,
        maximum=10_000,
    )
    cable_spacing: float = option(
        Kind.NUMBER,
        5.0,
        "Cable spacing (m)",
        "The distance between cables that pass one corner or gap side by side.",
        minimum=0.1,
        maximum=1000,
    )
    straight: bool = option(
        Kind.FLAG,
        False,
        "Straight cables only",
        "No bends, except around the border and obstacles.",
    )
    allow_crossings: bool = option(
        Kind.FLAG,
        False,
        "Allow crossings",
        "Drops the rules on crossings and clearance.",
    )


@dataclass(frozen=True)
class SearchOptions(FarmOptions):
    """How hard, and among which links, a method searches."""

    effort: str = option(
        Kind.CHOICE,
        "normal",
        "Effort",
        "How much work auto does. For 100 turbines on two cores: quick takes under 0.1 s, normal "
        "a few seconds, thorough about half a minute.",
        choices=EFFORTS,
        everyday=True,
    )
    neighbours: int | None = option(
        Kind.INTEGER,
        None,
        "Nearest neighbours",
        "Each node gets candidate links to this many neighbours; 0 links all nodes. "
        "If not given: 6 for the thesis's methods, 10 to 20 for auto.",
        minimum=0,
    )
    epsilon: float | None = option(
        Kind.NUMBER,
        None,
        "Detour factor for extra links",
        "Two neighbours of a node get a candidate link if the way through that node is more "
        "than this many times as long. If not given: 1.1 for the thesis's methods.",
        minimum=1,
    )
    time_limit: float | None = option(
        Kind.NUMBER,
        None,
        "Time limit (s)",
        "Returns the best layout so far after this many seconds.",
        positive=True,
    )
    seed: int = option(
        Kind.INTEGER,
        1,
        "Random seed",
        "Without a time limit, one seed gives one result, whatever the number of threads.",
        minimum=0,
        maximum=2**32 - 1,
    )
    threads: int = option(
        Kind.INTEGER,
        0,
        "Threads",
        "The number of cores to use; 0 uses all.",
        minimum=0,
        maximum=1024,
    )


@dataclass(frozen=True)
class MethodOptions(SearchOptions):
    """For commands that may run the thesis's methods."""

    init: str = option(
        Kind.CHOICE,
        "mst",
        "Start of a mover",
        "The layout that a mover improves. Other methods ignore it.",
        choices=STARTS,
    )


@dataclass(frozen=True)
class DesignOptions(MethodOptions):
    method: str = option(
        Kind.CHOICE,
        "auto",
        "Method",
        "auto gives cheap layouts that keep every rule. exact proves the optimum of a small farm. "
        "The others are from Wenk's thesis, and may cross cables.",
        choices=METHODS,
        everyday=True,
    )
    start: Any = option(
        Kind.LAYER,
        None,
        "Layout to improve",
        "A line layer that auto or exact starts from. If it is valid, the result is never dearer.",
        of="lines",
    )
    site_field: str | None = option(
        Kind.FIELD,
        None,
        "Field that names each site",
        "Designs each site on its own. The turbines and the substations both need the field.",
        of="turbines",
    )
    bound: bool = option(
        Kind.FLAG,
        False,
        "Prove a lower bound",
        "Also proves a cost that no layout can undercut, and so how far from the optimum the "
        "result can be at most. Takes some seconds for each 100 turbines.",
    )


@dataclass(frozen=True)
class CompareOptions(MethodOptions):
    methods: tuple[str, ...] = option(
        Kind.CHOICES,
        tuple(method for method in METHODS if method != "exact"),
        "Methods",
        "The methods to run. The time limit holds for each; give one with exact.",
        choices=METHODS,
        everyday=True,
    )


@dataclass(frozen=True)
class GenerateOptions(OptionSet):
    preset: str | None = option(
        Kind.CHOICE,
        None,
        "Benchmark set",
        "Draws whatever is not given from the ranges of this set of Wenk's thesis.",
        choices=PRESETS,
        everyday=True,
    )
    turbines: int | None = option(
        Kind.INTEGER,
        None,
        "Number of turbines",
        "80 if neither this nor a benchmark set is given.",
        minimum=1,
        maximum=50_000,
        everyday=True,
    )
    substations: int | None = option(
        Kind.INTEGER,
        None,
        "Number of substations",
        "If not given, one for each 42 turbines.",
        minimum=1,
        maximum=2_000,
        everyday=True,
    )
    aspect_ratio: float | None = option(
        Kind.NUMBER,
        None,
        "Aspect ratio",
        "The short axis of the ellipse over its long one; 0.7 if not given.",
        minimum=0.01,
        maximum=1,
    )
    tightness: float | None = option(
        Kind.NUMBER,
        None,
        "Tightness",
        "The turbines over the substations' total capacity; 0.9 if not given.",
        minimum=0.01,
        maximum=1,
    )
    spacing: float = option(
        Kind.NUMBER,
        700.0,
        "Spacing (m)",
        "The least distance between two nodes.",
        minimum=1,
        maximum=10_000,
    )
    seed: int = option(
        Kind.INTEGER,
        1,
        "Random seed",
        "One seed gives one farm.",
        minimum=0,
        maximum=2**32 - 1,
        everyday=True,
    )


@dataclass(frozen=True)
class LayoutOptions(FarmOptions):
    """For reading a layout that was drawn elsewhere."""

    tolerance: float = option(
        Kind.NUMBER,
        10.0,
        "Tolerance (m)",
        "How far a line may be from a node that it serves.",
        positive=True,
        maximum=1000,
        everyday=True,
    )


@dataclass(frozen=True)
class WindioOptions(OptionSet):
    crs: Any = option(
        Kind.CRS,
        None,
        "CRS of inputs that name none",
        "For example EPSG:25832. An input that names its own CRS keeps it.",
    )
    farm: str | None = option(Kind.TEXT, None, "Wind farm", "Its number, if the file has several.")
    layout: str | None = option(
        Kind.TEXT, None, "Layout", "Its name or number, if the farm has several."
    )
    capacity_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Unit of the cables' capacity",
        "Needed only where the values could be in more than one unit.",
        choices=CAPACITY_UNITS,
    )


@dataclass(frozen=True)
class CheckOptions(LayoutOptions, SearchOptions):
    compare: bool = option(
        Kind.FLAG,
        False,
        "Compare with auto",
        "Also designs the farm, and says how much cheaper that is.",
        everyday=True,
    )


@dataclass(frozen=True)
class PlacementOptions(SearchOptions):
    count: int = option(
        Kind.INTEGER,
        1,
        "Number of new substations",
        "Beside any fixed ones.",
        minimum=1,
        maximum=100,
        everyday=True,
    )
    fixed: Any = option(
        Kind.LAYER,
        None,
        "Fixed substations",
        "Substations that stay where they are.",
        of="points",
        everyday=True,
    )
    candidates: Any = option(
        Kind.LAYER,
        None,
        "Candidates",
        "If given, the new substations are picked from these points.",
        of="points",
        everyday=True,
    )
    node_distance: float = option(
        Kind.NUMBER,
        100.0,
        "Node distance (m)",
        "The least distance from a new substation to a turbine or another substation.",
        minimum=0,
        maximum=100_000,
    )


@dataclass(frozen=True)
class BatchOptions(OptionSet):
    options: str | None = option(
        Kind.TEXT,
        None,
        "Options for every row",
        "As on the command line, such as --effort quick. A row's own options come after them.",
        everyday=True,
    )
    jobs: int = option(
        Kind.INTEGER,
        0,
        "Processes",
        "How many rows run at once on this computer; 0 is one for each core.",
        minimum=0,
        maximum=1024,
    )
    scheduler: str | None = option(
        Kind.TEXT,
        None,
        "Address of a Dask scheduler",
        "Runs the rows on that cluster instead. Use only a scheduler that you trust.",
    )
