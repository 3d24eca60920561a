"""This script places substations and designs shared trenches for Horse Hollow and parts of it."""

from __future__ import annotations

import math
import tempfile
from pathlib import Path

import pandas as pd
from inputs import locate
from measure import parser_with, print_table, run_command, run_design
from suites import print_skipped

TURBINES = "onshore/horse-hollow.csv"
SHARES = (0.1, 0.25, 0.5, 1)  # Each part has this share of the turbines, from the west on.
TURBINES_AT_A_SUBSTATION = 110
FARM = ("--crs", "EPSG:4326", "--power-field", "t_cap", "--voltage-kv", 34.5, "--trench-price", 60)


def row(data: Path, folder: Path, share: float) -> list[object]:
    everything = pd.read_csv(data / TURBINES).sort_values("xlong")
    count = round(share * len(everything))
    turbines, substations = folder / f"{count}.csv", folder / f"{count}.gpkg"
    everything[:count].to_csv(turbines, index=False)
    cables, wanted = locate("cables/onshore-36kv.csv"), math.ceil(count / TURBINES_AT_A_SUBSTATION)
    placing = run_command(
        "place-substations", turbines, cables, "--count", wanted, "-o", substations, *FARM
    )
    design = run_design(turbines, substations, cables, *FARM)
    return [
        count,
        wanted,
        f"{design['total_cost']:,.0f}",
        *(f"{design[key] / 1000:.1f}" for key in ("total_length_m", "trench_length_m")),
        *(f"{run['process_seconds']:.1f}" for run in (placing, design)),
        round(max(placing["megabytes"], design["megabytes"])),
    ]


def main() -> None:
    data = parser_with(__doc__, "--data").parse_args().data
    if not (data / TURBINES).exists():
        print_skipped("Horse Hollow", [TURBINES])
        return
    header = ["Turbines", "Substations", "Total cost", "Cable (km)", "Trench (km)"]
    with tempfile.TemporaryDirectory() as folder:
        row(data, Path(folder), 0.01)  # This run may compile, so it does not count.
        rows = (row(data, Path(folder), share) for share in SHARES)
        print_table([*header, "Placing (s)", "Design (s)", "Peak MB"], rows)


if __name__ == "__main__":
    main()
