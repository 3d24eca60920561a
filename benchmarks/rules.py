"""This script measures the search under feeder limits, and how little a small change disturbs."""

from __future__ import annotations

import tempfile
from contextlib import suppress
from pathlib import Path

import geopandas as gpd
from inputs import inputs_of, locate, site
from measure import parser_with, print_progress, print_table, run_command, run_design
from suites import Case, read_suite

import windcable

FEWER_FEEDERS = (0, 1, 2)  # A limit is this far under what the busiest substation has without one.
MOVE_M = (120, 160)
TURBINE_STEP = 6  # Every sixth turbine is moved, each in a run of its own.


def savings(case: Case) -> list[tuple[float, str]]:
    """Return the share of the cost that each feeder limit saves, with the name of the run."""
    free, found = windcable.design(*case.inputs, **case.options), []
    ends = free.cables.to_id[~free.cables.to_id.isin(free.cables.from_id)]
    for limit in (int(ends.value_counts().max()) - fewer for fewer in FEWER_FEEDERS):
        with suppress(windcable.InfeasibleError, windcable.InputError):
            cost = windcable.design(*case.inputs, **case.options, max_feeders=limit).total_cost
            found.append((1 - cost / free.total_cost, f"{case.name}, {limit} feeders"))
            print_progress(f"{found[-1][1]:48} {found[-1][0]:8.3%}")
    return found


def feeder_limits() -> None:
    """A rule cannot make the optimum cheaper, so a saving shows what the search has missed."""
    found = [each for case in read_suite("peer") for each in savings(case)]
    saving, name = max(found)
    over = sum(saving > 0.001 for saving, _ in found)
    header = ["Runs with a limit", "Cheaper by over 0.1 %", "Largest saving", "Where"]
    print_table(header, [[len(found), over, f"{saving:.2%}", name]])


def tight_farm() -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_command("generate", "--turbines", 500, "--substations", 1, "--seed", 12, "-o", folder)
        inputs = inputs_of(Path(folder), locate("cables/one-type.csv"))
        run = run_design(*inputs, "--max-feeders", 63)
    figures = [run["feeders"], f"{run['solve_seconds']:.1f}", f"{run['process_seconds']:.1f}"]
    print_table(["Feeders", "`solve_seconds`", "Whole command (s)"], [figures])


def small_change() -> None:
    path, *rest = site("walney-extension", "thesis")
    turbines = gpd.read_file(path)
    turbines = turbines.to_crs(turbines.estimate_utm_crs())
    first, changes = windcable.design(turbines, *rest), []
    for turbine in turbines.index[::TURBINE_STEP]:
        moved = turbines.copy()
        moved.loc[[turbine], "geometry"] = moved.geometry[[turbine]].translate(*MOVE_M)
        second = windcable.design(
            moved, *rest, start=first.cables, change_price=first.total_cost / 100
        )
        changes.append(second.summary["changed_links"])
    print_table(["Runs", "Most changed links"], [[len(changes), max(changes)]])


def main() -> None:
    tables = {"feeder-limits": feeder_limits, "tight": tight_farm, "small-change": small_change}
    parser = parser_with(__doc__)
    parser.add_argument("table", choices=tables)
    tables[parser.parse_args().table]()


if __name__ == "__main__":
    main()
