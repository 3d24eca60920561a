"""This script designs 200 turbines on finer and finer rasters, and routes beside scikit-image."""

from __future__ import annotations

import math
import tempfile
import time
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import rasterio
import shapely
from measure import print_table, run_command, run_design
from scipy import ndimage
from skimage.graph import MCP_Geometric

from windcable import design
from windcable.algorithms.base.control import Control
from windcable.algorithms.base.geometry import as_points
from windcable.algorithms.ground.pricing import ground_cost
from windcable.algorithms.model.problem import Problem
from windcable.algorithms.routes.on_ground.pair_routes import router_of
from windcable.gis.farm.farm import read_farm
from windcable.options import DesignOptions

SIDES = (1265, 4000)  # The second has ten times the cells.
MARGIN_M = 1000
PRICE_BY_SLOPE = {0: 40, 6: 60, 12: 110, 18: 220}  # Each price holds from that many degrees on.


def write_ground(folder: Path, side: int) -> None:
    """Write the same hills at any resolution (noise from 3 km to 100 m), and a price by slope."""
    turbines = gpd.read_file(folder / "turbines.geojson")
    west, south, east, north = turbines.total_bounds + MARGIN_M * np.array([-1, -1, 1, 1])
    span, rng = max(east - west, north - south), np.random.default_rng(1)
    heights = np.full((side, side), 500, np.float32)
    for wave_m in 3000 / 2.0 ** np.arange(6):
        noise = rng.normal(0, wave_m / 13, (math.ceil(span / wave_m) + 1,) * 2)
        heights += ndimage.zoom(noise, side / len(noise), np.float32)
    slope = np.degrees(np.arctan(np.hypot(*np.gradient(heights, span / side))))
    prices = np.array(list(PRICE_BY_SLOPE.values()))[np.digitize(slope, list(PRICE_BY_SLOPE)) - 1]
    transform = rasterio.Affine(span / side, 0, west, 0, -span / side, north)
    for name, values in (("elevation", heights), ("ground-cost", prices)):
        with rasterio.open(
            folder / f"{name}.tif", "w", "GTiff", side, side, 1, turbines.crs, transform, "float32"
        ) as file:
            file.write(values, 1)


def inputs_in(folder: Path) -> tuple[Path, Path, Path]:
    return folder / "turbines.geojson", folder / "substations.geojson", folder / "cables.csv"


def design_row(folder: Path, side: int) -> list[object]:
    write_ground(folder, side)
    rasters = [
        word for n in ("elevation", "ground-cost") for word in (f"--{n}", folder / f"{n}.tif")
    ]
    result = run_design(*inputs_in(folder), *rasters)
    figures = f"{result['total_cost']:,.0f}", f"{result['process_seconds']:.1f}"
    return [f"{side:,} by {side:,}", *figures, round(result["megabytes"])]


def our_route(problem: Problem, first: int, second: int, price: float) -> shapely.LineString:
    router = router_of(problem)
    cable, others = router.cable(first, second, price), router.others()
    box = router.box_around(router.nodes[[first, second]])
    path = router.path(cable, others, box, router.nodes[:0])
    assert path is not None
    return shapely.LineString(as_points(router.polish(cable, path, others, router.fine_steps)[0]))


def their_route(problem: Problem, first: int, second: int, price: float) -> shapely.LineString:
    """Route with scikit-image in the window that we search, only until it has reached the end."""
    prices, router = problem.given_ground.prices, router_of(problem)
    box = router.box_around(router.nodes[[first, second]]).reshape(2, 2)
    places = np.transpose(prices.places(box)).clip(0, prices.values.shape).astype(int)
    low, high = places.min(axis=0), places.max(axis=0)
    ends = problem.points[[first, second]]
    start, end = np.transpose(prices.places(ends)).astype(int) - low
    search = MCP_Geometric(prices.values[low[0] : high[0], low[1] : high[1]] + price)
    search.find_costs([start], [end])
    row, column = (np.array(search.traceback(end)) + low + 0.5).T
    centres = as_points(prices.corner + column * prices.width - 1j * row * prices.height)
    return shapely.LineString([ends[0], *centres[1:-1], ends[1]])


def route_rows(folder: Path, side: int) -> list[list[object]]:
    """Route a quick design's links with both routers, on the price raster alone and one thread."""
    write_ground(folder, side)
    given: dict[str, Any] = {"ground_cost": folder / "ground-cost.tif", "allow_crossings": True}
    network = design(*inputs_in(folder), effort="quick", **given).sites[0].network
    # Read again, so that our time includes the lattice.
    problem = read_farm(*inputs_in(folder), DesignOptions(**given), Control.silent()).problem
    price, rows, costs = network.investment / network.length, [], []
    for name, route in (("windcable", our_route), ("`MCP_Geometric`", their_route)):
        started = time.perf_counter()
        lines = np.array([route(problem, a, b, each) for (a, b), each in zip(network.ends, price)])
        seconds = time.perf_counter() - started
        costs.append(shapely.length(lines) * price + ground_cost(problem.ground, lines))
        vertices = shapely.get_num_coordinates(shapely.simplify(lines, 1e-6)).sum()
        rows.append([f"{side:,}", name, f"{costs[-1].sum():,.0f}", f"{seconds:.1f}", vertices])
    cheaper = (costs[0] < costs[1]).sum()
    return [[*rows[0], cheaper], [*rows[1], len(price) - cheaper]]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run_command("generate", "--turbines", 200, "--substations", 2, "-o", folder)
        design_row(folder, 100)  # This run may compile, so it does not count.
        header = ["Cells", "Total cost", "Whole command (s)", "Peak MB"]
        print_table(header, (design_row(folder, side) for side in SIDES))
        header = ["Cells a side", "Router", "Cost", "Seconds", "Vertices", "Cheaper on"]
        print_table(header, (row for side in SIDES for row in route_rows(folder, side)))


if __name__ == "__main__":
    main()
