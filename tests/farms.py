"""Small farms for the tests, and plain recomputations to hold results against."""

import math
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from windcable.algorithms.base.arrays import UNLIMITED
from windcable.algorithms.model.allowance import Allowance
from windcable.algorithms.model.cable_type import CableType
from windcable.algorithms.model.problem import Problem
from windcable.algorithms.model.rules import Rules
from windcable.algorithms.model.steering import Steering
from windcable.algorithms.model.switchgear import switchgear_of
from windcable.algorithms.validation import find_faults, not_allowed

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
    radial=False,
    most_cables=UNLIMITED,
    branch_price=0.0,
    slack=0.0,
    end_length=0.0,
    kept=(),
    forbidden=(),
    **rules,
):
    """A kept link is its two nodes, the lower first, and then any bends."""
    points = np.array([*turbines, *substations], dtype=float)
    steering = Steering(
        np.array([link[:2] for link in kept], np.int64).reshape(-1, 2),
        np.array([shapely.LineString([points[a], *bends, points[b]]) for a, b, *bends in kept]),
        np.array(forbidden, np.int64).reshape(-1, 2),
    )
    capacity, feeders = (np.broadcast_to(limit, len(substations)) for limit in (capacity, feeders))
    switchgear = switchgear_of(
        len(turbines), feeders, bay, 2 if radial else most_cables, branch_price
    )
    return Problem(
        points,
        names=tuple(f"N{node}" for node in range(len(turbines) + len(substations))),
        turbine_load=np.broadcast_to(load, len(turbines)),
        cable_types=tuple(CableType(f"c{i}", *cable) for i, cable in enumerate(cables)),
        rules=Rules(capacity, switchgear, steering=steering, **rules),
        area=area,
        allowance=Allowance(slack, end_length),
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


def plain_length(problem, first, second):
    slack, end_length = problem.allowance
    return math.dist(*problem.points[[first, second]]) * (1 + slack) + 2 * end_length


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
    if any(load[count:] > problem.rules.substation_capacity):
        return math.inf
    total = 0.0
    for turbine, node in enumerate(parent):
        prices = [c.cost_per_m for c in problem.cable_types if c.capacity >= load[turbine]]
        total += min(prices, default=math.inf) * plain_length(problem, turbine, node)
    for node, (_, free, price) in enumerate(zip(*problem.rules.switchgear)):
        total += price * max(0, list(parent).count(node) + (node < count) - free)
    return total


def point_frame(points, prefix, **columns):
    ids = [f"{prefix}{number + 1}" for number in range(len(points))]
    geometry = shapely.points(np.array(points, dtype=float).reshape(-1, 2) + ORIGIN)
    return gpd.GeoDataFrame({"id": ids, **columns}, geometry=geometry, crs=32631)


def lines_layer(lines, **fields):
    geometry = [shapely.LineString(np.array(line) + ORIGIN) for line in lines]
    return gpd.GeoDataFrame(fields, geometry=geometry, crs=32631)


def layers_in(path):
    """The names of a GeoPackage's layers, without the table of their styles."""
    return [name for name in gpd.list_layers(path).name if name != "layer_styles"]


def links_of(cables):
    return {tuple(sorted(ends)) for ends in zip(cables.from_id, cables.to_id)}


def frames(turbines=12, substations=1, seed=0):
    points = scatter(seed, turbines + substations)
    cables = pd.DataFrame({"name": ["thin", "thick"], "capacity": [2, 5], "cost_per_m": [100, 180]})
    return point_frame(points[:turbines], "T"), point_frame(points[turbines:], "S"), cables


def faults_of(problem, solution):
    """What the validator says of a solution."""
    network = solution.network
    faults = find_faults(problem, network, network.investment)
    return [fault.text for fault in not_allowed(faults, problem.rules)]


def total_cost(solution):
    return solution.network.totals.total_cost
