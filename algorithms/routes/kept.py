"""Kept links among the candidates: each has one route, and all others must leave it room."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import UNLIMITED, Flags, Ints, starts_of
from ..base.geometry import as_positions
from ..ground.measure import measure
from ..ground.pricing import ground_cost
from ..model.problem import Problem
from .conflicts import conflicts_between
from .finishing import bends_too_near
from .links import Links, joined, select, shapes_of


def with_kept_routes(problem: Problem, links: Links) -> Links:
    steering = problem.rules.steering
    if not len(steering.kept):
        return links
    others = select(links, np.flatnonzero(~steering.keeps(links.ends)))
    links, _ = joined(others, _kept_links(problem, links))
    is_kept = steering.keeps(links.ends)
    kept, free = np.flatnonzero(is_kept), np.flatnonzero(~is_kept & ~links.blocked)
    links.blocked[free[conflicts_between(links, free, kept)[0]]] = True
    if not (problem.rules.allow_crossings or problem.routes_on_ground):  # there, routes give way
        shapes = shapes_of(links, np.arange(len(is_kept)))
        links.blocked[bends_too_near(problem, links.ends, shapes, kept, free)[1]] = True
        links.blocked[bends_too_near(problem, links.ends, shapes, free, kept)[0]] = True
    return links


def are_fences(links: Links, chosen: Ints) -> Flags:
    """Which of these are kept routes with bends."""
    return links.pivot[links.start[chosen] + 1] >= UNLIMITED


def _kept_links(problem: Problem, like: Links) -> Links:
    steering = problem.rules.steering
    points, link = shapely.get_coordinates(steering.routes, return_index=True)
    start = starts_of(link, len(steering.kept))
    pivot = UNLIMITED + np.arange(len(link))  # no other route shares a bend with them
    pivot[start[:-1]] = pivot[start[1:] - 1] = 0
    return like._replace(
        ends=steering.kept,
        length=measure(steering.routes, problem.allowance, problem.ground),
        ground=ground_cost(problem.ground, steering.routes),
        blocked=np.zeros(len(start) - 1, bool),
        start=start,
        vertex=as_positions(points),
        pivot=pivot,
    )
