"""This script measures the gaps that are proven, and the time of a whole design with its proof.

A proof takes long, so each case runs once, and the cases take the seeds in turn. On the ground, the
figures are those on routes.
"""

from __future__ import annotations

import itertools
import statistics
import time

import geopandas as gpd
from inputs import generated
from measure import parser_with, print_progress, print_table
from suites import Case, options_from, read_suite

import windcable

TABLES = {
    "peer": [("peer", "--bound")],
    "others": [("peer", "--gap 1"), ("published", "--bound")],
    "rings": [(suite, "--bound") for suite in ("rings *type*", "rings */full")],
    "ground": [("terrain", "--bound")],
    "limits": [("electrical", "--bound")],
    "records": [("cvrp", "--bound --effort quick")],
}
SECONDS_FOR_A_GAP = 60  # for 100 turbines


def figures(cases: list[Case], words: str, seeds: range) -> list[object]:
    gaps, times, ratios = [], [], []
    for case, seed in zip(cases, itertools.cycle(seeds)):
        hundreds = len(gpd.read_file(case.inputs[0])) / 100
        options = case.options | options_from(words) | {"seed": seed}
        if "gap" in options:
            options["time_limit"] = SECONDS_FOR_A_GAP * hundreds
        started = time.perf_counter()
        summary = windcable.design(*case.inputs, **options).summary
        times.append((time.perf_counter() - started) / hundreds)
        gaps.append(100 * summary.get("gap_on_routes", summary["gap"]))
        ratios.append(summary.get("lower_bound_on_routes", summary["lower_bound"]) / case.reference)
        print_progress(f"{case.name:36} {words}, seed {seed}: {gaps[-1]:.3f} %, {times[-1]:.1f} s")
    return [
        *(f"{f(gaps):.2f}" for f in (statistics.fmean, max)),
        f"{sum(gap <= 1 for gap in gaps)} of {len(gaps)}",
        *(f"{f(times):.1f}" for f in (statistics.fmean, max)),
        f"{max(ratios):.5f}",
    ]


def main() -> None:
    parser = parser_with(__doc__, "--seeds", "--data")
    parser.add_argument("table", choices=TABLES)
    arguments = parser.parse_args()
    # The first proof compiles or loads the solver, which must not count.
    windcable.design(*generated(40), bound=True)
    windcable.design(*generated(10), gap=1, straight=True)
    header = ["Suite", "Options", "Mean gap (%)", "Worst", "Within 1 %"]
    header += ["Mean s per 100 turbines", "Longest", "Highest bound / reference"]
    rows = (
        [f"`{suite}`", f"`{words}`", *figures(cases, words, arguments.seeds)]
        for suite, words in TABLES[arguments.table]
        if (cases := read_suite(suite, arguments.data))
    )
    print_table(header, rows)


if __name__ == "__main__":
    main()
