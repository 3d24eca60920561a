"""This module shapes the candidates, each as if it were alone, so that a search knows their cost.

A shaped candidate is stored by its corners, which are few, so that conflicts are found quickly. Its
length and its ground cost are those of the drawn route.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....messages import tr
from ...base.arrays import Floats, Ints, among, keys_of, ranges
from ...base.geometry import Positions, as_positions
from ...base.lines import positions_of
from ...base.parallel import Executor
from ...electrical.catalogue import catalogue_of
from ...model.problem import Problem
from ..links import Links, joined, links_along, new_links, select
from ..measuring import with_measures
from .routes import Routes, new_routes
from .shaper import one_by_one, shape
from .terms import MENDING
from .ways_out import first_steps, other_ways, ways_out

AT_ONCE = 400  # One task shapes so many routes.
SAME_LENGTH_M = 0.5  # Two routes of a pair are taken for one if they differ by less than this,
SAME_CORNER_M = 5.0  # and their first corners by less than this.
SPLAYED_ROUTES = 3  # So many of a pair's lightest routes also get a bend for the least angle.
SPLAY_MARGIN_DEGREES = 0.1


class CandidateShaper(NamedTuple):
    """A `CandidateShaper` shapes routes that avoid the `cables`, for a cable of this `price`."""

    problem: Problem
    cables: Routes
    price: float
    executor: Executor

    @classmethod
    def of(cls, problem: Problem, executor: Executor) -> CandidateShaper:
        """Return the one for a search, whose routes avoid the kept cables."""
        steering = problem.rules.steering
        kept = links_along(problem, steering.kept, [positions_of(each) for each in steering.routes])
        cables = new_routes(kept, 0.0, np.zeros(len(kept.ends), bool))
        return cls(problem, cables, catalogue_of(problem).usual_price, executor)

    def shaped(self, links: Links) -> Links:
        """Return the candidates shaped. A pair keeps a blocked one if it has no other.

        If all usual ways of a pair fail, its others are tried, and further directions too.
        """
        rules = self.problem.rules
        is_free = ~links.blocked & ~rules.steering.keeps(links.ends)
        fixed, free = (select(links, np.flatnonzero(each)) for each in (~is_free, is_free))
        link, deviation, is_usual = ways_out(self.problem, free)
        shaped, worse_end = self._shaped_from(select(free, link[is_usual]), deviation[is_usual])
        is_lost = ~among(free.ends[link], shaped.ends[~shaped.blocked])
        if is_lost.any() and not rules.straight:
            is_lightest = np.diff(keys_of(free.ends), prepend=-1)[link] > 0
            again, unusual = is_lost & is_lightest & is_usual, is_lost & ~is_usual
            more, turned = other_ways(link[again], deviation[again], worse_end[again[is_usual]])
            tried = select(free, np.r_[more, link[unusual]])
            turned = np.r_[turned, deviation[unusual]]
            shaped = joined(shaped, self._shaped_from(tried, turned)[0])[0]
        return _without_repeats(joined(fixed, shaped)[0])

    def with_splayed(self, links: Links, pairs: Ints) -> Links:
        """Add routes for these pairs that leave a turbine turned by the least angle, either way.

        Such a route makes way for a cable that leaves in nearly the same direction.
        """
        keys, rules = keys_of(links.ends), self.problem.rules
        rank = np.arange(len(keys)) - np.searchsorted(keys, keys)
        is_free = ~links.blocked & ~rules.steering.keeps(links.ends)
        chosen = np.flatnonzero(among(links.ends, pairs) & is_free & (rank < SPLAYED_ROUTES))
        between_turbines = chosen[links.ends[chosen, 1] < self.problem.turbine_count]
        at_first = self._splayed(select(links, chosen))
        at_second = _reversed(self._splayed(_reversed(select(links, between_turbines))))
        return joined(joined(links, at_first)[0], at_second)[0]

    def _splayed(self, links: Links) -> Links:
        """Return the allowed routes that leave the first end of each link turned to either side."""
        angle, count = self.problem.rules.min_angle + SPLAY_MARGIN_DEGREES, len(links.ends)
        deviation = np.tile(np.radians([[angle, 0], [-angle, 0]]), (count, 1))
        twice = select(links, np.repeat(np.arange(count), 2))
        splayed = self._shaped_from(twice, deviation, True)[0]
        return select(splayed, np.flatnonzero(~splayed.blocked))

    def _shaped_from(
        self, links: Links, deviation: Floats, is_splayed: bool = False
    ) -> tuple[Links, Ints]:
        """Return the links shaped and measured, in the same order. Those that fail are blocked.

        With them comes the end of each that is nearer to its worst breach.
        """
        problem = self.problem

        def shape_some(chosen: Ints) -> tuple[np.ndarray, ...]:
            own = select(links, chosen)
            routes = new_routes(own, self.price, np.ones(len(chosen), bool))
            routes.deviation[:] = deviation[chosen]
            if is_splayed:
                routes.avoided[:] = first_steps(problem, own, 0)
                routes.reference.size[:] *= not links.are_shaped
            shape(problem, routes, one_by_one(np.arange(len(chosen))), self.cables, MENDING)
            return *routes.corners.packed(), *routes.drawn.packed(), routes.broken, routes.place

        parts = np.array_split(np.arange(len(links.ends)), len(links.ends) // AT_ONCE + 1)
        with self.executor.control.muted():
            found = self.executor.map(shape_some, parts, tr("Finding routes"))
        size, corners, drawn_size, vertices, broken, place = map(np.concatenate, zip(*found))
        drawn = new_links(problem, links.ends, np.r_[0, np.cumsum(drawn_size)], vertices)
        drawn = with_measures(problem, drawn._replace(blocked=broken > 0))
        start = np.r_[0, np.cumsum(size)]
        shaped = drawn._replace(start=start, vertex=corners, pivot=_pivots(links, start, corners))
        to_breach = np.abs(as_positions(problem.points)[links.ends] - place[:, None])
        return shaped, to_breach.argmin(axis=1)


def _reversed(links: Links) -> Links:
    last = np.repeat(links.start[:-1] + links.start[1:] - 1, np.diff(links.start))
    order, ends = last - np.arange(len(last)), np.ascontiguousarray(links.ends[:, ::-1])
    return links._replace(ends=ends, vertex=links.vertex[order], pivot=links.pivot[order])


def _pivots(links: Links, start: Ints, corners: Positions) -> Ints:
    """Give each corner the pivot of its route's nearest old vertex, so that passages are found."""
    link = np.repeat(np.arange(len(links.ends)), np.diff(start))
    size = np.diff(links.start)[link]
    corner = np.repeat(np.arange(len(link)), size)
    old = ranges(links.start[link], links.start[link + 1])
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
    is_repeat &= np.abs(np.diff(step)) < SAME_CORNER_M
    is_free[free[1:][is_repeat]] = False
    return select(links, np.flatnonzero(is_free | (is_first & ~np.isin(keys, keys[free]))))
