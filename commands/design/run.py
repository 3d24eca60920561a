"""The one function behind QGIS, the command line and Python."""

from __future__ import annotations

import dataclasses
from typing import Any

from ...algorithms.base.control import Control
from ...gis.farm.farm import read_farm
from ...gis.farm.steering import read_start_layer
from ...gis.reading.formats.opening import Source
from ...options import DesignOptions
from .result import Design


def design(
    turbines: Source,
    substations: Source,
    cables: Source,
    *,
    control: Control | None = None,
    **options: Any,
) -> Design:
    """Design the cable network of a wind farm.

    The inputs are paths or frames. The options are those of `windcable design`, with underscores:
    `substation_capacity=42`. Raises `InputError` for bad input and `InfeasibleError` if no layout
    keeps the rules.
    """
    chosen = DesignOptions.from_keywords(options)
    control = control or Control()
    # The solver is imported late, so that bad input is refused at once.
    if chosen.site_field:
        from .many_sites import design_sites

        result = design_sites(turbines, substations, cables, chosen, control)
    else:
        start = read_start_layer(chosen, control)
        farm = read_farm(turbines, substations, cables, chosen, control, [start] if start else [])
        from .one_farm import design_farm

        result = design_farm(farm, chosen, control, start)
    inputs = {"turbines": turbines, "substations": substations, "cables": cables}
    return dataclasses.replace(result, inputs=inputs)
