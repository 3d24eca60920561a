"""This module gives the model its links and their lengths.

A bound is valid only if no allowed route is shorter or cheaper than the model says. The tables are
by tail and head, and are infinite where no link may be.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ..base.arrays import NONE, Floats, Ints
from ..ground.lengths import lengths_between
from ..ground.measure import measure, risers_at
from ..model.allowance import ordered_length
from ..model.cable_type import joints_in
from ..model.problem import Problem
from ..routes.candidates import best_links
from ..routes.graph import CandidateGraph
from ..routes.links import Links, select


class LinkTable(NamedTuple):
    """A `LinkTable` has one route for each tail and head. The first `nodes` are the tails."""

    nodes: Ints
    length: Floats
    fixed_cost: Floats


def direct_links(graph: CandidateGraph) -> Links:
    """Return one candidate for each pair of the graph, unless that candidate is blocked."""
    links = best_links(graph, graph.pairs, not graph.problem.rules.allow_crossings)
    return select(links, np.flatnonzero(~links.blocked))


def shortest_lengths(graph: CandidateGraph) -> Floats:
    """Return the table of the shortest routes within the area. The graph must be complete.

    A kept link has the length of its drawn route.
    """
    problem, steering = graph.problem, graph.problem.rules.steering
    pairs = graph.pairs[~steering.keeps(graph.pairs)]
    length = lengths_between(graph.lengths, *pairs.T.copy())
    length[problem.rules.blocks(pairs, length)] = math.inf
    drawn = measure(steering.routes, problem.allowance)
    return length_table(problem, np.r_[pairs, steering.kept], np.r_[length, drawn])


def length_table(problem: Problem, ends: Ints, length: Floats) -> Floats:
    """Return the table that holds each link's `length` in both directions."""
    table = np.full((problem.node_count, problem.node_count), math.inf)
    np.minimum.at(table, tuple(ends.T), length)
    return np.minimum(table, table.T)[: problem.turbine_count]


def straight_table(problem: Problem, nodes: Ints, tails: int) -> Floats:
    """Return the table from the first `tails` of these nodes to all of them, ignoring obstacles."""
    points, rules = problem.points[nodes], problem.rules
    length = ordered_length(problem.allowance, cdist(points[:tails], points))
    length[length > rules.max_length] = math.inf
    np.fill_diagonal(length, math.inf)
    if rules.steering:
        place = np.full(problem.node_count, NONE)
        place[nodes] = np.arange(len(nodes))
        pairs = place[np.r_[rules.steering.forbidden, rules.steering.kept]]
        drawn = measure(rules.steering.routes, problem.allowance)
        given = np.r_[np.full(len(rules.steering.forbidden), math.inf), drawn]
        for tail, head in (pairs.T, pairs.T[::-1]):
            is_here = (tail != NONE) & (tail < tails) & (head != NONE)
            length[tail[is_here], head[is_here]] = given[is_here]
    return length


def least_table(problem: Problem, flat: Floats, nodes: Ints) -> LinkTable:
    """Return lower bounds on the lengths and the fixed costs, from a table of `flat` lengths.

    No route is shorter than it is on the map, and none has a lower ground cost than on the cheapest
    ground.
    """
    joints = least_joint_cost(problem, flat)
    if problem.ground is None:
        return LinkTable(nodes, flat, joints)
    slack, end_length = problem.allowance
    on_the_map = np.where(np.isfinite(flat), (flat - 2 * end_length) / (1 + slack), 0.0)
    risers = risers_at(problem.ground, problem.points[nodes])
    ground = problem.ground.least_price * on_the_map
    return LinkTable(nodes, flat + risers[: len(flat), None] + risers, ground + joints)


def least_joint_cost(problem: Problem, length: Floats) -> Floats:
    """Return what the joints of links of these lengths cost with the longest drum."""
    joints = joints_in(np.where(np.isfinite(length), length, 0), problem.drum_lengths.max())
    return problem.rules.joint_price * joints.astype(float)
