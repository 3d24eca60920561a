"""This module builds the graphs of the edges that may be dug.

The edges come from a lattice over the farm, from the roads, from straight lines between near nodes,
from ways round the nodes and across the barriers, and from the drafts found so far. All but the
last are laid out once. Each round adds the trenches of its drafts, so that the annealing can keep
what was polished, and join it anywhere.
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
from ..electrical.catalogue import catalogue_of
from ..ground.pieces import Pieces, pieces_of
from ..ground.pricing import segments_of
from ..model.ground import Ground
from ..model.problem import Problem
from ..model.trenching import Trenching
from ..routes.on_ground.lattice import FEW_STEPS, STEPS, lattice_of
from ..routes.on_ground.pair_routes import kept_lines
from ..routes.spanning_forest import SpanningForest
from .digging import dig_all, digging_prices_of
from .roads import road_lines
from .rules import discs_at, edges_across, edges_round_discs, lie_in_a_run

SQUARES_ON_VARIED_GROUND = 7  # More squares to a mean link find better routes, but more slowly.
SQUARES_ON_EVEN_GROUND = 2  # Even ground needs the lattice only for junctions.
MOST_SQUARES = 80_000  # This bounds the time and the memory that a large farm takes.
MARGIN_LINKS, LEAST_MARGIN_M = 2, 1000.0  # The lattice reaches this far beyond the nodes.
NEAR_NODES = 12  # A node gets a straight edge to so many others, as a lattice zigzags.
LONGEST_EDGE_STEPS = 0.75  # Lines are cut this short, so that other trenches can join them.
SNAP_DIVISOR = 20  # Other drafts snap to vertices within a step over this, which saves edges.
FLAT_MARGIN_M = 100_000.0  # A flat farm has no end, so its ground reaches this far.
CELL_STEPS = 1.5  # The cells of the spatial index over the edges are this wide.


class TrenchGraph(NamedTuple):
    """A `TrenchGraph` is an undirected graph of straight edges. Its first vertices are the nodes.

    The entries `start[v]` to `start[v + 1]` of `neighbour` and `edge` give the edges at vertex v.
    The edges are sorted by the `keys_of` their `ends`. `length` is that of a cable in the edge, and
    `cost` is that of digging it. `spacing` is 0 if trenches need keep none. Otherwise `pieces` is a
    spatial index over the edges. `disc` has the node within whose clearance a vertex lies, or NONE,
    and is empty if no clearance holds.
    """

    position: Positions
    start: Ints
    neighbour: np.ndarray
    edge: np.ndarray
    ends: Ints  # by edge
    length: Floats  # by edge
    cost: Floats  # by edge
    spacing: float
    pieces: Pieces
    disc: Ints  # by vertex


class Edges(NamedTuple):
    """`Edges` are the vertices and edges of a `TrenchGraph`, without its indexes."""

    position: Positions
    ends: Ints
    length: Floats
    cost: Floats

    def pick(self, edges: Flags | Ints) -> Edges:
        return Edges(self.position, self.ends[edges], self.length[edges], self.cost[edges])


class Fan(NamedTuple):
    """A `Fan` says which edges join a point to other points.

    Of the `among` nearest points, the nearest in each of so many `directions` gets an edge, as in a
    Yao graph. Few edges then lead in all directions, even where the points are dense on one side.
    """

    among: int
    directions: int


NODE_TO_LATTICE, NODE_TO_LINES = Fan(30, 64), Fan(250, 32)
LINES_TO_LATTICE, LINES_TO_LINES, LINES_TO_NODES = Fan(6, 16), Fan(20, 8), Fan(2, 16)
ALL_NEAR = Fan(NEAR_NODES + 1, 360)


class GraphBuilder:
    """A `GraphBuilder` makes the graphs of one problem, and prices their common edges once.

    `metre_price` is that of a usual trench with one cable, and `mean_link` is the mean length of a
    link in the shortest forest. They set the scale of temperatures and penalties. `step` is the
    side of the lattice's squares. The lattice covers the `box`, which lies round all nodes unless
    only those that are `served` need routes.
    """

    def __init__(self, problem: Problem, trenching: Trenching, served: Ints | None = None) -> None:
        self.problem, self.nodes = problem, as_positions(problem.points)
        self.spacing = float(problem.rules.spacing) if problem.spaces_trenches else 0.0
        low, high = problem.points.min(axis=0), problem.points.max(axis=0)
        ground = problem.ground or Ground((*low - FLAT_MARGIN_M, *high + FLAT_MARGIN_M))
        ground_price = problem.ground.usual_price if problem.ground else 0.0
        self.metre_price = catalogue_of(problem).usual_price + trenching.price + ground_price
        self.prices = digging_prices_of(problem, trenching, ground, self.metre_price)
        roads = trenching.roads[: None if trenching.has_cheaper_roads else 0]
        forest = SpanningForest(problem).parent
        self.mean_link = float(np.abs(self.nodes[: len(forest)] - self.nodes[forest]).mean())
        margin = max(MARGIN_LINKS * self.mean_link, LEAST_MARGIN_M)
        self._served = self.nodes if served is None else self.nodes[served]
        low = np.maximum(as_points(self._served).min(axis=0) - margin, ground.extent[:2])
        high = np.minimum(as_points(self._served).max(axis=0) + margin, ground.extent[2:])
        box = self.box = np.r_[low, high]
        is_varied = problem.ground is not None or len(roads) or _has_corners(problem, box)
        squares = SQUARES_ON_VARIED_GROUND if is_varied else SQUARES_ON_EVEN_GROUND
        step = max(self.mean_link / squares, math.sqrt(np.prod(high - low) / MOST_SQUARES))
        lattice = lattice_of(ground, problem.area, self.prices.surface, step, box)
        self.step, self._lattice = lattice.step, lattice.position.ravel()
        self._no_edges = Edges(self.nodes, np.zeros((0, 2), np.int64), np.zeros(0), np.zeros(0))
        kept, self._barriers = kept_lines(problem), ground.barriers.shapes
        # An edge is named by the sum of its two ends, which is the same either way round.
        self._kept_edges = edges_of([*kept, *self.subdivided(kept)]).sum(axis=1)
        along_lines = self._pieces(self._given_lines(road_lines(roads, ground, box)))[0]
        self._on_lines = np.unique(along_lines)
        parts = [
            _lattice_edges(lattice.position),
            _fan(self._served, self._lattice, NODE_TO_LATTICE),
            self._direct_edges() if served is None else _fan(self._served, self._served, ALL_NEAR),
            along_lines,
            *self._joins(self._on_lines, self._on_lines, self._lattice),
        ]
        self._base = self._extended(self._no_edges, np.concatenate(parts))
        self._is_tried = self._base.ends[:, 1] < len(self.nodes)  # Direct edges always count.

    def graph_along(self, lines: Sequence[Positions]) -> TrenchGraph:
        """Return the graph of these lines alone."""
        return self._graph(self._extended(self._no_edges, edges_of(lines)))

    def mark_tried(self, graph: TrenchGraph, edges: Flags) -> None:
        """Remember that a run has tried these edges of the graph."""
        self._is_tried |= np.isin(keys_of(self._base.ends), keys_of(graph.ends[edges]))

    def graph_with(
        self, lines: Sequence[Positions], others: Sequence[Positions], tried_only: bool
    ) -> TrenchGraph:
        """Return a round's graph, which holds every edge of `subdivided(lines)` that may be dug.

        The `others` are lines too, but their vertices snap to those that are near. With
        `tried_only`, the graph has only those edges of the lattice and the roads that a run has
        tried, which makes it much quicker to search.
        """
        base, lattice, on_lines = self._base, self._lattice, self._on_lines
        if tried_only:
            base = base.pick(self._is_tried)
            lattice, on_lines = lattice[:0], base.position[np.unique(base.ends)]
        own = edges_of(self.subdivided(lines))
        if others:
            more, known = edges_of(others).ravel(), np.r_[self.nodes, own.ravel()]
            distance, near = KDTree(as_points(known)).query(as_points(more))
            more = np.where(distance < self.step / SNAP_DIVISOR, known[near], more)
            own = np.r_[own, self._pieces(more.reshape(-1, 2))[0]]
        new = np.setdiff1d(own, np.r_[self.nodes, on_lines])
        parts = [own, *self._joins(new, np.r_[new, on_lines], lattice)]
        return self._graph(self._extended(base, np.concatenate(parts)))

    def subdivided(self, lines: Sequence[Positions]) -> list[Positions]:
        """Return the lines with vertices for others to join. Shared edges get the same ones."""
        if not lines:
            return []
        pieces, edge = self._pieces(edges_of(lines))
        last = np.searchsorted(edge, np.cumsum([len(line) - 1 for line in lines]))
        return [np.r_[part[:, 0], part[-1, 1]] for part in np.split(pieces, last[:-1])]

    def _given_lines(self, roads: np.ndarray) -> Positions:
        """Return the edges of the roads, and those that the rules need at nodes and barriers."""
        rules, (start, end, _) = self.prices.rules, segments_of(roads)
        barriers = shapely.get_parts(shapely.clip_by_rect(self._barriers, *self.box))
        return np.r_[
            np.c_[as_positions(start), as_positions(end)],
            edges_round_discs(rules, self.nodes[_are_inside(self.nodes, self.box)]),
            edges_across(rules, barriers, roads, self.step),
        ]

    def _pieces(self, edges: Positions) -> tuple[Positions, Ints]:
        """Cut the edges into short ones. Return a row with the two ends of each, and its edge.

        The pieces of an edge are equal, but the straight run of a crossing is not cut.
        """
        longest = LONGEST_EDGE_STEPS * self.step
        count = np.ceil(np.abs(edges[:, 1] - edges[:, 0]) / longest).astype(np.int64)
        edge, number = np.repeat(np.arange(len(count)), count), ranges(0 * count, count)
        start, end, count = edges[edge, :1], edges[edge, 1:], count[edge, None]
        ahead = np.c_[number, number + 1]
        # A weighted sum has the same last digit from either end of the edge.
        pieces = start * ((count - ahead) / count) + end * (ahead / count)
        if not self.prices.rules.run:
            return pieces, edge
        in_a_run = lie_in_a_run(self.prices.rules, self._barriers, edges, edge, pieces[:, 0])
        begins = (number == 0) | ~in_a_run
        return np.c_[pieces[begins, 0], pieces[np.roll(begins, -1), 1]], edge[begins]

    def _direct_edges(self) -> Positions:
        """Return straight edges between near nodes, and from turbines to near substations."""
        turbines, substations = np.split(self.nodes, [self.problem.turbine_count])
        near = _fan(self.nodes, self.nodes, ALL_NEAR)
        return np.r_[near, _fan(turbines, substations, Fan(2, 360))]

    def _joins(self, new: Positions, on_lines: Positions, lattice: Positions) -> list[Positions]:
        """Return the edges that join new vertices of lines to the rest of the graph."""
        return [
            _fan(new, lattice, LINES_TO_LATTICE),
            _fan(new, on_lines, LINES_TO_LINES),
            _fan(new, self._served, LINES_TO_NODES),
            _fan(self._served, new, NODE_TO_LINES),
        ]

    def _extended(self, known: Edges, more: Positions) -> Edges:
        """Add more edges, each given by its two ends, and leave out those that may not be dug.

        The known vertices keep their numbers.
        """
        position = np.r_[known.position, np.setdiff1d(more, known.position)]
        ends = np.sort(vertices_at(position, more[more[:, 0] != more[:, 1]]), axis=1)
        keys, first = np.unique(keys_of(ends), return_index=True)
        ends = ends[first[~np.isin(keys, keys_of(known.ends), assume_unique=True)]]
        length, cost = dig_all(self.prices, position, ends, len(self.nodes))
        is_kept = np.isin(position[ends].sum(axis=1), self._kept_edges)
        cost[~np.isfinite(cost) & is_kept] = 0.0  # Kept routes have been judged already.
        ends, cost = np.r_[known.ends, ends], np.r_[known.cost, cost]
        edges = Edges(position, ends, np.r_[known.length, length], cost)
        order = np.argsort(keys_of(ends), kind="stable")
        return edges.pick(order[np.isfinite(cost[order])])

    def _graph(self, edges: Edges) -> TrenchGraph:
        vertex, neighbour = np.r_[edges.ends, edges.ends[:, ::-1]].T
        order = np.argsort(vertex, kind="stable")
        indexed, cell = np.arange(len(edges.ends) if self.spacing else 0), CELL_STEPS * self.step
        start, end = edges.position[edges.ends[indexed].T]
        return TrenchGraph(
            edges.position,
            starts_of(vertex[order], len(edges.position)),
            neighbour[order].astype(np.uint32),
            (order % max(1, len(edges.ends))).astype(np.uint32),
            *edges[1:],
            self.spacing,
            pieces_of(start, end, indexed, cell, cell),
            discs_at(self.prices.rules, edges.position),
        )


def edges_of(lines: Sequence[Positions]) -> Positions:
    """Return a row with the two ends of each edge of the lines."""
    return np.concatenate([np.zeros((0, 2), complex), *(np.c_[v[:-1], v[1:]] for v in lines)])


def vertices_at(position: Positions, places: Positions) -> Ints:
    """Return the vertex at each place, which must be one of the positions."""
    order = np.argsort(position, kind="stable")
    return order[np.searchsorted(position[order], places).clip(max=len(order) - 1)]


def _are_inside(positions: Positions, box: Floats) -> Flags:
    return shapely.intersects_xy(shapely.box(*box), positions.real, positions.imag)


def _has_corners(problem: Problem, box: Floats) -> bool:
    """Tell whether the area has a corner in the box that a trench might have to go round."""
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
    offset = near - sources[:, None]
    direction = np.floor(np.angle(offset) / (2 * np.pi) * fan.directions) % fan.directions
    sector = np.arange(len(sources))[:, None] * fan.directions + direction.astype(np.int64)
    first = np.unique(np.where(offset == 0, -1, sector), return_index=True)[1]
    return np.c_[sources[first // len(ranks)], near.ravel()[first]]
