"""Bend one route on a flat farm round the nodes that are in its way.

The route is a rubber band (`rubber_band.py`) over the corners of its shortest line. While it passes
a foreign node too closely, that node gets a disc, and the band is pulled tight again. A tight band
is the shortest line that passes each disc on a given side, so only the sides are left to choose. A
node is *foreign* to a route if it is not one of its ends.

A disc is named by its pivot, and its `place` is its index on the band. A `side` says where the
nodes in the way end up: on the `LEFT` of the route, on its `RIGHT`, or each on the `SAME_SIDE` as
it is.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Floats, Ints
from ..base.buckets import Buckets, cell_size, items_along, new_buckets
from ..base.geometry import Positions, cross, distance_to_segment, dot, norm
from ..base.jit import kernel, subroutine
from ..ground.kept_walls import CORNER_OFFSET_M
from ..ground.visibility import centre_of, pivot_of, visibility_of
from ..ground.walls import Walls, hits_a_wall
from ..model.problem import Problem
from ..model.rules import LEAST_CLEARANCE_M, node_radius
from .rubber_band import RubberBand, insert, next_touched, pull_tight, tangent_between

MOST_NEW_DISCS = 16  # A route that needs this many is given up.
JITTER_BY_SPAN = 3e-7  # This adds 3 mm to a radius for a span of 10 km.
JITTER_BY_PAIR_M = 1e-5  # This tells apart pairs of the same span.
GOLDEN_RATIO = 0.6180339887498949  # Its multiples spread evenly between 0 and 1.
SAME_SIDE, LEFT, RIGHT = 0, 1, -1


class KeepOuts(NamedTuple):
    """`KeepOuts` holds all that a route must stay away from.

    `centres` are the nodes, followed by the corners. By centre, `radii` is the radius of a bend
    round it, and `keep_off` is the distance that a route must keep. That distance holds only for
    the centres in `buckets`, which are the nodes and the corners of kept routes. `clearance` is the
    largest of those distances, or 0 if routes may pass through nodes. `near` is a scratch array for
    the centres along one segment.
    """

    centres: Positions
    radii: Floats
    keep_off: Floats
    buckets: Buckets
    node_count: int
    walls: Walls
    clearance: float
    convergence: float
    node_radius: float
    near: Ints


class Pair(NamedTuple):
    """A `Pair` is two nodes that need routes, and is row `number` of the pairs that are routed.

    `corners` are the pivots of their shortest route, and `may_bend` tells whether a route may also
    bend round nodes. `detours` is how many detours they should get. Their links are numbered from
    `first_link` on.
    """

    number: int
    first: int
    second: int
    corners: Ints
    may_bend: bool
    detours: int
    first_link: int


def keep_outs_of(problem: Problem, keep_clear: bool) -> KeepOuts:
    rules, visibility = problem.rules, visibility_of(problem)
    avoided = np.r_[np.arange(problem.node_count), visibility.kept_corners]
    keep_off = np.full(len(visibility.centres), max(float(rules.clearance), LEAST_CLEARANCE_M))
    keep_off[visibility.kept_corners] = rules.spacing - 2 * CORNER_OFFSET_M
    return KeepOuts(
        visibility.centres,
        visibility.radii,
        keep_off,
        new_buckets(visibility.centres[avoided], avoided, cell_size(visibility.nodes)),
        problem.node_count,
        visibility.walls,
        float(keep_off[avoided].max()) if keep_clear else 0.0,
        float(rules.convergence),
        node_radius(rules.clearance, rules.spacing),
        near=np.zeros(len(avoided), np.int64),
    )


@subroutine
def start_band(keep_outs: KeepOuts, pair: Pair, band: RubberBand) -> None:
    """Reset the band to the pair's two ends and the corners of its shortest route."""
    band.size[0] = 0
    insert(band, 0, keep_outs.centres[pair.first], 0.0, 0)
    insert(band, 1, keep_outs.centres[pair.second], 0.0, 0)
    for index in range(len(pair.corners)):
        add_disc(keep_outs, pair, band, index + 1, pair.corners[index])


@subroutine
def bend_round_nodes(keep_outs: KeepOuts, pair: Pair, band: RubberBand, side: int) -> bool:
    """Add discs until the tight band clears every foreign node. Return False if that fails."""
    for _ in range(MOST_NEW_DISCS if pair.may_bend else 1):
        if not pull_tight(band):
            return False
        place, pivot = worst_violation(keep_outs, pair, band, side)
        if pivot == 0:
            return True
        add_disc(keep_outs, pair, band, place, pivot)
    return False


@subroutine
def worst_violation(
    keep_outs: KeepOuts, pair: Pair, band: RubberBand, side: int
) -> tuple[int, int]:
    """Return the place and pivot for the centre that a tight band passes most closely.

    Only centres that it passes too closely count. If there is none, both are 0.
    """
    nearest, place, pivot, disc = keep_outs.clearance, 0, 0, 0
    while disc < band.size[0] - 1 and keep_outs.clearance:
        following = next_touched(band, disc)
        start, end = tangent_between(band, disc, following)
        node, nearest = _too_near(keep_outs, pair, start, end, nearest)
        if node != NONE:
            centre = keep_outs.centres[node]
            place = place_on_tangent(band, disc, following, centre)
            pivot = pivot_of(node, side_of(centre, start, end) if side == SAME_SIDE else side)
        disc = following
    return place, pivot


@subroutine
def keeps_clear(keep_outs: KeepOuts, pair: Pair, vertex: Positions, first: int, stop: int) -> bool:
    """Tell whether the drawn route `vertex[first:stop]` clears all walls and foreign nodes.

    The band has cleared the nodes already, but the vertices of a bend stand out from its disc.
    """
    is_bent, reach = stop - first > 2, keep_outs.clearance
    for entry in range(first, stop - 1):
        start, end = vertex[entry], vertex[entry + 1]
        if hits_a_wall(keep_outs.walls, start, end):
            return False
        if is_bent and _too_near(keep_outs, pair, start, end, reach)[0] != NONE:
            return False
    return True


@kernel
def add_disc(keep_outs: KeepOuts, pair: Pair, band: RubberBand, place: int, pivot: int) -> None:
    """Put a disc on the band, with a tiny jitter in its radius that differs for each pair.

    Routes round one centre must not coincide, or their crossings could not be counted. The longer
    route goes outside, which is where it belongs along a row of turbines.
    """
    span = norm(keep_outs.centres[pair.second] - keep_outs.centres[pair.first])
    jitter = JITTER_BY_SPAN * span + JITTER_BY_PAIR_M * (pair.number * GOLDEN_RATIO % 1)
    centre, radius = keep_outs.centres[centre_of(pivot)], keep_outs.radii[centre_of(pivot)]
    insert(band, place, centre, math.copysign(radius + jitter, pivot), pivot)


@kernel
def side_of(point: complex, start: complex, end: complex) -> int:
    return LEFT if cross(end - start, point - start) > 0 else RIGHT


@kernel
def place_on_tangent(band: RubberBand, disc: int, following: int, centre: complex) -> int:
    """Return the place for a new disc among the untouched ones between two touched discs."""
    place = disc + 1
    while place < following and dot(band.centre[place] - centre, band.heading[disc]) < 0:
        place += 1
    return place


@kernel
def _too_near(
    keep_outs: KeepOuts, pair: Pair, start: complex, end: complex, reach: float
) -> tuple[int, float]:
    """Return the nearest foreign centre that a segment passes too closely, and its distance.

    Return NONE and `reach` if there is no such centre within `reach`.
    """
    nearest = NONE
    for index in range(items_along(keep_outs.buckets, start, end, reach, keep_outs.near)):
        node = keep_outs.near[index]
        distance = distance_to_segment(keep_outs.centres[node], start, end)
        if distance < min(reach, keep_outs.keep_off[node]) and _is_foreign(keep_outs, pair, node):
            nearest, reach = node, distance
    return nearest, reach


@kernel
def _is_foreign(keep_outs: KeepOuts, pair: Pair, node: int) -> bool:
    if node < keep_outs.node_count:
        return node != pair.first and node != pair.second
    first, second = keep_outs.centres[pair.first], keep_outs.centres[pair.second]
    return not is_near_an_end(keep_outs.centres[node], first, second, keep_outs.convergence)


@kernel
def is_near_an_end(corner: complex, first: complex, second: complex, convergence: float) -> bool:
    """Tell whether a kept route's corner is so near a route's end that it needs no spacing."""
    return min(norm(corner - first), norm(corner - second)) <= convergence
