"""This script designs Horse Hollow with shared trenches under all electrical limits.

A second farm has ten copies of it side by side, which shows how the time grows.
"""

from __future__ import annotations

import tempfile
from pathlib import Path

import geopandas as gpd
import pandas as pd
from inputs import locate
from measure import parser_with, print_progress, print_table, run_command, run_design
from suites import print_skipped

TURBINES, CABLES = "onshore/horse-hollow.csv", "examples/catalogue-33kv.csv"
SUBSTATIONS, COPIES, GAP_M = 4, 10, 5000
RATINGS = "--power-field t_cap --voltage-kv 34.5 --power-factor 0.95 --frequency 60"
TRENCHES = "--trench-price 60 --derating 1,0.83,0.73,0.68 --bay-price 150000"
LIMITS = (
    "--max-voltage-rise 2 --max-loss 0.7 --short-circuit-ka 25 --clearing-time 0.5 "
    "--max-utilisation 95 --max-types 3"
)


def side_by_side(layer: gpd.GeoDataFrame, copies: int, step: float, path: Path) -> Path:
    moved = (layer.set_geometry(layer.translate(0, step * copy)) for copy in range(copies))
    pd.concat(moved, ignore_index=True).to_file(path)
    return path


def rows(data: Path, folder: Path) -> list[list[object]]:
    table = pd.read_csv(data / TURBINES)
    points = gpd.points_from_xy(table["xlong"], table["ylat"], crs="EPSG:4326")
    turbines = gpd.GeoDataFrame(table[["t_cap"]], geometry=points)
    turbines = turbines.to_crs(turbines.estimate_utm_crs())
    step, cables = turbines.total_bounds[3] - turbines.total_bounds[1] + GAP_M, locate(CABLES)
    one, placed = side_by_side(turbines, 1, 0, folder / "turbines.gpkg"), folder / "placed.gpkg"
    placing = "--count", SUBSTATIONS, "--effort", "quick", "-o", placed
    run_command("place-substations", one, cables, *placing, *RATINGS.split())
    substations, found = gpd.read_file(placed, layer="substations")[["geometry"]], []
    warming = f"{RATINGS} {TRENCHES} {LIMITS} --effort quick"  # This run may compile.
    run_design(one, placed, cables, *warming.split())
    for copies, limits in ((1, ""), (1, LIMITS), (COPIES, LIMITS)):
        layers = (
            side_by_side(layer, copies, step, folder / f"{name}-{copies}.gpkg")
            for name, layer in (("turbines", turbines), ("substations", substations))
        )
        run = run_design(*layers, cables, *f"{RATINGS} {TRENCHES} {limits}".split())
        print_progress(f"{run['turbines']:,} turbines: {run['process_seconds']:.1f} s")
        found.append(
            [
                f"{run['turbines']:,}",
                "all" if limits else "none",
                f"{run['total_cost']:,.0f}",
                *(f"{run[key]:.2f}" for key in ("max_voltage_rise_pct", "peak_loss_pct")),
                run["cable_types"],
                f"{run['process_seconds']:.1f}",
                round(run["megabytes"]),
            ]
        )
    return found


def main() -> None:
    data = parser_with(__doc__, "--data").parse_args().data
    if not (data / TURBINES).exists():
        print_skipped("Horse Hollow", [TURBINES])
        return
    header = ["Turbines", "Limits", "Total cost", "Rise (%)", "Loss (%)", "Types", "Seconds"]
    with tempfile.TemporaryDirectory() as folder:
        print_table([*header, "Peak MB"], rows(data, Path(folder)))


if __name__ == "__main__":
    main()
