"""The energy that each link's failures cost in a year."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from .failures import Failures, curtailed
from .loops import Loop, Operation
from .network import Network
from .problem import Problem


def outages_of(problem: Problem, network: Network) -> Floats:
    """In MWh. A link in no loop loses all behind it. In several, the best open link is closed."""
    failures = problem.failures
    if failures is None:
        return np.zeros(len(network.ends))
    lost = np.r_[network.load * failures.capacity_factor, np.zeros(problem.substation_count)]
    if problem.rules.has_rings:
        rating = with_substations(problem, problem.rating(network.cable, network.circuits))
        for loop in Operation(problem, network.ends, network.is_open).loops():
            in_loop = lost_in(failures, loop, rating[loop.links], loop.opening)
            lost[loop.links] = np.minimum(lost[loop.links], in_loop)
    return lost[: len(network.ends)] * network.length * failures.full_mwh


def with_substations(problem: Problem, limit: Floats | Ints) -> Floats:
    """By link of an `Operation`."""
    return np.r_[limit, problem.rules.substation_capacity].astype(float)


def lost_in(failures: Failures, loop: Loop, rating: Floats, opening: int) -> Floats:
    """By link of the loop: the mean load that is held back while it is down."""
    last = len(loop.links) - 1
    return np.array(
        [
            curtailed(failures.excess, loop.before, rating, place, last if place < opening else 0)
            * (place != opening)
            for place in range(last + 1)
        ]
    )
