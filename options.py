"""Every option, once. The command line, QGIS and Python are all built from these classes.

Standard library only, and Python 3.9: both processes import this module.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .option_types import Kind, OptionSet, option

# QGIS models store a choice by its position: only ever append.
METHODS = ("auto", "standard-mover", "single-mover", "adoption-mover")
STARTS = ("mst", "star")


@dataclass(frozen=True)
class FarmOptions(OptionSet):
    """How to read a farm, and the rules that its layouts keep."""

    substation_capacity: int | None = option(
        Kind.INTEGER,
        None,
        "Substation capacity (turbines)",
        "The most turbines that one substation takes. Unlimited if not given.",
        minimum=1,
        everyday=True,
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
        "If not given: 6.",
        minimum=0,
    )
    epsilon: float | None = option(
        Kind.NUMBER,
        None,
        "Detour factor for extra links",
        "Two neighbours of a node get a candidate link if the way through that node is more "
        "than this many times as long. If not given: 1.1.",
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
        "auto is the best method there is. The movers are from Wenk's thesis.",
        choices=METHODS,
        everyday=True,
    )
