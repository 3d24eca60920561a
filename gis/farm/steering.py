"""This module reads the lines of `--keep` and `--forbid` as links between two nodes.

It also opens the layer of `--start`, whose links `tracing.py` finds.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy
import shapely

from ...algorithms.base.arrays import Flags, Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.base.lines import are_alike
from ...algorithms.ground.sidestep import line_past
from ...algorithms.model.rules import node_radius
from ...algorithms.model.steering import Steering
from ...errors import InputError
from ...messages import listing, tr
from ...options import DesignOptions, FarmOptions
from ...options.description import each_of
from ..reading.geometry.layers import Layer, read_shapes
from ..reading.tables.kinds import Kind
from .projection import Projection
from .tracing import (
    ON_THE_NODE_M,
    TOLERANCE_M,
    end_vertices,
    is_a_result,
    joined_lines,
    lies_in_trenches,
    snapping_radii,
)

SAME_LINE_M = 0.01


class SteeringLayers(NamedTuple):
    keep: list[Layer]
    forbid: list[Layer]


class DrawnLink(NamedTuple):
    ends: tuple[int, int]  # The lower node comes first.
    route: shapely.LineString


def read_steering_layers(options: FarmOptions, control: Control) -> SteeringLayers:
    def read(sources: Any, role: str) -> list[Layer]:
        return [read_shapes(each, role, Kind.CABLE, options, control) for each in each_of(sources)]

    keep = read(options.keep, tr("Links to keep"))
    return SteeringLayers(keep, read(options.forbid, tr("Forbidden links")))


def read_start_layer(options: DesignOptions, control: Control) -> Layer | None:
    if options.start is None:
        if options.change_price:
            raise InputError(tr("A change price needs a layout to improve: give --start."))
        return None
    return read_shapes(options.start, tr("Start layout"), Kind.CABLE, options, control)


def steering_of(layers: SteeringLayers, reader: LinkReader) -> Steering:
    """Return the kept and the forbidden links, each once.

    A link that is kept on two different routes stays twice, so that it is refused as a loop.
    """
    kept = [reader.with_clearance(link) for layer in layers.keep for link in reader.read(layer)]
    forbidden = [link for layer in layers.forbid for link in reader.read(layer)]
    distinct: dict[tuple[int, int], list[shapely.LineString]] = {}
    for ends, route in kept:
        twins = distinct.setdefault(ends, [])
        if not any(are_alike(route, twin, SAME_LINE_M) for twin in twins):
            twins.append(route)
    return Steering(
        kept=np.array([e for e in distinct for _ in distinct[e]], np.int64).reshape(-1, 2),
        routes=np.array([route for twins in distinct.values() for route in twins], object),
        forbidden=np.array(sorted({link.ends for link in forbidden}), np.int64).reshape(-1, 2),
    )


class LinkReader:
    """A `LinkReader` finds the links in a layer of lines.

    A line links the nodes at its ends, and those on which it has a vertex.
    """

    def __init__(
        self,
        points: Floats,
        names: Sequence[str],
        projection: Projection,
        options: FarmOptions,
        control: Control,
        certain: int | None = None,
    ) -> None:
        """Only the first `certain` nodes are sure to be built, if that is given."""
        self.points, self.names, self.projection, self.control = points, names, projection, control
        self.options, self.certain = options, certain or len(points)
        self.nodes = scipy.spatial.KDTree(self.points)
        self.index = shapely.STRtree(shapely.points(points))
        self.radii = snapping_radii(self.nodes)
        # Our own routes bend around a node at this distance or more.
        self.on_a_node = min(
            TOLERANCE_M, max(options.clearance_without_trenches, options.cable_spacing)
        )

    def read(self, layer: Layer) -> list[DrawnLink]:
        """Return a layer's links. Raise if a line links no two nodes, and warn of doubtful ones."""
        layer.require_geometry()
        _, lines, row = self.projection.lines_in_metres(layer, self.control)
        is_unlinked, by_hand = np.zeros(len(layer.table), bool), not is_a_result(layer.table)
        is_unlinked[row[shapely.length(layer.geometry[row]) == 0]] = True
        lines, moved = self._ends_onto_nodes(lines)
        features = [[(each, 0.0)] for each in row]
        if by_hand:  # In a result, two lines that meet at no node have lost their turbine.
            lines, features = joined_lines(lines, row, self.index, TOLERANCE_M)
        links, in_pieces, passed = [], [], []
        passes_nodes = lies_in_trenches(layer.table, self.options.trench_price is not None)
        for line, rows in zip(lines, features):
            vertices = shapely.get_coordinates(line)
            distance, node = self.nodes.query(vertices)
            on_a_node = distance < self.on_a_node
            if not by_hand:  # Over the ground, our routes may bend right beside their own nodes.
                is_foreign = ~np.isin(node, node[[0, -1]]) & (not self.options.allow_crossings)
                on_a_node &= is_foreign | (distance < ON_THE_NODE_M)
                on_a_node &= not passes_nodes
            found = list(self._links_along(vertices, on_a_node, node))
            if (distance[[0, -1]] > TOLERANCE_M).any() or not found:
                is_unlinked[[row for row, _ in rows]] = True
            links += found
            in_pieces += found * (len(rows) > 1)
            if by_hand:
                near = node[distance < self.radii[node]]
                passed += np.setdiff1d(near, [link.ends for link in found]).astype(int).tolist()
        if is_unlinked.any():
            text = tr(
                "these lines do not link two turbines or substations: {features}.",
                features=layer.features(is_unlinked),
            )
            raise layer.table.error(text)
        for text in self._warnings(moved, passed, in_pieces):
            self.control.warn(layer.table.about(text))
        self.control.info(layer.table.about(listing(map(self._name_of, links))))
        return links

    def _ends_onto_nodes(self, lines: np.ndarray) -> tuple[np.ndarray, list[int]]:
        """Move ends that miss their node by more than the tolerance onto it, if it is near enough.

        Return the lines, and the nodes to which an end was moved.
        """
        vertices, line = shapely.get_coordinates(lines, return_index=True)
        ends = end_vertices(line)
        distance, node = self.nodes.query(vertices[ends])
        far = (distance > TOLERANCE_M) & (distance <= self.radii[node])
        vertices[ends[far]] = self.points[node[far]]
        return shapely.set_coordinates(lines.copy(), vertices), node[far].tolist()

    def _warnings(
        self, moved: list[int], passed: list[int], in_pieces: list[DrawnLink]
    ) -> Iterator[str]:
        if moved:
            yield tr(
                "lines end more than {tolerance:g} m from these nodes, and are moved onto them: "
                "{names}.",
                tolerance=TOLERANCE_M,
                names=listing(self.names[node] for node in sorted(set(moved))),
            )
        if passed:
            yield tr(
                "lines bend near these nodes, and do not link them: {names}. To link one, put the "
                "vertex on it.",
                names=listing(self.names[node] for node in sorted(set(passed))),
            )
        if in_pieces:
            yield tr(
                "lines that meet at no node are joined, into {names}.",
                names=listing(map(self._name_of, in_pieces)),
            )

    def with_clearance(self, link: DrawnLink) -> DrawnLink:
        """Return the link, bent round other nodes if it is drawn straight through their clearance.

        A line of two points names a link more than it prescribes a route. The bend is a corner, so
        it is of no use with a bend radius.
        """
        options, ends = self.options, list(link.ends)
        stays = options.straight or options.may_cross or options.bend_radius
        if stays or len(link.route.coords) > 2:
            return link
        near = self.index.query(
            link.route, "dwithin", distance=options.clearance_without_trenches - 1e-3
        )
        if not len(near := np.setdiff1d(near[near < self.certain], ends)):
            return link
        radius = node_radius(options.clearance_without_trenches, options.cable_spacing)
        start, end = self.points[ends]
        if (route := line_past(start, end, self.points[near], radius)) is None:
            return link
        text = tr(
            "The kept link {cable} is drawn straight, within the clearance of {names}. It is bent "
            "to keep clear.",
            cable=self._name_of(link),
            names=listing(self.names[node] for node in near),
        )
        self.control.warn(text)
        return link._replace(route=route)

    def _name_of(self, link: DrawnLink) -> str:
        return " \N{EN DASH} ".join(self.names[node] for node in link.ends)

    def _links_along(self, vertices: Floats, on_a_node: Flags, node: Ints) -> Iterator[DrawnLink]:
        """Yield the links of one line, from each vertex on a node to the next."""
        stops = np.union1d([0, len(vertices) - 1], np.flatnonzero(on_a_node))
        for begin, end in zip(stops, stops[1:]):
            first, second = int(node[begin]), int(node[end])
            if first != second:
                drawn = [self.points[first], *vertices[begin + 1 : end], self.points[second]]
                route = shapely.LineString(drawn if first < second else drawn[::-1])
                ends = min(first, second), max(first, second)
                if self.options.trench_price is None:  # Simplifying would remove trench junctions.
                    route = shapely.simplify(route, SAME_LINE_M / 10)
                yield DrawnLink(ends, shapely.remove_repeated_points(route))
