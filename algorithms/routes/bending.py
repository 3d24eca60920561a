"""Bend one route around the nodes in its way.

The route is a rubber band over the corners of its shortest way. While it passes a foreign
node too closely, that node gets a disc and the string is pulled tight again. A tight string is the
shortest line that passes each disc on its side, so only the sides are left to choose.

A disc is named by its pivot (`pivot_of`), and its place is its number along the string.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Floats, Ints
from ..base.buckets import Buckets, cell_size, items_along, new_buckets
from ..base.geometry import Positions, cross, distance_to_segment, dot, norm
from ..base.jit import kernel, subroutine
from ..ground.fences import POST_OFFSET_M
from ..ground.visibility import centre_of, pivot_of, visibility_of
from ..ground.walls import Walls, hits_a_wall
from ..model.problem import Problem
from ..model.rules import LEAST_CLEARANCE_M, node_radius
from .rubber_band import RubberBand, insert, next_touched, pull_tight, stretch

MOST_DODGES = 16
HAIR_BY_SPAN = 3e-7  # 3 mm for 10 km
HAIR_BY_PAIR_M = 1e-5  # tells apart pairs of one span
GOLDEN_RATIO = 0.6180339887498949  # its multiples spread most evenly between 0 and 1
# The side of the route on which a node in its way ends up.
AS_IT_LIES, LEFT, RIGHT = 0, 1, -1


class KeepOuts(NamedTuple):
    centres: Positions  # nodes, then corners
    radii: Floats  # of a bend around each
    keep_off: Floats  # how far from each a route must stay, if it is in `nodes`
    nodes: Buckets  # also the bends of kept routes, which are dodged in the same way
    node_count: int
    walls: Walls
    clearance: float  # the most of `keep_off`; 0 if nodes do not matter
    convergence: float  # this near its own ends, a route need not keep off kept ones
    node_radius: float
    near: Ints  # scratch: the nodes along one segment


class Pair(NamedTuple):
    """Two nodes that want a route."""

    number: int
    first: int
    second: int
    corners: Ints  # the pivots of their shortest route
    dodges: bool  # whether it may bend around nodes


def keep_outs_of(problem: Problem, keep_clear: bool) -> KeepOuts:
    rules, visibility = problem.rules, visibility_of(problem)
    dodged = np.r_[np.arange(problem.node_count), visibility.posts]
    keep_off = np.full(len(visibility.centres), max(float(rules.clearance), LEAST_CLEARANCE_M))
    keep_off[visibility.posts] = rules.spacing - 2 * POST_OFFSET_M
    return KeepOuts(
        visibility.centres,
        visibility.radii,
        keep_off,
        new_buckets(visibility.centres[dodged], dodged, cell_size(visibility.nodes)),
        problem.node_count,
        visibility.walls,
        float(keep_off[dodged].max()) if keep_clear else 0.0,
        float(rules.convergence),
        node_radius(rules.clearance, rules.spacing),
        near=np.zeros(len(dodged), np.int64),
    )


@subroutine
def lay_shortest(keep_outs: KeepOuts, pair: Pair, band: RubberBand) -> None:
    """Begin anew, with the two ends and the corners between them."""
    band.size[0] = 0
    insert(band, 0, keep_outs.centres[pair.first], 0.0, 0)
    insert(band, 1, keep_outs.centres[pair.second], 0.0, 0)
    for index in range(len(pair.corners)):
        add_disc(keep_outs, pair, band, index + 1, pair.corners[index])


@subroutine
def dodge_nodes(keep_outs: KeepOuts, pair: Pair, band: RubberBand, side: int) -> bool:
    """Pull the string tight until no node is in its way. False if that cannot be done."""
    for _ in range(MOST_DODGES if pair.dodges else 1):
        if not pull_tight(band):
            return False
        place, pivot = nearest_intruder(keep_outs, pair, band, side)
        if pivot == 0:
            return True
        add_disc(keep_outs, pair, band, place, pivot)
    return False


@subroutine
def nearest_intruder(
    keep_outs: KeepOuts, pair: Pair, band: RubberBand, side: int
) -> tuple[int, int]:
    """The place and pivot for the foreign node nearest to a tight string; 0, 0 if none is near."""
    nearest, place, pivot, disc = keep_outs.clearance, 0, 0, 0
    while disc < band.size[0] - 1 and keep_outs.clearance:
        following = next_touched(band, disc)
        start, end = stretch(band, disc, following)
        node, nearest = _nearest_foreign_node(keep_outs, pair, start, end, nearest)
        if node != NONE:
            centre = keep_outs.centres[node]
            place = place_on_stretch(band, disc, following, centre)
            pivot = pivot_of(node, side_of(centre, start, end) if side == AS_IT_LIES else side)
        disc = following
    return place, pivot


@subroutine
def keeps_clear(keep_outs: KeepOuts, pair: Pair, vertex: Positions, first: int, stop: int) -> bool:
    """Judge the drawn line: its vertices stand out from the discs that the string has cleared."""
    is_bent = stop - first > 2
    for entry in range(first, stop - 1):
        start, end = vertex[entry], vertex[entry + 1]
        if hits_a_wall(keep_outs.walls, start, end):
            return False
        if (
            is_bent
            and _nearest_foreign_node(keep_outs, pair, start, end, keep_outs.clearance)[0] != NONE
        ):
            return False
    return True


@kernel
def add_disc(keep_outs: KeepOuts, pair: Pair, band: RubberBand, place: int, pivot: int) -> None:
    """Each pair's discs are larger by a hair of their own.

    Routes around one centre must not coincide, or their crossings could not be counted. The longer
    route goes outside, which is where it belongs along a row of turbines.
    """
    span = norm(keep_outs.centres[pair.second] - keep_outs.centres[pair.first])
    hair = HAIR_BY_SPAN * span + HAIR_BY_PAIR_M * (pair.number * GOLDEN_RATIO % 1)
    centre, radius = keep_outs.centres[centre_of(pivot)], keep_outs.radii[centre_of(pivot)]
    insert(band, place, centre, math.copysign(radius + hair, pivot), pivot)


@kernel
def side_of(point: complex, start: complex, end: complex) -> int:
    return LEFT if cross(end - start, point - start) > 0 else RIGHT


@kernel
def place_on_stretch(band: RubberBand, disc: int, following: int, centre: complex) -> int:
    """Where a new disc goes among the untouched ones of a stretch."""
    place = disc + 1
    while place < following and dot(band.centre[place] - centre, band.heading[disc]) < 0:
        place += 1
    return place


@kernel
def _nearest_foreign_node(
    keep_outs: KeepOuts, pair: Pair, start: complex, end: complex, reach: float
) -> tuple[int, float]:
    """The node and its distance from a segment; NONE and `reach` if there is none nearer."""
    nearest = NONE
    for index in range(items_along(keep_outs.nodes, start, end, reach, keep_outs.near)):
        node = keep_outs.near[index]
        distance = distance_to_segment(keep_outs.centres[node], start, end)
        if (
            distance < reach
            and distance < keep_outs.keep_off[node]
            and _is_foreign(keep_outs, pair, node)
        ):
            nearest, reach = node, distance
    return nearest, reach


@kernel
def _is_foreign(keep_outs: KeepOuts, pair: Pair, node: int) -> bool:
    if node < keep_outs.node_count:
        return node != pair.first and node != pair.second
    here, first = keep_outs.centres[node], keep_outs.centres[pair.first]
    return (
        min(norm(here - first), norm(here - keep_outs.centres[pair.second])) > keep_outs.convergence
    )
