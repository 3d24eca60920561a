"""The one function behind QGIS, the command line and Python."""

from __future__ import annotations

import dataclasses
from typing import Any

from ...algorithms.base.control import Control
from ...gis.farm.farm import read_farm
from ...gis.farm.steering import read_start_layer
from ...gis.reading.formats.opening import Source
from ...gis.writing.metadata import described
from ...options import DesignOptions
from ..settings import farm_inputs, inputs_and_options
from .result import Design


def design(
    turbines: Source | None = None,
    substations: Source | None = None,
    cables: Source | None = None,
    *,
    control: Control | None = None,
    **options: Any,
) -> Design:
    """Design the cable network of a wind farm.

    The inputs are paths or frames; those that `settings` names may be left out. The options are
    those of `windcable design`, with underscores: `substation_capacity=42`. Raises `InputError`
    for bad input and `InfeasibleError` if no layout keeps the rules.
    """
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(DesignOptions, given | options, control)
    # The solver is imported late, so that bad input is refused at once.
    if chosen.site_field:
        from .many_sites import design_sites

        result = design_sites(**inputs, options=chosen, control=control)
    else:
        start = read_start_layer(chosen, control)
        farm = read_farm(**inputs, options=chosen, control=control, drawn=[start] if start else [])
        from .one_farm import design_farm

        result = design_farm(farm, chosen, control, start)
    return described(dataclasses.replace(result, inputs=inputs))
