"""This script holds the choice of substations against designing the farm for every choice."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Literal

import geopandas as gpd
import numpy as np
import shapely
from inputs import numbered, site
from measure import parser_with, print_progress, print_table

import windcable

SITES = ("dogger-bank-a", "london-array", "anholt", "moray-east")
CANDIDATES, MOST_BUILT, FINALISTS = 8, 4, 3
PRICE_SHARES = (0.03, 0.15)  # The candidates' prices lie between these shares of a layout's cost.


def candidates_among(turbines: gpd.GeoDataFrame, cost: float, seed: int) -> gpd.GeoDataFrame:
    """Return random places, each in the middle of a triangle of neighbouring turbines."""
    rng, points = np.random.default_rng(seed), turbines.to_crs(turbines.estimate_utm_crs())
    triangles = shapely.get_parts(shapely.delaunay_triangles(points.union_all()))
    is_roomy = shapely.area(triangles) > shapely.length(triangles) ** 2 / 30
    places = shapely.centroid(rng.choice(triangles[is_roomy], CANDIDATES, replace=False))
    price = cost * rng.uniform(*PRICE_SHARES) * rng.uniform(0.8, 1.2, CANDIDATES)
    return numbered("substations", list(places), points.crs).assign(price=price)


def least_cost(turbines: gpd.GeoDataFrame, candidates: gpd.GeoDataFrame, cables: object) -> float:
    def cost(choice: tuple[int, ...], effort: Literal["quick", "normal"] = "quick") -> float:
        own = candidates.iloc[list(choice)]
        return windcable.design(turbines, own, cables, effort=effort).total_cost + own.price.sum()

    sizes = range(1, MOST_BUILT + 1)
    choices = (each for size in sizes for each in itertools.combinations(range(CANDIDATES), size))
    return min(cost(choice, "normal") for choice in sorted(choices, key=cost)[:FINALISTS])


def runs(name: str, seeds: range) -> Iterator[tuple[float, float]]:
    """Yield the cost over the reference, and the seconds for 100 turbines."""
    path, _, cables = inputs = site(name, "three-types")
    turbines, usual = gpd.read_file(path), windcable.design(*inputs, effort="quick").total_cost
    for seed in seeds:
        candidates = candidates_among(turbines, usual, seed)
        found = windcable.design(turbines, candidates, cables, substation_price_field="price")
        ratio = found.total_cost / least_cost(turbines, candidates, cables)
        print_progress(f"{name}, seed {seed}: {ratio:.4f} with {found.summary['substations']}")
        yield ratio, 100 * found.summary["solve_seconds"] / len(turbines)


def row(name: str, seeds: range) -> list[str]:
    ratios, seconds = np.transpose(list(runs(name, seeds)))
    return [name, f"{ratios.mean():.4f}", f"{ratios.max():.4f}", f"{seconds.max():.1f}"]


def main() -> None:
    seeds = parser_with(__doc__, "--seeds").parse_args().seeds
    header = ["Site", "Mean ratio", "Worst", "Longest s per 100 turbines"]
    print_table(header, (row(name, seeds) for name in SITES))


if __name__ == "__main__":
    main()
