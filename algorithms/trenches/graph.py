"""The legs that may be dug: a lattice over the site, the roads, and the drafts found so far.

The lattice and the roads are laid out once. Each round adds the trenches of its drafts, so the
search can keep what was polished, and join it anywhere.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from ..base.arrays import Flags, Floats, Ints, keys_of, ranges, starts_of
from ..base.geometry import Positions, as_points, as_positions
from ..ground.pieces import Pieces, pieces_of
from ..ground.pricing import segments_of
from ..model.ground import Ground
from ..model.problem import Problem
from ..model.trenching import Trenching
from ..routes.on_ground.lattice import FEW_STEPS, STEPS, lattice_of
from ..routes.on_ground.pair_routes import kept_lines
from ..routes.spanning_forest import SpanningForest
from .digging import dig_all, digging_costs_of
from .roads import road_lines

# Squares along the mean link of the shortest forest. Even ground needs them only for junctions.
SQUARES_ON_VARIED_GROUND, SQUARES_ON_EVEN_GROUND = 7, 2
MOST_SQUARES = 80_000
MARGIN_LINKS, LEAST_MARGIN_M = 2, 1000.0  # around the nodes
FLAT_MARGIN_M = 100_000.0  # a flat sheet has no edge
NEAR_NODES = 12
PIECE_SQUARES = 1.5


class TrenchGraph(NamedTuple):
    """The nodes come first. The legs of vertex v are the entries start[v] to start[v + 1]."""

    position: Positions
    start: Ints
    neighbour: np.ndarray
    edge: np.ndarray
    ends: Ints  # by leg, in the order of their keys
    length: Floats  # of cable
    cost: Floats  # of digging
    spacing: float  # 0 if trenches need keep none
    pieces: Pieces  # of the legs; only with a spacing


class Edges(NamedTuple):
    position: Positions
    ends: Ints
    length: Floats
    cost: Floats

    def pick(self, edges: Flags | Ints) -> Edges:
        return Edges(self.position, self.ends[edges], self.length[edges], self.cost[edges])


class Fan(NamedTuple):
    """Of so many nearest points, the nearest in each direction gets a leg."""

    among: int
    directions: int


NODE_TO_LATTICE, NODE_TO_LINES = Fan(30, 64), Fan(250, 32)
LINES_TO_LATTICE, LINES_TO_LINES, LINES_TO_NODES = Fan(6, 16), Fan(20, 8), Fan(2, 16)


class GraphBuilder:
    """It makes the webs of one problem."""

    def __init__(self, problem: Problem, trenching: Trenching, metre_price: float) -> None:
        self.problem, self.nodes = problem, as_positions(problem.points)
        self.spacing = float(problem.rules.spacing) if problem.spaces_trenches else 0.0
        low, high = problem.points.min(axis=0), problem.points.max(axis=0)
        ground = problem.ground or Ground((*low - FLAT_MARGIN_M, *high + FLAT_MARGIN_M))
        self.costs = digging_costs_of(problem, trenching, ground, metre_price)
        roads = trenching.roads[: None if trenching.has_cheaper_roads else 0]
        forest = SpanningForest(problem).parent
        self.mean_link = float(np.abs(self.nodes[: len(forest)] - self.nodes[forest]).mean())
        margin = max(MARGIN_LINKS * self.mean_link, LEAST_MARGIN_M)
        box = np.r_[
            np.maximum(low - margin, ground.extent[:2]),
            np.minimum(high + margin, ground.extent[2:]),
        ]
        is_varied = problem.ground is not None or len(roads) or _has_corners(problem, box)
        squares = SQUARES_ON_VARIED_GROUND if is_varied else SQUARES_ON_EVEN_GROUND
        step = max(self.mean_link / squares, math.sqrt(np.prod(box[2:] - box[:2]) / MOST_SQUARES))
        lattice = lattice_of(ground, problem.area, self.costs.surface, step, box)
        self.step, self._lattice = lattice.step, lattice.position.ravel()
        self._bare = Edges(self.nodes, np.zeros((0, 2), np.int64), np.zeros(0), np.zeros(0))
        kept = kept_lines(problem)
        # Each by the sum of its two ends, which is the same either way round.
        self._kept_edges = edges_of([*kept, *self.finer(kept)]).sum(axis=1)
        start, end, _ = segments_of(road_lines(roads, ground, box))
        along_roads = self._pieces(as_positions(start), as_positions(end))
        self._on_lines = np.unique(along_roads)
        parts = [
            _lattice_edges(lattice.position),
            _fan(self.nodes, self._lattice, NODE_TO_LATTICE),
            self._direct_edges(),
            along_roads,
            *self._joining(self._on_lines, self._on_lines, self._lattice),
        ]
        self._base = self._with(self._bare, np.concatenate(parts))
        self._tried = self._base.ends[:, 1] < len(self.nodes)

    def graph_along(self, lines: Sequence[Positions]) -> TrenchGraph:
        """These lines alone."""
        return self._graph(self._with(self._bare, edges_of(lines)))

    def note_tried(self, graph: TrenchGraph, edges: Flags) -> None:
        self._tried |= np.isin(keys_of(self._base.ends), keys_of(graph.ends[edges]))

    def graph_with(
        self, lines: Sequence[Positions], others: Sequence[Positions], narrow: bool
    ) -> TrenchGraph:
        """It has the legs of `finer(lines)`. The `others` bend to vertices that are near.

        A `narrow` one has only those other legs that were ever tried. It is quick to search.
        """
        base, lattice, on_lines = self._base, self._lattice, self._on_lines
        if narrow:
            base = base.pick(self._tried)
            lattice, on_lines = lattice[:0], base.position[np.unique(base.ends)]
        own = edges_of(self.finer(lines))
        if others:
            more, known = edges_of(others).ravel(), np.r_[self.nodes, own.ravel()]
            distance, near = KDTree(as_points(known)).query(as_points(more))
            more = np.where(distance < self.step / 20, known[near], more)
            own = np.r_[own, self._pieces(*more.reshape(-1, 2).T)]
        new = np.setdiff1d(own, np.r_[self.nodes, on_lines])
        parts = [own, *self._joining(new, np.r_[new, on_lines], lattice)]
        return self._graph(self._with(base, np.concatenate(parts)))

    def finer(self, lines: Sequence[Positions]) -> list[Positions]:
        """With vertices at which other trenches can join. Shared legs get the same ones."""
        if not lines:
            return []
        edges = edges_of(lines)
        pieces = self._pieces(*edges.T)
        last = np.cumsum(self._piece_counts(*edges.T))[np.cumsum([len(v) - 1 for v in lines]) - 1]
        return [np.r_[part[:, 0], part[-1, 1]] for part in np.split(pieces, last[:-1])]

    def _piece_counts(self, start: Positions, end: Positions) -> Ints:
        return np.ceil(np.abs(end - start) / (0.75 * self.step)).astype(np.int64)

    def _pieces(self, start: Positions, end: Positions) -> Positions:
        count = self._piece_counts(start, end)
        edge, number = np.repeat(np.arange(len(count)), count), ranges(0 * count, count)
        start, end, count = start[edge, None], end[edge, None], count[edge, None]
        ahead = np.c_[number, number + 1]
        # A sum, so that it has the same last digit from either end.
        return start * ((count - ahead) / count) + end * (ahead / count)

    def _direct_edges(self) -> Positions:
        turbines, substations = np.split(self.nodes, [self.problem.turbine_count])
        near = _fan(self.nodes, self.nodes, Fan(NEAR_NODES + 1, 360))
        return np.r_[near, _fan(turbines, substations, Fan(2, 360))]

    def _joining(self, new: Positions, on_lines: Positions, lattice: Positions) -> list[Positions]:
        return [
            _fan(new, lattice, LINES_TO_LATTICE),
            _fan(new, on_lines, LINES_TO_LINES),
            _fan(new, self.nodes, LINES_TO_NODES),
            _fan(self.nodes, new, NODE_TO_LINES),
        ]

    def _with(self, known: Edges, more: Positions) -> Edges:
        """Without those that may not be dug. The known ones keep their vertices' numbers."""
        position = np.r_[known.position, np.setdiff1d(more, known.position)]
        ends = np.sort(vertices_at(position, more[more[:, 0] != more[:, 1]]), axis=1)
        keys, first = np.unique(keys_of(ends), return_index=True)
        ends = ends[first[~np.isin(keys, keys_of(known.ends), assume_unique=True)]]
        length, cost = dig_all(self.costs, position, ends, len(self.nodes))
        is_kept = np.isin(position[ends].sum(axis=1), self._kept_edges)
        cost[~np.isfinite(cost) & is_kept] = 0.0  # they have been judged
        edges = Edges(
            position, np.r_[known.ends, ends], np.r_[known.length, length], np.r_[known.cost, cost]
        )
        order = np.argsort(keys_of(edges.ends), kind="stable")
        return edges.pick(order[np.isfinite(edges.cost[order])])

    def _graph(self, edges: Edges) -> TrenchGraph:
        tail, head = np.r_[edges.ends, edges.ends[:, ::-1]].T
        order = np.argsort(tail, kind="stable")
        filed, piece = np.arange(len(edges.ends) if self.spacing else 0), PIECE_SQUARES * self.step
        start, end = edges.position[edges.ends[filed].T]
        return TrenchGraph(
            edges.position,
            starts_of(tail[order], len(edges.position)),
            head[order].astype(np.uint32),
            (order % max(1, len(edges.ends))).astype(np.uint32),
            *edges[1:],
            self.spacing,
            pieces_of(start, end, filed, piece, piece),
        )


def edges_of(lines: Sequence[Positions]) -> Positions:
    """A row with the two ends of each."""
    return np.concatenate([np.zeros((0, 2), complex), *(np.c_[v[:-1], v[1:]] for v in lines)])


def vertices_at(position: Positions, places: Positions) -> Ints:
    """Each place must be one of the positions."""
    order = np.argsort(position, kind="stable")
    return order[np.searchsorted(position[order], places).clip(max=len(order) - 1)]


def _has_corners(problem: Problem, box: Floats) -> bool:
    """Whether the area has any that a trench might have to go round."""
    if problem.area is None:
        return False
    near = shapely.clip_by_rect(problem.area, *box)
    return bool(near.convex_hull.area > 1.000001 * near.area)


def _lattice_edges(position: Positions) -> Positions:
    columns, rows = position.shape
    column, row = np.indices(position.shape).reshape(2, -1, 1)
    east, north = column + STEPS[:FEW_STEPS, 0], row + STEPS[:FEW_STEPS, 1]
    inside = (east >= 0) & (east < columns) & (north >= 0) & (north < rows)
    return np.c_[position.ravel()[np.nonzero(inside)[0]], position[east[inside], north[inside]]]


def _fan(sources: Positions, targets: Positions, fan: Fan) -> Positions:
    if not (len(sources) and len(targets)):
        return np.zeros((0, 2), complex)
    ranks = np.arange(min(fan.among, len(targets))) + 1
    near = targets[KDTree(as_points(targets)).query(as_points(sources), ranks)[1]]
    way = near - sources[:, None]
    direction = np.floor(np.angle(way) / (2 * np.pi) * fan.directions) % fan.directions
    sector = np.arange(len(sources))[:, None] * fan.directions + direction.astype(np.int64)
    first = np.unique(np.where(way == 0, -1, sector), return_index=True)[1]
    return np.c_[sources[first // len(ranks)], near.ravel()[first]]
