"""This script measures the cost of `auto` over each suite's reference cost, and its time."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import parser_with, print_progress, print_table
from suites import Case, options_from, read_suite

import windcable

# A row of a table is a selection of cases, and the options that they get beside their own.
TABLES = {
    "peer": [
        ("peer", "--effort normal"),
        ("peer */thesis", "--effort normal"),
        ("peer */three-types", "--effort normal"),
        ("peer */one-type", "--effort normal"),
        ("peer", "--effort quick"),
    ],
    "published": [("published", "--effort normal")],
    "electrical": [("voltage", "--effort normal"), ("electrical", "--effort normal")],
    "installation": [("installation", "--effort normal")],
    "records": [(suite, "--effort normal") for suite in ("cvrp", "routesets", "steiner")],
    "others": [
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
        ("published", "--effort thorough"),
    ],
}
HEADER = ["Suite", "Options", "Cases", "Mean ratio", "By seed", "Worst"]
HEADER += ["Mean s per 100 turbines", "Longest"]


def measure_case(case: Case, words: str, seed: int) -> tuple[float, float]:
    """Return the cost over the reference, and the seconds for 100 turbines."""
    options = case.options | options_from(words) | {"seed": seed}
    summary = windcable.design(*case.inputs, **options).summary
    ratio = summary["total_cost"] / case.reference
    print_progress(f"{case.name:36} {words}, seed {seed}: {ratio:.4f}")
    return ratio, 100 * summary["solve_seconds"] / summary["turbines"]


def rows(table: str, seeds: range, data: Path) -> Iterator[list[object]]:
    measured = {}  # Several rows of a table may count the same runs.
    for selection, words in TABLES[table]:
        runs = []
        for case in read_suite(selection, data):
            key = selection.split()[0], case.name, words
            if key not in measured:
                measured[key] = [measure_case(case, words, seed) for seed in seeds]
            runs.append(measured[key])
        if runs:
            ratios, times = np.transpose(runs)  # by seed, then by case
            by_seed = ratios.mean(axis=1)
            yield [
                f"`{selection}`",
                f"`{words}`",
                len(runs),
                f"{ratios.mean():.4f}",
                *([f"{by_seed.min():.4f} to {by_seed.max():.4f}"] if len(seeds) > 1 else []),
                f"{ratios.max():.4f}",
                *(f"{each:.{2 if each < 1 else 1}f}" for each in (times.mean(), times.max())),
            ]


def main() -> None:
    parser = parser_with(__doc__, "--seeds", "--data")
    parser.add_argument("table", choices=TABLES)
    arguments = parser.parse_args()
    header = [title for title in HEADER if title != "By seed" or len(arguments.seeds) > 1]
    print_table(header, rows(arguments.table, arguments.seeds, arguments.data))


if __name__ == "__main__":
    main()
