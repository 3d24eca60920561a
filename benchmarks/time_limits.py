"""By how much a run passes its time limit, from the start of the solver to its end."""

from __future__ import annotations

import time
from collections.abc import Iterator
from pathlib import Path

from measure import data_folder, print_table, synthetic
from suites import options_from, read_suite

from windcable.algorithms.base.control import Control
from windcable.algorithms.solve import solve
from windcable.algorithms.warmup import warm_up
from windcable.gis.farm.farm import read_farm
from windcable.options import DesignOptions

LIMITS = (1, 3, 8)
RUNS = [
    ("peer london-array/thesis", "--effort thorough"),
    ("peer london-array/thesis", "--gap 0"),
    ("peer london-array/one-type", "--gap 0 --straight"),
    ("peer london-array/thesis", "--method exact"),
    ("bounded", "--gap 0"),
    ("peer london-array/thesis", "--topology ring --bound"),
    ("synthetic 499", "--gap 0 --max-feeders 40"),
    ("synthetic 10000", "--gap 0"),
    ("trenches", "--effort thorough"),
    ("terrain", "--effort thorough"),
]


def overruns(data: Path, farm: str, words: str) -> Iterator[float]:
    suite, *only = farm.split()
    given = options_from(words.split(), data)
    if suite == "synthetic":
        turbines, substations, cables = synthetic(data, int(only[0]))
    else:
        case = read_suite(data / "suites" / f"{suite}.csv", *only)[0]
        (turbines, substations, cables), given = case.inputs, case.options | given
    for limit in LIMITS:
        options, control = DesignOptions(**given, time_limit=limit), Control.silent()
        problem = read_farm(turbines, substations, cables, options, control).problem
        warm_up(problem, options, control)
        started = time.perf_counter()
        solve(problem, options, control)
        yield time.perf_counter() - started - limit


def main() -> None:
    data = data_folder(__doc__)
    header = ["Farm", "Options", *(f"Over {limit} s" for limit in LIMITS)]
    rows = (
        [farm, f"`{words}`", *(f"{max(0, over):.1f}" for over in overruns(data, farm, words))]
        for farm, words in RUNS
    )
    print_table(header, rows)


if __name__ == "__main__":
    main()
