"""From a problem to a drawn layout: candidate graph, method, routes."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from ..messages import tr
from ..options import DesignOptions
from .arrays import Floats, Ints
from .control import Control
from .graph import build_graph
from .methods import METHODS
from .problem import Problem


@dataclass(frozen=True, eq=False)
class Solution:
    parent: Ints
    lines: list[Floats]  # for each turbine, the vertices from it to its parent
    seconds: float


def solve(problem: Problem, options: DesignOptions, control: Control) -> Solution:
    method = METHODS[options.method]
    neighbours = method.neighbours if options.neighbours is None else options.neighbours
    started = time.perf_counter()
    with control.time_limit(options.time_limit):
        control.progress(0, tr("Building the candidate graph"))
        graph = build_graph(problem, neighbours, options.epsilon or method.epsilon)
        layout = method.run(graph, options, control)
    control.raise_if_cancelled()
    lines = list(problem.points[np.c_[np.arange(problem.turbine_count), layout.parent]])
    return Solution(layout.parent, lines, time.perf_counter() - started)
