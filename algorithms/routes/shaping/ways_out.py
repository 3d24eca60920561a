"""This module lists the directions in which a route may set out from its nodes.

Shaping finds only a shape that is near its start, so each direction is a start of its own. It is
given as a *deviation*: the angle, in radians, by which the route's first step is turned.
"""

from __future__ import annotations

import math

import numpy as np

from ...base.arrays import Flags, Floats, Ints, ranges
from ...base.geometry import Positions
from ...model.problem import Problem
from ..links import Links
from .corners import straight_at
from .terms import MARGIN_M, shaping_rules

FURTHER_EDGE = math.radians(35)  # A sector's other edge is usual if it takes this much more turn.
OTHER_DIRECTIONS = np.radians([-110, -70, -30, 30, 70, 110])


def ways_out(problem: Problem, links: Links) -> tuple[Ints, Floats, Flags]:
    """List the ways in which the routes can leave their nodes past the closed sectors.

    A route may leave along either edge of a sector. Return each way's route, the deviations at its
    two ends, and whether it is usual: it takes the nearer edges, or one that is not much further.
    """
    sectors = problem.rules.installation.sectors
    link, deviation = np.arange(len(links.ends)), np.zeros((len(links.ends), 2))
    is_usual = np.ones(len(link), bool)
    if not sectors or problem.rules.straight:
        return link, deviation, is_usual
    table = np.zeros((problem.node_count, max(map(len, sectors)), 3))
    for node, own in enumerate(sectors):
        table[node, : len(own)] = np.reshape(own, (-1, 3))
    for end in range(2):
        first, width, radius = table[links.ends[link, end]].transpose(2, 0, 1)
        past = (np.angle(first_steps(problem, links, end))[link, None] - first) % (2 * np.pi)
        way, sector = np.nonzero(past < width)
        margin = 2 * MARGIN_M / radius[way, sector]
        back, on = -past[way, sector] - margin, (width - past)[way, sector] + margin
        deviation[way, end] = np.where(-back < on, back, on)
        others = deviation[way]
        others[:, end] = np.where(-back < on, on, back)
        link, deviation = np.r_[link, link[way]], np.r_[deviation, others]
        is_usual = np.r_[is_usual, is_usual[way] & (np.abs(on + back) < FURTHER_EDGE)]
    return link, deviation, is_usual


def first_steps(problem: Problem, links: Links, end: int) -> Positions:
    """Return the step from each route's end to its first vertex beyond the straight part."""
    rules, size = shaping_rules(problem), np.diff(links.start)
    straight = np.array([straight_at(rules, node) for node in (0, problem.turbine_count)])
    reach = straight[(links.ends[:, end] >= problem.turbine_count).astype(int)]
    tip, step = (links.start[1:] - 1, -1) if end else (links.start[:-1], 1)
    count = ranges(0 * size, size)
    offset = links.vertex[np.repeat(tip, size) + step * count] - np.repeat(links.vertex[tip], size)
    is_beyond = np.abs(offset) >= np.repeat(reach, size)
    count = np.where(is_beyond, count, np.repeat(size - 1, size))
    return offset[links.start[:-1] + np.minimum.reduceat(count, links.start[:-1])]


def other_ways(link: Ints, deviation: Floats, end: Ints) -> tuple[Ints, Floats]:
    """Return each of these ways again, setting out in each of the other directions at its `end`."""
    count = len(OTHER_DIRECTIONS)
    turned = np.repeat(deviation, count, axis=0)
    turned[np.arange(len(turned)), np.repeat(end, count)] = np.tile(OTHER_DIRECTIONS, len(link))
    return np.repeat(link, count), turned
