"""This module works out how a layout's total cost changes as its nodes move, with the same links.

A route acts like a rubber band that is pulled as hard as a metre of it costs. It pulls at its two
ends, and at each node that it bends round, as such a bend moves with that node. Any other bend
stays where it is, which on a cheapest route makes no difference.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from .base.arrays import NONE, Flags, Floats, Ints
from .base.geometry import Positions, as_points, as_positions
from .base.lines import lines_between
from .base.nearest import nearest_points
from .ground.pricing import ground_costs
from .model.network import Network
from .model.problem import Problem
from .routes.rubber_band import MOST_OVERSHOOT_M

ON_A_NODE_M = 0.01
LANE_FIT_M = 0.05  # A lane lies one spacing beyond the vertices inside it, to within this.


def cost_gradient(problem: Problem, network: Network) -> Floats:
    """Return, by node, what the total cost grows by for a metre towards the east and the north."""
    failures = network.outage_mwh * (problem.failures.price if problem.failures else 0)
    by_length = network.investment + network.loss_cost + failures
    price = by_length / network.length * (1 + problem.allowance.slack)
    is_kept = problem.rules.steering.keeps(np.sort(network.ends, axis=1))
    trenches = network.trenches
    pull = _pull(problem, network.routes, price, is_kept, pays_ground=trenches is None)
    if trenches is not None:
        digging, is_kept = trenches.digging / trenches.length, np.zeros(len(trenches.lines), bool)
        pull += _pull(problem, trenches.lines, digging, is_kept, pays_ground=True)
    return as_points(pull)


class _Bends(NamedTuple):
    """`_Bends` has arrays by vertex. A vertex that turns round no centre has the radius 0.

    `centre` is a node, or a corner of the area, which has a number beyond the nodes.
    """

    centre: Ints
    radius: Floats
    turn: Floats  # in radians, and positive to the left


def _pull(
    problem: Problem, lines: np.ndarray, price: Floats, is_kept: Flags, pays_ground: bool
) -> Positions:
    """Return, by node, the gradient of the cost of lines that have this `price` for a metre."""
    points, line = shapely.get_coordinates(shapely.remove_repeated_points(lines), return_index=True)
    vertices, first = as_positions(points), np.flatnonzero(line[1:] == line[:-1])
    step = vertices[first + 1] - vertices[first]
    coming, going = np.zeros((2, len(vertices)), complex)
    coming[first + 1] = going[first] = heading = step / np.abs(step)
    turn = np.angle(going * coming.conjugate()) * (coming * going != 0) * ~is_kept[line]
    centre, radius = _centres(problem, vertices, coming, turn)

    weight = price[line[first]]
    if pays_ground:
        segments = lines_between(np.c_[vertices[first], vertices[first + 1]])
        raster, zones, _ = ground_costs(problem.ground, segments)
        weight = weight + (raster + zones) / np.abs(step)
    # If one end of a segment moves aside, the segment turns, and so changes the bends at its ends.
    moment = _moments(_Bends(centre, radius, turn), price[line], problem.rules.spacing)
    tangent = radius * np.tan(np.abs(turn) / 2)
    lever = np.maximum(np.abs(step) - tangent[first] - tangent[first + 1], ON_A_NODE_M)
    force = heading * (weight + 1j * (moment[first] - moment[first + 1]) / lever)

    pull = np.zeros(problem.node_count + 1, complex)  # The last entry takes what has no node.
    node = np.where(centre < problem.node_count, centre, NONE)
    np.add.at(pull, node[first + 1], force)
    np.add.at(pull, node[first], -force)
    return pull[:-1]


def _centres(
    problem: Problem, vertices: Positions, coming: Positions, turn: Floats
) -> tuple[Ints, Floats]:
    """Return the centre with which each vertex moves, or NONE, and the radius of its bend.

    A bend belongs to the nearest node or corner of the area, if it turns round that closely.
    """
    rules, centres = problem.rules, np.r_[problem.points, shapely.get_coordinates(problem.area)]
    distances, indices = nearest_points(centres, as_points(vertices))
    distance, nearest = distances[:, 0], indices[:, 0]
    radius = ((as_positions(centres)[nearest] - vertices) * coming.conjugate()).imag * np.sign(turn)
    lanes = np.bincount(nearest, turn != 0)[nearest] * (rules.lane_width + MOST_OVERSHOOT_M)
    own = rules.on_routes.clearance + rules.installation.sector_radius
    is_round_it = (radius > 0) & (distance < own * (nearest < problem.node_count) + lanes)
    return np.where(is_round_it | (distance < ON_A_NODE_M), nearest, NONE), radius * is_round_it


def _moments(bends: _Bends, price: Floats, spacing: float) -> Floats:
    """Return what each vertex's bend costs more than an arc would, for a radian more to the left.

    A bend is drawn as a polygon round its arc. The further it turns, the further its vertices stand
    out. That makes it longer, and also pushes out the bends in the lanes beyond it.
    """
    half = np.abs(bends.turn) / 2
    reach, pushed = bends.radius / np.cos(half), np.zeros(len(half))
    turning = np.flatnonzero(bends.radius)
    for vertex in turning[np.argsort(-bends.radius[turning])]:
        gap = bends.radius[vertex] - reach[turning] - spacing
        inner = turning[(bends.centre[turning] == bends.centre[vertex]) & (abs(gap) < LANE_FIT_M)]
        widening = 2 * price[vertex] * np.tan(half[vertex]) + pushed[vertex] / np.cos(half[vertex])
        pushed[inner] += widening / max(1, len(inner))
    by_turn = price * bends.radius * np.tan(half) + pushed * reach / 2
    return by_turn * np.tan(bends.turn / 2)
