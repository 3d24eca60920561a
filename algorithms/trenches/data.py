"""This module puts a problem's prices and rules into the arrays that the trench search reads."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import NONE, UNLIMITED, Flags, Floats, Ints, Records, Words, keys_of, starts_of
from ..base.bisection import index_of
from ..base.jit import kernel
from ..electrical.catalogue import catalogue_of
from ..electrical.limits.feeder import new_feeder
from ..electrical.limits.surcharge import PathLimits
from ..ground.measure import risers_at
from ..model.problem import Problem
from ..model.rules import RouteRules
from ..model.switchgear import Switchgear
from ..routes.start import Start

NEAR_TURBINES, NEAR_SUBSTATIONS = 24, 3  # More offer more targets, but each must be ranked.
PENALTY_FACTOR = 1000  # A fault costs as much as this many dear links across the whole farm.


class RingRows(NamedTuple):
    """`RingRows` hold fixed rings as the sizer reads them. Ring i begins at `start[i]`."""

    rows: Records = new_feeder(0)
    start: Ints = np.zeros(1, np.int64)
    cable: Ints = np.zeros(0, np.int64)  # by row


class ProblemData(NamedTuple):
    """`ProblemData` holds all that the search knows of a problem, apart from its graph.

    `price` is that of a metre of cable, by the circuits in its fullest trench and by its load. Its
    last column is infinite, and under derating so is its last row. `end_length` is the cable that
    an end takes beyond the route. `capacity` is the load that a substation takes. `feeder_count` is
    0 if the number of feeders is free.

    The nodes that turbine i is likely to link to are `near[near_start[i] : near_start[i + 1]]`, the
    nearest first. Links are named by their `keys_of`. Those in the ascending `fixed_cost_keys` have
    a `fixed_cost` of their own, and all others have the usual one. `penalty` is the cost of a
    fault, and is more than any cable could save. A run may change only the feeders of the turbines
    that are `in_region`. `limits` has no turbines unless there are limits on a path.

    The last four fields serve `rings.py`. `vertex` is a node's place in the graph, and a cable
    that ends at vertex v enters node v + `offset`. In a forest, both leave the numbers as they are.
    `rules` take vertices where they speak of nodes. `incompatible` has a bit for each pair of
    cables that may not share a trench, and is empty in a forest. `rings` serves the limits.
    """

    load: Ints  # by turbine
    price: Floats  # by circuits and load
    end_length: Floats  # by node
    switchgear: Switchgear
    capacity: Ints  # by node
    rules: RouteRules
    feeder_count: int
    min_feeder_size: int  # in turbines
    max_feeder_size: int  # in turbines
    near_start: Ints  # by turbine
    near: Ints
    kept_keys: Ints
    fixed_cost_keys: Ints
    fixed_cost: Floats
    usual_fixed_cost: float
    penalty: float
    in_region: Flags  # by turbine
    limits: PathLimits
    vertex: Ints  # by node
    offset: int
    incompatible: Words  # by turbine
    rings: RingRows


def data_of(
    problem: Problem, metre_price: float, start: Start | None = None, fixed: Ints | None = None
) -> ProblemData:
    """Return the data of a forest. If `fixed` links are given, no others may be used."""
    rules, count = problem.rules, problem.turbine_count
    end_length = np.full(problem.node_count, problem.allowance.end_length)
    if problem.ground is not None:
        end_length += risers_at(problem.ground, problem.points)
    usual_cost, free = (start.change_price, start.links) if start else (0.0, rules.steering.kept)
    if fixed is not None:
        usual_cost, free = math.inf, fixed
    fixed_costs = dict.fromkeys(keys_of(np.r_[free, rules.steering.kept]).tolist(), 0.0)
    fixed_costs |= dict.fromkeys(keys_of(rules.steering.forbidden).tolist(), math.inf)
    span = float(np.hypot(*np.ptp(problem.points, axis=0)))
    dearest = rules.switchgear.price.max() + (start.change_price if start else 0)
    if problem.ground is not None:
        dearest += problem.ground.barriers.price.max(initial=0)
    return ProblemData(
        problem.turbine_load,
        price_table(catalogue_of(problem).price_by_circuits, bool(problem.derating)),
        end_length,
        rules.switchgear,
        np.r_[np.full(count, UNLIMITED), rules.substation_capacity],
        rules.on_routes,
        rules.feeder_count or 0,
        *rules.feeder_sizes,
        *near_nodes(problem.points, count, free),
        keys_of(rules.steering.kept),
        np.array(sorted(fixed_costs), np.int64),
        np.array([fixed_costs[key] for key in sorted(fixed_costs)], float),
        float(usual_cost),
        penalty=float(PENALTY_FACTOR * (span * metre_price + dearest)),
        in_region=np.ones(count, bool),
        limits=PathLimits.of(problem, np.arange(count * problem.has_path_limits)),
        vertex=np.arange(problem.node_count),
        offset=0,
        incompatible=np.zeros((0, 0), np.uint64),
        rings=RingRows(),
    )


def price_table(by_circuits: Floats, is_derated: bool) -> Floats:
    """Add a row for no circuit, and an infinite price for too many circuits or too much load."""
    rows = np.ascontiguousarray(np.r_[by_circuits[:1], by_circuits])
    return np.pad(rows, ((0, int(is_derated)), (0, 1)), constant_values=math.inf)


def near_nodes(points: Floats, count: int, wanted: Ints) -> tuple[Ints, Ints]:
    """Return `near_start` and `near` of `ProblemData`. They also hold the `wanted` links."""
    rows = [
        first + KDTree(others).query(points[:count], np.arange(min(most, len(others))) + 1)[1]
        for first, others, most in (
            (0, points[:count], NEAR_TURBINES + 1),
            (count, points[count:], NEAR_SUBSTATIONS),
        )
    ]
    near = np.hstack(rows)
    pairs = np.r_[np.c_[np.repeat(np.arange(count), near.shape[1]), near.ravel()], wanted]
    pairs = np.unique(np.r_[pairs, wanted[:, ::-1]], axis=0)
    turbine, node = pairs[(pairs[:, 0] < count) & (pairs[:, 0] != pairs[:, 1])].T
    order = np.lexsort((np.hypot(*(points[turbine] - points[node]).T), turbine))
    return starts_of(turbine[order], count), node[order]


@kernel
def price_of(data: ProblemData, circuits: int, load: int) -> float:
    """Return the price of a metre of cable, which is infinite if no type carries the load."""
    rows, columns = data.price.shape
    return data.price[min(circuits, rows - 1), min(load, columns - 1)]


@kernel
def derates(data: ProblemData) -> bool:
    """Tell whether the price depends on the circuits, as it has rows beyond that for one."""
    return data.price.shape[0] > 2


@kernel
def has_limits(data: ProblemData) -> bool:
    return len(data.limits.load) > 0


@kernel
def fixed_cost_of(data: ProblemData, one: int, other: int) -> float:
    key = min(one, other) << 32 | max(one, other)
    index = index_of(data.fixed_cost_keys, 0, len(data.fixed_cost), key)
    return data.usual_fixed_cost if index == NONE else data.fixed_cost[index]
