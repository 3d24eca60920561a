"""Assign every turbine to a substation, within the substations' capacities.

This is a transportation problem, which HiGHS solves. The assignment gives a search its first
layout, in which no substation is overloaded.
"""

from __future__ import annotations

import numpy as np
import scipy

from ...errors import InfeasibleError
from ...messages import tr
from ..base import highs
from ..base.arrays import Floats, Ints
from ..model.problem import Problem

# Only mixed ratings need branch and bound. It stops early, as the search may move the turbines.
HIGHS_OPTIONS = {"presolve": "off", "mip_rel_gap": 0.02, "mip_max_nodes": 2000}


def assign_substations(
    problem: Problem, choices: Ints, weight: Floats, sizes: Ints | None = None
) -> Ints | None:
    """Pick a substation for each turbine, or return None if the choices do not suffice.

    `choices` holds substation nodes, and `weight` the weights of the feeders to them; both have a
    row for each turbine. The sum of weight times load is minimised. `sizes` has two rows: the
    fewest and the most turbines of each substation.
    """
    turbines = np.arange(problem.turbine_count)
    nearest = choices[turbines, weight.argmin(axis=1)]
    capacity = problem.rules.substation_limits(problem.max_load)
    loads = np.bincount(nearest - len(turbines), problem.turbine_load, len(capacity))
    if sizes is None and (loads <= capacity).all() and np.isfinite(weight.min(axis=1)).all():
        return nearest

    turbine, choice = np.nonzero(np.isfinite(weight))
    substation, load = choices[turbine, choice], problem.turbine_load[turbine]
    ones, columns = np.ones(len(turbines)), np.arange(len(turbine))
    model = highs.new_model(np.r_[ones, 0 * capacity], np.r_[ones, capacity], **HIGHS_OPTIONS)
    entries = np.r_[np.ones(len(load)), load], (np.r_[turbine, substation], np.r_[columns, columns])
    matrix = scipy.sparse.coo_array(entries, shape=(problem.node_count, len(columns)))
    highs.add_columns(model, matrix, weight[turbine, choice] * load)
    if sizes is not None:
        entries = np.ones(len(load)), (substation - len(turbines), columns)
        rows = scipy.sparse.coo_array(entries, shape=(len(capacity), len(columns)))
        highs.add_rows(model, rows, *sizes.astype(float))
    if load.max() > 1:  # With unit loads this is a flow problem, whose optimum is whole anyway.
        highs.make_integer(model)
    highs.run_to_the_end(model)
    return substation[highs.column_values(model) > 0.5] if highs.has_solution(model) else None


def no_assignment(problem: Problem) -> InfeasibleError:
    text = tr(
        "Found no way to share the turbines ({load}) among the substations that they can reach, "
        "within those substations' limits. Raise the substation capacity.",
        load=problem.describe_load(problem.total_load),
    )
    return InfeasibleError(text)
