"""This module shapes the candidates, each as if it were alone, so that a search knows their cost.

A shaped candidate is stored by its corners, which are few, so that conflicts are found quickly. Its
length and its ground cost are those of the drawn route.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ....messages import tr
from ...base.arrays import Flags, Floats, Ints, among, keys_of, ranges
from ...base.geometry import Positions, as_positions
from ...base.lines import positions_of
from ...base.parallel import Executor
from ...model.problem import Problem
from ..links import Links, joined, links_along, new_links, select
from ..measuring import with_measures
from .corners import straight_at
from .routes import Routes, new_routes
from .shaper import one_by_one, shape
from .terms import MARGIN_M, MENDING, shaping_rules

AT_ONCE = 400  # One task shapes so many routes.
FURTHER_EDGE = math.radians(35)  # A sector's other edge is offered if it takes this much more turn.
OTHER_DIRECTIONS = np.radians([-110, -70, -30, 30, 70, 110])
SAME_LENGTH_M = 0.5  # Two routes of a pair are taken for one if they differ by less than this.
SPLAYED_ROUTES = 3  # So many of a feeder's lightest routes also get a bend for the least angle.


def shaped_links(
    problem: Problem,
    links: Links,
    executor: Executor,
    cables: Routes | None = None,
    price: float = 0,
) -> Links:
    """Return the candidates shaped. A pair keeps a blocked candidate if none of its routes is left.

    The routes avoid the `cables`, which are the kept ones unless others are given. `price` is that
    of a metre, unless it is the usual one. Shaping finds only a shape that is near its start. So a
    pair whose routes all fail is tried again, setting out in other directions.
    """
    is_free = ~links.blocked & ~problem.rules.steering.keeps(links.ends)
    fixed, free = select(links, np.flatnonzero(~is_free)), select(links, np.flatnonzero(is_free))
    shaped_from = partial(_shaped, problem, cables or kept_routes(problem), price, executor)
    link, deviation, is_usual = _ways_out(problem, free)
    shaped, worse_end = shaped_from(select(free, link[is_usual]), deviation[is_usual])
    is_lost = ~among(free.ends[link], shaped.ends[~shaped.blocked])
    if is_lost.any() and not problem.rules.straight:
        is_lightest = np.diff(keys_of(free.ends), prepend=-1)[link] > 0
        again, other_edge = is_lost & is_lightest & is_usual, is_lost & ~is_usual
        turned = np.repeat(deviation[again], len(OTHER_DIRECTIONS), axis=0)
        end = np.repeat(worse_end[again[is_usual]], len(OTHER_DIRECTIONS))
        turned[np.arange(len(end)), end] = np.tile(OTHER_DIRECTIONS, again.sum())
        tried = select(free, np.r_[np.repeat(link[again], len(OTHER_DIRECTIONS)), link[other_edge]])
        shaped = joined(shaped, shaped_from(tried, np.r_[turned, deviation[other_edge]])[0])[0]
    return _without_repeats(joined(fixed, shaped)[0])


def with_splayed_feeders(problem: Problem, links: Links, executor: Executor) -> Links:
    """Add feeders that leave their turbine turned by the least angle, to the left and the right.

    Such a feeder makes way for a cable that leaves nearly in the same direction.
    """
    keys, rules = keys_of(links.ends), problem.rules
    rank = np.arange(len(keys)) - np.searchsorted(keys, keys)
    is_feeder = links.ends[:, 1] >= problem.turbine_count
    is_free = ~links.blocked & ~rules.steering.keeps(links.ends)
    chosen = np.flatnonzero(is_feeder & is_free & (rank < SPLAYED_ROUTES))
    feeders, angle = select(links, np.repeat(chosen, 2)), math.radians(rules.min_angle + 0.1)
    deviation = np.tile([[angle, 0], [-angle, 0]], (len(chosen), 1))
    splayed = _shaped(
        problem, kept_routes(problem), 0, executor, feeders, deviation, is_splayed=True
    )[0]
    return joined(links, select(splayed, np.flatnonzero(~splayed.blocked)))[0]


def _ways_out(problem: Problem, links: Links) -> tuple[Ints, Floats, Flags]:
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
        past = (np.angle(_headings(problem, links, end))[link, None] - first) % (2 * np.pi)
        way, sector = np.nonzero(past < width)
        margin = 2 * MARGIN_M / radius[way, sector]
        back, on = -past[way, sector] - margin, (width - past)[way, sector] + margin
        deviation[way, end] = np.where(-back < on, back, on)
        others = deviation[way]
        others[:, end] = np.where(-back < on, on, back)
        link, deviation = np.r_[link, link[way]], np.r_[deviation, others]
        is_usual = np.r_[is_usual, is_usual[way] & (np.abs(on + back) < FURTHER_EDGE)]
    return link, deviation, is_usual


def _headings(problem: Problem, links: Links, end: int) -> Positions:
    """Return the step from each route's end to its first vertex beyond the straight part."""
    rules, size = shaping_rules(problem), np.diff(links.start)
    straight = np.array([straight_at(rules, node) for node in (0, problem.turbine_count)])
    reach = straight[(links.ends[:, end] >= problem.turbine_count).astype(int)]
    tip, step = (links.start[1:] - 1, -1) if end else (links.start[:-1], 1)
    count = ranges(0 * size, size)
    offset = links.vertex[np.repeat(tip, size) + step * count] - np.repeat(links.vertex[tip], size)
    is_beyond = np.abs(offset) >= np.repeat(reach, size)
    first = np.minimum.reduceat(
        np.where(is_beyond, count, np.repeat(size - 1, size)), links.start[:-1]
    )
    return offset[links.start[:-1] + first]


def kept_routes(problem: Problem) -> Routes:
    steering = problem.rules.steering
    kept = links_along(problem, steering.kept, [positions_of(each) for each in steering.routes])
    return new_routes(kept, 0.0, np.zeros(len(kept.ends), bool))


def _shaped(
    problem: Problem,
    cables: Routes,
    price: float,
    executor: Executor,
    links: Links,
    deviation: Floats,
    is_splayed: bool = False,
) -> tuple[Links, Ints]:
    """Return the links shaped and measured, in the same order, and the end nearer to each breach.

    Those that fail are blocked.
    """
    parts = np.array_split(np.arange(len(links.ends)), len(links.ends) // AT_ONCE + 1)

    def shape_some(chosen: Ints) -> tuple[np.ndarray, ...]:
        own = select(links, chosen)
        routes = new_routes(own, price or links.usual_price, np.ones(len(chosen), bool))
        routes.deviation[:] = deviation[chosen]
        if is_splayed:
            routes.avoided[:] = _headings(problem, own, 0)
            routes.reference.size[:] *= not problem.shapes_routes
        shape(problem, routes, one_by_one(np.arange(len(chosen))), cables, MENDING)
        return *routes.corners.packed(), *routes.drawn.packed(), routes.broken > 0, routes.place

    found = executor.map(shape_some, parts, tr("Finding routes"))
    corner_count, corners, vertex_count, vertices, is_broken, place = map(
        np.concatenate, zip(*found)
    )
    drawn = new_links(problem, links.ends, np.r_[0, np.cumsum(vertex_count)], vertices)
    drawn = with_measures(problem, drawn._replace(blocked=is_broken))
    start = np.r_[0, np.cumsum(corner_count)]
    worse_end = np.abs(as_positions(problem.points)[links.ends] - place[:, None]).argmin(axis=1)
    pivot = _pivots(links, start, corners)
    return drawn._replace(start=start, vertex=corners, pivot=pivot), worse_end


def _pivots(links: Links, start: Ints, corners: Positions) -> Ints:
    """Give each corner the pivot of its route's nearest old vertex, so that passages are found."""
    link = np.repeat(np.arange(len(links.ends)), np.diff(start))
    size = np.diff(links.start)[link]
    corner, old = (
        np.repeat(np.arange(len(link)), size),
        ranges(links.start[link], links.start[link + 1]),
    )
    distance = np.abs(corners[corner] - links.vertex[old])
    first = np.cumsum(size) - size
    is_nearest = distance == np.minimum.reduceat(distance, first)[corner]
    pivot = np.zeros(len(corners), np.int64)
    pivot[corner[is_nearest]] = links.pivot[old[is_nearest]]
    return pivot


def _without_repeats(links: Links) -> Links:
    """Drop the routes that have become the same, and the blocked ones of a pair that has others."""
    keys, is_free = keys_of(links.ends), ~links.blocked
    is_first = np.diff(keys, prepend=-1) > 0
    free = np.flatnonzero(is_free)
    step = links.vertex[links.start[free] + 1] - links.vertex[links.start[free]]
    is_repeat = (np.diff(keys[free]) == 0) & (np.diff(links.weight[free]) < SAME_LENGTH_M)
    is_repeat &= np.abs(np.diff(step)) < 10 * SAME_LENGTH_M
    is_free[free[1:][is_repeat]] = False
    return select(links, np.flatnonzero(is_free | (is_first & ~np.isin(keys, keys[free]))))
