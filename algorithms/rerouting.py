"""This module finds the best routes for a few links, while all other cables stay where they lie.

It serves a user who edits a layout. A link that no route can serve within the rules gets the route
that it would have alone, so that the validator can show what is in its way.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np
import shapely

from .base.arrays import Flags, Ints
from .base.control import Control
from .base.lines import line_through, positions_of
from .base.parallel import Executor
from .electrical.catalogue import catalogue_of
from .electrical.loading import group_of_links
from .model.problem import Problem
from .model.steering import Steering
from .routes.candidates import routes_of_a_pair
from .routes.finishing import finish
from .routes.links import joined, links_along, shapes_of
from .routes.measuring import measured
from .routes.on_ground.laid_cables import LaidCables
from .routes.on_ground.pair_routes import router_of
from .routes.shaping.beside import laid_beside
from .trenches.graph import GraphBuilder
from .trenches.one_cable import CablesInTrenches, route_in_trenches


def with_best_routes(
    problem: Problem, ends: Ints, routes: np.ndarray, load: Ints, control: Control
) -> np.ndarray:
    """Return the routes, with a new one in place of each None.

    The links are laid one after another. In trenches the fullest goes first, so that the others can
    join it. Elsewhere the shortest does, as it has the least room to give way.
    """
    routes, load = routes.copy(), load.clip(1, problem.max_load)
    links = np.flatnonzero(shapely.is_missing(routes))
    if problem.trenching is None:
        order = np.hypot(*np.diff(problem.points[ends[links]], axis=1)[:, 0].T)
        best_route = partial(_among_other_routes, problem, control)
    else:
        builder = GraphBuilder(problem, problem.trenching, np.unique(ends[links]))
        order, best_route = -load[links], partial(_in_trenches, builder)
    for link in links[np.argsort(order, kind="stable")].tolist():
        control.raise_if_cancelled()
        pair, route = np.sort(ends[link]), best_route(link, ends, routes, load)
        if route is None:
            route = shapely.LineString(problem.points[pair])
        routes[link] = route if pair[0] == ends[link, 0] else route.reverse()
    return routes


def _in_trenches(
    builder: GraphBuilder, link: int, ends: Ints, routes: np.ndarray, load: Ints
) -> shapely.LineString | None:
    """Return a link's route from its lower node, beside the routes that are laid."""
    near = np.flatnonzero(shapely.intersects(routes, shapely.box(*builder.box)))
    apart = _other_feeders(builder.problem, ends, link)[near]
    others = CablesInTrenches(list(map(positions_of, routes[near])), load[near], apart)
    line = route_in_trenches(builder, np.sort(ends[link]), load[link], others)
    return None if line is None else line_through(line)


def _among_other_routes(
    problem: Problem, control: Control, link: int, ends: Ints, routes: np.ndarray, load: Ints
) -> shapely.LineString | None:
    """Return a link's route from its lower node, clear of the routes that are laid."""
    pair, is_laid = np.sort(ends[link]), ~shapely.is_missing(routes)
    routes = np.where(ends[:, 0] < ends[:, 1], routes, shapely.reverse(routes))[is_laid]
    ends = np.sort(ends[is_laid], axis=1)
    price = catalogue_of(problem).price_by_load[load[link]]
    if problem.routes_on_ground:
        route = _on_ground(problem, pair, price, ends, routes, control)
    else:
        route = _on_a_flat_farm(problem, pair, ends, routes)
    if route is None or not problem.shapes_routes:
        return route
    return _shaped(problem, pair, route, price, ends, routes, control)


def _shaped(
    problem: Problem,
    pair: Ints,
    route: shapely.LineString,
    price: float,
    ends: Ints,
    routes: np.ndarray,
    control: Control,
) -> shapely.LineString:
    """Shape the route for the installation rules. On a flat farm, its detours are tried too."""
    offers = measured(problem, links_along(problem, pair[None], [positions_of(route)]))
    if not problem.routes_on_ground:
        offers = joined(offers, routes_of_a_pair(problem, pair))[0]
    offers = offers._replace(blocked=np.zeros(len(offers.ends), bool))  # A user may break a rule.
    lines = list(map(positions_of, routes))
    for count in (len(ends), 0):
        shaped = laid_beside(
            problem, offers, price, ends[:count], lines[:count], Executor(control, 1)
        )
        if not shaped.broken[0]:
            return line_through(shaped.drawn.as_list()[0])
    return route


def _other_feeders(problem: Problem, ends: Ints, link: int) -> Flags:
    """Tell which links are feeders of the ring that this link is a feeder of."""
    is_feeder = ends.max(axis=1) >= problem.turbine_count
    if not (problem.rules.has_rings and is_feeder[link]):
        return np.zeros(len(ends), bool)
    group = group_of_links(problem.turbine_count, np.sort(ends, axis=1))
    return is_feeder & (group == group[link])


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
    router = router_of(problem)
    lines = [router.nodes[pair], *map(positions_of, routes)]
    laid = LaidCables(router, np.r_[pair[None], ends], np.full(len(lines), price), lines, control)
    for is_alone in (False, True):
        laid.is_laid[:] = not is_alone
        line, cost = laid.rerouted(0, lines[0], laid.cables[0], router.fine_steps, is_alone)
        if cost < math.inf:
            return line_through(line)
    return None
