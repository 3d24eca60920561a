"""`check` is the one function behind every check of a drawn layout."""

from __future__ import annotations

from typing import Unpack

from ...algorithms.base.control import Control
from ...gis.reading.formats.opening import Source
from ...options import CheckOptions
from ..keywords import CheckKeywords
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
    **options: Unpack[CheckKeywords],
) -> Verdict:
    """Judge a drawn layout by the rules of a farm, and price it.

    `layout` is a line layer, as a path or a data frame. Only its lines count, and its fields
    `cable_type` and `open` if it has them. The other inputs and `control` are as in `design`, and
    the options are those of `windcable check`. If an input is left out, a layout that windcable has
    made supplies it from its metadata, together with every option that is not given.

    The result is a `Verdict`. A layout that breaks a rule raises no error: the verdict's `valid` is
    then false, and its `faults` say where.

    Raise `InputError` if an input or an option is unusable, `InfeasibleError` if the substations or
    their feeders cannot take all turbines, and `Cancelled` if the run is cancelled.
    """
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(
        CheckOptions, {"layout": layout, **given, **options}, control
    )
    return verdict_on(read_layout(inputs, chosen, control), control)
