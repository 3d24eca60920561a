"""The whole command on Horns Rev 1 at the quick effort, in turns with another version."""

from __future__ import annotations

import argparse
import statistics
import tempfile
from pathlib import Path

from measure import print_table, run_design

RUNS = 15


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the benchmark data (docs/benchmarks.md)")
    parser.add_argument("other", type=Path, help="a checkout, in a folder named windcable")
    arguments = parser.parse_args()
    site = arguments.data / "sites/horns-rev-1"
    words = [site / "turbines.geojson", site / "substations.geojson"]
    words += [arguments.data / "cables/three-types.csv", "--effort", "quick"]
    versions = {"this": {}, "other": {"PYTHONPATH": str(arguments.other.resolve().parent)}}
    with tempfile.TemporaryDirectory() as folder:
        bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}  # as users have
        turns = [
            [run_design(*words, **bytecode, **own)["process_seconds"] for own in versions.values()]
            for _ in range(1 + RUNS)  # the first may compile
        ]
    seconds = [statistics.median(each) for each in zip(*turns[1:])]
    rows = [[name, f"{s:.2f}", f"{s / seconds[1]:.2f}"] for name, s in zip(versions, seconds)]
    print_table(["Version", "Median seconds", "Share of the other's"], rows)


if __name__ == "__main__":
    main()
