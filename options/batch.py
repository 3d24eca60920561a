"""These are the options of `batch`."""

from __future__ import annotations

from dataclasses import dataclass

from .description import Kind, option
from .settings import SettingsOptions


@dataclass(frozen=True)
class BatchOptions(SettingsOptions):
    options: str | None = option(
        Kind.TEXT,
        None,
        "Options for every row",
        "As on the command line, such as --effort quick. A row's own options come after them.",
        everyday=True,
    )
    hand_over: bool = option(
        Kind.FLAG,
        False,
        "Hand-over for every row",
        "Also writes a folder for each row, with its report, schedule and other documents.",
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
        takes_objects=True,
    )
