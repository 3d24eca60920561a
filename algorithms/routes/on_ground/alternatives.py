"""More routes than the cheapest, so that a search can avoid a crossing without giving up a link."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from ....messages import tr
from ...base.arrays import Ints, keys_of
from ...base.geometry import Positions, as_points
from ...base.parallel import Crew
from ...ground.site import site_of
from ...model.parents import link_loads
from ...model.problem import Problem
from ..conflicts import crossed_links
from ..links import Links, joined, links_along, parents_of, select, vertices_of
from ..measuring import measured
from ..taut import pivot_of
from .legs import Cable
from .router import Router
from .ways import route_prices, routed_links, router_of

DEAR_ROUTE = 1.2  # times the pair's best: a route drawn on the map alone is then not offered
DEAR_WAY_ROUND = 1.6
SAME_COST = 5e-4
AT_A_CORNER_M = 3.0


def with_routes_on_ground(problem: Problem, drawn: Links, pairs: Ints, crew: Crew) -> Links:
    """Of the routes `drawn` for a flat sheet, those stay that this ground does not make dear."""
    links, old = joined(drawn, _with_pivots(problem, routed_links(problem, pairs, crew)))
    keys, cost = keys_of(links.ends), np.where(links.blocked, np.inf, links.weight)
    pair = np.cumsum(np.diff(keys, prepend=-1) > 0) - 1
    best = np.full(len(keys), np.inf)
    np.minimum.at(best, pair, cost)
    keep = np.ones(len(keys), bool)
    keep[old] = (cost <= DEAR_ROUTE * best[pair])[old]
    return select(links, np.flatnonzero(keep))


def ways_round(problem: Problem, links: Links, laid: Ints, crew: Crew) -> Links:
    """New routes that cross nothing in this layout: for every feeder, and for each crossed link."""
    router, count = router_of(problem), problem.turbine_count
    lines, parent = vertices_of(links, laid), parents_of(links, laid)
    price = problem.prices.by_load[
        np.minimum(link_loads(parent, problem.turbine_load), problem.max_load)
    ]
    strings = router.others([line for line, node in zip(lines, parent) if node < count])
    feeders = np.unique(links.ends[links.ends[:, 1] >= count], axis=0)
    feeders = feeders[np.isin(keys_of(feeders), keys_of(np.c_[np.arange(count), _roots(parent)]))]

    def find(node: int) -> list[tuple[list[int], Positions]]:
        if node >= count:
            targets = feeders[feeders[:, 1] == node, 0]
            cable = _lenient(router, node, node, route_prices(problem)[-1])
            found = router.fan(cable, router.nodes[targets], strings) if len(targets) else []
            return [([t, node], f[::-1]) for t, f in zip(targets.tolist(), found) if f is not None]
        ends, others = (
            links.ends[laid[node]].tolist(),
            router.others(lines[:node] + lines[node + 1 :]),
        )
        cable = _lenient(router, ends[0], ends[1], price[node])
        path = router.path(cable, others, router.box_around(lines[node]), lines[node][:0])
        return [] if path is None else [(ends, router.polish(cable, path, others, router.rough)[0])]

    tasks = [
        *range(count, problem.node_count),
        *np.flatnonzero(crossed_links(links, laid)).tolist(),
    ]
    found = [way for ways in crew.map(find, tasks, tr("Finding routes")) for way in ways]
    ends = np.array([pair for pair, _ in found], np.int64).reshape(-1, 2)
    more = measured(problem, links_along(problem, ends, [line for _, line in found]))
    return _with_pivots(problem, select(more, _new_and_affordable(problem, more, links)))


def _roots(parent: Ints) -> Ints:
    root = parent.copy()
    while (inner := root < len(parent)).any():
        root[inner] = parent[root[inner]]
    return root


def _lenient(router: Router, first: int, second: int, price: float) -> Cable:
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
    site = site_of(problem)
    if problem.area is None or not len(site.corners.position) or not len(links.vertex):
        return links
    distance, corner = KDTree(as_points(site.corners.position)).query(as_points(links.vertex))
    pivot = np.where(distance < AT_A_CORNER_M, pivot_of(corner + len(site.nodes), 1), 0)
    pivot[links.start[:-1]] = pivot[links.start[1:] - 1] = 0
    return links._replace(pivot=pivot)
