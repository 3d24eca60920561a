"""This script repeats the study of Wenk (2017), table 4.3, on generated farms, and plots it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from measure import parser_with, print_table

import windcable
from windcable.options.generate import PRESETS

# These are the thesis's mean and median ratios to its MILP.
THESIS: dict[tuple[Any, Any], tuple[float, float]] = {
    ("standard-mover", "star"): (1.067, 1.038),
    ("standard-mover", "mst"): (1.020, 1.007),
    ("single-mover", "star"): (1.062, 1.034),
    ("single-mover", "mst"): (1.008, 1.001),
    ("adoption-mover", "star"): (1.058, 1.031),
    ("adoption-mover", "mst"): (1.007, 1.001),
    ("mqt", None): (1.698, 1.683),
    ("cost-mqt", None): (1.124, 1.103),
    ("mst", None): (1.243, 1.188),
}


def label(method: str, init: str | None) -> str:
    return f"{method} from {init}" if init else method


def ratios_on(preset: Any, seed: int) -> dict[str, object]:
    """Return each variant's cost over the lowest that any of them, or `auto`, finds."""
    farm: Any = windcable.generate(preset=preset, seed=seed)
    rules: dict[str, Any] = {"substation_capacity_field": "capacity", "allow_crossings": True}
    variant = {**rules, "neighbours": 0 if preset == "N5" else None}
    cost = {
        label(method, init): windcable.design(*farm, method=method, init=init, **variant).total_cost
        for method, init in THESIS
    }
    best = min(windcable.design(*farm, **rules).total_cost, *cost.values())
    return {"set": preset, "turbines": len(farm.turbines), **{k: c / best for k, c in cost.items()}}


def plot(study: pd.DataFrame, path: Path) -> None:
    sizes = pd.qcut(study["turbines"], 8, duplicates="drop")
    means = study.drop(columns="set").groupby(sizes, observed=True).mean().set_index("turbines")
    figure, axes = plt.subplots(1, 2, figsize=(10, 3.8), layout="constrained")
    for axis, columns in zip(axes, (means.columns[:6], means.columns[6:])):
        means[columns].plot(ax=axis, marker="o", grid=True, logx=False)
        axis.set(xlabel="Turbines", ylabel="Cost / best known (mean)")
        axis.legend(fontsize=8)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = parser_with(__doc__)
    parser.add_argument("--farms", type=int, default=20, help="the number of farms of each set")
    parser.add_argument("--plot", type=Path, default=Path("docs/images/thesis-study.png"))
    arguments = parser.parse_args()
    study = pd.DataFrame(ratios_on(p, seed + 1) for p in PRESETS for seed in range(arguments.farms))
    rows = []
    for variant, published in THESIS.items():
        ratio = study[label(*variant)]
        figures = [*ratio.groupby(study["set"]).mean(), ratio.mean(), ratio.median(), *published]
        rows.append([label(*variant), *(f"{figure:.3f}" for figure in figures)])
    print_table(["Variant", *PRESETS, "Mean", "Median", "Thesis mean", "Thesis median"], rows)
    plot(study, arguments.plot)


if __name__ == "__main__":
    main()
