"""`compare` designs one farm with several methods, topologies or values of any option."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from ...algorithms.base.control import Control
from ...errors import InputError
from ...gis.reading.formats.opening import Source
from ...gis.results.fields import LATER_FIELDS
from ...gis.results.totals import COST_PARTS
from ...gis.writing.cost_chart import ChartOutput
from ...gis.writing.staging import Staging
from ...messages import tr
from ...options import CompareOptions
from ...options.variations import combinations_of
from ..keywords import CompareKeywords
from ..running import one_run
from ..settings import farm_inputs, inputs_and_options
from .rows import Case, Result, as_a_batch, cell_of, in_this_process, names_of

FIGURES = ("total_cost", "total_length_m", "feeders", "crossings", "solve_seconds")
OTHER_COSTS = tuple(set(COST_PARTS) - {"investment", "loss_cost", "failure_cost"})
COUNTS = ("feeders", "crossings", "built_substations")


@one_run
def compare(
    turbines: Source | None = None,
    substations: Source | None = None,
    cables: Source | None = None,
    *,
    chart: str | os.PathLike | None = None,
    layouts: str | os.PathLike | None = None,
    control: Control | None = None,
    **options: Unpack[CompareKeywords],
) -> pd.DataFrame:
    """Design one farm for each combination of `vary`, `methods` and `topologies`.

    The inputs and `control` are as in `design`, and the options are those of `windcable compare`.
    `vary` gives options or inputs several values, as in `vary={"voltage_kv": [66, 132]}`. `chart`
    is the path for a drawing of the costs, as SVG, and the folder `layouts` keeps each layout.

    The result has a row for each combination, whose `ratio` is its cost over the lowest. With
    `vary`, that cost includes the export. A combination that fails says why in the column `error`.

    Raise `InputError` if an input or an option is unusable, and `Cancelled` if the run is
    cancelled. If every combination fails, raise the `InputError` or `InfeasibleError` of the first.
    """
    control, given = control or Control(), farm_inputs(turbines, substations, cables)
    inputs, chosen = inputs_and_options(CompareOptions, given | options, control)
    cases = _cases_of(chosen)
    with Staging([*inputs.values(), *chosen.as_keywords().values()], control) as staging:
        drawing = ChartOutput(staging, chart) if chart else None
        if chosen.vary or layouts or chosen.jobs or chosen.scheduler:
            results = as_a_batch(cases, inputs, chosen, Path(layouts) if layouts else None, control)
        else:
            results = in_this_process(cases, inputs, chosen, control)
        if results[0].error and all(each.error for each in results):
            raise results[0].error
        if len(currencies := {each.summary.get("currency") for each in results} - {None}) > 1:
            text = tr(
                "The rows are in different currencies, so their costs cannot be compared: {names}.",
                names=", ".join(sorted(map(str, currencies))),
            )
            control.warn(text)
        if drawing:
            drawing.draw(names_of(cases), [each[:2] for each in results])
    return _table_of(cases, results, chosen)


def _cases_of(options: CompareOptions) -> list[Case]:
    variations = dict(options.vary or {})
    has_methods = options.methods != CompareOptions().methods
    for name, is_given in (("topology", options.topologies), ("method", has_methods)):
        if name in variations and is_given:
            raise InputError(tr("--vary needs one list of values for {name!r}.", name=name))
    if options.topologies:
        variations["topology"] = options.topologies
    variations.setdefault("method", options.methods if has_methods or not variations else ("auto",))
    return list(combinations_of(variations))


def _table_of(cases: list[Case], results: list[Result], options: CompareOptions) -> pd.DataFrame:
    varied = [name for name in options.vary or () if name != "method"]
    columns = ["method", *FIGURES, "error"]
    if options.vary:
        columns = [*varied, *["topology"] * bool(options.topologies), *columns]
    elif options.topologies:
        columns += LATER_FIELDS["comparison"].split()
    rows = [
        _figures_of(result, varied) | {name: cell_of(name, case[name]) for name in case}
        for case, result in zip(cases, results)
    ]
    table = pd.DataFrame(rows)
    if options.vary:
        parts = [_unlike(name, varied) for name in (*COST_PARTS, "export_cost", "cost_with_export")]
        bounds = "lower_bound", "lower_bound_on_routes"
        further = "built_substations", *bounds, "currency", "warnings"
        columns += [name for name in (*parts, *further) if name in table]
    table = table.reindex(columns=[*columns, *["file"] * bool(table["file"].any())])
    cost = table.get("cost_with_export", table["total_cost"]).fillna(table["total_cost"])
    table.insert(columns.index("total_cost") + 1, "ratio", cost / cost.min())
    return table.astype({name: "Int64" for name in COUNTS if name in table})


def _figures_of(result: Result, varied: list[str]) -> dict[str, Any]:
    figures = {**result.summary, "error": str(result.error or ""), "file": result.file}
    if not result.error:
        figures["other_cost"] = sum(figures[part] for part in sorted(OTHER_COSTS))
        figures["built_substations"] = figures["substations"]
        figures["warnings"] = " ".join(figures["warnings"])
        if "export_cost" in figures:
            figures["cost_with_export"] = figures["total_cost"] + figures["export_cost"]
    return {_unlike(key, varied): value for key, value in figures.items()}


def _unlike(key: str, varied: list[str]) -> str:
    """Return a figure's column. If the raster `ground_cost` is varied, it has that name."""
    return f"total_{key}" if key in varied else key
