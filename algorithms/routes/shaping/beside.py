"""This module shapes a few new routes beside cables that stay as they lie."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Ints, keys_of
from ...base.geometry import Positions
from ...base.parallel import Executor
from ...model.problem import Problem
from ..links import Links, links_along, vertices_of
from .candidates import CandidateShaper
from .routes import Routes, new_routes
from .side_by_side import lay_side_by_side


def laid_beside(
    problem: Problem,
    offers: Links,
    price: float,
    ends: Ints,
    lines: Sequence[Positions],
    executor: Executor,
) -> Routes:
    """Return a route for each pair of nodes among the offers, followed by the laid cables.

    Each pair takes the offer that is cheapest once it is shaped. A route that finds no space is
    `broken`. The laid cables have these `ends` and `lines`.
    """
    laid = links_along(problem, ends, lines)
    cables = new_routes(laid, price, np.zeros(len(ends), bool))
    shaped = CandidateShaper(problem, cables, price, executor).shaped(offers)
    best = np.flatnonzero(np.diff(keys_of(shaped.ends), prepend=-1))
    every = links_along(
        problem, np.r_[shaped.ends[best], ends], [*vertices_of(shaped, best), *lines]
    )
    routes = new_routes(every, price, np.arange(len(every.ends)) < len(best))
    lay_side_by_side(problem, routes, executor.control)
    return routes
