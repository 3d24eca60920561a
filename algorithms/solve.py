"""From a problem to a network: the candidate graph, the method, and a bound if it is wanted."""

from __future__ import annotations

import time
from dataclasses import dataclass

from ..messages import tr
from ..options import DesignOptions
from .base.control import Control
from .methods import Method, MethodResult, method_for
from .model.bound import Bound
from .model.network import Network
from .model.problem import Problem
from .routes.start import Start

ROUTING_SHARE = 0.3  # of the progress bar, on the ground
SEARCH_SHARE = 0.4  # of the progress bar and of a time limit, if a proof follows


@dataclass(frozen=True, eq=False)
class Solution:
    network: Network
    bound: Bound | None
    seconds: float  # without a bound that is only an extra
    was_stopped: bool = False  # by the time limit or by Cancel
    gives_way: bool = False  # to the export cables, after the proof


def solve(
    problem: Problem, options: DesignOptions, control: Control, start: Start | None = None
) -> Solution:
    method = method_for(problem, options)
    proves = options.wants_bound and options.method != "exact"
    control.survives_cancel |= options.survives_cancel
    started, share = time.perf_counter(), SEARCH_SHARE if proves else 1
    with control.time_limit(options.time_limit):
        with control.time_limit(share * control.seconds_left), control.stage(0, share):
            control.progress(0, tr("Building the candidate graph"))
            network, bound = _run(method, problem, control, options, start)
        if not options.survives_cancel:
            control.raise_if_cancelled()
        seconds = time.perf_counter() - started
        if proves:
            from .solve_with_proof import (
                ProofAndSearch,  # a run without a proof does not wait for it
            )

            def run(options: DesignOptions, start: Start) -> Network:
                return _run(method, problem, control, options, start).network

            with control.stage(share, 1):
                network, bound = ProofAndSearch(
                    problem, network, options, control, run
                ).narrow_the_gap()
        if options.gap is not None:
            seconds = time.perf_counter() - started
        was_stopped = control.should_stop
    if not options.survives_cancel:
        control.raise_if_cancelled()
    return Solution(network, bound, seconds, was_stopped)


def _run(
    method: Method, problem: Problem, control: Control, options: DesignOptions, start: Start | None
) -> MethodResult:
    if problem.trenching is not None:
        from .solve_with_trenches import solve_with_trenches  # a farm at sea does not wait for it

        return MethodResult(
            solve_with_trenches(problem, problem.trenching, method, options, control, start)
        )
    with control.stage(0, routing := ROUTING_SHARE * problem.routes_on_ground):
        graph = method.graph(problem, options, start, control)
    with control.stage(routing, 1):
        return method.run(graph, options, control)
