"""The gaps that are proven, and how long a whole design with its proof takes."""

from __future__ import annotations

import argparse
import fnmatch
import statistics
import sys
import time
from pathlib import Path

from measure import print_table, run_design, synthetic
from suites import options_from, read_suite

import windcable

RUNS = [("peer", "--bound"), ("peer", "--gap 1"), ("published", "--bound")]
LARGE_FARMS = (1000, 10_000)
SECONDS_FOR_A_GAP = 60  # for 100 turbines


def suite_row(data: Path, suite: str, words: str) -> list[object]:
    gaps, times, ratios = [], [], []
    cases = read_suite(data / "suites" / f"{suite}.csv")
    windcable.design(*synthetic(data, 10), gap=1, straight=True)  # loads the solver
    for case in cases:
        hundreds = windcable.design(*case.inputs, method="mst").summary["turbines"] / 100
        options = {**case.options, **options_from(words.split(), data)}
        if "gap" in options:
            options["time_limit"] = SECONDS_FOR_A_GAP * hundreds
        started = time.perf_counter()
        summary = windcable.design(*case.inputs, **options).summary
        times.append((time.perf_counter() - started) / hundreds)
        gaps.append(100 * summary["gap"])
        ratios.append(summary["lower_bound"] / case.reference)
        line = f"{gaps[-1]:.3f} % {times[-1]:5.1f} s  {summary['total_cost'] / case.reference:.5f}"
        print(f"{case.name:36} {line} {ratios[-1]:.5f}", file=sys.stderr, flush=True)
    return [
        suite,
        f"`{words}`",
        *(f"{f(gaps):.2f}" for f in (statistics.fmean, max)),
        f"{sum(gap <= 1 for gap in gaps)} of {len(gaps)}",
        *(f"{f(times):.1f}" for f in (statistics.fmean, max)),
        f"{max(ratios):.5f}",
    ]


def large_row(data: Path, turbines: int) -> list[object]:
    run = run_design(*synthetic(data, turbines), "--effort", "quick", "--bound")
    seconds = 100 * run["process_seconds"] / turbines
    return [f"{turbines:,}", f"{100 * run['gap']:.2f}", f"{seconds:.1f}", round(run["megabytes"])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the benchmark data (docs/benchmarks.md)")
    parser.add_argument("--only", default="*", help='such as "peer --gap 1" or "large"')
    arguments = parser.parse_args()
    data, only = arguments.data.resolve(), arguments.only
    if runs := [run for run in RUNS if fnmatch.fnmatch(" ".join(run), only)]:
        header = ["Suite", "Options", "Mean gap (%)", "Worst", "Within 1 %"]
        header += ["Mean s per 100 turbines", "Longest", "Highest bound / reference"]
        print_table(header, (suite_row(data, *run) for run in runs))
    if fnmatch.fnmatch("large", only):
        header = ["Turbines", "Gap (%)", "Whole command, s per 100 turbines", "Peak MB"]
        print_table(header, (large_row(data, turbines) for turbines in LARGE_FARMS))


if __name__ == "__main__":
    main()
