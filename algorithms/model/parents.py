"""A layout while a method works on it: for each turbine, the node that its cable leads to."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.jit import compiled
from .network import Sections
from .problem import Problem
from .totals import add_up


@compiled
def link_loads(parent: Ints, turbine_load: Ints) -> Ints:
    """The load on each turbine's cable. `parent` must be a forest."""
    count = len(parent)
    load = np.zeros(count, np.int64)
    for turbine in range(count):
        node = turbine
        while node < count:
            load[node] += turbine_load[turbine]
            node = parent[node]
    return load


@compiled
def feeder_heads(parent: Ints) -> Ints:
    """For each turbine, the turbine through which its power enters a substation."""
    head = np.arange(len(parent))
    for turbine in range(len(parent)):
        while parent[head[turbine]] < len(parent):
            head[turbine] = parent[head[turbine]]
    return head


def substation_loads(problem: Problem, parent: Ints) -> Ints:
    substation = parent[feeder_heads(parent)] - problem.turbine_count
    return np.bincount(substation, problem.turbine_load, problem.substation_count).astype(np.int64)


def cost_of(problem: Problem, parent: Ints, length: Floats, ground: Floats) -> float:
    """With links of these lengths and prices of their ground. An overloaded one counts as full."""
    turbines = np.arange(len(parent))
    load = np.minimum(link_loads(parent, problem.turbine_load), problem.max_load)
    sections = Sections(turbines, problem.prices.best_cable(load), length)
    ends = np.column_stack((turbines, parent))
    outage = problem.failures.mean_mwh * float(length @ load) if problem.failures else 0.0
    return add_up(problem, ends, load, sections, ground, outage).total_cost
