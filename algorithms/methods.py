"""All methods, by name, behind one signature."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..errors import InputError
from ..messages import tr
from ..options import SearchOptions
from .clustering import best_clustering
from .control import Control
from .esau_williams import capacitated_forest
from .graph import CandidateGraph
from .layout import Layout
from .movers.descent import Mover, improve
from .problem import Problem
from .proof.exact import solve_exactly
from .spanning import spanning_forest

Run = Callable[[CandidateGraph, SearchOptions, Control], Layout]


@dataclass(frozen=True)
class Method:
    run: Run
    neighbours: int = 6
    epsilon: float | None = 1.1
    keeps_all_rules: bool = False  # the thesis's methods keep only the capacities


def _star(graph: CandidateGraph, options: SearchOptions, control: Control) -> Layout:
    return Layout(graph.home)


def _mst(graph: CandidateGraph, options: SearchOptions, control: Control) -> Layout:
    return Layout(spanning_forest(graph))


def _cmst(graph: CandidateGraph, options: SearchOptions, control: Control) -> Layout:
    return Layout(capacitated_forest(graph))


def _mqt(by_cost: bool, graph: CandidateGraph, options: SearchOptions, control: Control) -> Layout:
    return Layout(best_clustering(graph, by_cost, options.threads, control))


STARTS: dict[str, Run] = {
    "mst": _mst,
    "star": _star,
    "cmst": _cmst,
    "cost-mqt": partial(_mqt, True),
}


def _mover(mover: Mover, graph: CandidateGraph, options: SearchOptions, control: Control) -> Layout:
    with control.stage(0, 0.1):
        start = STARTS[options.init](graph, options, control).parent
    with control.stage(0.1, 1):
        return Layout(improve(graph, start, mover, options, control))


def _exact(graph: CandidateGraph, options: SearchOptions, control: Control) -> Layout:
    return solve_exactly(graph, None, control)


METHODS = {
    "auto": Method(partial(_mover, Mover.ADOPTION)),
    "standard-mover": Method(partial(_mover, Mover.STANDARD)),
    "single-mover": Method(partial(_mover, Mover.SINGLE)),
    "adoption-mover": Method(partial(_mover, Mover.ADOPTION)),
    "mqt": Method(partial(_mqt, False)),
    "cost-mqt": Method(partial(_mqt, True)),
    "mst": Method(_mst),
    "exact": Method(_exact, keeps_all_rules=True),
}


def method_for(problem: Problem, name: str) -> Method:
    """Refuses a method that cannot keep one of the problem's rules."""
    method = METHODS[name]
    if not method.keeps_all_rules:
        if problem.rules.radial:
            text = tr(
                "The method {name} cannot make a radial layout. Use auto or exact.", name=name
            )
            raise InputError(text)
        if (problem.max_feeders < problem.turbine_count).any():
            text = tr("The method {name} cannot keep a feeder limit. Use auto or exact.", name=name)
            raise InputError(text)
    return method
