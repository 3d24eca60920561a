"""Candidate links with their geometry, for the methods that keep every rule."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints, ranges
from ..geometry import Positions, as_points, as_positions, distance_to_segment
from ..graph import CandidateGraph
from ..jit import compiled
from ..lengths import lengths_between
from .grid import Grid, cell_size, columns_along, entries_along, new_grid

LEAST_CLEARANCE_M = 0.002  # a cable may never run through a node


class Links(NamedTuple):
    """Sorted by their ends. Link i runs through vertex[start[i] : start[i + 1]]."""

    ends: Ints  # the lower node first
    length: Floats
    blocked: (
        Flags  # too near a foreign node: a search may start from such a link, but not end on it
    )
    start: Ints
    vertex: Positions


def candidate_links(graph: CandidateGraph) -> Links:
    problem, ends = graph.problem, graph.pairs
    nodes = as_positions(problem.points)
    blocked = np.zeros(len(ends), bool)
    if not problem.rules.allow_crossings:
        grid = new_grid(nodes, np.arange(len(nodes)), cell_size(nodes))
        blocked = ~_keep_clear(nodes, grid, ends, max(problem.rules.clearance, LEAST_CLEARANCE_M))
    length = lengths_between(graph.lengths, *ends.T.copy())
    return Links(ends, length, blocked, 2 * np.arange(len(ends) + 1), nodes[ends.ravel()])


def usable_links(graph: CandidateGraph) -> Links:
    links = candidate_links(graph)
    return select(links, np.flatnonzero(~links.blocked))


def select(links: Links, chosen: Ints) -> Links:
    first, last = links.start[chosen], links.start[chosen + 1]
    start = np.r_[0, np.cumsum(last - first)]
    vertex = links.vertex[ranges(first, last)]
    return Links(links.ends[chosen], links.length[chosen], links.blocked[chosen], start, vertex)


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


@compiled
def _keep_clear(nodes: Positions, grid: Grid, ends: Ints, clearance: float) -> Flags:
    clear = np.ones(len(ends), np.bool_)
    for link in range(len(ends)):
        start, end = nodes[ends[link, 0]], nodes[ends[link, 1]]
        for column in range(*columns_along(grid, start, end, clearance)):
            for entry in range(*entries_along(grid, column, start, end, clearance)):
                node = grid.item[entry]
                foreign = node != ends[link, 0] and node != ends[link, 1]
                if foreign and distance_to_segment(nodes[node], start, end) < clearance:
                    clear[link] = False
    return clear
