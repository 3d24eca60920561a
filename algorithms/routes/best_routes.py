"""Measure the best route of each pair of nodes, so that the candidate graph can rank the pairs."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints, among, keys_of
from ..base.parallel import Executor
from ..ground.visibility import centre_of, visibility_of
from ..model.problem import Problem
from .links import Links, find_links, joined, links_along
from .measuring import measured


def best_routes(problem: Problem, pairs: Ints, executor: Executor) -> tuple[Floats, Floats]:
    """Return the length and the ground cost of each pair's lightest route.

    The length is infinite where there is no route. On a flat farm, the array of costs is empty.
    """
    if problem.ground is None:
        return visibility_of(problem).route_lengths(pairs), np.zeros(0)
    from .on_ground.pair_routes import routed_links

    distinct = pairs[np.unique(keys_of(pairs), return_index=True)[1]]
    links = routed_links(problem, distinct[: None if problem.routes_on_ground else 0], executor)
    links, _ = joined(links, _shortest_on_the_map(problem, distinct[~among(distinct, links.ends)]))
    best = find_links(links, *pairs.T)
    return np.r_[links.length, np.inf][best], np.r_[links.ground_cost, 0.0][best]


def _shortest_on_the_map(problem: Problem, pairs: Ints) -> Links:
    """Return the shortest route inside the area for each pair that has one, whatever its ground."""
    visibility = visibility_of(problem)
    pairs = pairs[np.isfinite(visibility.route_lengths(pairs))]
    start, pivots = visibility.route_corners(pairs)
    corners = np.split(centre_of(pivots), start[1:-1])
    lines = [visibility.centres[np.r_[a, between, b]] for (a, b), between in zip(pairs, corners)]
    return measured(problem, links_along(problem, pairs, lines))
