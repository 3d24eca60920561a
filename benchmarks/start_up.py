"""This script times the whole command on Horns Rev 1 at the quick effort, mostly start-up."""

from __future__ import annotations

import statistics
import tempfile

from inputs import inputs_of, locate
from measure import print_table, run_design

RUNS = 15


def main() -> None:
    inputs = inputs_of(locate("examples/horns-rev-1"), locate("cables/three-types.csv"))
    with tempfile.TemporaryDirectory() as folder:
        # Users have Python's bytecode cached. The first run writes it, and may compile the solver.
        bytecode = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}
        runs = [run_design(*inputs, "--effort", "quick", **bytecode) for _ in range(1 + RUNS)]
    seconds = statistics.median(run["process_seconds"] for run in runs[1:])
    print_table(["Runs", "Median seconds"], [[RUNS, f"{seconds:.1f}"]])


if __name__ == "__main__":
    main()
