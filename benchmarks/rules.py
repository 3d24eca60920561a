"""A farm with no feeder to spare, and how little changes when one turbine is moved."""

from __future__ import annotations

import tempfile
from pathlib import Path

import geopandas as gpd
from measure import data_folder, print_table, run_command, run_design

import windcable

MOVE_M = (120, 160)
EVERY = 6  # of the turbines, each is moved in a run of its own


def tight_farm(data: Path) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        run_command("generate", "--turbines", 500, "--substations", 1, "--seed", 12, "-o", folder)
        layers = [Path(folder, f"{name}.geojson") for name in ("turbines", "substations")]
        run = run_design(*layers, data / "cables/one-type.csv", "--max-feeders", 63)
    return [run["feeders"], f"{run['solve_seconds']:.1f}", f"{run['process_seconds']:.1f}"]


def changed_links(data: Path) -> list[int]:
    site = data / "sites/walney-extension"
    turbines = gpd.read_file(site / "turbines.geojson")
    turbines = turbines.to_crs(turbines.estimate_utm_crs())
    rest = site / "substations.geojson", data / "cables/thesis.csv"
    first, changes = windcable.design(turbines, *rest), []
    for turbine in turbines.index[::EVERY]:
        moved = turbines.copy()
        moved.loc[[turbine], "geometry"] = moved.geometry[[turbine]].translate(*MOVE_M)
        second = windcable.design(
            moved, *rest, start=first.cables, change_price=first.total_cost / 100
        )
        changes.append(second.summary["changed_links"])
    return changes


def main() -> None:
    data = data_folder(__doc__)
    changes = changed_links(data)
    print_table(["Runs", "Most changed links"], [[len(changes), max(changes)]])
    print_table(["Feeders", "`solve_seconds`", "Whole command (s)"], [tight_farm(data)])


if __name__ == "__main__":
    main()
