"""Candidate links with their geometry, for the methods that keep every rule."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Flags, Floats, Ints, keys_of, ranges
from ..base.geometry import Positions, as_points
from ..electrical.catalogue import catalogue_of
from ..ground.lengths import weight_of
from ..model.problem import Problem
from ..model.rules import RouteRules


class Links(NamedTuple):
    """Sorted by their ends, then by weight. Link i runs through vertex[start[i] : start[i + 1]]."""

    ends: Ints  # the lower node first
    length: Floats
    ground: Floats  # its price
    blocked: Flags  # breaks a rule by itself: a search may start from it, but not end on it
    start: Ints
    vertex: Positions
    pivot: Ints  # by vertex: the centre that it bends around (see `String`); 0 at the ends
    rules: RouteRules
    on_ground: bool  # There, routes may share a valley, and are untangled when they are laid.
    usual_price: float  # of a metre of cable

    @property
    def weight(self) -> Floats:
        return weight_of(self.length, self.ground, self.usual_price)

    def with_crossings_allowed(self) -> Links:
        return self._replace(rules=self.rules._replace(forbids_crossings=False))


def links_along(problem: Problem, ends: Ints, lines: Sequence[Positions]) -> Links:
    """Not yet measured or sorted."""
    vertex, count = np.concatenate([np.zeros(0, complex), *lines]), len(lines)
    return Links(
        ends.astype(np.int64),
        np.zeros(count),
        np.zeros(count),
        np.zeros(count, bool),
        np.cumsum([0, *map(len, lines)], dtype=np.int64),
        vertex,
        np.zeros(len(vertex), np.int64),
        problem.rules.on_routes,
        problem.routes_on_ground,
        catalogue_of(problem).usual_price,
    )


def select(links: Links, chosen: Ints) -> Links:
    first, last = links.start[chosen], links.start[chosen + 1]
    start = np.r_[0, np.cumsum(last - first)]
    entries = ranges(first, last)
    return links._replace(
        ends=links.ends[chosen],
        length=links.length[chosen],
        ground=links.ground[chosen],
        blocked=links.blocked[chosen],
        start=start,
        vertex=links.vertex[entries],
        pivot=links.pivot[entries],
    )


def in_weight_order(links: Links) -> tuple[Links, Ints]:
    """Sorted, and the number that each had before."""
    order = np.lexsort((links.weight, keys_of(links.ends)))
    return select(links, order), order


def are_bent(links: Links, chosen: Ints) -> Flags:
    return links.start[chosen + 1] - links.start[chosen] > 2


def joined(links: Links, more: Links) -> tuple[Links, Ints]:
    """Both in one order, and the numbers that those of `links` have in it."""
    arrays = "ends", "length", "ground", "blocked", "vertex", "pivot"
    both = links._replace(
        start=np.r_[links.start[:-1], links.start[-1] + more.start],
        **{name: np.r_[getattr(links, name), getattr(more, name)] for name in arrays},
    )
    both, order = in_weight_order(both)
    return both, np.argsort(order)[: len(links.ends)]


def shapes_of(links: Links, chosen: Ints) -> np.ndarray:
    """LineStrings, each from its lower node on."""
    picked = select(links, chosen)
    owner = np.repeat(np.arange(len(chosen)), np.diff(picked.start))
    return shapely.linestrings(as_points(picked.vertex), indices=owner)


def vertices_of(links: Links, chosen: Ints) -> list[Positions]:
    """Each from its lower node on."""
    return [links.vertex[links.start[link] : links.start[link + 1]] for link in chosen]


def ends_of(links: Links, laid: Ints) -> Ints:
    """Of a layout: each turbine's link, and then the feeder that closes each ring.

    Until it is laid, a ring is a string with a second feeder at its far end.
    """
    count = links.rules.turbine_count
    tail = np.r_[np.arange(count), links.ends[laid[count:], 0]]
    return np.c_[tail, links.ends[laid].sum(axis=1) - tail]


def parents_of(links: Links, laid: Ints) -> Ints:
    count = links.rules.turbine_count
    return links.ends[laid[:count]].sum(axis=1) - np.arange(count)


def find_links(links: Links, first: Ints, second: Ints) -> Ints:
    """The lightest link between each two nodes; -1 where there is none."""
    keys = np.r_[keys_of(links.ends), np.iinfo(np.int64).max]
    wanted = keys_of(np.c_[first, second])
    found = np.searchsorted(keys, wanted)
    return np.where(keys[found] == wanted, found, -1)
