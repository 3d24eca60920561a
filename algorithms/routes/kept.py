"""Put the kept links among the candidates. Each has one route, which all others must avoid."""

from __future__ import annotations

import numpy as np

from ..base.arrays import UNLIMITED, Flags, Ints
from ..base.lines import positions_of
from ..ground.measure import measure
from ..ground.pricing import ground_cost
from ..model.problem import Problem
from .conflicts import conflicts_between
from .finishing import bends_too_near
from .links import Links, joined, links_along, select, shapes_of


def with_kept_routes(problem: Problem, links: Links) -> Links:
    """Give each kept link only the route that the user drew, and block what conflicts with it.

    On a flat farm, a candidate that lacks spacing from a kept route is blocked too. On the ground,
    and where routes are shaped, it is not, as it can still give way.
    """
    steering = problem.rules.steering
    if not len(steering.kept):
        return links
    others = select(links, np.flatnonzero(~steering.keeps(links.ends)))
    links, _ = joined(others, _kept_links(problem))
    is_kept = steering.keeps(links.ends)
    kept, free = np.flatnonzero(is_kept), np.flatnonzero(~is_kept & ~links.blocked)
    links.blocked[free[conflicts_between(links, free, kept)[0]]] = True
    if not (problem.rules.allow_crossings or problem.routes_on_ground or problem.shapes_routes):
        shapes = shapes_of(links, np.arange(len(is_kept)))
        links.blocked[bends_too_near(problem, links.ends, shapes, kept, free)[1]] = True
        links.blocked[bends_too_near(problem, links.ends, shapes, free, kept)[0]] = True
    return links


def are_kept_and_bent(links: Links, chosen: Ints) -> Flags:
    """Tell which of the chosen candidates are kept routes with bends, by their own pivots."""
    return links.pivot[links.start[chosen] + 1] >= UNLIMITED


def _kept_links(problem: Problem) -> Links:
    steering = problem.rules.steering
    links = links_along(problem, steering.kept, [positions_of(each) for each in steering.routes])
    pivot = UNLIMITED + np.arange(len(links.vertex))  # No other route has these pivots.
    pivot[links.start[:-1]] = pivot[links.start[1:] - 1] = 0
    length = measure(steering.routes, problem.allowance, problem.ground)
    ground = ground_cost(problem.ground, steering.routes)
    return links._replace(length=length, ground_cost=ground, pivot=pivot)
