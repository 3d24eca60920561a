"""windcable's three efforts beside OptiWindNet's three routers, on the same farms, in one run.

OptiWindNet minimises length. Its layouts are priced with the same cable table, and it gets every
feeder capacity at which the table changes type; the cheapest result counts, and all the time.
"""

from __future__ import annotations

import multiprocessing
import statistics
import time
from collections import defaultdict
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from measure import data_folder, print_table, synthetic

import windcable
from windcable.algorithms.model.problem import Problem
from windcable.options.search import EFFORTS

SITES = ("ormonde", "dantysk", "thanet", "race-bank")
TABLES = ("three-types", "one-type")
ROUTERS: dict[str, tuple[str, dict[str, Any]]] = {
    "OptiWindNet Esau-Williams": ("EWRouter", {}),
    "OptiWindNet HGS, 2 s": ("HGSRouter", {"time_limit": 2, "seed": 1}),
    "OptiWindNet MILP, 10 s": (
        "MILPRouter",
        {"solver_name": "ortools.cp_sat", "time_limit": 10, "mip_gap": 0.001},
    ),
}
ESAU_WILLIAMS = next(iter(ROUTERS))


def run_peer(problem: Problem, router: str, capacity: int) -> tuple[float, float]:
    """In a process of its own: OR-Tools cannot share one with highspy."""
    from optiwindnet import api

    name, settings = ROUTERS[router]
    cables = [(c.capacity, c.cost_per_m) for c in problem.cable_types if c.capacity <= capacity]
    turbines, substations = np.split(
        problem.points - problem.points.mean(axis=0), [problem.turbine_count]
    )
    started = time.perf_counter()
    network = api.WindFarmNetwork(
        cables, turbines, substations, router=getattr(api, name)(**settings)
    )
    network.optimize()
    return network.cost(), time.perf_counter() - started


def results_on(inputs: list[Path], peer: Executor) -> dict[str, tuple[float, float]]:
    results = {}
    for effort in EFFORTS:
        design = windcable.design(*inputs, effort=effort)
        results[f"windcable {effort}"] = design.total_cost, design.summary["solve_seconds"]
    problem = design.sites[0].farm.problem
    for name in ROUTERS:
        capacities = [c.capacity for c in problem.cable_types if c.capacity >= 5]
        costs, seconds = zip(
            *(peer.submit(run_peer, problem, name, capacity).result() for capacity in capacities)
        )
        results[name] = min(costs), sum(seconds)
    return results


def main() -> None:
    data = data_folder(__doc__)
    small = windcable.design(*synthetic(data, 40), effort="quick").sites[0].farm.problem
    peer = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    peer.submit(run_peer, small, ESAU_WILLIAMS, 12).result()  # both tools compile on first use

    ratios, times = defaultdict(list), defaultdict(list)
    for site, table in ((site, table) for site in SITES for table in TABLES):
        layers = [data / "sites" / site / f"{name}.geojson" for name in ("turbines", "substations")]
        results = results_on([*layers, data / "cables" / f"{table}.csv"], peer)
        for name, (cost, seconds) in results.items():
            ratios[name].append(cost / results["windcable normal"][0])
            times[name].append(seconds)
    print_table(
        ["Router", "Cost / windcable normal: mean", "lowest", "highest", "Mean seconds"],
        (
            [
                name,
                *(f"{f(r):.4f}" for f in (statistics.fmean, min, max)),
                f"{statistics.fmean(times[name]):.2f}",
            ]
            for name, r in ratios.items()
        ),
    )

    ours = windcable.design(*synthetic(data, 3500), effort="quick")
    cost, seconds = peer.submit(run_peer, ours.sites[0].farm.problem, ESAU_WILLIAMS, 12).result()
    print(
        f"\n3,500 turbines: quick {ours.summary['solve_seconds']:.1f} s, Esau-Williams "
        f"{seconds:.1f} s; cost ratio {ours.total_cost / cost:.4f}"
    )


if __name__ == "__main__":
    main()
