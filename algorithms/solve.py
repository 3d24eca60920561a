"""From a problem to a drawn layout: candidate graph, method, routes."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from ..messages import tr
from ..options import DesignOptions
from .base.arrays import Floats, Ints
from .base.control import Control
from .methods import method_for
from .model.layout import Bound, Layout
from .model.problem import Problem
from .proof.bound import lower_bound
from .routes.bending import shortest_links
from .routes.graph import CandidateGraph, distinct_pairs
from .routes.links import find_links, lines_of
from .routes.spreading import spread


@dataclass(frozen=True, eq=False)
class Solution:
    parent: Ints
    lines: list[Floats]  # for each turbine, the vertices from it to its parent
    bound: Bound | None
    seconds: float  # without the bound of a method that does not need one


def solve(
    problem: Problem, options: DesignOptions, control: Control, start: Layout | None = None
) -> Solution:
    method = method_for(problem, options.method)
    add_bound = options.bound and options.method != "exact"
    started = time.perf_counter()
    with control.time_limit(options.time_limit), control.stage(0, 0.5 if add_bound else 1):
        control.progress(0, tr("Building the candidate graph"))
        graph = method.graph(problem, options, start)
        layout = method.run(graph, options, control)
    if layout.bound is None:  # `exact` answers Cancel with its best layout and the gap
        control.raise_if_cancelled()
    lines = layout.lines or _shortest_lines(graph, layout.parent)
    seconds = time.perf_counter() - started

    bound = layout.bound
    if add_bound:
        with control.time_limit(options.time_limit), control.stage(0.5, 1):
            bound = lower_bound(problem, control)
        control.raise_if_cancelled()
    return Solution(layout.parent, lines, bound, seconds)


def _shortest_lines(graph: CandidateGraph, parent: Ints) -> list[Floats]:
    """For the thesis's methods. Cables get lanes, except those that cross or lack room."""
    problem, cables = graph.problem, np.arange(len(parent))
    if problem.area is None:
        return list(problem.points[np.c_[cables, parent]])
    links = shortest_links(graph, distinct_pairs(problem, np.c_[cables, parent]), keep_clear=False)
    laid = find_links(links, cables, parent)
    lines, cramped = spread(problem, links, laid)
    return [
        plain if crowded else line
        for plain, line, crowded in zip(lines_of(links, laid), lines, cramped)
    ]
