"""This script compares our rings with PyVRP's tours on the suite `cvrp`, at the same CPU time.

PyVRP runs on one core. It gets the CPU time of our whole design, right after that design.
"""

from __future__ import annotations

import time

import geopandas as gpd
import numpy as np
import pandas as pd
import pyvrp
from measure import parser_with, print_progress, print_table
from scipy.spatial.distance import cdist
from suites import Case, read_suite

import windcable

# PyVRP takes whole distances. They get the scale of the X instances, which its defaults suit.
LONGEST = 1400


def cost_of_tours(case: Case, seconds: float, seed: int) -> float:
    turbines, substations, cables = case.inputs
    points = pd.concat(map(gpd.read_file, (substations, turbines))).get_coordinates().to_numpy()
    cable, distance = pd.read_csv(cables).iloc[0], cdist(points, points)
    capacity = int(cable.capacity) * (2 if case.options["ring_rating"] == "half" else 1)
    whole = np.rint(distance * LONGEST / distance.max()).astype(np.int64)
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in points],
        [pyvrp.Client(place, delivery=[1]) for place in range(1, len(points))],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(len(points), capacity=[capacity])],
        [whole],
        [0 * whole],
    )
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed, collect_stats=False).best
    assert best.is_feasible()
    tours = ([0, *(stop.idx + 1 for stop in tour if stop.is_client()), 0] for tour in best.routes())
    return sum(distance[tour[:-1], tour[1:]].sum() for tour in tours) * cable.cost_per_m


def ratios(case: Case, seed: int) -> tuple[float, float, float]:
    """Return our cost and PyVRP's over the reference, and the CPU seconds for 100 turbines."""
    started = time.process_time()
    summary = windcable.design(*case.inputs, **case.options, seed=seed).summary
    seconds = time.process_time() - started
    ours, theirs = summary["total_cost"], cost_of_tours(case, seconds, seed)
    found = ours / case.reference, theirs / case.reference, 100 * seconds / summary["turbines"]
    print_progress(f"{case.name:16} seed {seed}: {found[0]:.4f}, PyVRP {found[1]:.4f}")
    return found


def main() -> None:
    arguments = parser_with(__doc__, "--seeds", "--data").parse_args()
    if not (cases := read_suite("cvrp", arguments.data)):
        return
    windcable.design(*cases[0].inputs, **cases[0].options)  # This run loads the solver.
    found = np.mean([[ratios(case, seed) for seed in arguments.seeds] for case in cases], axis=1)
    rows = [
        [name, f"{each.mean():.4f}", f"{each.max():.4f}", f"{found[:, 2].mean():.1f}"]
        for name, each in (("windcable", found[:, 0]), ("PyVRP", found[:, 1]))
    ]
    print_table(["Solver", "Mean ratio", "Worst case", "CPU s per 100 turbines"], rows)


if __name__ == "__main__":
    main()
