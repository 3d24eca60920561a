"""Shortest routes inside the allowed area, over the visibility graph of its corners.

A shortest route only grazes a corner, so the graph needs only the tangents. A round obstacle has
four of those to each other one, however many vertices it has.
"""

from __future__ import annotations

import copy
import functools
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy
import shapely

from ...errors import InfeasibleError
from ...messages import listing, tr
from ..base.arrays import Floats, Ints
from ..base.geometry import Positions, as_positions, cross, norm
from ..base.jit import compiled, kernel
from ..model.allowance import ordered_length
from ..model.problem import Problem
from ..model.rules import node_radius
from .fences import fences_of, posts_of, walls_along
from .walls import Corners, Walls, corners_of, hidden, hits_a_wall, more_walls, walls_of

BLOCK = 32  # corners that are ruled out together
SOURCES_AT_ONCE = 32
AT_A_CORNER_M = 0.1  # a node this near stands in for the corner
CORNER_RADIUS_M = 0.05


@kernel
def pivot_of(centre: Any, side: Any) -> Any:
    """A centre and the side on which it is passed, as one number that is never 0."""
    return side * (centre + 1)


@kernel
def centre_of(pivot: Any) -> Any:
    """It takes arrays too."""
    return abs(pivot) - 1


class VisibilityGraph:
    """`centres` are all that a cable can bend around: the nodes, then the corners."""

    def __init__(self, problem: Problem) -> None:
        self.nodes, self._allowance = as_positions(problem.points), problem.allowance
        if problem.area is not None:
            _refuse_cut_off_turbines(problem, problem.area)
        self.walls, self.corners = walls_of(problem.area), corners_of(problem.area)
        first_post = len(self.nodes) + len(self.corners.position)
        self.first_fence = len(self.walls.start)  # among the walls
        if len(fences := fences_of(problem)):
            self.walls = more_walls(self.walls, *walls_along(fences))
            self.corners = Corners(*map(np.concatenate, zip(self.corners, posts_of(fences))))
        self.has_walls = len(self.walls.start) > 0
        self.centres = np.r_[self.nodes, self.corners.position]
        self.posts = np.arange(first_post, len(self.centres))
        self.radii = np.full(len(self.centres), CORNER_RADIUS_M)  # of a bend around each centre
        self.radii[: len(self.nodes)] = node_radius(problem.rules.clearance, problem.rules.spacing)
        self.radii[self.posts] = problem.rules.spacing

    def with_walls(self, start: Positions, end: Positions) -> VisibilityGraph:
        """The same site with some ways closed. Its centres keep their numbers."""
        closed = copy.copy(self)
        closed.walls = more_walls(self.walls, start, end)
        vars(closed).pop("_graph", None)
        return closed

    def route_lengths(self, pairs: Ints) -> Floats:
        """Of the cable to order; infinite where there is no route."""
        length = np.abs(self.nodes[pairs[:, 0]] - self.nodes[pairs[:, 1]])
        for index, distance, _ in self._detours(pairs):
            length[index] = distance[pairs[index, 0]]
        return ordered_length(self._allowance, length)

    def route_corners(self, pairs: Ints) -> tuple[Ints, Ints]:
        """Pair i passes pivots[start[i] : start[i + 1]], from its first node on.

        A pivot is the number of a centre plus 1, negative if it lies on the route's right.
        """
        found = {}
        for index, _, towards_source in self._detours(pairs):
            for pair, (node, source) in zip(index.tolist(), pairs[index].tolist()):
                path = [node]
                while len(self.nodes) <= (step := towards_source[path[-1]]) < len(self.centres):
                    path.append(step)
                found[pair] = self._pivots(np.array([*path, source]))
        counts = np.zeros(len(pairs) + 1, np.int64)
        counts[[pair + 1 for pair in found]] = [len(pivots) for pivots in found.values()]
        return np.cumsum(counts), np.concatenate([counts[:0], *(found[p] for p in sorted(found))])

    def _pivots(self, path: Ints) -> Ints:
        steps, corner = np.diff(self.centres[path]), path[1:-1] - len(self.nodes)
        steps /= np.abs(steps)
        along_edge = self.corners.ahead[corner] - self.corners.back[corner]
        on_the_right = ((steps[:-1] + steps[1:]).conjugate() * along_edge).real > 0
        return pivot_of(path[1:-1], np.where(on_the_right, -1, 1))

    def _detours(self, pairs: Ints) -> Iterator[tuple[Ints, Floats, Ints]]:
        """For each second node of hidden pairs: those pairs, and its shortest-path tree."""
        if not self.has_walls:
            return
        blocked = np.flatnonzero(hidden(self.walls, self.nodes, *pairs.T.copy()))
        blocked = blocked[np.argsort(pairs[blocked, 1], kind="stable")]
        sources, first = np.unique(pairs[blocked, 1], return_index=True)
        groups = np.split(blocked, first[1:])
        for begin in range(0, len(sources), SOURCES_AT_ONCE):
            batch = len(self.centres) + sources[begin : begin + SOURCES_AT_ONCE]
            distance, previous = scipy.sparse.csgraph.dijkstra(
                self._graph, indices=batch, return_predecessors=True
            )
            yield from zip(groups[begin:], distance, previous)

    @functools.cached_property
    def _graph(self) -> scipy.sparse.csr_array:
        """A node has a second vertex to leave from, so that no route runs through it."""
        tangents = _tangents(
            self.walls, self.corners, self.centres, *_blocks(self.corners.position)
        )
        centre, corner = np.array(tangents, np.int32)[1:].T
        length = np.abs(self.centres[centre] - self.centres[corner])
        leaving = np.where(centre < len(self.nodes), centre + len(self.centres), centre)
        size = len(self.centres) + len(self.nodes)
        entries = np.r_[length, length], (np.r_[leaving, corner], np.r_[corner, centre])
        return scipy.sparse.csr_array(entries, shape=(size, size))


@functools.lru_cache(maxsize=2)
def visibility_of(problem: Problem) -> VisibilityGraph:
    return VisibilityGraph(problem)


def _refuse_cut_off_turbines(problem: Problem, area: shapely.Geometry) -> None:
    part = shapely.STRtree(shapely.get_parts(area)).nearest(shapely.points(problem.points))
    count = problem.turbine_count
    cut_off = np.flatnonzero(~np.isin(part[:count], part[count:]))
    if len(cut_off):
        text = tr(
            "No route leads from these turbines to a substation; the border or the obstacles cut "
            "them off: {names}.",
            names=listing(problem.names[turbine] for turbine in cut_off),
        )
        raise InfeasibleError(text)


def _blocks(corners: Positions) -> tuple[Positions, Floats]:
    """A circle around each block of consecutive corners."""
    padded = np.r_[corners, np.repeat(corners[-1:], -len(corners) % BLOCK)].reshape(-1, BLOCK)
    middle = padded.mean(axis=1)
    return middle, np.abs(padded - middle[:, None]).max(axis=1)


@kernel
def _cuts_into(corners: Corners, corner: int, point: complex, radius: float) -> bool:
    """Whether every line from within `radius` of `point` through the corner parts its edges."""
    offset = point - corners.position[corner]
    one, other = cross(offset, corners.back[corner]), cross(offset, corners.ahead[corner])
    return one * other < 0 and min(abs(one), abs(other)) > radius + 1e-6


@compiled
def _tangents(
    walls: Walls, corners: Corners, centres: Positions, middle: Positions, radius: Floats
) -> list[tuple[int, int]]:
    """Pairs of a centre and a later corner that see each other. The first entry is a dummy."""
    count = len(corners.position)
    nodes = len(centres) - count
    found = [(0, 0)]
    for corner in range(count):
        here = corners.position[corner]
        for node in range(nodes):
            grazes = not _cuts_into(corners, corner, centres[node], 0.0)
            if (
                grazes
                and norm(centres[node] - here) > AT_A_CORNER_M
                and not hits_a_wall(walls, here, centres[node])
            ):
                found.append((node, nodes + corner))
        for block in range(corner // BLOCK + 1):
            if _cuts_into(corners, corner, middle[block], radius[block]):
                continue
            for other in range(block * BLOCK, min(corner, (block + 1) * BLOCK)):
                there = corners.position[other]
                if _cuts_into(corners, corner, there, 0.0) or _cuts_into(corners, other, here, 0.0):
                    continue
                if here != there and not hits_a_wall(walls, here, there):
                    found.append((nodes + other, nodes + corner))
    return found
