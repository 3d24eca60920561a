"""All methods, by name, behind one signature."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from ..errors import InfeasibleError, InputError
from ..messages import tr
from ..options import DesignOptions
from .base.arrays import UNLIMITED
from .base.control import Control
from .base.parallel import Executor
from .model.bound import Bound
from .model.network import Network
from .model.problem import Problem
from .model.rules import Rules
from .model.steering import Steering
from .routes.graph import CandidateGraph, build_graph
from .routes.laying import network_on_best_routes
from .routes.start import Start
from .search.driver import LAYING_SHARE, search
from .search.efforts import effort_for
from .search.infeasibility import refuse_impossible_rings, refuse_the_impossible
from .thesis.methods import THESIS_METHODS, Choose

THESIS_NEIGHBOURS, THESIS_EPSILON = 6, 1.1


class MethodResult(NamedTuple):
    network: Network
    bound: Bound | None = None  # if the method has proved one


@dataclass(frozen=True)
class Method:
    run: Callable[[CandidateGraph, DesignOptions, Control], MethodResult]
    keeps_all_rules: bool = False  # the thesis's methods keep the capacities, and warn of the rest

    def graph(
        self, problem: Problem, options: DesignOptions, start: Start | None, control: Control
    ) -> CandidateGraph:
        given, effort = options.neighbours, effort_for(problem, options.effort)
        executor = Executor(control, options.threads)
        if not self.keeps_all_rules:
            if start is not None:
                raise InputError(tr("Only the methods auto and exact can improve a given layout."))
            neighbours = THESIS_NEIGHBOURS if given is None else given
            unkept = problem.with_rules(
                steering=Steering(forbidden=problem.rules.steering.forbidden)
            )
            return build_graph(
                unkept, neighbours, options.epsilon or THESIS_EPSILON, executor=executor
            )
        if given is not None:
            return build_graph(problem, given, options.epsilon, start=start, executor=executor)
        return build_graph(
            problem, effort.neighbours, options.epsilon, effort.far_neighbours, start, executor
        )


def _auto(graph: CandidateGraph, options: DesignOptions, control: Control) -> MethodResult:
    return MethodResult(search(graph, options, control))


def _exact(graph: CandidateGraph, options: DesignOptions, control: Control) -> MethodResult:
    from .proof.exact import solve_exactly  # no other method waits for it

    refuse_the_impossible(graph.problem)
    start = None
    with (
        control.stage(0, 0.1),
        control.time_limit(control.seconds_left / 2),
        suppress(InfeasibleError),
    ):
        start = search(graph, options, control)
    with control.stage(0.1, 1):
        return MethodResult(*solve_exactly(graph, start, control, (options.gap or 0) / 100))


def _of_the_thesis(
    choose: Choose, graph: CandidateGraph, options: DesignOptions, control: Control
) -> MethodResult:
    with control.stage(0, laying := 1 - LAYING_SHARE * graph.problem.routes_on_ground):
        parent = choose(graph, options, control)
    control.raise_if_cancelled()
    with control.stage(laying, 1):
        return MethodResult(network_on_best_routes(graph, parent))


METHODS = {
    "auto": Method(_auto, keeps_all_rules=True),
    **{name: Method(partial(_of_the_thesis, choose)) for name, choose in THESIS_METHODS.items()},
    "exact": Method(_exact, keeps_all_rules=True),
}


def loosened(problem: Problem) -> Problem:
    """Keep only the rules that the thesis's methods know, so that a new rule is dropped too."""
    rules = problem.rules
    limits = rules.substation_capacity, rules.switchgear_with(UNLIMITED)
    known = Rules(*limits, allow_crossings=True, straight=rules.straight, spacing=rules.spacing)
    return replace(problem, rules=known)


def method_for(problem: Problem, options: DesignOptions) -> Method:
    """Refuses a method whose layout would be of another kind than is asked for."""
    name, rules = options.method, problem.rules
    method = METHODS[name]
    if rules.has_rings:
        if name != "auto":
            raise InputError(tr("The method {name} cannot make rings. Use auto.", name=name))
        refuse_impossible_rings(problem)  # now, as the graph's own refusal would be vaguer
    if options.topology == "radial" and not method.keeps_all_rules:
        text = tr("The method {name} cannot make a radial layout. Use auto or exact.", name=name)
        raise InputError(text)
    if rules.limits_feeders and not method.keeps_all_rules:
        text = tr("The method {name} cannot keep a feeder limit. Use auto or exact.", name=name)
        raise InputError(text)
    return method
