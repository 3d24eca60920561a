"""Small farms under random mixes of the installation rules and the others."""

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from farms import ORIGIN, lines_layer, point_frame, scatter

# A refusal names one of these rules.
RULES = (
    "separation|run-in|bend radius|crossing (angle|run|clearance)|sector|angle|clearance|spacing"
)


def _polygons(shapes, **fields):
    moved = shapely.transform(np.array(shapes), lambda points: points + ORIGIN)
    return gpd.GeoDataFrame(fields, geometry=moved, crs=32631)


def _sectors(rng):
    starts = rng.integers(0, 360) + 170 * np.arange(rng.choice([1, 1, 2]))
    return ",".join(f"{a % 360}-{(a + rng.choice([20, 60, 90, 120])) % 360}" for a in starts)


def _barrier(rng, points):
    middle = points.mean(axis=0) @ [1, 1j] + complex(*rng.uniform(-500, 500, 2))
    headings = rng.uniform(0, np.pi) + np.cumsum(rng.normal(0, rng.choice([0, 0.25]), 12))
    line = np.cumsum(rng.choice([200, 700]) * np.exp(1j * headings))
    line += middle - line[6]
    return np.c_[line.real, line.imag]


def _patches(rng, points, count, gap):
    """Rectangles that keep the gap from every node."""
    corners = rng.uniform(points.min(axis=0), points.max(axis=0), (count, 2))
    boxes = shapely.box(*corners.T, *(corners + rng.uniform(60, 450, (count, 2))).T)
    return list(boxes[~shapely.dwithin(boxes, shapely.multipoints(points), gap)])


def random_mix(seed, most_turbines=14):
    """The turbines, the substations and the cables of a farm, and its options."""
    rng = np.random.default_rng(seed)
    count, stations = int(rng.integers(3, most_turbines + 1)), int(rng.choice([1, 1, 2]))
    points = scatter(seed, count + stations) * rng.choice([1.3, 2])
    table = pd.DataFrame({"name": ["a", "b"], "capacity": [2, 4], "cost_per_m": [100, 170]})
    options = {}

    def maybe(chance, name, *values):
        if rng.random() < chance:
            options[name] = values[rng.integers(len(values))]

    in_trenches = rng.random() < 0.2
    if in_trenches:
        options["trench_price"] = 90
        maybe(0.3, "derating", (1, 0.9, 0.8, 0.7))
    else:
        maybe(0.6, "separation", 20, 50, 100)
        maybe(0.3, "approach_radius", 250, 1000)
        maybe(0.6, "run_in", 50, 150, 250)
        maybe(0.7, "bend_radius", 10, 100, 250)
        maybe(0.5, "turbine_sectors", _sectors(rng))
        maybe(0.4, "substation_sectors", _sectors(rng))
        maybe(0.3, "sector_radius", 80, 250)
        maybe(0.07, "straight", True)
        maybe(0.15 * ("separation" not in options), "allow_crossings", True)
    maybe(0.7, "clearance", 10, 50, 100)
    maybe(0.5, "topology", "radial", "ring")
    maybe(0.2, "min_angle", 20, 60)
    maybe(0.15, "max_cables", 3)
    maybe(0.1, "max_feeders", count // 4 + 4)
    if rng.random() < 0.5:
        lines = [_barrier(rng, points) for _ in range(rng.integers(1, 3))]
        options["barriers"] = lines_layer(lines, cost=[rng.choice([0, 20_000])] * len(lines))
        maybe(0.8, "crossing_angle", 45, 70, 90)
        maybe(0.4, "crossing_run", 0, 20, 100)
        maybe(0.5, "crossing_clearance", 100, 200)
    if rng.random() < 0.25 and (boxes := _patches(rng, points, 6, 120)):
        options["obstacles"] = _polygons(boxes)
    if rng.random() < 0.2:
        hull = shapely.concave_hull(shapely.multipoints(points), 0.5)
        options["border"] = _polygons([hull.buffer(rng.choice([300, 600]), quad_segs=2)])
    if rng.random() < 0.2:
        boxes = _patches(rng, points, 4, -1)
        options["zones"] = _polygons(boxes, cost_per_m=[rng.choice([50, 400])] * len(boxes))
    if rng.random() < 0.15:
        far = points.mean(axis=0) + 9000 * np.array([np.cos(seed), np.sin(seed)])
        options |= {"grid_point": point_frame([far], "G"), "export_price": 500}
    return (point_frame(points[:count], "T"), point_frame(points[count:], "S"), table), options
