"""This script measures time and memory on generated farms of up to 10,000 turbines.

Each run is a process of its own. The first run of a table is small and does not count, as it
may have to compile.
"""

from __future__ import annotations

import statistics
from collections.abc import Callable
from functools import partial
from typing import Any

from inputs import generated
from measure import parser_with, print_progress, print_table, run_design
from optiwindnet_runs import ESAU_WILLIAMS, run

SIZES = (1000, 3500, 10_000)
MOST_FOR_OPTIWINDNET = 3500  # On 10,000 turbines it gave no answer in six minutes.
FEEDER_CAPACITY = 12  # OptiWindNet gets the table's type that carries the most for its price.
TOPOLOGIES = ("--topology branched", "--topology ring", "--topology ring --ring-rating full")
ROUND = "--clearance 100 --separation 50 --run-in 150 --bend-radius 100"
SECTORS = "--turbine-sectors 200-280 --substation-sectors 150-210"
INSTALLATION = ("--clearance 100", ROUND, f"{ROUND} {SECTORS}")
THESIS_METHODS = ("adoption-mover", "mqt", "cost-mqt")
THESIS_RULES = "--substation-capacity 42 --allow-crossings"


def design(turbines: int, words: str, **variables: str) -> dict[str, Any]:
    print_progress(f"{turbines:,} turbines, {words}")
    return run_design(*generated(turbines), *words.split(), **variables)


def means(runs: list[dict[str, Any]]) -> list[float]:
    keys = "total_cost", "solve_seconds", "megabytes"
    return [statistics.fmean(each[key] for each in runs) for key in keys]


def growth(seeds: range) -> None:
    design(40, "--effort quick")
    rows = []
    for size in SIZES:
        cost, seconds, megabytes = means(
            [design(size, f"--effort quick --seed {s}") for s in seeds]
        )
        beside = ["", ""]
        if size <= MOST_FOR_OPTIWINDNET:
            theirs = run(generated(size), ESAU_WILLIAMS, FEEDER_CAPACITY, {})
            beside = [f"{theirs.seconds:.1f}", f"{cost / theirs.cost:.4f}"]
        rows.append([f"{size:,}", f"{seconds:.2f}", round(megabytes), *beside])
    header = ["Turbines", "`solve_seconds`", "Peak MB", "OptiWindNet (s)", "Cost / OptiWindNet's"]
    print_table(header, rows)


def compare(seeds: range, variants: tuple[str, ...]) -> None:
    """Run the variants in turns, so that a busy moment of the machine slows them all."""
    design(40, f"--effort quick {variants[-1]}")
    turns = [[design(1000, f"--effort quick --seed {s} {v}") for v in variants] for s in seeds]
    figures = [means(list(runs)) for runs in zip(*turns)]
    rows = [
        [f"`{words}`", f"{cost:,.0f}", f"{seconds:.2f}", f"{seconds / figures[0][1]:.2f}"]
        for words, (cost, seconds, _) in zip(variants, figures)
    ]
    print_table(["Options", "Total cost", "`solve_seconds`", "Times that of the first"], rows)


def bound() -> None:
    design(40, "--effort quick --bound")
    rows = []
    for size in (1000, 10_000):
        result = design(size, "--effort quick --bound")
        gap, seconds = 100 * result["gap"], 100 * result["process_seconds"] / size
        rows.append([f"{size:,}", f"{gap:.2f}", f"{seconds:.1f}", round(result["megabytes"])])
    print_table(["Turbines", "Gap (%)", "Whole command, s per 100 turbines", "Peak MB"], rows)


def thesis() -> None:
    rows = []
    for method in THESIS_METHODS:
        design(10, f"--method {method} {THESIS_RULES}")
        for size in (499, 3500, 10_000):
            result = design(size, f"--method {method} {THESIS_RULES}")
            seconds, megabytes = result["solve_seconds"], round(result["megabytes"])
            rest = result["process_seconds"] - seconds
            rows.append([method, f"{size:,}", f"{seconds:.2f}", f"{rest:.1f}", megabytes])
    header = ["Method", "Turbines", "`solve_seconds`", "Rest of the command (s)", "Peak MB"]
    print_table(header, rows)

    words = f"--method adoption-mover --threads 1 {THESIS_RULES}"
    fast, slow = design(143, words), design(143, words, NUMBA_DISABLE_JIT="1")
    assert fast["total_cost"] == slow["total_cost"]
    print(
        "\nOn 143 turbines and one thread, the Adoption mover is "
        f"{slow['solve_seconds'] / fast['solve_seconds']:.0f} times as fast compiled as uncompiled."
    )


def main() -> None:
    with_seeds: dict[str, Callable[[range], None]] = {
        "growth": growth,
        "rings": partial(compare, variants=TOPOLOGIES),
        "installation": partial(compare, variants=INSTALLATION),
    }
    with_seed_1 = {"bound": bound, "thesis": thesis}
    parser = parser_with(__doc__, "--seeds")
    parser.add_argument("table", choices=[*with_seeds, *with_seed_1])
    arguments = parser.parse_args()
    if arguments.table in with_seeds:
        with_seeds[arguments.table](arguments.seeds)
    else:
        with_seed_1[arguments.table]()


if __name__ == "__main__":
    main()
