"""Candidate links with their geometry, for the methods that keep every rule."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Flags, Floats, Ints, keys_of, ranges
from ..base.geometry import Positions, as_points
from ..model.problem import Problem
from ..model.rules import Rules

GRACE_DEGREES = 0.005  # the right angles of a grid must pass a rule of 90 degrees


class Separation(NamedTuple):
    """What keeps two links from being laid together."""

    forbids_crossings: bool
    cosine: float  # of the least angle at a turbine; 1 or more if there is none
    turbine_count: int
    on_ground: bool  # where routes share a valley, and are untangled when they are laid


def least_cosine(rules: Rules) -> float:
    return math.cos(math.radians(max(0, rules.min_angle - GRACE_DEGREES)))


def separation_of(problem: Problem) -> Separation:
    rules = problem.rules
    return Separation(
        not rules.allow_crossings,
        least_cosine(rules),
        rules.turbine_count,
        problem.routes_on_ground,
    )


class Links(NamedTuple):
    """Sorted by their ends, then by weight. Link i runs through vertex[start[i] : start[i + 1]]."""

    ends: Ints  # the lower node first
    length: Floats
    ground: Floats  # its price
    blocked: Flags  # breaks a rule by itself: a search may start from it, but not end on it
    start: Ints
    vertex: Positions
    pivot: Ints  # by vertex: the centre that it bends around (see `String`); 0 at the ends
    separation: Separation
    usual_price: float  # of a metre of cable

    @property
    def weight(self) -> Floats:
        """The length, and as much more as the ground's price would buy."""
        return self.length + self.ground / self.usual_price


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
        separation_of(problem),
        problem.prices.usual,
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
    both = Links(
        np.r_[links.ends, more.ends],
        np.r_[links.length, more.length],
        np.r_[links.ground, more.ground],
        np.r_[links.blocked, more.blocked],
        np.r_[links.start[:-1], links.start[-1] + more.start],
        np.r_[links.vertex, more.vertex],
        np.r_[links.pivot, more.pivot],
        links.separation,
        links.usual_price,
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
    count = links.separation.turbine_count
    tail = np.r_[np.arange(count), links.ends[laid[count:], 0]]
    return np.c_[tail, links.ends[laid].sum(axis=1) - tail]


def parents_of(links: Links, laid: Ints) -> Ints:
    count = links.separation.turbine_count
    return links.ends[laid[:count]].sum(axis=1) - np.arange(count)


def directions_of(links: Links, laid: Ints) -> list[int]:
    """1 where a link's vertices begin at its turbine, and -1 where they end there."""
    return np.where(links.ends[laid, 0] == ends_of(links, laid)[:, 0], 1, -1).tolist()


def find_links(links: Links, first: Ints, second: Ints) -> Ints:
    """The lightest link between each two nodes; -1 where there is none."""
    keys = np.r_[keys_of(links.ends), np.iinfo(np.int64).max]
    wanted = keys_of(np.c_[first, second])
    found = np.searchsorted(keys, wanted)
    return np.where(keys[found] == wanted, found, -1)


def lines_of(links: Links, chosen: Ints) -> list[Floats]:
    """The vertices of each link of a layout, from its turbine on."""
    laid = select(links, chosen)
    points, start = as_points(laid.vertex), laid.start.tolist()
    steps = directions_of(links, chosen)
    return [points[begin:end][::step] for begin, end, step in zip(start, start[1:], steps)]
