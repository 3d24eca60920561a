"""These are the options of the commands that read a drawn layout."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .description import Kind, option
from .design import DesignOptions
from .output import OutputOptions
from .reading import ReadingOptions
from .rules import FarmOptions
from .search import SearchOptions


@dataclass(frozen=True)
class LayoutOptions(FarmOptions):
    """These options serve any command that reads a farm with a layout that was drawn elsewhere."""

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
class CheckOptions(OutputOptions, LayoutOptions, SearchOptions):
    compare: bool = option(
        Kind.FLAG,
        False,
        "Compare with auto",
        "Also designs the farm, and says how much cheaper that is.",
        everyday=True,
    )
    types: str | None = option(
        Kind.CHOICE,
        None,
        "Cable types",
        "drawn takes the types that the lines name; best chooses each again for its load. If not "
        "given: best where a priced layer is written, and else drawn.",
        choices=("drawn", "best"),
    )
    site_field: str | None = DesignOptions.shared_field("site_field")


@dataclass(frozen=True)
class WorkbenchOptions(DesignOptions):
    """The panel in QGIS offers these options, as it designs layouts and prices edited ones."""

    tolerance: float = CheckOptions.shared_field("tolerance")
    types: str | None = CheckOptions.shared_field("types")


@dataclass(frozen=True)
class DiffOptions(OutputOptions):
    crs: Any = ReadingOptions.shared_field("crs")
    decimal: str | None = ReadingOptions.shared_field("decimal")
    encoding: str | None = ReadingOptions.shared_field("encoding")
    tolerance: float = option(
        Kind.NUMBER,
        10.0,
        "Tolerance (m)",
        "Ends of lines that are this near each other are one node.",
        positive=True,
        maximum=1000,
    )
