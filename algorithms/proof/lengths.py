"""Lengths that no allowed route can undercut."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial.distance import cdist

from ..base.arrays import NONE, Floats, Ints
from ..ground.lengths import lengths_between
from ..ground.measure import measure, risers_at
from ..model.allowance import ordered_length
from ..model.problem import Problem
from ..routes.graph import CandidateGraph


def shortest_lengths(graph: CandidateGraph) -> Floats:
    """From the complete graph."""
    problem, steering = graph.problem, graph.problem.rules.steering
    pairs = graph.pairs[~steering.keeps(graph.pairs)]
    length = lengths_between(graph.lengths, *pairs.T.copy())
    length[problem.rules.bars(pairs, length)] = math.inf
    drawn = measure(steering.routes, problem.allowance)
    return length_table(problem, np.r_[pairs, steering.kept], np.r_[length, drawn])


def length_table(problem: Problem, ends: Ints, length: Floats) -> Floats:
    """By tail and head; infinite where there is no link."""
    table = np.full((problem.node_count, problem.node_count), math.inf)
    np.minimum.at(table, tuple(ends.T), length)
    return np.minimum(table, table.T)[: problem.turbine_count]


def straight_table(problem: Problem, nodes: Ints, tails: int) -> Floats:
    """From the first `tails` of these nodes to all of them, as if there were no obstacle."""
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


def at_least_on_ground(problem: Problem, flat: Floats, nodes: Ints) -> tuple[Floats, Floats | None]:
    """The lengths and tolls. No route is shorter than on the map, or on cheaper ground."""
    if problem.ground is None:
        return flat, None
    slack, end_length = problem.allowance
    on_the_map = np.where(np.isfinite(flat), (flat - 2 * end_length) / (1 + slack), 0.0)
    risers = risers_at(problem.ground, problem.points[nodes])
    return flat + risers[: len(flat), None] + risers, problem.ground.least_price * on_the_map
