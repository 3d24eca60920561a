"""`design` is the one function behind every design, from QGIS, the command line or Python."""

from __future__ import annotations

import dataclasses
from typing import Unpack

from ...algorithms.base.control import Control
from ...gis.farm.steering import read_start_layer
from ...gis.reading.formats.opening import Source
from ...gis.results.checksums import reading
from ...gis.writing.metadata import described
from ...options import DesignOptions
from ..keywords import DesignKeywords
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
    **options: Unpack[DesignKeywords],
) -> Design:
    """Design the cheapest cable network that the search finds for a wind farm.

    `turbines` and `substations` are point layers or tables with coordinates, and `cables` is the
    table of cable types. Each is a path or a data frame, and may be left out if the file `settings`
    names it. The options are those of `windcable design`, with underscores, as in
    `substation_capacity=42`. A `Control` follows the run, and can cancel it.

    The result is a `Design`, which has the cable layer in `cables` and the totals in `summary`.

    Raise `InputError` if an input or an option is unusable, `InfeasibleError` if no layout that
    keeps the rules is found, and `Cancelled` if the run is cancelled before it has a result.
    """
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(DesignOptions, given | options, control)
    with reading(inputs, chosen, control) as checksums:
        sites = read_sites(inputs, read_start_layer(chosen, control), chosen, control)
    from .many_sites import design_sites  # The solver loads late, so bad input fails at once.

    result = design_sites(sites, chosen, control)
    return described(dataclasses.replace(result, inputs=inputs, checksums=checksums))
