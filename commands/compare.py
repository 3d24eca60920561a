"""`compare` runs several methods, or several topologies, on one farm."""

from __future__ import annotations

import dataclasses
import itertools
from typing import Any, Unpack

import pandas as pd

from ..algorithms.base.control import Control
from ..errors import InfeasibleError, InputError
from ..gis.farm.farm import Farm, read_farm
from ..gis.farm.rules import with_topology
from ..gis.reading.formats.opening import Source
from ..gis.results.fields import LATER_FIELDS
from ..options import CompareOptions, DesignOptions
from .design.one_farm import design_farm
from .keywords import CompareKeywords
from .running import one_run
from .settings import farm_inputs, inputs_and_options

FIGURES = ("total_cost", "total_length_m", "feeders", "crossings", "solve_seconds")
OTHER_COSTS = ("bay_cost", "branch_cost", "ground_cost", "type_cost")


@one_run
def compare(
    turbines: Source | None = None,
    substations: Source | None = None,
    cables: Source | None = None,
    *,
    control: Control | None = None,
    **options: Unpack[CompareKeywords],
) -> pd.DataFrame:
    """Design one farm with each of `methods` and `topologies`, and tabulate the results.

    The inputs and `control` are as in `design`, and the options are those of `windcable compare`.

    The result has a row for each combination, whose `ratio` is its total cost over the lowest. A
    combination that fails says why in the column `error`.

    Raise `InputError` if an input or an option is unusable, and `Cancelled` if the run is
    cancelled. If every combination fails, raise the `InputError` or `InfeasibleError` of the first.
    """
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(CompareOptions, given | options, control)
    methods, common = chosen.methods, chosen
    if chosen.topologies:
        common = dataclasses.replace(chosen, topology="branched", ring_rating="half")
        methods = ("auto",) if methods == CompareOptions().methods else methods
    farm = read_farm(**inputs, options=common, control=control)
    cases = list(itertools.product(chosen.topologies or [chosen.topology], methods))
    rows, errors = [], []
    for position, (topology, method) in enumerate(cases):
        case = {"topology": topology, "method": method}
        with control.stage(position / len(cases), (position + 1) / len(cases)):
            try:
                rows.append(case | _row(farm, chosen.converted(DesignOptions, **case), control))
            except (InputError, InfeasibleError) as error:
                rows.append({**case, "error": str(error)})
                errors.append(error)
    if len(errors) == len(rows):
        raise errors[0]
    parts = LATER_FIELDS["comparison"].split() if chosen.topologies else []
    table = pd.DataFrame(rows, columns=["method", *FIGURES, "error", *parts])
    table.insert(2, "ratio", table["total_cost"] / table["total_cost"].min())
    return table.astype({"feeders": "Int64", "crossings": "Int64"})


def _row(farm: Farm, options: DesignOptions, control: Control) -> dict[str, Any]:
    farm = dataclasses.replace(farm, problem=with_topology(farm.problem, options))
    summary = design_farm(farm, options, control).summary
    return {**summary, "other_cost": sum(summary[part] for part in OTHER_COSTS), "error": ""}
