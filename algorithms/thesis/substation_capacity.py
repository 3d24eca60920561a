"""How the constructive methods keep the substations' capacities."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.arrays import Ints
from ..model.parents import substation_loads
from ..routes.graph import CandidateGraph


def within_substation_capacity(graph: CandidateGraph, build: Callable[[Ints, Ints], Ints]) -> Ints:
    """Build freely. If that overloads a substation, build again within each one's share.

    `build(share, gate)` may link only nodes of equal `share`; `gate` is each turbine's substation.
    """
    problem = graph.problem
    parent = build(np.zeros(problem.node_count, np.int64), graph.nearest)
    if (substation_loads(problem, parent) <= problem.rules.substation_capacity).all():
        return parent
    return build(
        np.r_[graph.home, np.arange(problem.turbine_count, problem.node_count)], graph.home
    )
