"""These are the options of `place-substations`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .description import Kind, option
from .output import OutputOptions
from .search import SearchOptions

MOST_NEW_SUBSTATIONS = 100


@dataclass(frozen=True)
class PlacementOptions(OutputOptions, SearchOptions):
    count: int = option(
        Kind.INTEGER,
        1,
        "Number of new substations",
        "Beside any fixed ones. 0 chooses the number too, which needs a price for a substation "
        "or a grid point.",
        minimum=0,
        maximum=MOST_NEW_SUBSTATIONS,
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
