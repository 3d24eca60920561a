"""This module holds routes in arrays with space to grow, so that compiled code can shape them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Flags, Floats, Ints, ranges
from ...base.geometry import Positions, as_points, bounds_of
from ...base.jit import kernel, view
from ..links import Links

SPARE_CORNERS = 14  # A route may get so many more corners than it begins with.
SPARE_VERTICES, VERTICES_PER_CORNER = 60, 4


class Lines(NamedTuple):
    """Line i is the first `size[i]` entries of `point[start[i] : start[i + 1]]`."""

    start: Ints
    size: Ints
    point: Positions

    def packed(self) -> tuple[Ints, Positions]:
        """Return the sizes, and the points without the spare entries."""
        entries = ranges(self.start[:-1], self.start[:-1] + self.size)
        return self.size, self.point[entries]

    def as_list(self) -> list[Positions]:
        return [line_in(self, number) for number in range(len(self.size))]


class Routes(NamedTuple):
    """`Routes` holds each route's `corners`, and the line that is `drawn` from them.

    Shaping begins from the corners, and passes each obstacle on the same side as the `reference`
    does. If that is empty, the corners are drawn for it. Shaping first turns each end by its
    `deviation`, in radians. At its first node, the route keeps the least angle to the direction
    `avoided`, unless that is 0. `price` is that of a metre of its cable, and `box` bounds the drawn
    line: west, south, east and north.

    `broken` has the rules that a route breaks, and `place` says where the worst breach is. A route
    that `is_movable` is in the way of others only while it `is_fixed`, or has a `slot` in their
    group.
    """

    ends: Ints
    corners: Lines
    drawn: Lines
    reference: Lines
    box: Floats
    price: Floats
    deviation: Floats  # by route and end
    avoided: Positions
    broken: Ints
    place: Positions
    is_movable: Flags
    is_fixed: Flags
    slot: Ints


def new_routes(links: Links, price: Floats | float, movable: Flags) -> Routes:
    """Return routes along the links. Only those that are `movable` have space to be shaped."""
    size, count, point = np.diff(links.start), len(links.ends), links.vertex
    corners = size + SPARE_CORNERS * movable
    most = VERTICES_PER_CORNER * corners[movable].max(initial=0) + SPARE_VERTICES
    vertices = np.where(movable, most, size)
    extremes = (
        pick.reduceat(as_points(point), links.start[:-1]) for pick in (np.minimum, np.maximum)
    )
    return Routes(
        np.array(links.ends, np.int64, order="C"),
        _lines(size, point, corners),
        _lines(size, point, vertices),
        _lines(size, point, vertices),
        np.ascontiguousarray(np.hstack(tuple(extremes))),
        np.full(count, price, float),
        deviation=np.zeros((count, 2)),
        avoided=np.zeros(count, complex),
        broken=np.zeros(count, np.int64),
        place=np.zeros(count, complex),
        is_movable=movable,
        is_fixed=~movable,
        slot=np.full(count, NONE),
    )


def _lines(size: Ints, point: Positions, space: Ints) -> Lines:
    start = np.r_[0, np.cumsum(space)]
    lines = Lines(start, size.copy(), np.empty(start[-1], complex))
    lines.point[ranges(start[:-1], start[:-1] + size)] = point
    return lines


@view
def line_in(lines: Lines, number: int) -> Positions:
    return lines.point[lines.start[number] : lines.start[number] + lines.size[number]]


@kernel
def space_in(lines: Lines, number: int) -> int:
    return lines.start[number + 1] - lines.start[number]


@kernel
def put_line(lines: Lines, number: int, line: Positions) -> None:
    lines.size[number] = len(line)
    for index in range(len(line)):
        lines.point[lines.start[number] + index] = line[index]


@kernel
def put_drawn(routes: Routes, route: int, line: Positions) -> None:
    put_line(routes.drawn, route, line)
    box = routes.box[route]
    box[0], box[1], box[2], box[3] = bounds_of(line)
