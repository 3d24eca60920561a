"""Price one straight segment of a route: its length, its ground, and how near it comes to others.

A segment costs infinitely much if it crosses a wall, closed ground or a cable, enters a node's
clearance, or leaves a turbine at too small an angle. A lack of spacing or of margin can have a
finite penalty instead, so that cables can push each other aside. The path search and the polishing
know nodes and other cables only through this module.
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
from ...model.rules import FIRST_SEGMENT_M, RouteRules
from ..rules import has_least_angle, is_angle_too_small

TOUCHING_M = 0.02
LONGEST_PIECE_M = 150.0


class OtherCables(NamedTuple):
    """`OtherCables` holds the nodes, and the cables that are laid already, indexed by place.

    `pieces` are the cables' segments, cut short, and `ends` has each cable's two end points.
    `points` are the nodes and the cables' bends. `point_owner` is the cable of a bend, or NONE for
    a node.
    """

    pieces: Pieces
    ends: Positions
    points: Positions
    point_owner: Ints
    point_buckets: Buckets


class CableToRoute(NamedTuple):
    """A `CableToRoute` holds a cable's two ends, and the terms on which its route is priced.

    `price` is that of a metre along the ground, and `bend_price` is what a bend must save. The
    `spacing` dwindles to nothing within `convergence` of a node that two cables share.

    `spacing_penalty` is what a bend pays for having no spacing at all. If it is infinite, the
    spacing is *hard*, which makes it a rule; otherwise it is *soft*. `margin` is the distance that
    the route tries to keep from walls, closed cells and the nodes' clearances, and `margin_penalty`
    is what it pays for having none. Both penalties grow with the square of what is lacking.
    """

    first: complex
    second: complex
    price: float
    bend_price: float
    first_node: int
    second_node: int
    rules: RouteRules
    spacing: float
    convergence: float
    spacing_penalty: float = math.inf
    margin: float = 0.0
    margin_penalty: float = 0.0


class CostModel(NamedTuple):
    """A `CostModel` holds all that a segment's cost depends on."""

    surface: CostSurface
    others: OtherCables
    cable: CableToRoute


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
def cost_for_cable(model: CostModel, start: complex, end: complex) -> float:
    surface, others, cable = model
    leaves, enters = start == cable.first, end == cable.second
    if start == end or is_closed(surface, start, end, leaves, enters):
        return math.inf
    cost = penalty_of(others, cable, start, end)
    if cost == math.inf:
        return cost
    if cable.margin:
        cost += cable.margin_penalty * _nearness_of_walls(surface, start, end, cable.margin)
    length, ground = segment_cost(surface, start, end)
    return cost + length * cable.price + ground


@subroutine
def penalty_of(others: OtherCables, cable: CableToRoute, start: complex, end: complex) -> float:
    """Return what a segment pays for nodes and other cables. It is infinite if it breaks a rule."""
    leaves, enters = start == cable.first, end == cable.second
    obeys_angle = leaves and has_least_angle(cable.rules, cable.first_node)
    obeys_angle |= enters and has_least_angle(cable.rules, cable.second_node)
    if obeys_angle and leaves != enters and norm(end - start) < FIRST_SEGMENT_M:
        return math.inf
    cost = _by_points(others, cable, start, end) if cable.rules.clearance else 0.0
    if cost < math.inf and (cable.rules.forbids_crossings or obeys_angle):
        cost += _by_pieces(others, cable, start, end)
    return cost


@kernel
def _by_points(others: OtherCables, cable: CableToRoute, start: complex, end: complex) -> float:
    """Return the penalty for the nodes and the other cables' bends that are near the segment."""
    buckets, clearance, cost = others.point_buckets, cable.rules.clearance, 0.0
    reach = max(clearance + cable.margin, cable.spacing)
    for column in range(*columns_along(buckets, start, end, reach)):
        for entry in range(*entries_along(buckets, column, start, end, reach)):
            item = buckets.item[entry]
            point, owner = others.points[item], others.point_owner[item]
            distance = distance_to_segment(point, start, end)
            if distance >= reach or point in (cable.first, cable.second):
                continue
            if owner != NONE:
                if cable.rules.forbids_crossings:
                    cost += _too_close(others, cable, owner, point, distance)
            elif distance < clearance:
                return math.inf
            elif distance < clearance + cable.margin:
                cost += cable.margin_penalty * (1 - (distance - clearance) / cable.margin) ** 2
    return cost


@kernel
def _by_pieces(others: OtherCables, cable: CableToRoute, start: complex, end: complex) -> float:
    """Return the penalty for crossings, for small angles, and for own bends near other cables."""
    pieces, leaves, enters = others.pieces, start == cable.first, end == cable.second
    rules, at_start, at_end, reach = cable.rules, 0.0, 0.0, pieces.buckets.cell / 2 + cable.spacing
    for column in range(*columns_along(pieces.buckets, start, end, reach)):
        for entry in range(*entries_along(pieces.buckets, column, start, end, reach)):
            piece = pieces.buckets.item[entry]
            one, other, owner = pieces.start[piece], pieces.end[piece], pieces.owner[piece]
            if leaves and start in (one, other):
                if is_angle_too_small(
                    rules, cable.first_node, end - start, one + other - 2 * start
                ):
                    return math.inf
            elif enters and end in (one, other):
                if is_angle_too_small(rules, cable.second_node, start - end, one + other - 2 * end):
                    return math.inf
            elif rules.forbids_crossings and segments_cross(start, end, one, other):
                return math.inf
            if rules.forbids_crossings and not leaves:
                distance = distance_to_segment(start, one, other)
                at_start = max(at_start, _too_close(others, cable, owner, start, distance))
            if rules.forbids_crossings and not enters:
                distance = distance_to_segment(end, one, other)
                at_end = max(at_end, _too_close(others, cable, owner, end, distance))
    return (at_start + at_end) / 2  # Each of the two segments at a bend pays half.


@kernel
def _too_close(
    others: OtherCables, cable: CableToRoute, owner: int, bend: complex, distance: float
) -> float:
    """Return the penalty for a bend of one of the two cables at this distance from the other."""
    if distance >= cable.spacing:
        return 0.0
    if distance < TOUCHING_M:
        return math.inf
    share = 1.0
    for end in range(2):
        node = others.ends[owner, end]
        if node in (cable.first, cable.second):
            share = min(share, norm(bend - node) / cable.convergence)
    lack = share - distance / cable.spacing
    return cable.spacing_penalty * lack * lack if lack > 0 else 0.0


@subroutine
def _nearness_of_walls(surface: CostSurface, start: complex, end: complex, margin: float) -> float:
    """Measure how far walls and closed cells enter the margin. One that touches counts about 1."""
    total = nearness_of(surface.closed_heights, start, end, margin)
    total += nearness_of(surface.closed_prices, start, end, margin)
    walls, reach = surface.walls, surface.walls.buckets.cell / 2 + margin
    to_start = to_end = margin
    for column in range(*columns_along(walls.buckets, start, end, reach)):
        for entry in range(*entries_along(walls.buckets, column, start, end, reach)):
            wall = walls.buckets.item[entry]
            one, other = walls.start[wall], walls.end[wall]
            to_start = min(to_start, distance_to_segment(start, one, other))
            to_end = min(to_end, distance_to_segment(end, one, other))
            total += max(0.0, 1 - distance_to_segment(one, start, end) / margin) ** 2
    return total + (1 - to_start / margin) ** 2 + (1 - to_end / margin) ** 2
