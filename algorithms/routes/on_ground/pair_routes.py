"""The routes over the ground between pairs of nodes, each as if it were alone."""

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

ONE_PRICE_WITHIN = 1.3  # cables whose prices differ by less take the same route
LEAST_SAVING = 0.002  # for which a pair gets a second route
FEW_TURBINES = 10
LARGE_FARM = 100
FAR = 2.5  # times the usual way to the nearest node

Way = tuple[complex, complex, float]  # the two ends, and the cable's price


@dataclass
class _Known:
    """It outlives a problem: trials with other rules or substations need few new routes."""

    space: RoutingSpace
    # By the clearance and the number of kept links, which the routes go round.
    routes: dict[tuple[float, int], dict[Way, Positions | None]] = field(default_factory=dict)


_KNOWN: WeakKeyDictionary[Ground, list[_Known]] = WeakKeyDictionary()


def _known(problem: Problem) -> _Known:
    """For the first area, and for the latest: trials go back and forth between them."""
    known = _KNOWN.setdefault(problem.given_ground, [])
    if not any(each.space.area is problem.area for each in known):
        known[1:] = [_Known(RoutingSpace(problem.given_ground, problem.area, problem.points))]
    return next(each for each in known if each.space.area is problem.area)


def router_of(problem: Problem) -> Router:
    return Router(_known(problem).space, problem)


def route_prices(problem: Problem) -> list[float]:
    """A dear cable takes the short way. The ends of the range stand for the prices between."""
    least, most = catalogue_of(problem).price_by_load[[problem.turbine_load.min(), -1]].tolist()
    differ = problem.given_ground.has_prices and most > ONE_PRICE_WITHIN * least
    return [least, most] if differ else [most]


def routed_links(problem: Problem, pairs: Ints, executor: Executor) -> Links:
    """For each of these pairs that has a way: its best route for a thin cable, and a thick one."""
    ends, lines, prices = [], [], route_prices(problem)
    for pair, line in _routes(problem, pairs, prices, executor):
        ends.append(pair)
        lines.append(line)
    links = measured(problem, links_along(problem, np.array(ends).reshape(-1, 2), lines))
    return select(links, _worth_keeping(links, prices))


def require_routes(problem: Problem, control: Control) -> None:
    """Every turbine must reach a substation. A finer lattice may find the way."""
    known, ground = _known(problem), problem.given_ground
    is_closed = ground.closed_heights.is_given or ground.closed_prices.is_given
    if problem.area is None and not is_closed:
        return
    cut_off = np.setdiff1d(np.arange(problem.turbine_count), problem.rules.steering.kept)
    while True:
        if not len(cut_off := _without_a_way(problem, cut_off, control)):
            return
        if not known.space.refine(ground):
            break
        known.routes.clear()
    text = tr(
        "No route leads from these turbines to a substation: {names}. Ground that is too steep or "
        "has no data, the border or an obstacle cuts them off.",
        names=listing(problem.names[turbine] for turbine in cut_off),
    )
    raise InfeasibleError(text)


def _without_a_way(problem: Problem, turbines: Ints, control: Control) -> Ints:
    """A few are searched from: if they are shut in, that is quick even on a fine lattice."""
    router, substations = router_of(problem), np.arange(problem.turbine_count, problem.node_count)
    if len(turbines) <= min(FEW_TURBINES, problem.turbine_count // 2):
        return np.array(
            [t for t in turbines.tolist() if not router.reaches(t, substations).any()], np.int64
        )
    for substation in substations.tolist():
        control.raise_if_cancelled()
        turbines = turbines[~router.reaches(substation, turbines)]
    return turbines


def kept_lines(problem: Problem) -> list[Positions]:
    return [positions_of(r) for r in problem.rules.steering.routes]


def _routes(
    problem: Problem, pairs: Ints, prices: list[float], executor: Executor
) -> list[tuple[list[int], Positions]]:
    router, kept = router_of(problem), kept_lines(problem)
    nodes = router.nodes.tolist()
    known = _known(problem).routes.setdefault((router.rules.clearance, len(kept)), {})
    far, middle = _far_apart(problem, router.space), [math.sqrt(prices[0] * prices[-1])]
    wanted = [
        (a, b, price)
        for a, b in pairs.tolist()
        for price in (middle if abs(nodes[a] - nodes[b]) > far else prices)
    ]
    _forget_those_past_substations(problem, known, [(nodes[a], nodes[b], p) for a, b, p in wanted])
    targets = defaultdict(list)  # one search from a substation serves all of its feeders
    for low, high, price in wanted:
        if (nodes[low], nodes[high], price) not in known:
            source, target = (high, low) if high >= problem.turbine_count else (low, high)
            targets[source, price].append(target)
    others = router.others(kept)

    def fan(task: tuple[int, float]) -> list[Positions | None]:
        source, price = task
        return router.fan(router.cable(source, source, price), router.nodes[targets[task]], others)

    tasks = sorted(targets, reverse=True)  # the long ones first
    for (source, price), found in zip(tasks, executor.map(fan, tasks, tr("Finding routes"))):
        for target, line in zip(targets[source, price], found):
            low, high = sorted((source, target))
            from_low = line if line is None or low == source else line[::-1]
            known[nodes[low], nodes[high], price] = from_low
    lines = (([a, b], known[nodes[a], nodes[b], price]) for a, b, price in wanted)
    return [(pair, line) for pair, line in lines if line is not None]


def _far_apart(problem: Problem, space: RoutingSpace) -> float:
    """A large farm has many long candidates and uses few. Each gets one route, for a mean price."""
    return FAR * space.between_nodes if problem.turbine_count > LARGE_FARM else math.inf


def _forget_those_past_substations(
    problem: Problem, known: dict[Way, Positions | None], ways: list[Way]
) -> None:
    """A substation may have moved into a route that was found for another trial."""
    found = [(way, line) for way in ways if (line := known.get(way)) is not None]
    if not found or problem.rules.allow_crossings:
        return
    shapes = [line_through(line) for _, line in found]
    stations = problem.points[problem.turbine_count :]
    reach = problem.rules.clearance - 1e-6
    near = shapely.STRtree(shapes).query(shapely.points(stations), "dwithin", distance=reach)
    for station, index in near.T.tolist():
        if complex(*stations[station]) != found[index][0][1]:
            known.pop(found[index][0], None)


def _worth_keeping(links: Links, prices: list[float]) -> Ints:
    """A pair's first route, and a later one that is clearly cheaper for some cable."""
    keys = keys_of(links.ends)
    first = np.searchsorted(keys, keys)
    cost = np.outer(prices, links.length) + links.ground
    saves = (cost < (1 - LEAST_SAVING) * cost[:, first]).any(axis=0) | links.blocked[first]
    return np.flatnonzero(saves | (first == np.arange(len(first))))
