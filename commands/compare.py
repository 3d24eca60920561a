"""Several methods on one farm."""

from __future__ import annotations

from typing import Any

import pandas as pd

from ..algorithms.base.control import Control
from ..errors import InfeasibleError, InputError
from ..gis.farm.farm import read_farm
from ..gis.reading.formats.opening import Source
from ..options import CompareOptions, DesignOptions
from .design.one_farm import design_farm

FIGURES = ("total_cost", "total_length_m", "feeders", "crossings", "solve_seconds")


def compare(
    turbines: Source,
    substations: Source,
    cables: Source,
    *,
    control: Control | None = None,
    **options: Any,
) -> pd.DataFrame:
    """One row for each of `methods`. A method that cannot keep the rules says why in `error`."""
    chosen = CompareOptions.from_keywords(options)
    control = control or Control()
    farm = read_farm(turbines, substations, cables, chosen, control)
    rows, errors = [], []
    for position, method in enumerate(chosen.methods):
        with control.stage(position / len(chosen.methods), (position + 1) / len(chosen.methods)):
            try:
                result = design_farm(farm, chosen.converted(DesignOptions, method=method), control)
                rows.append({**result.summary, "error": ""})
            except (InputError, InfeasibleError) as error:
                rows.append({"method": method, "error": str(error)})
                errors.append(error)
    if len(errors) == len(rows):
        raise errors[0]
    table = pd.DataFrame(rows, columns=["method", *FIGURES, "error"])
    table.insert(2, "ratio", table["total_cost"] / table["total_cost"].min())
    return table.astype({"feeders": "Int64", "crossings": "Int64"})
