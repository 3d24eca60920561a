"""This module finds the best routes for a few links, while all other cables stay where they lie.

It serves a user who edits a layout. A link that no route can serve within the rules gets the route
that it would have alone, so that the validator can show what is in its way.
"""

from __future__ import annotations

import math

import numpy as np
import shapely

from .base.arrays import Ints
from .base.control import Control
from .base.lines import line_through, positions_of
from .electrical.catalogue import catalogue_of
from .model.problem import Problem
from .model.steering import Steering
from .routes.candidates import routes_of_a_pair
from .routes.finishing import finish
from .routes.links import shapes_of


def with_best_routes(
    problem: Problem, ends: Ints, routes: np.ndarray, load: Ints, control: Control
) -> np.ndarray:
    """Return the routes, with a new one in place of each None.

    The links are laid one after another. In trenches the fullest goes first, so that the others can
    join it. Elsewhere the shortest does, as it has the least room to give way.
    """
    routes, is_laid = routes.copy(), ~shapely.is_missing(routes)
    price = catalogue_of(problem).price_by_load[load.clip(1, problem.max_load)]
    span = np.hypot(*np.diff(problem.points[ends], axis=1)[:, 0].T)
    order = np.argsort(span if problem.trenching is None else -price, kind="stable")
    for link in order[~is_laid[order]].tolist():
        control.raise_if_cancelled()
        pair = np.sort(ends[link])
        route = _best_route(problem, pair, price[link], ends[is_laid], routes[is_laid], control)
        if route is None:
            route = shapely.LineString(problem.points[pair])
        routes[link] = route if pair[0] == ends[link, 0] else route.reverse()
        is_laid[link] = True
    return routes


def _best_route(
    problem: Problem, pair: Ints, price: float, ends: Ints, routes: np.ndarray, control: Control
) -> shapely.LineString | None:
    """Return the route from the pair's lower node, among the laid links with these `ends`."""
    if problem.trenching is not None:
        from .trenches.one_cable import route_in_trenches

        line = route_in_trenches(problem, pair, price, list(map(positions_of, routes)))
        return None if line is None else line_through(line)
    routes = np.where(ends[:, 0] < ends[:, 1], routes, shapely.reverse(routes))
    ends = np.sort(ends, axis=1)
    if problem.routes_on_ground:
        return _on_ground(problem, pair, price, ends, routes, control)
    return _on_a_flat_farm(problem, pair, ends, routes)


def _on_a_flat_farm(
    problem: Problem, pair: Ints, ends: Ints, routes: np.ndarray
) -> shapely.LineString | None:
    """Take the lightest candidate that keeps the rules.

    If that is not the lightest of all, a bent cable may be in the way. The pair then also gets the
    routes that a design would find beside those cables if they were kept.
    """
    alone = routes_of_a_pair(problem, pair)
    if not len(alone.ends):
        return None
    offers = shapes_of(alone, np.arange(len(alone.ends)))
    weight, lightest = alone.weight, offers[0]
    index, reach = shapely.STRtree(routes), problem.rules.spacing

    def keeps_the_rules(route: shapely.LineString) -> bool:
        near = index.query(route, "dwithin", distance=reach)
        lines = list(map(positions_of, [route, *routes[near]]))
        meets = shapely.relate_pattern(route, routes[near], "T********").any()
        is_faulty = finish(problem, np.r_[pair[None], ends[near]], lines)[1][0]
        return not (is_faulty or (meets and not problem.rules.allow_crossings))

    if keeps_the_rules(lightest):
        return lightest
    near = np.unique(index.query(offers, "dwithin", distance=reach)[1])
    if len(bent := near[shapely.get_num_coordinates(routes[near]) > 2]):
        steered = problem.with_rules(steering=Steering(ends[bent], routes[bent]))
        beside = routes_of_a_pair(steered, pair)
        offers = np.r_[offers, shapes_of(beside, np.arange(len(beside.ends)))]
        weight = np.r_[weight, beside.weight]
    return next(filter(keeps_the_rules, offers[np.argsort(weight, kind="stable")]), lightest)


def _on_ground(
    problem: Problem, pair: Ints, price: float, ends: Ints, routes: np.ndarray, control: Control
) -> shapely.LineString | None:
    from .routes.on_ground.laid_cables import LaidCables
    from .routes.on_ground.pair_routes import router_of

    router = router_of(problem)
    lines = [router.nodes[pair], *map(positions_of, routes)]
    laid = LaidCables(router, np.r_[pair[None], ends], np.full(len(lines), price), lines, control)
    for is_alone in (False, True):
        laid.is_laid[:] = not is_alone
        line, cost = laid.rerouted(0, lines[0], laid.cables[0], router.fine_steps, is_alone)
        if cost < math.inf:
            return line_through(line)
    return None
