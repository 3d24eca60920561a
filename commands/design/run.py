"""The one function behind QGIS, the command line and Python."""

from __future__ import annotations

import dataclasses
from typing import Any

from ...algorithms.base.control import Control
from ...gis.farm.steering import read_start_layer
from ...gis.reading.formats.opening import Source
from ...gis.results.checksums import reading
from ...gis.writing.metadata import described
from ...options import DesignOptions
from ..running import one_run
from ..settings import farm_inputs, inputs_and_options
from ..sites import read_sites
from .result import Design


@one_run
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
    with reading(inputs, chosen, control) as checksums:
        sites = read_sites(inputs, read_start_layer(chosen, control), chosen, control)
    from .many_sites import design_sites  # late, so that bad input is refused at once

    result = design_sites(sites, chosen, control)
    return described(dataclasses.replace(result, inputs=inputs, checksums=checksums))
