"""This module lists all that a shaped route must keep off, apart from other cables."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...base.arrays import Floats, Ints
from ...base.buckets import Buckets, cell_size, new_buckets
from ...base.caching import once_for_each
from ...base.geometry import Positions, as_positions
from ...base.lines import positions_of
from ...ground.pieces import pieces_of
from ...ground.pricing import segments_of
from ...ground.walls import walls_of
from ...model.ground import OPEN, Ground, Raster
from ...model.problem import Problem
from .breaches import AREA, BARRIER, CLEARANCE, CROSSING_CLEARANCE, SECTOR

RIM_TURN = math.radians(12)  # The rim of a sector turns by at most this much at a vertex.
LONGEST_PIECE_M, SHORTEST_PIECE_M = 200.0, 50.0  # Walls and barriers are cut into such pieces.
ROUND_ENOUGH = 1.002  # A buffer's polygon covers its circle if its radius is larger by this factor.


class Obstacles(NamedTuple):
    """`Obstacles` are chains of points that no route may cross. A node is a chain of one point.

    Chain i is `point[start[i] : start[i + 1]]`, and stands for its `rule`. A route passes all its
    points on one side. A chain lies within its `extent` of its `centre`, by which `buckets` index
    it, and `widest` is the largest extent. `price` is that of crossing a barrier.
    """

    start: Ints
    point: Positions
    rule: Ints
    price: Floats
    centre: Positions
    extent: Floats
    widest: float
    buckets: Buckets


class _ChainList(NamedTuple):
    size: Ints
    point: Positions
    rule: Ints
    price: Floats


@once_for_each
def obstacles_of(problem: Problem) -> Obstacles:
    nodes, rules, walls = as_positions(problem.points), problem.rules, walls_of(problem.area)
    sectors = [
        sector.outline(node, RIM_TURN)
        for node, own in zip(nodes, rules.installation.sectors)
        for sector in own
    ]
    parts = [
        _chains(list(nodes[:, None]), CLEARANCE),
        _chains(sectors, SECTOR),
        _pieces(walls.start, walls.end, AREA),
    ]
    if (ground := problem.ground) is not None:
        start, end, barrier = segments_of(ground.barriers.shapes)
        price = ground.barriers.price[barrier]
        parts.append(_pieces(as_positions(start), as_positions(end), BARRIER, price))
        parts.append(_pieces(*_edges_of_closed_ground(ground), AREA))
        parts.append(_chains(_barriers_near_nodes(problem, ground), CROSSING_CLEARANCE))
    size, point, rule, price = map(np.concatenate, zip(*parts))
    start = np.r_[0, np.cumsum(size)]
    centre = np.add.reduceat(point, start[:-1]) / size
    extent = np.maximum.reduceat(np.abs(point - np.repeat(centre, size)), start[:-1])
    extent[rule == CLEARANCE] = rules.clearance
    cell = max(cell_size(centre), extent.max())
    buckets = new_buckets(centre, np.arange(len(size)), cell)
    return Obstacles(start, point, rule, price, centre, extent, extent.max(), buckets)


def _chains(lines: list[Positions], rule: int) -> _ChainList:
    size = np.array([len(line) for line in lines], np.int64)
    point = np.concatenate([np.zeros(0, complex), *lines])
    return _ChainList(size, point, np.full(len(size), rule), np.zeros(len(size)))


def _pieces(start: Positions, end: Positions, rule: int, price: Floats | None = None) -> _ChainList:
    """Return a chain for each short piece of these segments."""
    pieces = pieces_of(start, end, np.arange(len(start)), LONGEST_PIECE_M, SHORTEST_PIECE_M)
    size, point = np.full(len(pieces.owner), 2), np.c_[pieces.start, pieces.end].ravel()
    price = np.zeros(len(size)) if price is None else price[pieces.owner]
    return _ChainList(size, point, np.full(len(size), rule), price)


def _barriers_near_nodes(problem: Problem, ground: Ground) -> list[Positions]:
    """Return the stretches of barrier that are too near a node to be crossed."""
    if not (clearance := problem.rules.installation.crossing_clearance):
        return []
    discs = shapely.buffer(shapely.points(problem.points), ROUND_ENOUGH * clearance, quad_segs=16)
    near = shapely.line_merge(
        shapely.intersection(ground.barriers.shapes, shapely.union_all(discs))
    )
    parts = shapely.get_parts(near)
    parts = parts[shapely.length(parts) > 0]
    return list(map(positions_of, shapely.segmentize(parts, shapely.length(parts) / 3.9)))


def _edges_of_closed_ground(ground: Ground) -> tuple[Positions, Positions]:
    """Return the start and the end of each edge between open ground and closed, or none at all."""
    frame = positions_of(shapely.box(*ground.extent))
    edges = [np.c_[frame[:-1], frame[1:]]]
    edges += map(_edges_of_cells, (ground.closed_heights, ground.closed_prices))
    start, end = np.concatenate(edges).T
    return start, end


def _edges_of_cells(closed: Raster) -> Positions:
    is_closed, edges = closed.values != OPEN, []
    for axis, along in enumerate((closed.width, -1j * closed.height)):
        row, column = np.nonzero(np.diff(is_closed, axis=axis))
        east, south = (column + axis) * closed.width, (row + 1 - axis) * closed.height
        start = closed.corner + east - 1j * south
        edges.append(np.c_[start, start + along])
    return np.concatenate(edges)
