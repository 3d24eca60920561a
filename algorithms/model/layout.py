"""A layout: for each turbine, the node that its cable leads to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.jit import compiled
from .problem import Problem

OPTIMAL_GAP = 1e-6  # the precision of a proof


@dataclass(frozen=True)
class Bound:
    """A cost that no layout of the farm can undercut."""

    value: float
    source: str  # "spanning tree", "linear program" or "integer program"


@dataclass(frozen=True, eq=False)
class Layout:
    parent: Ints
    lines: list[Floats] | None = None  # if the method has drawn its cables itself
    bound: Bound | None = None  # if the method has proved one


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


def cost_of(problem: Problem, parent: Ints, length: Floats) -> float:
    """An overloaded link is priced as a full one."""
    load = np.minimum(link_loads(parent, problem.turbine_load), problem.max_load)
    price = problem.price_by_load[load]
    feeders = np.count_nonzero(parent >= problem.turbine_count)
    return float((length * price).sum() + feeders * problem.feeder_price)


def drawn_cost(problem: Problem, layout: Layout) -> float:
    """Of a layout that has its lines."""
    lines = layout.lines or []
    steps = np.hypot(*np.diff(np.concatenate(lines), axis=0, append=np.zeros((1, 2))).T)
    stop = np.cumsum([len(line) for line in lines])
    steps[stop - 1] = 0  # from one line to the next
    return cost_of(problem, layout.parent, np.add.reduceat(steps, np.r_[0, stop[:-1]]))
