"""This module designs the rows of a comparison: in this process, or as a batch."""

from __future__ import annotations

import dataclasses
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ...address import Address
from ...algorithms.base.control import Control
from ...errors import InfeasibleError, InputError, WindcableError
from ...gis.farm.farm import read_farm
from ...gis.farm.rules import with_topology
from ...gis.reading.formats.opening import name_of
from ...gis.reading.settings import KEYS
from ...gis.writing.toml_text import crs_text
from ...options import BatchOptions, CompareOptions, DesignOptions
from ...options.description import FILES, Kind, each_of
from ..batch.folder import Folder
from ..batch.manifest import Row, stems_of
from ..batch.run import Batch
from ..design.one_farm import design_farm

Case = dict[str, Any]  # These are the options that one row changes.


class Result(NamedTuple):
    """A `Result` has a row's summary and the name of its layout's file, or else its error."""

    summary: Mapping[str, Any]
    error: WindcableError | None = None
    file: str = ""


def in_this_process(
    cases: list[Case], inputs: Mapping[str, Any], options: CompareOptions, control: Control
) -> list[Result]:
    """Read the farm once, for cases that differ only in their method and their topology."""
    common = options
    if options.topologies:
        common = dataclasses.replace(options, topology="branched", ring_rating="half")
    farm, results = read_farm(**inputs, options=common, control=control), []
    for position, case in enumerate(cases):
        with control.stage(position / len(cases), (position + 1) / len(cases)):
            try:
                own = options.converted(DesignOptions, **case)
                shaped = dataclasses.replace(farm, problem=with_topology(farm.problem, own))
                results.append(Result(design_farm(shaped, own, control).summary))
            except (InputError, InfeasibleError) as error:
                results.append(Result({}, error))
    return results


def as_a_batch(
    cases: list[Case],
    inputs: Mapping[str, Any],
    options: CompareOptions,
    layouts: Path | None,
    control: Control,
) -> list[Result]:
    """Design the cases side by side. The folder `layouts` keeps them, as that of a batch does."""
    names = names_of(cases)
    common = {**inputs, **options.converted(DesignOptions).as_keywords()}
    rows = [_row(*each, common) for each in zip(names, stems_of(names), cases)]
    with ExitStack() as stack:
        path = layouts or Path(stack.enter_context(tempfile.TemporaryDirectory()))
        batch = Batch(
            rows, Folder(path, None, rows, False), options.converted(BatchOptions), control
        )
        batch.run_and_record()
    said = (text for each in batch.outcomes for text in each.summary.get("warnings", ()))
    for text in dict.fromkeys(said):
        control.warn(text)
    return [
        Result(each.summary, each.error, f"{row.stem}.gpkg" if layouts and not each.error else "")
        for row, each in zip(rows, batch.outcomes)
    ]


def _row(name: str, stem: str, case: Case, common: Mapping[str, Any]) -> Row:
    arguments = {**common, **case}
    if case.get("topology", "ring") != "ring":  # The rating is meant for the rings alone.
        arguments["ring_rating"] = None
    given = {k: v for k, v in arguments.items() if k in KEYS and not KEYS[k].is_default(v)}
    sources = {key: each_of(given.pop(key)) for key in list(given) if KEYS[key].kind in FILES}
    return Row(name, stem, sources, given)


def cell_of(name: str, value: Any) -> Any:
    """Return an option's value as the table shows it."""
    option = KEYS[name]
    if option.kind in (Kind.FLAG, Kind.INTEGER, Kind.NUMBER):
        return value
    if value is None:
        return ""
    if option.kind in FILES:
        return "; ".join(map(name_of, each_of(value)))
    return crs_text(value) if option.kind is Kind.CRS else option.as_text(value)


def names_of(cases: list[Case]) -> list[str]:
    """Name each case by what tells it from the others. Names that are alike get a number."""

    def shown(name: str, value: Any) -> str:
        if KEYS[name].kind in FILES:
            addresses = (Address.of(name_of(source)) for source in each_of(value))
            return "+".join(each.layer or each.path.stem for each in addresses)
        cell = cell_of(name, value)
        return f"{cell:.12g}" if isinstance(cell, float) else "" if cell is None else str(cell)

    texts = pd.DataFrame([{name: shown(name, case[name]) for name in case} for case in cases])
    telling = [name for name in texts if texts[name].nunique() > 1] or list(texts)[:1]
    names = [", ".join(f"{n}={row[n]}" for n in telling) for row in texts.to_dict("records")]
    are_distinct = len(set(names)) == len(names)
    return names if are_distinct else [f"{n}: {name}" for n, name in enumerate(names, 1)]
