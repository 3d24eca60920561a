"""What one straight leg costs a cable: its length, its ground, and how near it comes to others.

To cross a wall or a cable, to come within a node's clearance and to leave a turbine at too small an
angle are infinitely dear. To lack spacing or room has a price, so cables can push each other aside.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Ints
from ...base.buckets import Buckets, columns_along, entries_along
from ...base.geometry import Positions, distance_to_segment, norm, segments_cross
from ...base.jit import kernel, subroutine
from ...ground.cells import nearness_of
from ...ground.pieces import Pieces, buckets_of, pieces_of
from ...ground.surface import CostSurface, is_closed, segment_cost
from ...model.rules import RouteRules
from ..rules import has_least_angle, leave_too_close

TOUCHING_M = 0.02
LONGEST_PIECE_M = 150.0
FIRST_SEGMENT_M = 20.0  # under a least angle; or a kink at the turbine would meet the rule on paper


class OtherCables(NamedTuple):
    """The nodes, and the cables that lie already."""

    pieces: Pieces
    tips: Positions  # two for each cable
    points: Positions  # nodes and bends
    point_owner: Ints  # NONE for a node
    point_buckets: Buckets


class CableToRoute(NamedTuple):
    """The one that wants a route, and what it minds."""

    first: complex
    second: complex
    price: float  # for each metre along the ground
    bend_price: float  # what a bend must save
    first_node: int
    second_node: int
    rules: RouteRules
    spacing: float
    convergence: float  # this near a node that two share, the spacing dwindles
    squeeze_price: float  # of having no spacing at all; infinite makes the spacing a rule
    room: float  # that it would like from walls, closed cells and clearances
    room_price: float


def others_of(nodes: Positions, lines: list[Positions]) -> OtherCables:
    vertex = np.concatenate([nodes[:0], *lines])
    owner = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    goes_on, came = np.diff(owner, append=-1) == 0, np.diff(owner, prepend=-1) == 0
    points = np.r_[nodes, vertex[goes_on & came]]
    return OtherCables(
        pieces_of(vertex[goes_on], vertex[came], owner[came], LONGEST_PIECE_M),
        np.column_stack((vertex[~came], vertex[~goes_on])),
        points,
        np.r_[np.full(len(nodes), NONE), owner[goes_on & came]],
        buckets_of(points),
    )


@subroutine
def cost_for_cable(
    surface: CostSurface, others: OtherCables, cable: CableToRoute, start: complex, end: complex
) -> float:
    leaves, enters = start == cable.first, end == cable.second
    if start == end or is_closed(surface, start, end, leaves, enters):
        return math.inf
    cost = hindrance(others, cable, start, end)
    if cost == math.inf:
        return cost
    if cable.room:
        cost += cable.room_price * _nearness_of_walls(surface, start, end, cable.room)
    length, ground = segment_cost(surface, start, end)
    return cost + length * cable.price + ground


@subroutine
def hindrance(others: OtherCables, cable: CableToRoute, start: complex, end: complex) -> float:
    leaves, enters = start == cable.first, end == cable.second
    minds_angle = leaves and has_least_angle(cable.rules, cable.first_node)
    minds_angle |= enters and has_least_angle(cable.rules, cable.second_node)
    if minds_angle and leaves != enters and norm(end - start) < FIRST_SEGMENT_M:
        return math.inf
    cost = _by_points(others, cable, start, end) if cable.rules.clearance else 0.0
    if cost < math.inf and (cable.rules.clearance or minds_angle):
        cost += _by_pieces(others, cable, start, end)
    return cost


@kernel
def _by_points(others: OtherCables, cable: CableToRoute, start: complex, end: complex) -> float:
    buckets, clearance, cost = others.point_buckets, cable.rules.clearance, 0.0
    reach = max(clearance + cable.room, cable.spacing)
    for column in range(*columns_along(buckets, start, end, reach)):
        for entry in range(*entries_along(buckets, column, start, end, reach)):
            point, owner = (
                others.points[buckets.item[entry]],
                others.point_owner[buckets.item[entry]],
            )
            distance = distance_to_segment(point, start, end)
            if distance >= reach or point in (cable.first, cable.second):
                continue
            if owner != NONE:
                cost += _squeeze(others, cable, owner, point, distance)
            elif distance < clearance:
                return math.inf
            elif distance < clearance + cable.room:
                cost += cable.room_price * (1 - (distance - clearance) / cable.room) ** 2
    return cost


@kernel
def _by_pieces(others: OtherCables, cable: CableToRoute, start: complex, end: complex) -> float:
    pieces, leaves, enters = others.pieces, start == cable.first, end == cable.second
    rules, at_start, at_end, reach = cable.rules, 0.0, 0.0, pieces.buckets.cell / 2 + cable.spacing
    for column in range(*columns_along(pieces.buckets, start, end, reach)):
        for entry in range(*entries_along(pieces.buckets, column, start, end, reach)):
            piece = pieces.buckets.item[entry]
            one, other, owner = pieces.start[piece], pieces.end[piece], pieces.owner[piece]
            if leaves and start in (one, other):
                if leave_too_close(rules, cable.first_node, end - start, one + other - 2 * start):
                    return math.inf
            elif enters and end in (one, other):
                if leave_too_close(rules, cable.second_node, start - end, one + other - 2 * end):
                    return math.inf
            elif rules.clearance and segments_cross(start, end, one, other):
                return math.inf
            if rules.clearance and not leaves:
                distance = distance_to_segment(start, one, other)
                at_start = max(at_start, _squeeze(others, cable, owner, start, distance))
            if rules.clearance and not enters:
                distance = distance_to_segment(end, one, other)
                at_end = max(at_end, _squeeze(others, cable, owner, end, distance))
    return (at_start + at_end) / 2  # a bend has two legs


@kernel
def _squeeze(
    others: OtherCables, cable: CableToRoute, owner: int, bend: complex, distance: float
) -> float:
    """The price of a bend of one cable at this distance from the other."""
    if distance >= cable.spacing:
        return 0.0
    if distance < TOUCHING_M:
        return math.inf
    share = 1.0
    for end in range(2):
        node = others.tips[owner, end]
        if node in (cable.first, cable.second):
            share = min(share, norm(bend - node) / cable.convergence)
    lack = share - distance / cable.spacing
    return cable.squeeze_price * lack * lack if lack > 0 else 0.0


@subroutine
def _nearness_of_walls(surface: CostSurface, start: complex, end: complex, room: float) -> float:
    total = nearness_of(surface.closed_heights, start, end, room)
    total += nearness_of(surface.closed_prices, start, end, room)
    walls, reach = surface.walls, surface.walls.buckets.cell / 2 + room
    to_start = to_end = room
    for column in range(*columns_along(walls.buckets, start, end, reach)):
        for entry in range(*entries_along(walls.buckets, column, start, end, reach)):
            one, other = (
                walls.start[walls.buckets.item[entry]],
                walls.end[walls.buckets.item[entry]],
            )
            to_start = min(to_start, distance_to_segment(start, one, other))
            to_end = min(to_end, distance_to_segment(end, one, other))
            total += max(0.0, 1 - distance_to_segment(one, start, end) / room) ** 2
    return total + (1 - to_start / room) ** 2 + (1 - to_end / room) ** 2
