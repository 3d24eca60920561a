"""This module reads the suites in suites/: farms with options and a reference cost."""

from __future__ import annotations

import csv
import fnmatch
import shlex
from pathlib import Path
from typing import Any, NamedTuple

from inputs import HERE, Inputs, inputs_of, locate
from measure import BUILD

from windcable.options import DesignOptions
from windcable.options.description import FILES

# The data in these folders is neither in the repository nor on PyPI.
SOURCES = {
    "fischetti-pisinger": "the cases of Fischetti and Pisinger (doi 10.1016/j.ejor.2017.07.061)",
    "ground/granite-reliable": "the U.S. Wind Turbine Database and NASA's SRTM",
    "ground/iea-740": "the IEA Wind 740-10 reference plant (Kainz et al. 2024)",
    "onshore": "the U.S. Wind Turbine Database",
    "records/cvrp": "the X instances of CVRPLIB (Uchoa et al. 2017)",
    "records/routesets": "the sites of the OptiWindNet package",
    "records/steiner": "estein100 of the OR-Library (Beasley 1992)",
}


class Case(NamedTuple):
    name: str
    inputs: Inputs
    options: dict[str, Any]
    reference: float


def options_from(words: str, data: Path = BUILD) -> dict[str, Any]:
    """Return the keywords of `windcable.design` that these command-line words stand for."""
    given, described = DesignOptions.keywords_from(shlex.split(words)), DesignOptions.described()
    for name, value in given.items():
        if described[name].kind in FILES:
            given[name] = tuple(locate(path, data) for path in value)
    return given


def read_suite(selection: str, data: Path = BUILD) -> list[Case]:
    """Return the cases whose data is at hand, and print a line about those that are skipped.

    The selection is a suite's name, or that and a pattern for its cases: "peer */one-type".
    """
    suite, _, pattern = selection.partition(" ")
    with (HERE / "suites" / f"{suite}.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if fnmatch.fnmatch(row["name"], pattern or "*")]
    if absent := [row for row in rows if not locate(row["farm"], data).exists()]:
        print_skipped(f"{len(absent)} of {len(rows)} cases of {suite}", [r["farm"] for r in absent])
    return [
        Case(
            row["name"],
            inputs_of(locate(row["farm"], data), locate(row["cables"], data)),
            options_from(row["options"], data),
            float(row["reference"]),
        )
        for row in rows
        if row not in absent
    ]


def print_skipped(what: str, absent: list[str]) -> None:
    """Say what is skipped, and name the public source of each absent path."""
    needs = "; ".join(
        f"`{folder}/`, from {source}"
        for folder, source in SOURCES.items()
        if any(path.startswith(folder) for path in absent)
    )
    print(f"\nSkipped {what}, as the data folder lacks {needs}. See docs/benchmarks.md.")
