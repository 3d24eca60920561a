"""This module finds shortest routes inside the area, over the visibility graph of its corners.

A shortest route among polygons is straight except at their corners, so it is a shortest path in the
graph of the nodes and corners that see each other. Such a route only grazes a corner, so the graph
needs only the tangents. A round obstacle has four of those to each other one, however many vertices
it has.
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
from .kept_walls import corners_along, routes_to_avoid, walls_along
from .walls import Corners, Walls, corners_of, hidden, hits_a_wall, more_walls, walls_of

BLOCK = 32  # One test can rule out this many consecutive corners together.
SOURCES_AT_ONCE = 32  # More shortest-path trees in one call take more memory.
AT_A_CORNER_M = 0.1  # A node this near a corner stands in for it.
CORNER_RADIUS_M = 0.05  # A route bends this far from a corner of the area.


@kernel
def pivot_of(centre: Any, side: Any) -> Any:
    """Return a centre and the side on which it is passed, 1 or -1, as a number that is never 0."""
    return side * (centre + 1)


@kernel
def centre_of(pivot: Any) -> Any:
    """Return the centre of a pivot, or the centres of an array of pivots."""
    return abs(pivot) - 1


class VisibilityGraph:
    """A `VisibilityGraph` finds the shortest route between two nodes that crosses no wall.

    `centres` are all the positions that a route can bend around: the nodes, then the area's
    corners, and then the corners of kept routes, which `kept_corners` lists. `radii` has the
    radius of a bend around each centre. Making the graph raises `InfeasibleError` if the area cuts
    a turbine off from all substations.
    """

    def __init__(self, problem: Problem) -> None:
        self.nodes, self._allowance = as_positions(problem.points), problem.allowance
        if problem.area is not None:
            _refuse_cut_off_turbines(problem, problem.area)
        self.walls, self.corners = walls_of(problem.area), corners_of(problem.area)
        first_kept_corner = len(self.nodes) + len(self.corners.position)
        self.first_kept_wall = len(self.walls.start)  # The walls of kept routes begin here.
        if len(kept := routes_to_avoid(problem)):
            self.walls = more_walls(self.walls, *walls_along(kept))
            self.corners = Corners(*map(np.concatenate, zip(self.corners, corners_along(kept))))
        self.has_walls = len(self.walls.start) > 0
        self.centres = np.r_[self.nodes, self.corners.position]
        self.kept_corners = np.arange(first_kept_corner, len(self.centres))
        self.radii = np.full(len(self.centres), CORNER_RADIUS_M)  # by centre
        self.radii[: len(self.nodes)] = node_radius(problem.rules.clearance, problem.rules.spacing)
        self.radii[self.kept_corners] = problem.rules.spacing

    def with_walls(self, start: Positions, end: Positions) -> VisibilityGraph:
        """Return a copy with these further walls. Its centres keep their numbers."""
        closed = copy.copy(self)
        closed.walls = more_walls(self.walls, start, end)
        vars(closed).pop("_graph", None)
        return closed

    def route_lengths(self, pairs: Ints) -> Floats:
        """Return the length of cable to order for each pair, infinite if it has no route."""
        length = np.abs(self.nodes[pairs[:, 0]] - self.nodes[pairs[:, 1]])
        for index, distance, _ in self._detours(pairs):
            length[index] = distance[pairs[index, 0]]
        return ordered_length(self._allowance, length)

    def route_corners(self, pairs: Ints) -> tuple[Ints, Ints]:
        """Return `start` and `pivots`: pair i passes `pivots[start[i] : start[i + 1]]`.

        The pivots run from the pair's first node on. A pivot is the number of a centre plus 1, and
        is negative if the centre lies on the route's right.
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
        """Yield the pairs that a wall parts, grouped by their second node.

        With each group come the distances and predecessors of the shortest paths from that node.
        """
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
        """Return the graph. Routes leave a node from a second vertex, so none runs through it."""
        middle, radius = _blocks(self.corners.position)
        tangents = _tangents(self.walls, self.corners, self.centres, middle, radius)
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
    """Return the middle and the radius of a circle around each block of consecutive corners."""
    padded = np.r_[corners, np.repeat(corners[-1:], -len(corners) % BLOCK)].reshape(-1, BLOCK)
    middle = padded.mean(axis=1)
    return middle, np.abs(padded - middle[:, None]).max(axis=1)


@kernel
def _cuts_into(corners: Corners, corner: int, point: complex, radius: float) -> bool:
    """Tell whether no line from within `radius` of `point` is a tangent at the corner.

    A line is no tangent if the corner's two edges lie on different sides of it.
    """
    offset = point - corners.position[corner]
    one, other = cross(offset, corners.back[corner]), cross(offset, corners.ahead[corner])
    return one * other < 0 and min(abs(one), abs(other)) > radius + 1e-6


@compiled
def _tangents(
    walls: Walls, corners: Corners, centres: Positions, middle: Positions, radius: Floats
) -> list[tuple[int, int]]:
    """Return the pairs of a centre and a later corner that a tangent joins without meeting a wall.

    The first entry is a dummy, from which numba learns the list's type.
    """
    count = len(corners.position)
    nodes = len(centres) - count
    found = [(0, 0)]
    for corner in range(count):
        here = corners.position[corner]
        for node in range(nodes):
            there = centres[node]
            if _cuts_into(corners, corner, there, 0.0) or norm(there - here) <= AT_A_CORNER_M:
                continue
            if not hits_a_wall(walls, here, there):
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
