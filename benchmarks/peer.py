"""This script runs windcable and OptiWindNet's routers, its MILP included, on the same farms.

The MILP takes long, so each site runs once, and the sites take the seeds in turn.
"""

from __future__ import annotations

import itertools
import statistics

from inputs import Inputs, site
from measure import parser_with, print_progress, print_table
from optiwindnet_runs import ESAU_WILLIAMS, Result, cheapest, hgs, milp

import windcable

SITES = ("dantysk", "thanet", "race-bank", "walney-extension")


def results_on(inputs: Inputs, seed: int) -> dict[str, Result]:
    results = {}
    for effort in ("quick", "normal"):
        design = windcable.design(*inputs, effort=effort, seed=seed)
        results[f"windcable {effort}"] = Result(design.total_cost, design.summary["solve_seconds"])
    for name, router in {
        "Esau-Williams": ESAU_WILLIAMS,
        "HGS, 4 s": hgs(seed),
        "MILP in CP-SAT, 25 s": milp("ortools.cp_sat"),
        "MILP in HiGHS, 25 s": milp("highs"),
    }.items():
        result = results[f"OptiWindNet {name}"] = cheapest(inputs, router, {})
        ratio = result.cost / results["windcable normal"].cost
        print_progress(f"{inputs[0].parent.name:36} {name}: {ratio:.4f}")
    return results


def row(name: str, runs: list[dict[str, Result]]) -> list[object]:
    ratios = [run[name].cost / run["windcable normal"].cost for run in runs]
    seconds = statistics.fmean(run[name].seconds for run in runs)
    return [name, *(f"{f(ratios):.4f}" for f in (statistics.fmean, min, max)), f"{seconds:.2f}"]


def main() -> None:
    parser = parser_with(__doc__, "--seeds")
    tables = ("one-type", "three-types", "thesis")
    parser.add_argument("--cables", choices=tables, default=tables[0], help="a table in cables/")
    arguments = parser.parse_args()
    runs = [
        results_on(site(name, arguments.cables), seed)
        for name, seed in zip(SITES, itertools.cycle(arguments.seeds))
    ]
    header = ["Router", "Cost / windcable normal: mean", "Lowest", "Highest", "Mean seconds"]
    print_table(header, (row(name, runs) for name in runs[0]))


if __name__ == "__main__":
    main()
