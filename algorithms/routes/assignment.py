"""A substation for every turbine, within the substations' capacities."""

from __future__ import annotations

import numpy as np
import scipy

from ...errors import InfeasibleError
from ...messages import tr
from ..base import highs
from ..base.arrays import Floats, Ints
from ..model.problem import Problem

MOST_NODES = 2000  # of branch and bound; only mixed ratings need any


def assign_substations(
    problem: Problem, choices: Ints, length: Floats, sizes: Ints | None = None
) -> Ints | None:
    """Pick one of each turbine's `choices`, shortest in all; None if they do not suffice.

    `choices` (substation nodes) and `length` have a row for each turbine. `sizes` has two rows: the
    fewest and the most turbines of each substation.
    """
    turbines = np.arange(problem.turbine_count)
    nearest = choices[turbines, length.argmin(axis=1)]
    room = problem.rules.substation_limits(problem.max_load)
    loads = np.bincount(nearest - len(turbines), problem.turbine_load, len(room))
    if sizes is None and (loads <= room).all() and np.isfinite(length.min(axis=1)).all():
        return nearest

    turbine, choice = np.nonzero(np.isfinite(length))
    substation, load = choices[turbine, choice], problem.turbine_load[turbine]
    ones = np.ones(len(turbines))
    model = highs.new_model(
        np.r_[ones, np.zeros(len(room))],
        np.r_[ones, room],
        presolve="off",
        mip_rel_gap=0.02,
        mip_max_nodes=MOST_NODES,
    )
    columns = np.arange(len(turbine))
    matrix = scipy.sparse.coo_array(
        (np.r_[np.ones(len(load)), load], (np.r_[turbine, substation], np.r_[columns, columns])),
        shape=(problem.node_count, len(columns)),
    )
    highs.add_columns(model, matrix, length[turbine, choice] * load)
    if sizes is not None:
        entries = np.ones(len(load)), (substation - len(turbines), columns)
        rows = scipy.sparse.coo_array(entries, shape=(len(room), len(columns)))
        highs.add_rows(model, rows, *sizes.astype(float))
    if load.max() > 1:  # with unit loads this is a flow, whose optimum is whole by itself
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
