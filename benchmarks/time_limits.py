"""This script measures by how many seconds `solve_seconds` passes a run's time limit."""

from __future__ import annotations

from collections.abc import Iterator

from inputs import generated
from measure import print_table
from suites import options_from, read_suite

import windcable

LIMITS = (1, 3, 8)
# A farm is a case of a suite, or a generated one of that size.
RUNS = [
    ("peer london-array/thesis", "--effort thorough"),
    ("peer london-array/thesis", "--gap 0"),
    ("peer london-array/one-type", "--gap 0 --straight"),
    ("peer london-array/thesis", "--method exact"),
    ("bounded ormonde/three-types", "--gap 0"),
    ("peer london-array/thesis", "--topology ring --gap 0"),
    ("generated 499", "--gap 0 --max-feeders 40"),
    ("generated 10000", "--gap 0"),
    ("trenches bayreuth/roads", "--effort thorough"),
    ("terrain bayreuth/zones", "--effort thorough"),
]


def overruns(farm: str, words: str) -> Iterator[float]:
    options = options_from(words)
    if farm.startswith("generated"):
        inputs = generated(int(farm.split()[1]))
    else:
        (case,) = read_suite(farm)
        inputs, options = case.inputs, case.options | options
    for limit in LIMITS:
        summary = windcable.design(*inputs, **options, time_limit=limit).summary
        yield max(0, summary["solve_seconds"] - limit)


def main() -> None:
    rows = (
        [f"`{farm}`", f"`{words}`", *(f"{over:.1f}" for over in overruns(farm, words))]
        for farm, words in RUNS
    )
    print_table(["Farm", "Options", *(f"Over {limit} s" for limit in LIMITS)], rows)


if __name__ == "__main__":
    main()
