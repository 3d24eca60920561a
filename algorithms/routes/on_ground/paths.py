"""The cheapest paths from one node to several, over a part of the lattice (Dijkstra, or A*).

Spots are points beside the lattice: first the source, then the targets, then any lanes. Each is
joined to the squares around it.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.geometry import Positions, norm
from ...base.jit import compiled, kernel, subroutine
from ...ground.surface import CostSurface
from .lattice import STEPS, Lattice, step_cost
from .segments import CableToRoute, OtherCables, cost_for_cable, hindrance

LANE_REACH = 2  # in squares


class PathQuery(NamedTuple):
    spots: Positions
    targets: int
    west: int  # the part of the lattice, in squares
    south: int
    columns: int
    rows: int
    steps: int  # how many of `STEPS` it takes
    node_reach: int  # in squares: from a node to beyond its clearance
    least_price: float  # of a metre, for A*; 0 with several targets


class Labels(NamedTuple):
    """By point: the squares of the part, column after column, then the spots."""

    cost: Floats
    before: Ints
    # For each square, a linked list of the spots that are joined to it.
    first_entry: Ints
    next_entry: Ints
    entry_spot: Ints
    improved: Ints  # scratch: the points that one expansion has reached


class PathSearch(NamedTuple):
    surface: CostSurface
    lattice: Lattice
    others: OtherCables
    cable: CableToRoute
    query: PathQuery
    labels: Labels


def cheapest_paths(
    surface: CostSurface,
    lattice: Lattice,
    others: OtherCables,
    cable: CableToRoute,
    query: PathQuery,
) -> list[Positions | None]:
    """For each target, from the source on. None where there is no way."""
    squares, spots = query.columns * query.rows, len(query.spots)
    around_a_node = (2 * query.node_reach + 1) ** 2
    entries = (query.targets + 1) * around_a_node + spots * (2 * LANE_REACH + 1) ** 2
    labels = Labels(
        np.full(squares + spots, np.inf),
        np.full(squares + spots, NONE),
        np.full(squares, NONE),
        np.empty(entries, np.int64),
        np.empty(entries, np.int64),
        np.empty(around_a_node + spots + 2 * len(STEPS), np.int64),
    )
    start, vertex = _search(PathSearch(surface, lattice, others, cable, query, labels))
    return [path[::-1] if len(path) > 1 else None for path in np.split(vertex, start[1:-1])]


@compiled
def _search(search: PathSearch) -> tuple[Ints, Positions]:
    lattice, query, labels = search.lattice, search.query, search.labels
    source = query.columns * query.rows
    _join_spots(lattice, query, labels)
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
            ahead = query.least_price * norm(_position(lattice, query, reached) - query.spots[1])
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
        return query.spots[point - query.columns * query.rows]
    return lattice.position[query.west + point // query.rows, query.south + point % query.rows]


@kernel
def _squares_near(
    lattice: Lattice, query: PathQuery, spot: int, reach: int
) -> tuple[int, int, int, int]:
    """The ranges of columns and of rows, in the part."""
    place = (query.spots[spot] - lattice.corner) * (1 / lattice.step)
    column, row = int(place.real) - query.west, int(place.imag) - query.south
    west, east = max(0, column - reach), min(query.columns, column + reach + 1)
    return west, east, max(0, row - reach), min(query.rows, row + reach + 1)


@kernel
def _reach_of(query: PathQuery, spot: int) -> int:
    return query.node_reach if spot <= query.targets else LANE_REACH


@subroutine
def _join_spots(lattice: Lattice, query: PathQuery, labels: Labels) -> None:
    entry = 0
    for spot in range(1, len(query.spots)):
        west, east, south, north = _squares_near(lattice, query, spot, _reach_of(query, spot))
        for column in range(west, east):
            for square in range(column * query.rows + south, column * query.rows + north):
                labels.entry_spot[entry] = spot
                labels.next_entry[entry] = labels.first_entry[square]
                labels.first_entry[square], entry = entry, entry + 1


@kernel
def _expand(search: PathSearch, point: int) -> int:
    """Lists the neighbours that got cheaper in `labels.improved`, and returns their number."""
    lattice, query, labels = search.lattice, search.query, search.labels
    source, count, square = query.columns * query.rows, 0, point
    if point < source:
        count = _take_steps(search, point)
    else:
        spot = point - source
        west, east, south, north = _squares_near(lattice, query, spot, _reach_of(query, spot))
        for column in range(west, east):
            for other in range(column * query.rows + south, column * query.rows + north):
                count = _try_segment(search, point, other, count)
        west, east, south, north = _squares_near(lattice, query, spot, 0)
        square = west * query.rows + south if west < east and south < north else NONE
    if point == source:
        for spot in range(1, len(query.spots)):
            if norm(query.spots[spot] - query.spots[0]) < query.node_reach * lattice.step:
                other = source + spot
                count = _try_segment(search, point, other, count)
    elif square != NONE:
        entry = labels.first_entry[square]
        while entry != NONE:
            other, entry = source + labels.entry_spot[entry], labels.next_entry[entry]
            count = _try_segment(search, point, other, count)
    return count


@kernel
def _take_steps(search: PathSearch, point: int) -> int:
    surface, lattice, others, cable, query, labels = search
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
        cost = so_far + step_cost(
            surface, lattice, query.west + tail[0], query.south + tail[1], step, cable.price
        )
        if cost < labels.cost[other]:
            there = lattice.position[query.west + east, query.south + north]
            count = _offer(
                labels, point, other, cost + hindrance(others, cable, here, there), count
            )
    return count


@subroutine
def _try_segment(search: PathSearch, point: int, other: int, count: int) -> int:
    surface, lattice, others, cable, query, labels = search
    here, there = _position(lattice, query, point), _position(lattice, query, other)
    if labels.cost[point] + cable.price * norm(there - here) >= labels.cost[other]:
        return count
    if 0 < other - query.columns * query.rows <= query.targets:
        cable = CableToRoute(cable.first, there, *cable[2:])
    cost = cost_for_cable(surface, others, cable, here, there)
    return _offer(labels, point, other, labels.cost[point] + cost, count)


@kernel
def _offer(labels: Labels, point: int, other: int, cost: float, count: int) -> int:
    if not cost < labels.cost[other]:
        return count
    labels.cost[other], labels.before[other], labels.improved[count] = cost, point, other
    return count + 1
