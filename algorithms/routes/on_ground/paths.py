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
from ...ground.surface import Surface
from .lattice import STEPS, Lattice, step_cost
from .legs import Cable, Others, hindrance, leg_cost

LANE_REACH = 2  # in squares


class Quest(NamedTuple):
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


class Search(NamedTuple):
    surface: Surface
    lattice: Lattice
    others: Others
    cable: Cable
    quest: Quest
    labels: Labels


def cheapest_paths(
    surface: Surface, lattice: Lattice, others: Others, cable: Cable, quest: Quest
) -> list[Positions | None]:
    """For each target, from the source on. None where there is no way."""
    squares, spots = quest.columns * quest.rows, len(quest.spots)
    around_a_node = (2 * quest.node_reach + 1) ** 2
    entries = (quest.targets + 1) * around_a_node + spots * (2 * LANE_REACH + 1) ** 2
    labels = Labels(
        np.full(squares + spots, np.inf),
        np.full(squares + spots, NONE),
        np.full(squares, NONE),
        np.empty(entries, np.int64),
        np.empty(entries, np.int64),
        np.empty(around_a_node + spots + 2 * len(STEPS), np.int64),
    )
    start, vertex = _search(Search(surface, lattice, others, cable, quest, labels))
    return [path[::-1] if len(path) > 1 else None for path in np.split(vertex, start[1:-1])]


@compiled
def _search(search: Search) -> tuple[Ints, Positions]:
    lattice, quest, labels = search.lattice, search.quest, search.labels
    source = quest.columns * quest.rows
    _join_spots(lattice, quest, labels)
    labels.cost[source], waiting = 0.0, quest.targets
    queue, done = [(0.0, source)], np.zeros(len(labels.cost), np.bool_)
    while queue and waiting:
        _, point = heapq.heappop(queue)
        if done[point]:
            continue
        done[point] = True
        if source < point <= source + quest.targets:
            waiting -= 1
            continue
        for index in range(_expand(search, point)):
            reached = labels.improved[index]
            ahead = quest.least_price * norm(_position(lattice, quest, reached) - quest.spots[1])
            heapq.heappush(queue, (labels.cost[reached] + ahead, reached))

    start, vertex = np.zeros(quest.targets + 1, np.int64), [0j][:0]
    for target in range(1, quest.targets + 1):
        point = source + target
        while point != NONE:
            vertex.append(_position(lattice, quest, point))
            point = labels.before[point]
        start[target] = len(vertex)
    return start, np.array(vertex)


@kernel
def _position(lattice: Lattice, quest: Quest, point: int) -> complex:
    if point >= quest.columns * quest.rows:
        return quest.spots[point - quest.columns * quest.rows]
    return lattice.position[quest.west + point // quest.rows, quest.south + point % quest.rows]


@kernel
def _squares_near(
    lattice: Lattice, quest: Quest, spot: int, reach: int
) -> tuple[int, int, int, int]:
    """The ranges of columns and of rows, in the part."""
    place = (quest.spots[spot] - lattice.corner) * (1 / lattice.step)
    column, row = int(place.real) - quest.west, int(place.imag) - quest.south
    west, east = max(0, column - reach), min(quest.columns, column + reach + 1)
    return west, east, max(0, row - reach), min(quest.rows, row + reach + 1)


@kernel
def _reach_of(quest: Quest, spot: int) -> int:
    return quest.node_reach if spot <= quest.targets else LANE_REACH


@subroutine
def _join_spots(lattice: Lattice, quest: Quest, labels: Labels) -> None:
    entry = 0
    for spot in range(1, len(quest.spots)):
        west, east, south, north = _squares_near(lattice, quest, spot, _reach_of(quest, spot))
        for column in range(west, east):
            for square in range(column * quest.rows + south, column * quest.rows + north):
                labels.entry_spot[entry] = spot
                labels.next_entry[entry] = labels.first_entry[square]
                labels.first_entry[square], entry = entry, entry + 1


@kernel
def _expand(search: Search, point: int) -> int:
    """Lists the neighbours that got cheaper in `labels.improved`, and returns their number."""
    lattice, quest, labels = search.lattice, search.quest, search.labels
    source, count, square = quest.columns * quest.rows, 0, point
    if point < source:
        count = _take_steps(search, point)
    else:
        spot = point - source
        west, east, south, north = _squares_near(lattice, quest, spot, _reach_of(quest, spot))
        for column in range(west, east):
            for other in range(column * quest.rows + south, column * quest.rows + north):
                count = _try_leg(search, point, other, count)
        west, east, south, north = _squares_near(lattice, quest, spot, 0)
        square = west * quest.rows + south if west < east and south < north else NONE
    if point == source:
        for spot in range(1, len(quest.spots)):
            if norm(quest.spots[spot] - quest.spots[0]) < quest.node_reach * lattice.step:
                other = source + spot
                count = _try_leg(search, point, other, count)
    elif square != NONE:
        entry = labels.first_entry[square]
        while entry != NONE:
            other, entry = source + labels.entry_spot[entry], labels.next_entry[entry]
            count = _try_leg(search, point, other, count)
    return count


@kernel
def _take_steps(search: Search, point: int) -> int:
    surface, lattice, others, cable, quest, labels = search
    column, row, count = point // quest.rows, point % quest.rows, 0
    here, so_far = _position(lattice, quest, point), labels.cost[point]
    for number in range(2 * quest.steps):
        step, sign = number >> 1, 1 - 2 * (number & 1)
        east, north = column + sign * STEPS[step, 0], row + sign * STEPS[step, 1]
        other = east * quest.rows + north
        if not (0 <= east < quest.columns and 0 <= north < quest.rows):
            continue
        if labels.cost[other] <= so_far:
            continue
        tail = (column, row) if sign > 0 else (east, north)
        cost = so_far + step_cost(
            surface, lattice, quest.west + tail[0], quest.south + tail[1], step, cable.price
        )
        if cost < labels.cost[other]:
            there = lattice.position[quest.west + east, quest.south + north]
            count = _offer(
                labels, point, other, cost + hindrance(others, cable, here, there), count
            )
    return count


@subroutine
def _try_leg(search: Search, point: int, other: int, count: int) -> int:
    surface, lattice, others, cable, quest, labels = search
    here, there = _position(lattice, quest, point), _position(lattice, quest, other)
    if labels.cost[point] + cable.price * norm(there - here) >= labels.cost[other]:
        return count
    if 0 < other - quest.columns * quest.rows <= quest.targets:
        cable = Cable(cable.first, there, *cable[2:])
    cost = leg_cost(surface, others, cable, here, there)
    return _offer(labels, point, other, labels.cost[point] + cost, count)


@kernel
def _offer(labels: Labels, point: int, other: int, cost: float, count: int) -> int:
    if not cost < labels.cost[other]:
        return count
    labels.cost[other], labels.before[other], labels.improved[count] = cost, point, other
    return count + 1
