"""This script converts the cases of Fischetti and Pisinger into the inputs of the suite published.

A file data_NN.turb has a line for each node: x and y in metres, then -1 for the substation or 1 for
a turbine. A line of data_NN.cbl begins with a cable type's capacity and its price for a metre.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from inputs import CENTRE_CRS, numbered, write_layers
from measure import parser_with


def convert(nodes_file: Path, data: Path) -> None:
    nodes = np.loadtxt(nodes_file)
    points, is_turbine = shapely.points(nodes[:, :2]), nodes[:, 2] > 0
    # The files name no UTM zone. Any zone will do, as the lengths are the same in all.
    layers = {
        name: numbered(name, points[chosen], CENTRE_CRS)
        for name, chosen in (("turbines", is_turbine), ("substations", ~is_turbine))
    }
    number = nodes_file.stem.removeprefix("data_")
    folder = write_layers(data / "fischetti-pisinger" / number, layers)
    capacity, price = np.loadtxt(nodes_file.with_suffix(".cbl"), usecols=(0, 1), ndmin=2).T
    names = [f"c{row + 1}" for row in range(len(price))]
    cables = pd.DataFrame({"name": names, "capacity": capacity.astype(int), "cost_per_m": price})
    cables.to_csv(folder / "cables.csv", index=False)


def main() -> None:
    parser = parser_with(__doc__, "--data")
    parser.add_argument("source", type=Path, help="the folder with the .turb and .cbl files")
    arguments = parser.parse_args()
    if not (paths := sorted(arguments.source.glob("data_*.turb"))):
        parser.error(f"{arguments.source} has no file data_NN.turb")
    for path in paths:
        convert(path, arguments.data)
    print(f"Wrote {len(paths)} cases into {arguments.data / 'fischetti-pisinger'}.")


if __name__ == "__main__":
    main()
