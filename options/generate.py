"""These are the options of `generate`."""

from __future__ import annotations

from dataclasses import dataclass

from .description import Kind, option
from .option_set import OptionSet

PRESETS = ("N1", "N2", "N3", "N4", "N5")


@dataclass(frozen=True)
class GenerateOptions(OptionSet):
    preset: str | None = option(
        Kind.CHOICE,
        None,
        "Benchmark set",
        "Draws whatever is not given from the ranges of this set of Wenk's thesis.",
        choices=PRESETS,
        everyday=True,
    )
    turbines: int | None = option(
        Kind.INTEGER,
        None,
        "Number of turbines",
        "80 if neither this nor a benchmark set is given.",
        minimum=1,
        maximum=50_000,
        everyday=True,
    )
    substations: int | None = option(
        Kind.INTEGER,
        None,
        "Number of substations",
        "If not given, one for each 42 turbines.",
        minimum=1,
        maximum=2_000,
        everyday=True,
    )
    aspect_ratio: float | None = option(
        Kind.NUMBER,
        None,
        "Aspect ratio",
        "The short axis of the ellipse over its long one; 0.7 if not given.",
        minimum=0.01,
        maximum=1,
    )
    tightness: float | None = option(
        Kind.NUMBER,
        None,
        "Tightness",
        "The turbines over the substations' total capacity; 0.9 if not given.",
        minimum=0.01,
        maximum=1,
    )
    spacing: float = option(
        Kind.NUMBER,
        700.0,
        "Spacing (m)",
        "The least distance between two nodes.",
        minimum=1,
        maximum=10_000,
    )
    seed: int = option(
        Kind.INTEGER,
        1,
        "Random seed",
        "One seed gives one farm.",
        minimum=0,
        maximum=2**32 - 1,
        everyday=True,
    )
