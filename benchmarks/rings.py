"""Rings beside a tree on 1,000 turbines at the quick effort, in turns."""

from __future__ import annotations

import statistics

from measure import data_folder, print_table, run_design, synthetic

REPEATS = 5
KINDS = ("--topology branched", "--topology ring", "--topology ring --ring-rating full")


def main() -> None:
    farm = synthetic(data_folder(__doc__), 1000)
    turns = [
        [run_design(*farm, "--effort", "quick", *kind.split()) for kind in KINDS]
        for _ in range(REPEATS)
    ]
    seconds = [statistics.median(run["solve_seconds"] for run in runs) for runs in zip(*turns)]
    rows = [
        [f"`{kind}`", f"{run['total_cost']:,.0f}", f"{each:.2f}", f"{each / seconds[0]:.2f}"]
        for kind, run, each in zip(KINDS, turns[0], seconds)
    ]
    print_table(["Options", "Total cost", "`solve_seconds`", "Times that of the tree"], rows)


if __name__ == "__main__":
    main()
