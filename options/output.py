"""These options say how results are written."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .description import Kind, option
from .groups import Group
from .option_set import OptionSet


@dataclass(frozen=True)
class OutputOptions(OptionSet):
    GROUP = Group.WRITING

    output_crs: Any = option(
        Kind.CRS,
        None,
        "CRS of the results",
        "For every layer, drawing and list of points, such as EPSG:25832. If not given: that of "
        "the turbines, or of the new layout in a comparison of two.",
    )
