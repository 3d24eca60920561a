"""Offer more routes than the cheapest, so that a search can avoid a crossing and keep the link.

Some are the routes that a flat farm would get. Others are detours round the cables of a layout that
the search has found.
"""

from __future__ import annotations

import math
import operator
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from ....messages import tr
from ...base.arrays import Ints, among, keys_of
from ...base.geometry import as_points
from ...base.parallel import Executor
from ...ground.visibility import pivot_of, visibility_of
from ...model.parents import feeder_heads
from ...model.problem import Problem
from ..conflicts import crossed_links
from ..links import Links, joined, parents_of, select, vertices_of
from ..loading import cable_prices
from .laid_cables import LaidCables
from .pair_routes import PairRoute, measured_routes, route_prices, routed_links, router_of

DEAR_ROUTE = 1.2  # A flat route that weighs more than this many times the pair's best is dropped.
DEAR_DETOUR = 1.6  # So is a detour that weighs more than this many times the pair's best.
SAME_COST = 5e-4  # A detour within this share of a known route's weight is taken to be that route.
AT_A_CORNER_M = 3.0  # A vertex this near a corner of the area counts as a bend round it.


def with_routes_on_ground(problem: Problem, drawn: Links, pairs: Ints, executor: Executor) -> Links:
    """Add the routes over the ground to the flat ones in `drawn`, and drop the dear flat ones."""
    links, old = joined(drawn, _with_pivots(problem, routed_links(problem, pairs, executor)))
    keys, cost = keys_of(links.ends), np.where(links.blocked, np.inf, links.weight)
    pair = np.cumsum(np.diff(keys, prepend=-1) > 0) - 1
    best = np.full(len(keys), np.inf)
    np.minimum.at(best, pair, cost)
    keep = np.ones(len(keys), bool)
    keep[old] = (cost <= DEAR_ROUTE * best[pair])[old]
    return select(links, np.flatnonzero(keep))


def detours_round(problem: Problem, links: Links, laid: Ints, executor: Executor) -> Links:
    """Return new routes that avoid the layout's cables.

    Each turbine gets a feeder to its present substation that crosses no link between turbines, and
    each crossed link gets a route that crosses nothing. Spacing is ignored, as laying will see to
    it.
    """
    router, count, parent = router_of(problem), problem.turbine_count, parents_of(links, laid)
    ends, price = links.ends[laid], cable_prices(problem, links, laid)
    present = LaidCables(router, ends, price, vertices_of(links, laid), executor.control)
    others = router.others([line for line, node in zip(present.lines, parent) if node < count])
    feeders = np.c_[np.arange(count), parent[feeder_heads(parent)]]
    feeders = feeders[among(feeders, links.ends)]

    def for_substation(node: int) -> list[PairRoute]:
        turbines = feeders[feeders[:, 1] == node, 0].tolist()
        cable = router.cable(node, node, route_prices(problem)[-1])._replace(spacing_penalty=0.0)
        lines = router.routes_to(cable, router.nodes[turbines], others) if turbines else []
        return [([t, node], line[::-1]) for t, line in zip(turbines, lines) if line is not None]

    def for_link(link: int) -> list[PairRoute]:
        line, cable = present.lines[link], present.cables[link]._replace(spacing_penalty=0.0)
        line, cost = present.rerouted(link, line, cable, router.rough_steps, anywhere=False)
        return [(ends[link].tolist(), line)] if cost < math.inf else []

    crossed = np.flatnonzero(crossed_links(links, laid)).tolist()
    tasks = [partial(for_substation, node) for node in range(count, problem.node_count)]
    tasks += [partial(for_link, link) for link in crossed]
    found = executor.map(operator.call, tasks, tr("Finding routes"))
    more = measured_routes(problem, [route for routes in found for route in routes])
    return _with_pivots(problem, select(more, _new_and_affordable(problem, more, links)))


def ideal_routes(problem: Problem, pairs: Ints, executor: Executor) -> Links:
    """Return the pairs' routes as laying would finish them, if no other cable were there."""
    links, prices = routed_links(problem, pairs, executor), route_prices(problem)
    if not len(links.ends):
        return links
    cost, keys = np.outer(prices, links.length) + links.ground_cost, keys_of(links.ends)
    pair_starts = np.flatnonzero(np.diff(keys, prepend=-1))
    best = np.concatenate([np.lexsort((each, keys))[pair_starts] for each in cost])
    ends, price = links.ends[best], np.repeat(prices, len(pair_starts))
    alone = LaidCables(router_of(problem), ends, price, vertices_of(links, best), executor.control)
    alone.is_laid[:] = False
    improved = partial(alone.improved, reroute=False)
    lines = executor.map(improved, range(len(best)), tr("Finding routes"))
    return joined(links, measured_routes(problem, list(zip(ends.tolist(), lines))))[0]


def _new_and_affordable(problem: Problem, more: Links, links: Links) -> Ints:
    """Return the routes of `more` that are allowed, not too dear, and not yet in `links`."""
    keys, wanted = keys_of(links.ends), keys_of(more.ends)
    known = map(slice, np.searchsorted(keys, wanted), np.searchsorted(keys, wanted, "right"))
    weight = np.where(links.blocked, np.inf, links.weight)
    is_free = ~more.blocked & ~problem.rules.steering.keeps(more.ends)
    is_good = [
        own <= DEAR_DETOUR * weight[pair].min() and np.abs(weight[pair] / own - 1).min() > SAME_COST
        for own, pair in zip(more.weight, known)
    ]
    return np.flatnonzero(np.array(is_good, bool) & is_free)


def _with_pivots(problem: Problem, links: Links) -> Links:
    """Give each bend at a corner of the area a pivot, so that the passages there are found."""
    visibility = visibility_of(problem)
    if problem.area is None or not len(visibility.corners.position) or not len(links.vertex):
        return links
    distance, corner = KDTree(as_points(visibility.corners.position)).query(as_points(links.vertex))
    pivot = np.where(distance < AT_A_CORNER_M, pivot_of(corner + len(visibility.nodes), 1), 0)
    pivot[links.start[:-1]] = pivot[links.start[1:] - 1] = 0
    return links._replace(pivot=pivot)
