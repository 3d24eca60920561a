"""These functions read a layout in the form in which a method works on it.

That form is the array `parent`, which has for each turbine the node that its cable leads to.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Ints
from ..base.jit import compiled
from .problem import Problem


@compiled
def link_loads(parent: Ints, turbine_load: Ints) -> Ints:
    """Return the load on each turbine's cable. `parent` must be a forest."""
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
    """Return, for each turbine, the turbine through which its power enters a substation."""
    head = np.arange(len(parent))
    for turbine in range(len(parent)):
        while parent[head[turbine]] < len(parent):
            head[turbine] = parent[head[turbine]]
    return head


def substation_loads(problem: Problem, parent: Ints) -> Ints:
    substation = parent[feeder_heads(parent)] - problem.turbine_count
    return np.bincount(substation, problem.turbine_load, problem.substation_count).astype(np.int64)
