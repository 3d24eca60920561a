"""This module finds the pairs of nodes whose routes the bound on routes must know.

A pair without a route looks cheaper than it is. So short proofs show which links a cheap layout
would like, those are routed, and that is repeated until the links that it likes are all known.
"""

from __future__ import annotations

import math
from collections import deque

import numpy as np

from ..base.control import Control
from ..base.parallel import Executor
from ..model.network import Network
from ..model.problem import Problem
from ..routes.graph import nearest_pairs, nearest_substations
from .bound import Proof
from .known_routes import KnownRoutes
from .work import work_scale

NEIGHBOURS = 8  # The links to so many nearest nodes are routed in any case.
LINKS_PER_TURBINE = 5  # A short proof names so many.
WORK_OF_A_TRIAL, WORK_OF_A_RING_TRIAL = 0.3, 0.6  # for 100 turbines
MOST_TRIALS = 8
FEW_NEW = 0.05  # The trials end once fewer pairs than this for each turbine are new.


def needed_routes(problem: Problem, network: Network, executor: Executor) -> KnownRoutes:
    """Return the routes of this layout, of all short links, and of those that a proof likes."""
    routes = KnownRoutes(problem, network, executor)
    control, count = executor.control, problem.turbine_count
    feeders = np.c_[np.arange(count), nearest_substations(problem, 1)]
    routes.learn(np.r_[nearest_pairs(problem, NEIGHBOURS), feeders])
    if (adviser := Proof(problem, Control.silent(), routes=routes).adviser) is None:
        return routes
    work = WORK_OF_A_RING_TRIAL if problem.rules.has_rings else WORK_OF_A_TRIAL
    for _ in range(MOST_TRIALS):
        if control.should_stop:
            break
        trial = adviser.for_model(adviser.model, network.parent)
        deque(trial.begin(work * work_scale(count), math.inf, control), 0)
        links = trial.promising_links(LINKS_PER_TURBINE)
        if links is None or routes.learn(links) < FEW_NEW * count:
            break
    return routes
