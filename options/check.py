"""The options of the commands that read a drawn layout."""

from __future__ import annotations

from dataclasses import dataclass

from .description import Kind, option
from .rules import FarmOptions
from .search import SearchOptions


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
class CheckOptions(LayoutOptions, SearchOptions):
    compare: bool = option(
        Kind.FLAG,
        False,
        "Compare with auto",
        "Also designs the farm, and says how much cheaper that is.",
        everyday=True,
    )
