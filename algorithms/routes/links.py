"""Candidate links with their geometry, for the methods that keep every rule."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Flags, Floats, Ints, ranges
from ..base.geometry import Positions, as_points


class Links(NamedTuple):
    """Sorted by their ends, then by length. Link i runs through vertex[start[i] : start[i + 1]]."""

    ends: Ints  # the lower node first
    length: Floats
    blocked: Flags  # breaks a rule by itself: a search may start from it, but not end on it
    start: Ints
    vertex: Positions
    pivot: Ints  # by vertex: the centre that it bends around (see `String`); 0 at the ends


def select(links: Links, chosen: Ints) -> Links:
    first, last = links.start[chosen], links.start[chosen + 1]
    start = np.r_[0, np.cumsum(last - first)]
    entries = ranges(first, last)
    ends, length, blocked = links.ends[chosen], links.length[chosen], links.blocked[chosen]
    return Links(ends, length, blocked, start, links.vertex[entries], links.pivot[entries])


def parents_of(links: Links, laid: Ints) -> Ints:
    return links.ends[laid].sum(axis=1) - np.arange(len(laid))


def find_links(links: Links, first: Ints, second: Ints) -> Ints:
    """The shortest link between each two nodes; -1 where there is none."""
    keys = np.r_[links.ends[:, 0] << 32 | links.ends[:, 1], np.iinfo(np.int64).max]
    wanted = np.minimum(first, second) << 32 | np.maximum(first, second)
    found = np.searchsorted(keys, wanted)
    return np.where(keys[found] == wanted, found, -1)


def lines_of(links: Links, chosen: Ints) -> list[Floats]:
    """The vertices of each turbine's link, from the turbine on."""
    laid = select(links, chosen)
    points, start = as_points(laid.vertex), laid.start.tolist()
    steps = np.where(laid.ends[:, 0] == np.arange(len(chosen)), 1, -1).tolist()
    return [points[begin:end][::step] for begin, end, step in zip(start, start[1:], steps)]
