"""This module works out how a layout's total cost changes as its nodes move, with the same links.

A route acts like a rubber band that is pulled as hard as a metre of it costs. It pulls at its two
ends, and at each node that it bends round, as such a bend moves with that node. Any other bend
stays where it is, which on a cheapest route makes no difference.
"""

from __future__ import annotations

import numpy as np
import shapely

from .base.arrays import NONE, Flags, Floats, Ints
from .base.geometry import Positions, as_points, as_positions
from .base.lines import lines_between
from .base.nearest import nearest_points
from .ground.pricing import ground_costs
from .model.network import Network
from .model.problem import Problem

ON_A_NODE_M = 0.01
OVERSHOOT_M = 5.0  # A bend's vertex stands at most this far outside its arc.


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


def _pull(
    problem: Problem, lines: np.ndarray, price: Floats, is_kept: Flags, pays_ground: bool
) -> Positions:
    """Return, by node, the gradient of the cost of lines that have this `price` for a metre."""
    points, line = shapely.get_coordinates(shapely.remove_repeated_points(lines), return_index=True)
    vertices, first = as_positions(points), np.flatnonzero(line[1:] == line[:-1])
    step = vertices[first + 1] - vertices[first]
    coming, going = np.zeros((2, len(vertices)), complex)
    coming[first + 1] = going[first] = heading = step / np.abs(step)
    turn = np.angle(going * coming.conjugate()) * (coming * going != 0)
    pivot, radius = _pivots(problem, vertices, coming, turn * ~is_kept[line])

    # A bend is drawn as a polygon round its arc, which is longer the further the route turns.
    tangent = radius * np.tan(np.abs(turn) / 2)
    excess = tangent * np.tan(turn / 2)
    free = np.maximum(np.abs(step) - tangent[first] - tangent[first + 1], ON_A_NODE_M)
    direction = heading * (1 + 1j * (excess[first] - excess[first + 1]) / free)

    weight = price[line[first]]
    if pays_ground:
        segments = lines_between(np.c_[vertices[first], vertices[first + 1]])
        raster, zones, _ = ground_costs(problem.ground, segments)
        weight = weight + (raster + zones) / np.abs(step)
    pull = np.zeros(problem.node_count + 1, complex)  # The last entry takes what has no node.
    np.add.at(pull, pivot[first + 1], weight * direction)
    np.add.at(pull, pivot[first], -weight * direction)
    return pull[:-1]


def _pivots(
    problem: Problem, vertices: Positions, coming: Positions, turn: Floats
) -> tuple[Ints, Floats]:
    """Return the node with which each vertex moves, or NONE, and the radius of its bend.

    A bend belongs to the nearest node or corner of the area, if it turns round that closely.
    """
    rules, centres = problem.rules, np.r_[problem.points, shapely.get_coordinates(problem.area)]
    distance, nearest = (each[:, 0] for each in nearest_points(centres, as_points(vertices)))
    is_node = nearest < problem.node_count
    radius = ((as_positions(centres)[nearest] - vertices) * coming.conjugate()).imag * np.sign(turn)
    lanes = np.bincount(nearest, turn != 0)[nearest] * rules.lane_width
    own = is_node * (rules.on_routes.clearance + rules.installation.sector_radius)
    is_round_it = (radius > 0) & (distance < own + lanes + OVERSHOOT_M)
    moves = is_node & (is_round_it | (distance < ON_A_NODE_M))
    return np.where(moves, nearest, NONE), radius * is_round_it
