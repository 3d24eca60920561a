"""The cases of a suite: a CSV file with name, turbines, substations, cables, options, reference."""

from __future__ import annotations

import csv
import fnmatch
import shlex
from pathlib import Path
from typing import Any, NamedTuple

from windcable.options import DesignOptions
from windcable.options.description import FILES


class Case(NamedTuple):
    name: str
    inputs: tuple[Path, Path, Path]
    options: dict[str, Any]
    reference: float


def options_from(words: list[str], folder: Path) -> dict[str, Any]:
    """The keywords of `windcable.design` that these command-line words change."""
    given, described = DesignOptions.keywords_from(words), DesignOptions.described()
    for name, value in given.items():
        if described[name].kind in FILES:
            given[name] = tuple(folder / text for text in value)
    return given


def read_suite(path: Path, only: str = "*") -> list[Case]:
    folder = path.parent
    with path.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if fnmatch.fnmatch(row["name"], only)]
    return [
        Case(
            row["name"],
            (folder / row["turbines"], folder / row["substations"], folder / row["cables"]),
            options_from(shlex.split(row["options"]), folder),
            float(row["reference"]),
        )
        for row in rows
    ]
