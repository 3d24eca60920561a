"""The options of `batch`."""

from __future__ import annotations

from dataclasses import dataclass

from .description import Kind, option
from .option_set import OptionSet


@dataclass(frozen=True)
class BatchOptions(OptionSet):
    options: str | None = option(
        Kind.TEXT,
        None,
        "Options for every row",
        "As on the command line, such as --effort quick. A row's own options come after them.",
        everyday=True,
    )
    jobs: int = option(
        Kind.INTEGER,
        0,
        "Processes",
        "How many rows run at once on this computer; 0 is one for each core.",
        minimum=0,
        maximum=1024,
    )
    scheduler: str | None = option(
        Kind.TEXT,
        None,
        "Address of a Dask scheduler",
        "Runs the rows on that cluster instead. Use only a scheduler that you trust.",
    )
