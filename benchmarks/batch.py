"""This script times a batch of generated farms on one core and on two, and notes its memory."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

import pandas as pd
from measure import print_table, run_command

import windcable


def manifest_of(folder: Path, rows: int, options: str) -> Path:
    lines = [
        {"name": f"farm {row}", "options": f"{options} --seed {row}", "cables": "cables.csv"}
        | {layer: f"{layer}-{row % 100}.gpkg" for layer in ("turbines", "substations")}
        for row in range(rows)
    ]
    pd.DataFrame(lines).to_csv(folder / "manifest.csv", index=False)
    return folder / "manifest.csv"


def run(folder: Path, rows: int, cores: int, options: str) -> list[object]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:cores])
    figures = run_command(
        "batch", manifest_of(folder, rows, options), "-o", tempfile.mkdtemp(dir=folder)
    )
    os.sched_setaffinity(0, allowed)
    return [
        rows,
        f"`{options}`",
        cores,
        f"{figures['process_seconds']:.1f}",
        round(figures["megabytes"]),
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for seed in range(100):
            farm = windcable.generate(turbines=40, seed=seed)
            farm.turbines.to_file(folder / f"turbines-{seed}.gpkg")
            farm.substations.to_file(folder / f"substations-{seed}.gpkg")
        farm.cables.to_csv(folder / "cables.csv", index=False)
        run(folder, 1, 2, "--effort normal")  # This run may compile, so it does not count.
        cases = [(100, 1, "--effort normal"), (100, 2, "--effort normal")]
        cases += [(100, 2, "--effort quick"), (1000, 2, "--effort quick")]
        header = ["Rows", "Options", "Cores", "Seconds", "Peak MB of the largest process"]
        print_table(header, (run(folder, *case) for case in cases))


if __name__ == "__main__":
    main()
