"""This module makes the constructive methods keep the substations' capacities."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.arrays import Ints
from ..model.parents import substation_loads
from ..routes.graph import CandidateGraph


def within_substation_capacity(graph: CandidateGraph, build: Callable[[Ints, Ints], Ints]) -> Ints:
    """Build a layout freely, and build it again in groups if it overloads a substation.

    `build(group, assigned)` returns the parents. It may link only nodes of one `group`.
    `assigned` has the substation for each turbine's own feeder. The second time, each group is a
    substation with the turbines that the graph assigns to it, which fit its capacity.
    """
    problem = graph.problem
    parent = build(np.zeros(problem.node_count, np.int64), graph.nearest)
    if (substation_loads(problem, parent) <= problem.rules.substation_capacity).all():
        return parent
    group = np.r_[graph.assigned, np.arange(problem.turbine_count, problem.node_count)]
    return build(group, graph.assigned)
