"""This module says what the clearance and the rules for crossings ask of the edges of a trench.

The clearance is a *disc* round each node. An edge may enter a disc only if it ends in it, and only
the node's own cables may use a vertex there. So a trench passes a turbine at its side.

A crossing is straight if it lies far enough from both ends of its edge.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import NONE, Flags, Ints
from ..base.buckets import Buckets, columns_along, entries_along
from ..base.geometry import (
    Positions,
    as_points,
    as_positions,
    cross,
    distance_to_segment,
    norm,
    segment_distance,
    segments_cross,
)
from ..base.jit import compiled, kernel, subroutine
from ..base.lines import lines_between
from ..ground.pieces import Pieces, buckets_of
from ..ground.pricing import segment_lines, segments_of
from ..model.problem import Problem

TOUCHING_M = 0.05  # An edge this near a barrier keeps the rules as if it crossed it.
ON_A_BARRIER_M = 0.001  # A node this near a barrier stands on it.
SPARE_M = 0.2  # The edges that are offered at a disc or a crossing keep their rule by this much.
CROSSINGS_APART_M = 40.0  # The polish cannot move a crossing far, so many are offered.
MOST_CROSSINGS = 1000  # On long barriers they stand further apart, as they slow the search down.
DISC_CORNERS = 10  # A polygon with so many corners leads round a disc.


class EdgeRules(NamedTuple):
    """`EdgeRules` hold the nodes with an index of them, and the rules, which are 0 if not given.

    `sine` is that of the least angle at a barrier, and `run` is the straight run on either side.
    """

    nodes: Positions
    buckets: Buckets
    clearance: float
    sine: float
    run: float
    crossing_clearance: float


def edge_rules_of(problem: Problem) -> EdgeRules:
    nodes, given = as_positions(problem.points), problem.rules.installation
    return EdgeRules(
        nodes,
        buckets_of(nodes),
        problem.rules.on_routes.clearance,
        math.sin(given.angle_to_lay),
        given.run_to_lay,
        float(given.crossing_clearance),
    )


@kernel
def node_within(rules: EdgeRules, point: complex, reach: float) -> int:
    """Return the nearest node if it is within reach of the point, or else NONE."""
    nearest, least = NONE, reach
    for column in range(*columns_along(rules.buckets, point, point, reach)):
        for entry in range(*entries_along(rules.buckets, column, point, point, reach)):
            node = rules.buckets.item[entry]
            if norm(rules.nodes[node] - point) < least:
                nearest, least = node, norm(rules.nodes[node] - point)
    return nearest


@compiled
def discs_at(rules: EdgeRules, positions: Positions) -> Ints:
    """Return the node in whose disc each position lies, or NONE; nothing without a clearance."""
    discs = np.empty(len(positions) if rules.clearance else 0, np.int64)
    for index in range(len(discs)):
        discs[index] = node_within(rules, positions[index], rules.clearance)
    return discs


@subroutine
def cuts_a_disc(rules: EdgeRules, start: complex, end: complex) -> bool:
    """Tell whether the edge enters a disc in which it does not end."""
    reach = rules.clearance
    for column in range(*columns_along(rules.buckets, start, end, reach)):
        for entry in range(*entries_along(rules.buckets, column, start, end, reach)):
            node = rules.buckets.item[entry]
            if distance_to_segment(rules.nodes[node], start, end) >= reach:
                continue
            if node != node_within(rules, start, reach) and node != node_within(rules, end, reach):
                return True
    return False


@subroutine
def crosses_wrongly(
    rules: EdgeRules, barriers: Pieces, start: complex, end: complex, leaves: bool, enters: bool
) -> bool:
    """Tell whether the edge breaks a rule at a barrier. At a node, a straight run may end early."""
    length, reach = norm(end - start), barriers.buckets.cell / 2 + TOUCHING_M
    for column in range(*columns_along(barriers.buckets, start, end, reach)):
        for entry in range(*entries_along(barriers.buckets, column, start, end, reach)):
            piece = barriers.buckets.item[entry]
            one, other = barriers.start[piece], barriers.end[piece]
            crosses = segments_cross(start, end, one, other)
            if one == other or not (
                crosses or segment_distance(start, end, one, other) < TOUCHING_M
            ):
                continue
            if leaves and _begins_on(start, end, one, other):
                continue
            if enters and _begins_on(end, start, one, other):
                continue
            turn = cross(other - one, end - start)
            if abs(turn) <= rules.sine * length * norm(other - one):
                return True
            share = min(max(cross(other - one, one - start) / turn, 0.0), 1.0)
            before, after = share * length, (1 - share) * length
            if (before < rules.run and not leaves) or (after < rules.run and not enters):
                return True
            place, clearance = start + (end - start) * share, rules.crossing_clearance
            if clearance and node_within(rules, place, clearance + TOUCHING_M) != NONE:
                return True
    return False


@kernel
def _begins_on(node: complex, far: complex, one: complex, other: complex) -> bool:
    """Tell whether an edge from a node on a piece of barrier leads away, and so crosses nothing."""
    leads_away = abs(cross(other - one, far - one)) > TOUCHING_M * norm(other - one)
    return leads_away and distance_to_segment(node, one, other) < ON_A_BARRIER_M


def edges_round_discs(rules: EdgeRules, nodes: Positions) -> Positions:
    """Return a row with the two ends of each edge of a polygon round each node's disc."""
    radius = (rules.clearance + SPARE_M) / math.cos(math.pi / DISC_CORNERS)
    spokes = radius * np.exp(2j * np.pi * np.arange(DISC_CORNERS) / DISC_CORNERS)
    corners = nodes[: None if rules.clearance else 0, None] + spokes
    return np.c_[corners.ravel(), np.roll(corners, -1, axis=1).ravel()]


def edges_across(
    rules: EdgeRules, barriers: np.ndarray, roads: np.ndarray, step: float
) -> Positions:
    """Return edges that cross the barriers with a straight run on both sides.

    They stand at most a step apart: at a right angle, and at the flattest angle to either side. One
    more has the direction of each road across.
    """
    if not rules.run or not len(barriers):
        return np.zeros((0, 2), complex)
    step = min(step, max(CROSSINGS_APART_M, shapely.length(barriers).sum() / MOST_CROSSINGS))
    start, end = map(as_positions, segments_of(shapely.segmentize(barriers, step))[:2])
    middle = (start + end) / 2
    apart = np.unique(np.round(as_points(middle) / (step / 2)), axis=0, return_index=True)[1]
    skew = np.exp(1j * 0.999 * math.acos(rules.sine) * np.array([-1, 0, 1]))
    middle, across = np.repeat(middle[apart], 3), np.outer(1j * (end - start)[apart], skew).ravel()
    pieces = segment_lines(roads)
    road, barrier = shapely.STRtree(barriers).query(pieces, "intersects")
    met = shapely.intersection(pieces[road], barriers[barrier])
    points, pair = shapely.get_coordinates(met, return_index=True)
    along = np.diff(as_positions(shapely.get_coordinates(pieces[road[pair]])))[::2]
    middle, across = np.r_[middle, as_positions(points)], np.r_[across, along]
    half = (rules.run + SPARE_M) * across / np.abs(across)
    return np.c_[middle - half, middle + half]


def lie_in_a_run(
    rules: EdgeRules, barriers: np.ndarray, edges: Positions, edge: Ints, points: Positions
) -> Flags:
    """Tell which points, each on one of the edges, may lie in the straight run of a crossing."""
    is_near, index = np.zeros(len(points), bool), shapely.STRtree(barriers)
    lines = lines_between(edges)
    crossing = np.flatnonzero(np.isin(edge, index.query(lines, "intersects")[0]))
    near = index.query(
        shapely.points(as_points(points[crossing])), "dwithin", rules.run + SPARE_M / 2
    )
    is_near[crossing[near[0]]] = True
    return is_near
