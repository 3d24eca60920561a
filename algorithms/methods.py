"""All methods, by name, behind one signature."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from ..errors import InfeasibleError, InputError
from ..messages import tr
from ..options import MethodOptions
from .base.control import Control
from .model.layout import Layout
from .model.problem import Problem
from .proof.exact import solve_exactly
from .routes.graph import CandidateGraph, build_graph
from .search.audit import refuse_crowded_nodes
from .search.driver import search
from .search.efforts import EFFORTS
from .thesis.clustering import best_clustering
from .thesis.esau_williams import capacitated_forest
from .thesis.movers.descent import Mover, improve
from .thesis.spanning import spanning_forest

THESIS_NEIGHBOURS, THESIS_EPSILON = 6, 1.1

Run = Callable[[CandidateGraph, MethodOptions, Control], Layout]


@dataclass(frozen=True)
class Method:
    run: Run
    keeps_all_rules: bool = False  # the thesis's methods keep only the capacities

    def graph(
        self, problem: Problem, options: MethodOptions, start: Layout | None
    ) -> CandidateGraph:
        given, effort = options.neighbours, EFFORTS[options.effort]
        if not self.keeps_all_rules:
            if start is not None:
                raise InputError(tr("Only the methods auto and exact can improve a given layout."))
            neighbours = THESIS_NEIGHBOURS if given is None else given
            return build_graph(problem, neighbours, options.epsilon or THESIS_EPSILON)
        if given is not None:
            return build_graph(problem, given, options.epsilon, start=start)
        return build_graph(
            problem, effort.neighbours, options.epsilon, effort.far_neighbours, start
        )


def _star(graph: CandidateGraph, options: MethodOptions, control: Control) -> Layout:
    return Layout(graph.home)


def _mst(graph: CandidateGraph, options: MethodOptions, control: Control) -> Layout:
    return Layout(spanning_forest(graph))


def _cmst(graph: CandidateGraph, options: MethodOptions, control: Control) -> Layout:
    return Layout(capacitated_forest(graph))


def _mqt(by_cost: bool, graph: CandidateGraph, options: MethodOptions, control: Control) -> Layout:
    return Layout(best_clustering(graph, by_cost, options.threads, control))


STARTS: dict[str, Run] = {
    "mst": _mst,
    "star": _star,
    "cmst": _cmst,
    "cost-mqt": partial(_mqt, True),
}


def _mover(mover: Mover, graph: CandidateGraph, options: MethodOptions, control: Control) -> Layout:
    with control.stage(0, 0.1):
        start = STARTS[options.init](graph, options, control).parent
    with control.stage(0.1, 1):
        return Layout(improve(graph, start, mover, options, control))


def _exact(graph: CandidateGraph, options: MethodOptions, control: Control) -> Layout:
    refuse_crowded_nodes(graph.problem)
    start = None
    with (
        control.stage(0, 0.1),
        control.time_limit(control.seconds_left / 2),
        suppress(InfeasibleError),
    ):
        start = search(graph, options, control)
    with control.stage(0.1, 1):
        return solve_exactly(graph, start, control)


METHODS = {
    "auto": Method(search, keeps_all_rules=True),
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
