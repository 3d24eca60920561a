"""More routes than the cheapest, so that a search can avoid a crossing without giving up a link."""

from __future__ import annotations

import math
import operator
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from ....messages import tr
from ...base.arrays import Ints, among, keys_of
from ...base.geometry import Positions, as_points
from ...base.parallel import Executor
from ...ground.visibility import pivot_of, visibility_of
from ...model.parents import feeder_heads
from ...model.problem import Problem
from ..conflicts import crossed_links
from ..links import Links, joined, links_along, parents_of, select, vertices_of
from ..loading import cable_prices
from ..measuring import measured
from .laid_cables import LaidCables
from .pair_routes import route_prices, routed_links, router_of
from .router import Router
from .segments import CableToRoute

DEAR_ROUTE = 1.2  # times the pair's best: a route drawn on the map alone is then not offered
DEAR_WAY_ROUND = 1.6
SAME_COST = 5e-4  # a route whose cost is this near that of another is taken for its twin
AT_A_CORNER_M = 3.0

Found = tuple[list[int], Positions]  # two nodes, and a route from the first


def with_routes_on_ground(problem: Problem, drawn: Links, pairs: Ints, executor: Executor) -> Links:
    """Of the routes `drawn` for a flat sheet, those stay that this ground does not make dear."""
    links, old = joined(drawn, _with_pivots(problem, routed_links(problem, pairs, executor)))
    keys, cost = keys_of(links.ends), np.where(links.blocked, np.inf, links.weight)
    pair = np.cumsum(np.diff(keys, prepend=-1) > 0) - 1
    best = np.full(len(keys), np.inf)
    np.minimum.at(best, pair, cost)
    keep = np.ones(len(keys), bool)
    keep[old] = (cost <= DEAR_ROUTE * best[pair])[old]
    return select(links, np.flatnonzero(keep))


def detours_round(problem: Problem, links: Links, laid: Ints, executor: Executor) -> Links:
    """New routes that cross nothing in this layout: for every feeder, and for each crossed link."""
    router, count, parent = router_of(problem), problem.turbine_count, parents_of(links, laid)
    ends, price = links.ends[laid].tolist(), cable_prices(problem, links, laid)
    cables = [_lenient(router, a, b, each) for (a, b), each in zip(ends, price)]
    drafted = LaidCables(router, cables, vertices_of(links, laid), executor.control)
    strings = router.others([line for line, node in zip(drafted.lines, parent) if node < count])
    feeders = np.c_[np.arange(count), parent[feeder_heads(parent)]]
    feeders = feeders[among(feeders, links.ends)]

    def of_a_substation(node: int) -> list[Found]:
        turbines = feeders[feeders[:, 1] == node, 0].tolist()
        cable = _lenient(router, node, node, route_prices(problem)[-1])
        lines = router.fan(cable, router.nodes[turbines], strings) if turbines else []
        return [([t, node], line[::-1]) for t, line in zip(turbines, lines) if line is not None]

    def of_a_link(link: int) -> list[Found]:
        line, cost = drafted.rerouted(
            link, drafted.lines[link], cables[link], router.rough, anywhere=False
        )
        return [(ends[link], line)] * (cost < math.inf)

    crossed = np.flatnonzero(crossed_links(links, laid)).tolist()
    tasks = [partial(of_a_substation, node) for node in range(count, problem.node_count)]
    tasks += [partial(of_a_link, link) for link in crossed]
    found = [
        way for ways in executor.map(operator.call, tasks, tr("Finding routes")) for way in ways
    ]
    pairs = np.array([pair for pair, _ in found], np.int64).reshape(-1, 2)
    more = measured(problem, links_along(problem, pairs, [line for _, line in found]))
    return _with_pivots(problem, select(more, _new_and_affordable(problem, more, links)))


def _lenient(router: Router, first: int, second: int, price: float) -> CableToRoute:
    """Spacing comes when the cables are laid."""
    return router.cable(first, second, price)._replace(squeeze_price=0.0)


def _new_and_affordable(problem: Problem, more: Links, links: Links) -> Ints:
    keys, wanted = keys_of(links.ends), keys_of(more.ends)
    known = map(slice, np.searchsorted(keys, wanted), np.searchsorted(keys, wanted, "right"))
    weight = np.where(links.blocked, np.inf, links.weight)
    is_free = ~more.blocked & ~problem.rules.steering.keeps(more.ends)
    is_good = [
        own <= DEAR_WAY_ROUND * weight[pair].min()
        and np.abs(weight[pair] / own - 1).min() > SAME_COST
        for own, pair in zip(more.weight, known)
    ]
    return np.flatnonzero(np.array(is_good, bool) & is_free)


def _with_pivots(problem: Problem, links: Links) -> Links:
    """Bends at a corner of the area name it, so that narrow gaps are found there."""
    visibility = visibility_of(problem)
    if problem.area is None or not len(visibility.corners.position) or not len(links.vertex):
        return links
    distance, corner = KDTree(as_points(visibility.corners.position)).query(as_points(links.vertex))
    pivot = np.where(distance < AT_A_CORNER_M, pivot_of(corner + len(visibility.nodes), 1), 0)
    pivot[links.start[:-1]] = pivot[links.start[1:] - 1] = 0
    return links._replace(pivot=pivot)
