"""The network that a line layer describes, from its geometry alone."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import shapely
from shapely.ops import substring

from ..algorithms.arrays import NONE, Floats, Ints
from ..algorithms.control import Control
from ..algorithms.problem import Problem
from ..messages import listing, tr
from .farm import Farm
from .shapes import shapes_in_metres
from .sources import Input
from .tables.reader import text_of

ON_THE_NODE_M = 0.05


class Contact(NamedTuple):
    """A line passes a node within the tolerance."""

    along: float
    node: int
    doubt: float  # how far the nearest vertex is; 0 at the line's ends


@dataclass(frozen=True, eq=False)
class Traced:
    """One entry for each stretch of line between two nodes."""

    ends: Ints  # towards the substation, where there is a way to one
    lines: np.ndarray  # in metres, drawn from node to node
    row: Ints  # of the layer
    parent: Ints  # by turbine; NONE if it has no way to a substation
    cable_of: Ints  # by turbine: its stretch
    loose_ends: Floats


def trace(layer: Input, farm: Farm, tolerance: float, default_crs: Any) -> Traced:
    problem = farm.problem
    lines, row = shapely.get_parts(
        shapes_in_metres(layer, farm.projection, default_crs), return_index=True
    )
    if (shapely.get_dimensions(lines) != 1).any():
        raise layer.error(tr("it must hold lines only."))
    nodes = shapely.STRtree(shapely.points(problem.points))
    lines, row = _join_pieces(lines, row, nodes, tolerance)
    contacts = [_contacts(line, nodes, tolerance) for line in lines]
    _drop_passing_contacts(problem, contacts)

    stretches = [
        (index, first, second)
        for index, on_line in enumerate(contacts)
        for first, second in zip(on_line, on_line[1:])
    ]
    ends = np.array([(a.node, b.node) for _, a, b in stretches], np.int64).reshape(-1, 2)
    drawn = np.array(
        [_stretch(problem, lines[i], a, b, tolerance) for i, a, b in stretches], object
    )
    parent, cable_of = _towards_substations(problem, ends)
    connected = np.flatnonzero(parent != NONE)
    backwards = cable_of[connected][ends[cable_of[connected], 0] != connected]
    ends[backwards], drawn[backwards] = ends[backwards, ::-1], shapely.reverse(drawn[backwards])
    tips = _tips(lines).ravel()
    loose = shapely.get_coordinates(tips[~_near_a_node(tips, nodes, tolerance)])
    return Traced(ends, drawn, row[[index for index, _, _ in stretches]], parent, cable_of, loose)


def stated_cable_types(layer: Input, traced: Traced, problem: Problem, control: Control) -> Ints:
    """By stretch; NONE where the layer names no type."""
    known = {"": NONE} | {cable.name: index for index, cable in enumerate(problem.cable_types)}
    is_drawing = layer.has_column("Layer") and set(layer.column("Layer").map(text_of)) <= set(known)
    if not (layer.has_column("cable_type") or is_drawing):
        text = tr("it has no field cable_type, so each line gets the best type for its load.")
        control.warn(f"{layer.title}: {text}")
        return np.full(len(traced.row), NONE)
    names = layer.column("cable_type" if layer.has_column("cable_type") else "Layer").map(text_of)
    if unknown := sorted(set(names) - set(known)):
        text = tr("these cable types are not in the cable table: {names}.", names=listing(unknown))
        raise layer.error(text)
    return names.map(known).to_numpy(np.int64)[traced.row]


def _tips(lines: np.ndarray) -> np.ndarray:
    return np.c_[shapely.get_point(lines, 0), shapely.get_point(lines, -1)]


def _near_a_node(points: np.ndarray, nodes: shapely.STRtree, tolerance: float) -> np.ndarray:
    found = nodes.query(points, "dwithin", distance=tolerance)[0]
    return np.isin(np.arange(len(points)), found)


def _join_pieces(
    lines: np.ndarray, row: Ints, nodes: shapely.STRtree, tolerance: float
) -> tuple[np.ndarray, Ints]:
    """A cable may be drawn as several lines that meet between the nodes."""
    whole = _near_a_node(_tips(lines).ravel(), nodes, tolerance).reshape(-1, 2).all(axis=1)
    if whole.all():
        return lines, row
    joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines[~whole])))
    inside = shapely.line_interpolate_point(joined, 0.01, normalized=True)
    origin = shapely.STRtree(lines[~whole]).nearest(inside)
    return np.r_[lines[whole], joined], np.r_[row[whole], row[~whole][origin]]


def _contacts(line: shapely.LineString, nodes: shapely.STRtree, tolerance: float) -> list[Contact]:
    vertices = shapely.points(shapely.get_coordinates(line))
    at_tips = [
        Contact(along, int(node), 0.0)
        for along, tip in ((0.0, vertices[0]), (line.length, vertices[-1]))
        for node in nodes.query_nearest(tip, tolerance, all_matches=False)
    ]
    passed = set(nodes.query(line, "dwithin", distance=tolerance)) - {c.node for c in at_tips}
    between = [
        Contact(line.project(point), int(node), shapely.distance(vertices, point).min())
        for node, point in ((node, nodes.geometries[node]) for node in passed)
    ]
    return sorted(at_tips + between)


def _drop_passing_contacts(problem: Problem, contacts: list[list[Contact]]) -> None:
    """A line that merely runs near a node which is served anyway does not serve it."""
    doubtful = [
        (c.doubt, i, c) for i, line in enumerate(contacts) for c in line if c.doubt > ON_THE_NODE_M
    ]
    if not doubtful:
        return
    root = problem.turbine_count  # all substations are one node
    groups = nx.utils.UnionFind()
    for index, line in enumerate(contacts):
        groups.union(
            ("line", index), *(min(c.node, root) for c in line if c.doubt <= ON_THE_NODE_M)
        )
    for _, index, contact in sorted(doubtful):
        if groups["line", index] == groups[min(contact.node, root)]:
            contacts[index].remove(contact)
        groups.union(("line", index), min(contact.node, root))


def _stretch(
    problem: Problem, line: shapely.LineString, first: Contact, second: Contact, tolerance: float
) -> shapely.LineString:
    start, end = problem.points[[first.node, second.node]]
    between = shapely.get_coordinates(substring(line, first.along, second.along))[1:-1]
    for node, contact in ((start, first), (end, second)):
        if 0 < contact.along < line.length:  # the vertex that stands for this node is no bend
            between = between[np.hypot(*(between - node).T) > tolerance]
    return shapely.LineString([start, *between, end])


def _towards_substations(problem: Problem, ends: Ints) -> tuple[Ints, Ints]:
    network = nx.Graph([(a, b, {"index": i}) for i, (a, b) in enumerate(ends.tolist())])
    network.add_edges_from(
        (NONE, node) for node in range(problem.turbine_count, problem.node_count)
    )
    parent, cable_of = np.full((2, problem.turbine_count), NONE)
    for inner, outer in nx.bfs_edges(network, NONE):
        if outer < problem.turbine_count:
            parent[outer], cable_of[outer] = inner, network[inner][outer]["index"]
    return parent, cable_of
