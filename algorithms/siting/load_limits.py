"""This module limits the load of each substation, so that the export needs fewer circuits.

The cost of an export cable rises in steps with its load, and the searches know no such cost. They
do keep a substation's capacity. So a small integer program picks a step for each substation, and
weighs its cost against the way that the turbines' power must then travel, as `estimate.py` counts
it. The top of the step becomes the substation's capacity.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array

from ..base import highs
from ..base.arrays import Floats, Ints
from ..base.nearest import nearest_points
from ..electrical.export import ratings_of, sized_exports
from ..model.cable_type import CableType
from ..model.export import ExportRoutes
from ..model.problem import Problem
from .estimate import price_of_transport

MOST_CIRCUITS = 100  # of one type
LOSS_STEPS = 24  # Losses rise with every turbine, so their cost is cut into so many more steps.
NEAR_SUBSTATIONS = 8  # A turbine may go to one of so many.
HIGHS_OPTIONS = {"mip_rel_gap": 1e-4, "mip_max_nodes": 200}


def load_limits(
    problem: Problem, types: tuple[CableType, ...], routes: ExportRoutes, may_idle: bool
) -> Iterator[Ints]:
    """Yield capacities for the substations, the most promising first.

    Every substation has one of the `routes`. If it `may_idle`, its capacity may be 0.
    """
    count, turbines = problem.substation_count, problem.turbine_count
    steps = [_steps(problem, types, routes, each, may_idle) for each in range(count)]
    owner = np.repeat(np.arange(count), [len(top) for top, _ in steps])
    top, cost = map(np.concatenate, zip(*steps))
    places, substations = np.split(problem.points, [turbines])
    distance, near = nearest_points(substations, places, NEAR_SUBSTATIONS)
    turbine = np.arange(turbines).repeat(near.shape[1])
    load = problem.turbine_load[turbine]

    # The rows give each substation one step, keep its load below the top, and serve each turbine.
    lower = np.r_[np.ones(count), np.full(count, -np.inf), np.ones(turbines)]
    model = highs.new_model(lower, lower.clip(0), **HIGHS_OPTIONS)
    scale = cost.max()

    def add_columns(rows: tuple[Ints, Ints], loads: Ints, costs: Floats) -> None:
        """Add columns that have a 1 in the first of their rows, and their load in the second."""
        values = np.r_[np.ones(len(costs)), loads / problem.turbine_load.mean()]
        places = np.concatenate(rows), np.tile(np.arange(len(costs)), 2)
        matrix = coo_array((values, places), (len(lower), len(costs)))
        highs.add_columns(model, matrix, 1000 * costs / scale)

    add_columns((owner, count + owner), -top, cost)
    highs.make_integer(model)
    transport = price_of_transport(problem) * load * distance.ravel()
    add_columns((2 * count + turbine, count + near.ravel()), load, transport)
    while True:
        highs.run_to_the_end(model)
        if not highs.has_solution(model):
            return
        is_picked = highs.column_values(model)[: len(top)] > 0.5
        yield top[is_picked]
        highs.add_rows(model, is_picked[None], np.zeros(1), np.array([count - 1.0]))


def _steps(
    problem: Problem,
    types: tuple[CableType, ...],
    routes: ExportRoutes,
    substation: int,
    may_idle: bool,
) -> tuple[Ints, Floats]:
    """Return the loads beyond which a substation's export gets dearer, and its cost with each."""
    most = min(problem.total_load, problem.rules.substation_limits(problem.max_load)[substation])
    full = np.outer(np.arange(1, MOST_CIRCUITS + 1), ratings_of(types)) + 1e-9
    loads = np.r_[full.ravel(), np.linspace(0, most, LOSS_STEPS + 1)[1:]]
    top = np.unique(np.minimum(loads, most).astype(np.int64))
    alike = ExportRoutes._make(each[[substation] * len(top)] for each in routes)
    cost = sized_exports(types, alike._replace(substation=np.arange(len(top))), top).costs
    if may_idle:
        top, cost = np.r_[0, top], np.r_[0, cost]
    is_top = np.r_[cost[:-1] < cost[1:] * (1 - 1e-9), True]
    return top[is_top], cost[is_top]
