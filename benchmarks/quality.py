"""The cost of `auto` over each suite's reference cost, and its time."""

from __future__ import annotations

import argparse
import fnmatch
import statistics
from pathlib import Path

from measure import print_table
from suites import options_from, read_suite

import windcable

RUNS = [
    ("peer", "--effort quick"),
    ("scale", "--effort quick"),
    ("peer", "--effort normal"),
    ("peer", "--topology radial"),
    ("bounded", "--effort normal"),
    ("rules", "--effort normal"),
    ("balanced", "--effort normal"),
    ("terrain", "--allow-crossings"),
    ("terrain", "--effort normal"),
    ("trenches", "--effort quick"),
    ("trenches", "--effort normal"),
    ("rings */one-type", "--effort normal"),
    ("rings */three-types", "--effort normal"),
    ("rings */full", "--effort normal"),
    ("thesis", "--effort normal"),
    ("published", "--effort normal"),
    ("published", "--effort thorough"),
]


def row(data: Path, suite: str, words: str, seed: int) -> list[object]:
    ratios, times = [], []
    name, *only = suite.split()
    for case in read_suite(data / "suites" / f"{name}.csv", *only):
        options = {**case.options, **options_from(words.split(), data), "seed": seed}
        summary = windcable.design(*case.inputs, **options).summary
        ratios.append(summary["total_cost"] / case.reference)
        times.append(100 * summary["solve_seconds"] / summary["turbines"])
    figures = (f"{f(values):.4f}" for values in (ratios, times) for f in (statistics.fmean, max))
    return [suite, f"`{words}`", *figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the benchmark data (docs/benchmarks.md)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="*", help='such as "peer --effort *"')
    arguments = parser.parse_args()
    runs = [run for run in RUNS if fnmatch.fnmatch(" ".join(run), arguments.only)]
    header = ["Suite", "Options", "Mean ratio", "Worst", "Mean s per 100 turbines", "Longest"]
    print_table(header, (row(arguments.data, *run, arguments.seed) for run in runs))


if __name__ == "__main__":
    main()
