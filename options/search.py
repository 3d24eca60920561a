"""These options say how hard a method searches, and among which links."""

from __future__ import annotations

from dataclasses import dataclass

from .description import Kind, option
from .groups import Group
from .rules import FarmOptions

STARTS = ("mst", "star", "cmst", "cost-mqt")
EFFORTS = ("quick", "normal", "thorough")


@dataclass(frozen=True)
class SearchOptions(FarmOptions):
    GROUP = Group.SEARCH

    effort: str = option(
        Kind.CHOICE,
        "normal",
        "Effort",
        "How much work auto does. For 100 turbines on two cores: quick takes about 0.1 s, normal "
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
        "Returns the best layout so far after this many seconds. A proof shares them.",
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
    """These options serve the commands that may run the thesis's methods."""

    GROUP = Group.SEARCH

    init: str = option(
        Kind.CHOICE,
        "mst",
        "Start of a mover",
        "The layout that a mover improves. Other methods ignore it.",
        choices=STARTS,
    )
