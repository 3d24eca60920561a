"""Find the routes over the ground between pairs of nodes, each as if it were alone.

These searches are slow, so their routes are cached for as long as the ground lives.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from ....errors import InfeasibleError
from ....messages import listing, tr
from ...base.arrays import Ints, keys_of
from ...base.control import Control
from ...base.geometry import Positions
from ...base.lines import line_through, positions_of
from ...base.parallel import Executor
from ...electrical.catalogue import catalogue_of
from ...model.ground import Ground
from ...model.problem import Problem
from ..links import Links, links_along, select
from ..measuring import measured
from .router import Router
from .routing_space import RoutingSpace

ONE_PRICE_WITHIN = 1.3  # Cables whose prices differ by a smaller factor take the same route.
LEAST_SAVING = 0.002  # A pair gets a second route only if that saves some cable this share.
FEW_TURBINES = 10  # Up to this many turbines are each searched from, to see if they are cut off.
LARGE_FARM = 100  # With more turbines than this, a far pair gets only one route, to save time.
FAR = 2.5  # A far pair spans more than this many times the usual distance between neighbours.

RouteKey = tuple[complex, complex, float]  # the two ends, and the cable's price
PairRoute = tuple[list[int], Positions]  # two nodes, and a route from the first


@dataclass
class _RouteCache:
    """A `_RouteCache` holds the routes that were found in one area of one ground.

    It outlives a problem, so trials with other rules or substations need few new routes. `routes`
    has a table for each clearance and number of kept links, as the routes go round both. In a
    table, None stands for a pair without a route.
    """

    space: RoutingSpace
    routes: dict[tuple[float, int], dict[RouteKey, Positions | None]] = field(default_factory=dict)


_CACHES: WeakKeyDictionary[Ground, list[_RouteCache]] = WeakKeyDictionary()


def _cache_of(problem: Problem) -> _RouteCache:
    """Return the cache for the problem's ground and area.

    The caches of the first area and of the latest are kept, as trials go back and forth between
    them.
    """
    caches = _CACHES.setdefault(problem.given_ground, [])
    if not any(each.space.area is problem.area for each in caches):
        caches[1:] = [_RouteCache(RoutingSpace(problem.given_ground, problem.area, problem.points))]
    return next(each for each in caches if each.space.area is problem.area)


def router_of(problem: Problem) -> Router:
    return Router(_cache_of(problem).space, problem)


def route_prices(problem: Problem) -> list[float]:
    """Return the cable prices for which routes are searched.

    A dear cable takes a short route, and a cheap one goes round dear ground. The two ends of the
    range stand for all prices between them.
    """
    least, most = catalogue_of(problem).price_by_load[[problem.turbine_load.min(), -1]].tolist()
    differ = problem.given_ground.has_prices and most > ONE_PRICE_WITHIN * least
    return [least, most] if differ else [most]


def routed_links(problem: Problem, pairs: Ints, executor: Executor) -> Links:
    """Return each pair's best route for a thin cable, and for a thick one if that differs enough.

    A pair without a route is left out.
    """
    prices = route_prices(problem)
    links = measured_routes(problem, _routes(problem, pairs, prices, executor))
    return select(links, _worth_keeping(links, prices))


def measured_routes(problem: Problem, routes: list[PairRoute]) -> Links:
    ends = np.array([pair for pair, _ in routes], np.int64).reshape(-1, 2)
    return measured(problem, links_along(problem, ends, [line for _, line in routes]))


def require_routes(problem: Problem, control: Control) -> None:
    """Raise `InfeasibleError` if a turbine reaches no substation, even on a finer lattice."""
    cache, ground = _cache_of(problem), problem.given_ground
    is_closed = ground.closed_heights.is_given or ground.closed_prices.is_given
    if problem.area is None and not is_closed:
        return
    cut_off = np.setdiff1d(np.arange(problem.turbine_count), problem.rules.steering.kept)
    while len(cut_off := _cut_off(problem, cut_off, control)) and cache.space.refine(ground):
        cache.routes.clear()
    if not len(cut_off):
        return
    text = tr(
        "No route leads from these turbines to a substation: {names}. Ground that is too steep or "
        "has no data, the border or an obstacle cuts them off.",
        names=listing(problem.names[turbine] for turbine in cut_off),
    )
    raise InfeasibleError(text)


def _cut_off(problem: Problem, turbines: Ints, control: Control) -> Ints:
    """Return those of the turbines that reach no substation.

    If they are few, the searches start from them: one that is shut in ends quickly, even on a fine
    lattice.
    """
    router, substations = router_of(problem), np.arange(problem.turbine_count, problem.node_count)
    if len(turbines) <= min(FEW_TURBINES, problem.turbine_count // 2):
        reaches = [router.reaches(turbine, substations).any() for turbine in turbines.tolist()]
        return turbines[~np.array(reaches, bool)]
    for substation in substations.tolist():
        control.raise_if_cancelled()
        turbines = turbines[~router.reaches(substation, turbines)]
    return turbines


def kept_lines(problem: Problem) -> list[Positions]:
    return [positions_of(r) for r in problem.rules.steering.routes]


def _routes(
    problem: Problem, pairs: Ints, prices: list[float], executor: Executor
) -> list[PairRoute]:
    """Return a route for each pair and price that has one, from the cache or by a new search."""
    router, kept = router_of(problem), kept_lines(problem)
    nodes = router.nodes.tolist()
    cache = _cache_of(problem).routes.setdefault((router.rules.clearance, len(kept)), {})
    far, middle = _far_apart(problem, router.space), [math.sqrt(prices[0] * prices[-1])]
    wanted = [
        (a, b, price)
        for a, b in pairs.tolist()
        for price in (middle if abs(nodes[a] - nodes[b]) > far else prices)
    ]
    _forget_obstructed(problem, cache, [(nodes[a], nodes[b], p) for a, b, p in wanted])
    targets = defaultdict(list)  # One search from a substation serves all of its feeders.
    for low, high, price in wanted:
        if (nodes[low], nodes[high], price) not in cache:
            source, target = (high, low) if high >= problem.turbine_count else (low, high)
            targets[source, price].append(target)
    others = router.others(kept)

    def search(task: tuple[int, float]) -> list[Positions | None]:
        source, price = task
        cable = router.cable(source, source, price)
        return router.routes_to(cable, router.nodes[targets[task]], others)

    tasks = sorted(targets, reverse=True)  # The long searches, from substations, come first.
    for (source, price), found in zip(tasks, executor.map(search, tasks, tr("Finding routes"))):
        for target, line in zip(targets[source, price], found):
            low, high = sorted((source, target))
            from_low = line if line is None or low == source else line[::-1]
            cache[nodes[low], nodes[high], price] = from_low
    lines = (([a, b], cache[nodes[a], nodes[b], price]) for a, b, price in wanted)
    return [(pair, line) for pair, line in lines if line is not None]


def _far_apart(problem: Problem, space: RoutingSpace) -> float:
    """Return the distance beyond which a pair gets only one route, for a mean price.

    A large farm has many long candidates, and uses few of them.
    """
    return FAR * space.between_nodes if problem.turbine_count > LARGE_FARM else math.inf


def _forget_obstructed(
    problem: Problem, cache: dict[RouteKey, Positions | None], keys: list[RouteKey]
) -> None:
    """Drop the cached routes into whose clearance a substation has moved since they were found."""
    found = [(key, line) for key in keys if (line := cache.get(key)) is not None]
    if not found or problem.rules.allow_crossings:
        return
    shapes = [line_through(line) for _, line in found]
    substations = problem.points[problem.turbine_count :]
    reach = problem.rules.clearance - 1e-6
    near = shapely.STRtree(shapes).query(shapely.points(substations), "dwithin", distance=reach)
    for substation, index in near.T.tolist():
        if complex(*substations[substation]) != found[index][0][1]:
            cache.pop(found[index][0], None)


def _worth_keeping(links: Links, prices: list[float]) -> Ints:
    """Return each pair's first route, and any later one that is clearly cheaper for some cable.

    If the first is blocked, all of the pair's routes are returned.
    """
    keys = keys_of(links.ends)
    first = np.searchsorted(keys, keys)
    cost = np.outer(prices, links.length) + links.ground_cost
    saves = (cost < (1 - LEAST_SAVING) * cost[:, first]).any(axis=0) | links.blocked[first]
    return np.flatnonzero(saves | (first == np.arange(len(first))))
