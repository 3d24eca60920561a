"""This module holds the candidates as arrays, which the searches and their kernels read.

A layout is an array `laid` of candidate numbers. It has each turbine's link to its parent, followed
by the second feeder of each ring. Until it is laid, a ring is a string with a second feeder at its
far end.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import NONE, Flags, Floats, Ints, keys_of, ranges
from ..base.geometry import Positions, as_points
from ..electrical.catalogue import catalogue_of
from ..ground.lengths import weight_of
from ..model.problem import Problem
from ..model.rules import RouteRules


class Links(NamedTuple):
    """`Links` holds candidates, sorted by their ends and then by weight.

    `ends` has the lower node first. A search may start from a
    `blocked` candidate, but not end on one. Candidate i runs through `vertex[start[i] : start[i +
    1]]`. `pivot` gives the pivot that each vertex bends round, or 0 if it has none, as at the ends.

    With `on_ground`, routes may share a valley, and are untangled when they are laid. If they
    `are_shaped`, their vertices are corners, which are rounded when they are laid. `usual_price` is
    that of a metre of cable, and turns a ground cost into weight.
    """

    ends: Ints
    length: Floats
    ground_cost: Floats
    blocked: Flags
    start: Ints
    vertex: Positions
    pivot: Ints
    rules: RouteRules
    on_ground: bool
    are_shaped: bool
    usual_price: float

    @property
    def weight(self) -> Floats:
        return weight_of(self.length, self.ground_cost, self.usual_price)

    def with_crossings_allowed(self) -> Links:
        return self._replace(rules=self.rules._replace(forbids_crossings=False))


def new_links(problem: Problem, ends: Ints, start: Ints, vertex: Positions) -> Links:
    """Return links with these routes, whose lengths, ground costs and pivots are all still 0."""
    length, cost, blocked = np.zeros(len(ends)), np.zeros(len(ends)), np.zeros(len(ends), bool)
    pivot, rules = np.zeros(len(vertex), np.int64), problem.rules.on_routes
    kinds = problem.routes_on_ground, problem.shapes_routes
    price = catalogue_of(problem).usual_price
    return Links(ends, length, cost, blocked, start, vertex, pivot, rules, *kinds, price)


def links_along(problem: Problem, ends: Ints, lines: Sequence[Positions]) -> Links:
    """Return a link along each line. The links are neither measured nor sorted."""
    start = np.cumsum([0, *map(len, lines)], dtype=np.int64)
    vertex = np.concatenate([np.zeros(0, complex), *lines])
    return new_links(problem, ends.astype(np.int64), start, vertex)


def select(links: Links, chosen: Ints) -> Links:
    first, last = links.start[chosen], links.start[chosen + 1]
    start = np.r_[0, np.cumsum(last - first)]
    entries = ranges(first, last)
    return links._replace(
        ends=links.ends[chosen],
        length=links.length[chosen],
        ground_cost=links.ground_cost[chosen],
        blocked=links.blocked[chosen],
        start=start,
        vertex=links.vertex[entries],
        pivot=links.pivot[entries],
    )


def in_weight_order(links: Links) -> tuple[Links, Ints]:
    """Return the candidates sorted, and the number that each of them had before."""
    order = np.lexsort((links.weight, keys_of(links.ends)))
    return select(links, order), order


def are_bent(links: Links, chosen: Ints) -> Flags:
    return links.start[chosen + 1] - links.start[chosen] > 2


def joined(links: Links, more: Links) -> tuple[Links, Ints]:
    """Return both sets as one sorted set, and the numbers that those of `links` have in it."""
    arrays = "ends", "length", "ground_cost", "blocked", "vertex", "pivot"
    both = links._replace(
        start=np.r_[links.start[:-1], links.start[-1] + more.start],
        **{name: np.r_[getattr(links, name), getattr(more, name)] for name in arrays},
    )
    both, order = in_weight_order(both)
    return both, np.argsort(order)[: len(links.ends)]


def shapes_of(links: Links, chosen: Ints) -> np.ndarray:
    """Return the chosen routes as LineStrings, each from its lower node on."""
    picked = select(links, chosen)
    owner = np.repeat(np.arange(len(chosen)), np.diff(picked.start))
    return shapely.linestrings(as_points(picked.vertex), indices=owner)


def vertices_of(links: Links, chosen: Ints) -> list[Positions]:
    """Return the vertices of each chosen route, from its lower node on."""
    return [links.vertex[links.start[link] : links.start[link + 1]] for link in chosen]


def ends_of(links: Links, laid: Ints) -> Ints:
    """Return a layout's links as rows of a turbine and its parent, or its ring's substation."""
    count = links.rules.turbine_count
    tail = np.r_[np.arange(count), links.ends[laid[count:], 0]]
    return np.c_[tail, links.ends[laid].sum(axis=1) - tail]


def parents_of(links: Links, laid: Ints) -> Ints:
    count = links.rules.turbine_count
    return links.ends[laid[:count]].sum(axis=1) - np.arange(count)


def find_links(links: Links, first: Ints, second: Ints) -> Ints:
    """Return the lightest candidate between each two nodes, or NONE where there is none."""
    keys = np.r_[keys_of(links.ends), np.iinfo(np.int64).max]
    wanted = keys_of(np.c_[first, second])
    found = np.searchsorted(keys, wanted)
    return np.where(keys[found] == wanted, found, NONE)
