"""This script compares two voltages and one or two substations for Dogger Bank A."""

from __future__ import annotations

import pandas as pd
from inputs import HERE, site_folder
from measure import BUILD, ROOT, print_table, run_command

OPTIONS = {
    "--turbine-mw": 13,
    "--energy-price": 60,
    "--bay-price": 500_000,
    "--substation-price-field": "price",
    "--substation-capacity-mw-field": "capacity_mw",
    "--grid-point": HERE / "concept" / "grid.csv",
    "--export-cables": ROOT / "examples" / "export-220kv.csv",
    "--export-voltage-kv": 220,
}


def main() -> None:
    one, two = (HERE / "concept" / name for name in ("one.csv", "two.csv"))
    turbines = site_folder("dogger-bank-a") / "turbines.geojson"
    inputs = turbines, one, ROOT / "examples" / "catalogue-66-132kv.csv"
    vary = "--vary", "voltage_kv=66,132", "--vary", f'substations="{one}","{two}"'
    for path in BUILD.glob("concept_layouts/*.gpkg"):  # Finished rows would be skipped.
        path.unlink()
    options = (word for pair in OPTIONS.items() for word in pair)
    run = run_command("compare", *inputs, *options, *vary, "-o", BUILD / "concept.csv")
    table = pd.read_csv(BUILD / "concept.csv")
    costs = "total_cost", "export_cost", "cost_with_export"
    rows = (
        [
            f"{row['voltage_kv']:g}",
            row["built_substations"],
            *(f"{row[c] / 1e6:,.1f}" for c in costs),
        ]
        for row in table.to_dict("records")
    )
    print_table(["kV", "Substations", "Total cost", "Export", "Both"], rows)
    print(f"\nThe whole command took {run['process_seconds']:.1f} s.")


if __name__ == "__main__":
    main()
