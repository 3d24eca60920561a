"""The prices and the rules of a problem, as compiled code reads them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import NONE, UNLIMITED, Flags, Floats, Ints, Words, keys_of, starts_of
from ..base.bisection import index_of
from ..base.jit import kernel
from ..electrical.catalogue import catalogue_of
from ..ground.measure import risers_at
from ..model.problem import Problem
from ..model.rules import RouteRules
from ..model.switchgear import Switchgear
from ..routes.start import Start

NEAR_TURBINES, NEAR_SUBSTATIONS = 24, 3


class ProblemData(NamedTuple):
    load: Ints  # by turbine
    # Of a metre of cable, by the circuits in its fullest trench and by its load. The last column,
    # and under derating the last row, are infinite.
    price: Floats
    extra: Floats  # by node: cable beyond the route
    switchgear: Switchgear
    room: Ints  # by node: the load that a substation takes
    rules: RouteRules  # Their nodes are vertices.
    feeder_count: int  # 0 if it is free
    fewest: int  # turbines on a feeder
    most: int
    near_start: Ints  # by turbine, into the next: the nodes that it might link to, nearest first
    near: Ints
    listed: Ints  # the keys of the links that have a toll of their own, ascending
    fixed_cost: Floats
    usual_fixed_cost: float
    penalty: float  # of a broken rule; more than any cable could save
    is_free: Flags  # by turbine: whether this run may change its feeder
    # The nodes are the web's first vertices, except in `rings.py`.
    vertex: Ints  # by node
    offset: int  # from a vertex to the node that cables enter there
    kept_apart: Words  # by turbine, a bit for each that it may not share a trench with; or empty


def data_of(
    problem: Problem, start: Start | None, fixed: Ints | None, metre_price: float
) -> ProblemData:
    """`fixed`: the only links that may be used."""
    rules, count = problem.rules, problem.turbine_count
    extra = np.full(problem.node_count, problem.allowance.end_length)
    if problem.ground is not None:
        extra += risers_at(problem.ground, problem.points)
    usual_fixed_cost, wanted = (
        (start.change_price, start.links) if start else (0.0, rules.steering.kept)
    )
    if fixed is not None:
        usual_fixed_cost, wanted = math.inf, fixed
    fixed_costs = dict.fromkeys(keys_of(np.r_[wanted, rules.steering.kept]).tolist(), 0.0)
    fixed_costs |= dict.fromkeys(keys_of(rules.steering.forbidden).tolist(), math.inf)
    span = float(np.hypot(*np.ptp(problem.points, axis=0)))
    dearest = rules.switchgear.price.max() + (start.change_price if start else 0)
    if problem.ground is not None:
        dearest += problem.ground.barriers.price.max(initial=0)
    return ProblemData(
        problem.turbine_load,
        price_table(catalogue_of(problem).price_by_circuits, bool(problem.derating)),
        extra,
        rules.switchgear,
        np.r_[np.full(count, UNLIMITED), rules.substation_capacity],
        rules.on_routes,
        rules.feeder_count or 0,
        *rules.feeder_sizes,
        *near_nodes(problem.points, count, wanted),
        np.array(sorted(fixed_costs), np.int64),
        np.array([fixed_costs[key] for key in sorted(fixed_costs)], float),
        float(usual_fixed_cost),
        penalty=float(1000 * (span * metre_price + dearest)),
        is_free=np.ones(count, bool),
        vertex=np.arange(problem.node_count),
        offset=0,
        kept_apart=np.zeros((0, 0), np.uint64),
    )


def price_table(by_circuits: Floats, is_derated: bool) -> Floats:
    """Add a row for no circuit, and an infinite price for too many circuits or too much load."""
    rows = np.ascontiguousarray(np.r_[by_circuits[:1], by_circuits])
    return np.pad(rows, ((0, int(is_derated)), (0, 1)), constant_values=math.inf)


def near_nodes(points: Floats, count: int, wanted: Ints) -> tuple[Ints, Ints]:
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
    tail, head = pairs[(pairs[:, 0] < count) & (pairs[:, 0] != pairs[:, 1])].T
    order = np.lexsort((np.hypot(*(points[tail] - points[head]).T), tail))
    return starts_of(tail[order], count), head[order]


@kernel
def price_of(data: ProblemData, circuits: int, load: int) -> float:
    rows, columns = data.price.shape
    return data.price[min(circuits, rows - 1), min(load, columns - 1)]


@kernel
def derates(data: ProblemData) -> bool:
    return data.price.shape[0] > 2


@kernel
def fixed_cost_of(data: ProblemData, one: int, other: int) -> float:
    entry = index_of(data.listed, 0, len(data.listed), min(one, other) << 32 | max(one, other))
    return data.usual_fixed_cost if entry == NONE else data.fixed_cost[entry]
