"""These are the options of `from-windio`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .description import Kind, option
from .option_set import OptionSet
from .reading import CAPACITY_UNITS


@dataclass(frozen=True)
class WindioOptions(OptionSet):
    crs: Any = option(
        Kind.CRS,
        None,
        "CRS of inputs that name none",
        "For example EPSG:25832. An input that names its own CRS keeps it.",
    )
    farm: str | None = option(
        Kind.TEXT, None, "Wind farm", "Its number, if the file has several.", takes_objects=True
    )
    layout: str | None = option(
        Kind.TEXT,
        None,
        "Layout",
        "Its name or number, if the farm has several.",
        takes_objects=True,
    )
    capacity_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Unit of the cables' capacity",
        "Needed only where the values could be in more than one unit.",
        choices=CAPACITY_UNITS,
    )
