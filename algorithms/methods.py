"""This module lists all methods by name, behind one signature, for `solve.py` to run."""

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
from .model.installation import Installation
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

THESIS_NEIGHBOURS, THESIS_EPSILON = 6, 1.1  # These are k and epsilon in the thesis's table 4.1.


class MethodResult(NamedTuple):
    """A `MethodResult` is a method's layout, with a bound if the method has proved one."""

    network: Network
    bound: Bound | None = None


@dataclass(frozen=True)
class Method:
    """A `Method` chooses a layout from a candidate graph.

    `keeps_all_rules` is False for the thesis's methods. They keep the capacities, and other rules
    that they break give a warning.
    """

    run: Callable[[CandidateGraph, DesignOptions, Control], MethodResult]
    keeps_all_rules: bool = False

    def graph(
        self, problem: Problem, options: DesignOptions, start: Start | None, control: Control
    ) -> CandidateGraph:
        """Build the candidate graph that this method searches."""
        given, effort = options.neighbours, effort_for(problem, options.effort)
        epsilon, executor = options.epsilon, Executor(control, options.threads)
        if not self.keeps_all_rules:
            if start is not None:
                raise InputError(tr("Only the methods auto and exact can improve a given layout."))
            neighbours = THESIS_NEIGHBOURS if given is None else given
            steering = Steering(forbidden=problem.rules.steering.forbidden)
            known = problem.with_rules(steering=steering, installation=Installation(), min_angle=0)
            return build_graph(known, neighbours, epsilon or THESIS_EPSILON, executor=executor)
        if given is not None:
            return build_graph(problem, given, epsilon, start=start, executor=executor)
        neighbours, far_neighbours = effort.neighbours, effort.far_neighbours
        return build_graph(problem, neighbours, epsilon, far_neighbours, start, executor)


def _auto(graph: CandidateGraph, options: DesignOptions, control: Control) -> MethodResult:
    return MethodResult(search(graph, options, control))


def _exact(graph: CandidateGraph, options: DesignOptions, control: Control) -> MethodResult:
    """Search for an incumbent in at most half the time, and then solve the integer program."""
    from .proof.exact import solve_exactly  # No other method waits for this import.

    refuse_the_impossible(graph.problem)
    start, seconds = None, control.seconds_left / 2
    with control.stage(0, 0.1), control.time_limit(seconds), suppress(InfeasibleError):
        start = search(graph, options, control)
    with control.stage(0.1, 1):
        return MethodResult(*solve_exactly(graph, start, control, (options.gap or 0) / 100))


def _thesis_method(
    choose: Choose, graph: CandidateGraph, options: DesignOptions, control: Control
) -> MethodResult:
    """Let one of the thesis's methods choose the links, and give each link its best route."""
    with control.stage(0, laying := 1 - LAYING_SHARE * graph.problem.routes_on_ground):
        parent = choose(graph, options, control)
    control.raise_if_cancelled()
    with control.stage(laying, 1):
        return MethodResult(network_on_best_routes(graph, parent))


METHODS = {
    "auto": Method(_auto, keeps_all_rules=True),
    **{name: Method(partial(_thesis_method, choose)) for name, choose in THESIS_METHODS.items()},
    "exact": Method(_exact, keeps_all_rules=True),
}


def loosened(problem: Problem) -> Problem:
    """Keep only the rules that the thesis's methods know, so that a new rule is dropped too."""
    rules = problem.rules
    limits = rules.substation_capacity, rules.switchgear_with(UNLIMITED)
    known = Rules(*limits, allow_crossings=True, straight=rules.straight, spacing=rules.spacing)
    known = replace(known, clearance=rules.clearance, always_clear=rules.always_clear)
    return replace(problem.without_limits(), rules=replace(known, joint_price=rules.joint_price))


def method_for(problem: Problem, options: DesignOptions) -> Method:
    """Return the chosen method, or raise `InputError` if it cannot make such a layout."""
    name, rules = options.method, problem.rules
    method = METHODS[name]
    if rules.has_rings:
        if name != "auto":
            raise InputError(tr("The method {name} cannot make rings. Use auto.", name=name))
        refuse_impossible_rings(problem)  # The graph's own refusal, later, would be vaguer.
    if options.topology == "radial" and not method.keeps_all_rules:
        text = tr("The method {name} cannot make a radial layout. Use auto or exact.", name=name)
        raise InputError(text)
    if rules.limits_feeders and not method.keeps_all_rules:
        text = tr("The method {name} cannot keep a feeder limit. Use auto or exact.", name=name)
        raise InputError(text)
    return method
