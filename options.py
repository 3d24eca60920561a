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
PRESETS = ("N1", "N2", "N3", "N4", "N5")


@dataclass(frozen=True)
class FarmOptions(OptionSet):
    """How to read a farm, and the rules that its layouts keep."""

    border: Any = option(
        Kind.LAYER,
        None,
        "Border",
        "Polygons that the cables stay inside.",
        of="polygons",
        everyday=True,
    )
    obstacles: Any = option(
        Kind.LAYER,
        None,
        "Obstacles",
        "Polygons that the cables stay out of; with an obstacle buffer, lines and points too.",
        of="any",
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
    crs: Any = option(
        Kind.CRS,
        None,
        "CRS of inputs that name none",
        "For example EPSG:25832. An input that names its own CRS keeps it.",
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
    init: str = option(
        Kind.CHOICE,
        "mst",
        "Start of a mover",
        "The layout that a mover improves. Other methods ignore it.",
        choices=STARTS,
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
class DesignOptions(SearchOptions):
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
    bound: bool = option(
        Kind.FLAG,
        False,
        "Prove a lower bound",
        "Also proves a cost that no layout can undercut, and so how far from the optimum the "
        "result can be at most. Takes some seconds for each 100 turbines.",
    )


@dataclass(frozen=True)
class CompareOptions(SearchOptions):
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
