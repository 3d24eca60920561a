"""The one function behind every check of a drawn layout."""

from __future__ import annotations

from typing import Any

from ...algorithms.base.control import Control
from ...gis.reading.formats.opening import Source
from ...options import CheckOptions
from ..running import one_run
from ..settings import farm_inputs, inputs_and_options
from .drawing import read_layout
from .verdict import Verdict, verdict_on


@one_run
def check(
    layout: Source,
    turbines: Source | None = None,
    substations: Source | None = None,
    cables: Source | None = None,
    *,
    control: Control | None = None,
    **options: Any,
) -> Verdict:
    """Only the lines count, and the fields `cable_type` and `open` if there are such."""
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(
        CheckOptions, {"layout": layout, **given, **options}, control
    )
    return verdict_on(read_layout(inputs, chosen, control), control)
