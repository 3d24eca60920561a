"""This module lists the thesis's methods and initial layouts by name.

Each is a `Choose` function, which returns a parent for every turbine. `algorithms/methods.py` gives
the links their routes.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...options import MethodOptions
from ..base.arrays import Ints
from ..base.control import Control
from ..routes.graph import CandidateGraph
from .clustering import best_clustering
from .esau_williams import capacitated_forest
from .movers.descent import Mover, improve
from .spanning import spanning_forest

Choose = Callable[[CandidateGraph, MethodOptions, Control], Ints]


def _mqt(by_cost: bool, graph: CandidateGraph, options: MethodOptions, control: Control) -> Ints:
    return best_clustering(graph, by_cost, options.threads, control)


STARTS: dict[str, Choose] = {
    "mst": lambda graph, options, control: spanning_forest(graph),
    "star": lambda graph, options, control: graph.assigned,
    "cmst": lambda graph, options, control: capacitated_forest(graph),
    "cost-mqt": partial(_mqt, True),
}


def _mover(mover: Mover, graph: CandidateGraph, options: MethodOptions, control: Control) -> Ints:
    with control.stage(0, 0.1):
        start = STARTS[options.init](graph, options, control)
    with control.stage(0.1, 1):
        return improve(graph, start, mover, options, control)


THESIS_METHODS: dict[str, Choose] = {
    "standard-mover": partial(_mover, Mover.STANDARD),
    "single-mover": partial(_mover, Mover.SINGLE),
    "adoption-mover": partial(_mover, Mover.ADOPTION),
    "mqt": partial(_mqt, False),
    "cost-mqt": STARTS["cost-mqt"],
    "mst": STARTS["mst"],
}
