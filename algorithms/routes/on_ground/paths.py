"""Find the cheapest paths from one node to several, over a window of the lattice.

The search is Dijkstra's algorithm, or A* if there is one target. Nodes and lanes do not lie on the
lattice, so they are *extra* points, each of which is joined to the squares around it.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.geometry import Positions, norm
from ...base.jit import compiled, kernel, subroutine
from .lattice import STEPS, Lattice, step_cost
from .segments import CableToRoute, CostModel, cost_for_cable, penalty_of

LANE_REACH = 2  # A point of a lane is joined to the squares within this many of its own.


class PathQuery(NamedTuple):
    """A `PathQuery` says which paths are wanted, and where to search for them.

    `extras` holds the source, then that many `targets`, and then the points of any lanes. `west`,
    `south`, `columns` and `rows` give the window, in squares. A path may use the first `steps` of
    `STEPS`. A node is joined to the squares within `node_reach` of its own, which reach beyond its
    clearance. `least_price` is A*'s lower bound on the cost of a metre, or 0 if there are several
    targets.
    """

    extras: Positions
    targets: int
    west: int
    south: int
    columns: int
    rows: int
    steps: int
    node_reach: int
    least_price: float


class Labels(NamedTuple):
    """`Labels` holds the `cost` of the best path to each point, and the point `before` it.

    The points are the window's squares, column after column, followed by the extra points. Each
    square has a linked list of the extra points that are joined to it: `first_entry` starts the
    list, `next_entry` continues it, and `entry_extra` names each entry's point. `improved` is a
    scratch array for the points that one expansion has made cheaper.
    """

    cost: Floats
    before: Ints
    first_entry: Ints
    next_entry: Ints
    entry_extra: Ints
    improved: Ints


class PathSearch(NamedTuple):
    model: CostModel
    lattice: Lattice
    query: PathQuery
    labels: Labels


def cheapest_paths(model: CostModel, lattice: Lattice, query: PathQuery) -> list[Positions | None]:
    """Return the path from the source to each target, or None for a target that has no path."""
    squares, extras = query.columns * query.rows, len(query.extras)
    around_a_node = (2 * query.node_reach + 1) ** 2
    entries = (query.targets + 1) * around_a_node + extras * (2 * LANE_REACH + 1) ** 2
    labels = Labels(
        np.full(squares + extras, np.inf),
        np.full(squares + extras, NONE),
        np.full(squares, NONE),
        np.empty(entries, np.int64),
        np.empty(entries, np.int64),
        np.empty(around_a_node + extras + 2 * len(STEPS), np.int64),
    )
    start, vertex = _search(PathSearch(model, lattice, query, labels))
    return [path[::-1] if len(path) > 1 else None for path in np.split(vertex, start[1:-1])]


@compiled
def _search(search: PathSearch) -> tuple[Ints, Positions]:
    """Return where each target's path starts in the vertices, and those, from the target back."""
    lattice, query, labels = search.lattice, search.query, search.labels
    source = query.columns * query.rows
    _join_extras(lattice, query, labels)
    labels.cost[source], waiting = 0.0, query.targets
    queue, done = [(0.0, source)], np.zeros(len(labels.cost), np.bool_)
    while queue and waiting:
        _, point = heapq.heappop(queue)
        if done[point]:
            continue
        done[point] = True
        if source < point <= source + query.targets:
            waiting -= 1
            continue
        for index in range(_expand(search, point)):
            reached = labels.improved[index]
            ahead = query.least_price * norm(_position(lattice, query, reached) - query.extras[1])
            heapq.heappush(queue, (labels.cost[reached] + ahead, reached))

    start, vertex = np.zeros(query.targets + 1, np.int64), [0j][:0]
    for target in range(1, query.targets + 1):
        point = source + target
        while point != NONE:
            vertex.append(_position(lattice, query, point))
            point = labels.before[point]
        start[target] = len(vertex)
    return start, np.array(vertex)


@kernel
def _position(lattice: Lattice, query: PathQuery, point: int) -> complex:
    if point >= query.columns * query.rows:
        return query.extras[point - query.columns * query.rows]
    return lattice.position[query.west + point // query.rows, query.south + point % query.rows]


@kernel
def _squares_near(
    lattice: Lattice, query: PathQuery, extra: int, reach: int
) -> tuple[int, int, int, int]:
    """Return the ranges of the window's columns and rows within `reach` of an extra point."""
    place = (query.extras[extra] - lattice.corner) * (1 / lattice.step)
    column, row = int(place.real) - query.west, int(place.imag) - query.south
    west, east = max(0, column - reach), min(query.columns, column + reach + 1)
    return west, east, max(0, row - reach), min(query.rows, row + reach + 1)


@kernel
def _reach_of(query: PathQuery, extra: int) -> int:
    return query.node_reach if extra <= query.targets else LANE_REACH


@subroutine
def _join_extras(lattice: Lattice, query: PathQuery, labels: Labels) -> None:
    entry = 0
    for extra in range(1, len(query.extras)):
        west, east, south, north = _squares_near(lattice, query, extra, _reach_of(query, extra))
        for column in range(west, east):
            for square in range(column * query.rows + south, column * query.rows + north):
                labels.entry_extra[entry] = extra
                labels.next_entry[entry] = labels.first_entry[square]
                labels.first_entry[square], entry = entry, entry + 1


@kernel
def _expand(search: PathSearch, point: int) -> int:
    """List the neighbours that get cheaper in `labels.improved`, and return their number."""
    lattice, query, labels = search.lattice, search.query, search.labels
    source, count, square = query.columns * query.rows, 0, point
    if point < source:
        count = _take_steps(search, point)
    else:
        extra = point - source
        west, east, south, north = _squares_near(lattice, query, extra, _reach_of(query, extra))
        for column in range(west, east):
            for other in range(column * query.rows + south, column * query.rows + north):
                count = _try_segment(search, point, other, count)
        west, east, south, north = _squares_near(lattice, query, extra, 0)
        square = west * query.rows + south if west < east and south < north else NONE
    if point == source:
        for extra in range(1, len(query.extras)):
            if norm(query.extras[extra] - query.extras[0]) < query.node_reach * lattice.step:
                count = _try_segment(search, point, source + extra, count)
    elif square != NONE:
        entry = labels.first_entry[square]
        while entry != NONE:
            other, entry = source + labels.entry_extra[entry], labels.next_entry[entry]
            count = _try_segment(search, point, other, count)
    return count


@kernel
def _take_steps(search: PathSearch, point: int) -> int:
    """Relax the lattice's steps from a square, and return how many points got cheaper."""
    (surface, others, cable), lattice, query, labels = search
    column, row, count = point // query.rows, point % query.rows, 0
    here, so_far = _position(lattice, query, point), labels.cost[point]
    for number in range(2 * query.steps):
        step, sign = number >> 1, 1 - 2 * (number & 1)
        east, north = column + sign * STEPS[step, 0], row + sign * STEPS[step, 1]
        other = east * query.rows + north
        if not (0 <= east < query.columns and 0 <= north < query.rows):
            continue
        if labels.cost[other] <= so_far:
            continue
        tail = (column, row) if sign > 0 else (east, north)
        tail_column, tail_row = query.west + tail[0], query.south + tail[1]
        cost = so_far + step_cost(surface, lattice, tail_column, tail_row, step, cable.price)
        if cost < labels.cost[other]:
            there = lattice.position[query.west + east, query.south + north]
            cost += penalty_of(others, cable, here, there)
            count = _relax(labels, point, other, cost, count)
    return count


@subroutine
def _try_segment(search: PathSearch, point: int, other: int, count: int) -> int:
    """Relax a segment from or to an extra point, and return the new count of cheaper points."""
    (surface, others, cable), lattice, query, labels = search
    here, there = _position(lattice, query, point), _position(lattice, query, other)
    if labels.cost[point] + cable.price * norm(there - here) >= labels.cost[other]:
        return count
    if 0 < other - query.columns * query.rows <= query.targets:
        cable = CableToRoute(cable.first, there, *cable[2:])
    cost = cost_for_cable(CostModel(surface, others, cable), here, there)
    return _relax(labels, point, other, labels.cost[point] + cost, count)


@kernel
def _relax(labels: Labels, point: int, other: int, cost: float, count: int) -> int:
    if not cost < labels.cost[other]:
        return count
    labels.cost[other], labels.before[other], labels.improved[count] = cost, point, other
    return count + 1
