"""From a problem to a network: the candidate graph, the method, and a bound if it is wanted."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from ..messages import tr
from ..options import DesignOptions
from .base.arrays import UNLIMITED
from .base.control import Control
from .methods import method_for
from .model.network import Network
from .model.problem import Problem
from .model.steering import Steering
from .proof.bound import Bound, lower_bound
from .routes.start import Start

ROUTING_SHARE = 0.3  # of the progress bar, on the ground


@dataclass(frozen=True, eq=False)
class Solution:
    network: Network
    bound: Bound | None
    seconds: float  # without the bound of a method that does not need one


def solve(
    problem: Problem, options: DesignOptions, control: Control, start: Start | None = None
) -> Solution:
    method = method_for(problem, options)
    add_bound = options.bound and options.method != "exact"
    started = time.perf_counter()
    with control.time_limit(options.time_limit), control.stage(0, 0.5 if add_bound else 1):
        control.progress(0, tr("Building the candidate graph"))
        with control.stage(0, routing := ROUTING_SHARE * problem.routes_on_ground):
            graph = method.graph(problem, options, start, control)
        with control.stage(routing, 1):
            network, bound = method.run(graph, options, control)
    if bound is None:  # `exact` answers Cancel with its best layout and the gap
        control.raise_if_cancelled()
    seconds = time.perf_counter() - started

    if add_bound:
        with control.time_limit(options.time_limit), control.stage(0.5, 1):
            bound = lower_bound(problem if method.keeps_all_rules else _loosened(problem), control)
        control.raise_if_cancelled()
    return Solution(network, bound, seconds)


def _loosened(problem: Problem) -> Problem:
    """A bound must also hold for a layout that breaks the rules which its method does not keep."""
    switchgear, count = problem.rules.switchgear, problem.turbine_count
    return problem.with_rules(
        switchgear=switchgear._replace(most=np.r_[[UNLIMITED] * count, switchgear.most[count:]]),
        max_length=np.inf,
        feeder_count=None,
        steering=Steering(),
    )
