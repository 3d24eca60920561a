"""Small farms for the tests, and plain recomputations to hold results against."""

import math
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from windcable.algorithms.model.layout import link_loads
from windcable.algorithms.model.problem import UNLIMITED, CableType, Problem, Rules
from windcable.algorithms.validation import DrawnLayout, FaultKind, find_faults

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
HORNS_REV, WALNEY = (
    [site / "turbines.geojson", site / "substations.geojson", EXAMPLES / "cables.csv"]
    for site in (EXAMPLES / "horns-rev-1", EXAMPLES / "walney-extension")
)
CABLES = ((2, 10.0), (4, 14.0), (6, 25.0))
ORIGIN = np.array([500_000.0, 6_000_000.0])


def problem_of(
    turbines,
    substations,
    cables=CABLES,
    capacity=UNLIMITED,
    load=1,
    bay=0.0,
    feeders=UNLIMITED,
    area=None,
    **rules,
):
    return Problem(
        np.array([*turbines, *substations], dtype=float),
        names=tuple(f"N{node}" for node in range(len(turbines) + len(substations))),
        turbine_load=np.broadcast_to(load, len(turbines)),
        substation_capacity=np.broadcast_to(capacity, len(substations)),
        max_feeders=np.broadcast_to(feeders, len(substations)),
        cable_types=tuple(CableType(f"c{i}", *cable) for i, cable in enumerate(cables)),
        rules=Rules(**rules),
        feeder_price=bay,
        area=area,
    )


def scatter(seed, count):
    """Random points, at least 200 m apart."""
    rng = np.random.default_rng(seed)
    side = math.ceil(math.sqrt(1.5 * count))
    cells = rng.permutation(side * side)[:count]
    return 700 * np.c_[cells // side, cells % side] + rng.uniform(0, 500, (count, 2))


def random_problem(seed, turbines, substations=1, **details):
    points = scatter(seed, turbines + substations)
    return problem_of(points[:turbines], points[turbines:], **details)


def plain_cost(problem, parent):
    """The cost with straight links; infinite for a cycle or an overload."""
    count = problem.turbine_count
    load = [0] * problem.node_count
    for turbine in range(count):
        path = [turbine]
        while path[-1] < count:
            if parent[path[-1]] in path:
                return math.inf
            path.append(parent[path[-1]])
        for node in path:
            load[node] += problem.turbine_load[turbine]
    if any(load[count:] > problem.substation_capacity):
        return math.inf
    total = 0.0
    for turbine, node in enumerate(parent):
        prices = [c.cost_per_m for c in problem.cable_types if c.capacity >= load[turbine]]
        total += min(prices, default=math.inf) * math.dist(*problem.points[[turbine, node]])
        total += problem.feeder_price * (node >= count)
    return total


def point_frame(points, prefix, **columns):
    ids = [f"{prefix}{number + 1}" for number in range(len(points))]
    geometry = shapely.points(np.array(points, dtype=float).reshape(-1, 2) + ORIGIN)
    return gpd.GeoDataFrame({"id": ids, **columns}, geometry=geometry, crs=32631)


def frames(turbines=12, substations=1, seed=0):
    points = scatter(seed, turbines + substations)
    cables = pd.DataFrame({"name": ["thin", "thick"], "capacity": [2, 5], "cost_per_m": [100, 180]})
    return point_frame(points[:turbines], "T"), point_frame(points[turbines:], "S"), cables


def faults_of(problem, solution):
    """What the validator says of a solution."""
    load = link_loads(solution.parent, problem.turbine_load)
    cable = problem.cable_by_load[np.minimum(load, problem.max_load)]
    lines = np.array([shapely.LineString(line) for line in solution.lines])
    cost = shapely.length(lines) * [problem.cable_types[index].cost_per_m for index in cable]
    faults = find_faults(problem, DrawnLayout(solution.parent, lines, load, cable, cost))
    tolerated = FaultKind.CROSSING if problem.rules.allow_crossings else None
    return [fault.text for fault in faults if fault.kind is not tolerated]
