"""This script compares the cable cost of placed substations with k-means and the real ones."""

from __future__ import annotations

import geopandas as gpd
from inputs import site
from measure import print_table

import windcable

SITES = ("ormonde", "lillgrund", "dudgeon", "walney-extension", "race-bank")


def row(name: str) -> list[object]:
    turbines, real, cables = site(name, "three-types")
    border, count = turbines.with_name("border.geojson"), len(gpd.read_file(real))
    proposal = windcable.place_substations(turbines, cables, count=count, border=border)
    placed, as_built = (
        windcable.design(turbines, s, cables, border=border).total_cost
        for s in (proposal.substations, real)
    )
    plain = proposal.summary["k_means_cost"]
    return [name, count, f"{placed:,.0f}", f"{placed / plain:.4f}", f"{placed / as_built:.4f}"]


def main() -> None:
    header = ["Site", "Substations", "Cost, placed", "Placed / k-means", "Placed / real"]
    print_table(header, (row(name) for name in SITES))


if __name__ == "__main__":
    main()
