"""This script designs 200 turbines among 100 obstacles that have more and more vertices."""

from __future__ import annotations

import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from measure import print_table, run_command, run_design


def obstacles_among(nodes: gpd.GeoSeries, vertices: int) -> gpd.GeoSeries:
    """Return lobed shapes, 200 to 600 m across, between the nodes."""
    rng, points = np.random.default_rng(1), nodes.get_coordinates().to_numpy()
    hull, taken = nodes.union_all().convex_hull, nodes.union_all()
    angle = np.linspace(0, 2 * np.pi, vertices // 100, endpoint=False)
    shapes: list[shapely.Polygon] = []
    while len(shapes) < 100:
        centre, size = rng.uniform(points.min(axis=0), points.max(axis=0)), rng.uniform(100, 300)
        radius = size * (0.8 + 0.2 * np.sin(3 * angle + rng.uniform(0, 6)))
        if (
            hull.contains(shapely.Point(centre))
            and taken.distance(shapely.Point(centre)) > size + 50
        ):
            shapes.append(
                shapely.Polygon(centre + radius[:, None] * np.c_[np.cos(angle), np.sin(angle)])
            )
            taken = taken.union(shapely.Point(centre).buffer(size))
    return gpd.GeoSeries(shapes, crs=nodes.crs)


def row(folder: Path, vertices: int) -> list[object]:
    inputs = [folder / name for name in ("turbines.geojson", "substations.geojson", "cables.csv")]
    nodes = gpd.GeoSeries(
        [*gpd.read_file(inputs[0]).geometry, *gpd.read_file(inputs[1]).geometry], crs=32631
    )
    obstacles_among(nodes, vertices).to_file(folder / "obstacles.gpkg")
    result = run_design(*inputs, "--obstacles", folder / "obstacles.gpkg")
    seconds = (f"{result[key]:.1f}" for key in ("solve_seconds", "process_seconds"))
    return [f"{vertices:,}", *seconds, round(result["megabytes"])]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        run_command("generate", "--turbines", 200, "--substations", 2, "-o", name)
        row(Path(name), 1000)  # This run may compile, so it does not count.
        header = ["Vertices", "`solve_seconds`", "Whole command (s)", "Peak MB"]
        print_table(header, (row(Path(name), vertices) for vertices in (2000, 20_000)))


if __name__ == "__main__":
    main()
