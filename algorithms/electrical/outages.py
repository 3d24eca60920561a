"""This module works out the energy that each link's failures lose in a year."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from ..model.failures import Failures, curtailed
from ..model.network import Sections
from ..model.problem import Problem
from .catalogue import catalogue_of
from .loading import Loading
from .loops import Loop, NormalOperation


def outages_of(
    problem: Problem, loading: Loading, sections: Sections, circuits: Ints | int
) -> Floats:
    """Return the MWh that each link loses in a year.

    A link in no loop loses all that it carries. If a link is in several loops, the open link that
    saves the most is closed.
    """
    failures, (ends, load, _) = problem.failures, loading
    if failures is None:
        return np.zeros(len(ends))
    lost = np.r_[load * failures.capacity_factor, np.zeros(problem.substation_count)]
    if problem.rules.has_rings:
        rating = ratings_with_substations(problem, sections.thinnest, circuits)
        for loop in NormalOperation(problem, ends, load == 0).loops():
            in_loop = lost_in(failures, loop, rating[loop.links], loop.opening)
            lost[loop.links] = np.minimum(lost[loop.links], in_loop)
    return lost[: len(ends)] * sections.link_length * failures.full_mwh


def ratings_with_substations(problem: Problem, cable: Ints, circuits: Ints | int) -> Floats:
    """Return a rating for each link of a `NormalOperation`: cables, then substations."""
    return np.r_[catalogue_of(problem).rating(cable, circuits), problem.rules.substation_capacity]


def lost_in(failures: Failures, loop: Loop, rating: Floats, opening: int) -> Floats:
    """Return, for each link of the loop, the mean load that is held back while it is down."""
    last = len(loop.links) - 1
    return np.array(
        [
            curtailed(failures.excess, loop.before, rating, place, last if place < opening else 0)
            * (place != opening)
            for place in range(last + 1)
        ]
    )
