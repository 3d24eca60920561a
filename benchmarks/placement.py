"""The cable cost with placed substations, beside that with k-means and with the real positions."""

from __future__ import annotations

from pathlib import Path

import geopandas as gpd
from measure import data_folder, print_table

import windcable

SITES = ("ormonde", "lillgrund", "dudgeon", "walney-extension", "race-bank")


def row(data: Path, site: str) -> list[object]:
    turbines, real, border = (
        data / "sites" / site / f"{n}.geojson" for n in ("turbines", "substations", "border")
    )
    cables, count = data / "cables" / "three-types.csv", len(gpd.read_file(real))
    proposal = windcable.place_substations(turbines, cables, count=count, border=border)
    placed, as_built = (
        windcable.design(turbines, s, cables, border=border).total_cost
        for s in (proposal.substations, real)
    )
    plain = proposal.summary["k_means_cost"]
    return [site, count, f"{placed:,.0f}", f"{placed / plain:.4f}", f"{placed / as_built:.4f}"]


def main() -> None:
    data = data_folder(__doc__)
    header = ["Site", "Substations", "Cost, placed", "Placed / k-means", "Placed / real"]
    print_table(header, (row(data, site) for site in SITES))


if __name__ == "__main__":
    main()
