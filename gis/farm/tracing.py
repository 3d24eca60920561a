"""This module finds the links that a layer of lines describes, from its geometry alone.

Pieces that meet between the nodes are joined first. Each line then has a contact wherever it ends
at a node or passes one within the tolerance, and a link runs from each contact to the next. A line
may also pass a node by chance, so an inexact contact counts only if it closes no loop.

A chainage is a distance along a line from its start.
"""

from __future__ import annotations

import bisect
import math
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import scipy
import shapely
from shapely.ops import substring

from ...algorithms.base.arrays import NONE, Flags, Floats, Ints
from ...algorithms.ground.measure import measure
from ...algorithms.model.problem import Problem
from ..reading.tables.table import Table
from .drawn_roads import snapped_to_trenches
from .drawn_trenches import SAME_M, chainages_of
from .projection import DrawnLines

TOLERANCE_M = 10.0  # A line may miss its node by this much, where no option says otherwise.
SNAPPING_SHARE = 0.25  # of the distance to a node's nearest neighbour
ID_FIELDS = ("from_id", "to_id")
ON_THE_NODE_M = 0.05
Features = list[tuple[int, float]]  # Each feature of a line has its row, and its length or share.


class Contact(NamedTuple):
    """A `Contact` is a place where a line meets a node, within the tolerance.

    The `offset` says how doubtful it is. It is 0 at the line's ends, and elsewhere the distance
    from the node to the nearest vertex, plus a penalty for lines in trenches.
    """

    chainage: float
    node: int
    offset: float


class DrawnSections(NamedTuple):
    """`DrawnSections` are the parts of links that are drawn as features of their own.

    Each has its link, its row in the layer and its length, and may have its own cable type.
    """

    link: Ints
    row: Ints
    length: Floats


@dataclass(frozen=True, eq=False)
class Traced:
    """A `Traced` layout has the links of a `Network`, but no cable types and no loads yet.

    By link, `ends` has the two nodes, and `lines` has the route from the first to the second, in
    metres. A turbine's link points towards its substation. A link `is_exact` if it is still as we
    designed it, so that it needs no tolerance to find its trenches.

    By turbine, `parent` and `link_of` have the next node and the link to it, or NONE if the turbine
    is not connected. `loose_ends` are the points where a line ends at no node.
    """

    ends: Ints
    lines: np.ndarray
    sections: DrawnSections
    parent: Ints
    link_of: Ints
    loose_ends: Floats
    is_exact: Flags


def trace(drawing: DrawnLines, problem: Problem, tolerance: float) -> Traced:
    """Return the links that the lines make between the problem's nodes.

    A trench may run through any node. So in trenches, a result's lines have contacts only at their
    ends, and all other contacts between a line's ends are doubtful.
    """
    table, nodes = drawing.table, shapely.STRtree(shapely.points(problem.points))
    lines, features = joined_lines(drawing.lines, drawing.row, nodes, tolerance)
    penalty = 0.0
    if lies_in_trenches(table, problem.trenching is not None):
        penalty = math.inf if is_a_result(table) else 2 * ON_THE_NODE_M
    contacts = [_contacts(line, nodes, tolerance, penalty) for line in lines]
    _drop_passing_contacts(problem, contacts)

    links = [
        (index, first, second)
        for index, on_line in enumerate(contacts)
        for first, second in zip(on_line, on_line[1:])
    ]
    ends = np.array([(a.node, b.node) for _, a, b in links], np.int64).reshape(-1, 2)
    drawn = np.array([_route(problem, lines[i], a, b, tolerance) for i, a, b in links], object)
    parent, link_of = _towards_substations(problem, ends)
    connected = np.flatnonzero(parent != NONE)
    backwards = link_of[connected][ends[link_of[connected], 0] != connected]
    ends[backwards], drawn[backwards] = ends[backwards, ::-1], shapely.reverse(drawn[backwards])
    end_points = end_points_of(lines).ravel()
    loose = shapely.get_coordinates(end_points[~near_a_node(end_points, nodes, tolerance)])
    shares = [
        (link, row, share)
        for link, (index, first, second) in enumerate(links)
        for row, share in _shares(features[index], first.chainage, second.chainage, tolerance)
    ]
    link, row = np.array([each[:2] for each in shares], np.int64).reshape(-1, 2).T
    whole = measure(drawn, problem.allowance, problem.ground)
    sections = DrawnSections(link, row, whole[link] * [share for _, _, share in shares])
    is_exact = _are_as_designed(table, sections, len(ends))
    drawn = snapped_to_trenches(drawn, is_exact, problem, tolerance)
    return Traced(ends, drawn, sections, parent, link_of, loose, is_exact)


def _are_as_designed(table: Table, sections: DrawnSections, link_count: int) -> Flags:
    """Return which links are our own cables in trenches, and still have their stated length."""
    is_exact = np.zeros(link_count, bool)
    if lies_in_trenches(table, False) and table.has_column("length_m"):
        stated = pd.to_numeric(table.texts("length_m"), errors="coerce").to_numpy(float)
        is_exact[sections.link] = np.abs(stated[sections.row] - sections.length) < SAME_M
    return is_exact


def is_a_result(table: Table) -> bool:
    """Return whether a table has our ids. Each line is then one link, whose vertices are bends."""
    return all(map(table.has_column, ID_FIELDS))


def stated_ids(table: Table, row: Ints) -> np.ndarray:
    """Return the `from_id` and the `to_id` of each of these rows of a result."""
    return np.column_stack([table.texts(name).to_numpy(object)[row] for name in ID_FIELDS])


def lies_in_trenches(table: Table, has_price: bool) -> bool:
    """Return whether there is a trench price, or the table is a result that had one."""
    return has_price or (is_a_result(table) and table.has_column("lane"))


def snapping_radii(nodes: scipy.spatial.KDTree) -> Floats:
    """Return, by node, how far off a vertex may be that is meant for the node.

    It is a share of the distance to the nearest other node, so that no other can be meant, and at
    least the tolerance.
    """
    return np.maximum(TOLERANCE_M, SNAPPING_SHARE * nodes.query(nodes.data, 2)[0][:, 1])


def end_points_of(lines: np.ndarray) -> np.ndarray:
    return np.c_[shapely.get_point(lines, 0), shapely.get_point(lines, -1)]


def end_vertices(line: Ints) -> Ints:
    """Return the indices of each line's first and last vertex, given the line of each vertex."""
    return np.flatnonzero(np.diff(line, prepend=-1) | np.diff(line, append=-1))


def near_a_node(points: np.ndarray, nodes: shapely.STRtree, tolerance: float) -> np.ndarray:
    found = nodes.query(points, "dwithin", distance=tolerance)[0]
    return np.isin(np.arange(len(points)), found)


def joined_lines(
    lines: np.ndarray, row: Ints, nodes: shapely.STRtree, tolerance: float
) -> tuple[np.ndarray, list[Features]]:
    """Join the lines that meet between the nodes, as a cable may be drawn in several pieces.

    Return the lines, and for each the rows and lengths of its features, in their order along it.
    """
    whole = near_a_node(end_points_of(lines).ravel(), nodes, tolerance).reshape(-1, 2).all(axis=1)
    length = shapely.length(lines)
    features = [[feature] for feature in zip(row[whole].tolist(), length[whole].tolist())]
    parts = np.flatnonzero(~whole & (length > 0))
    if not len(parts):
        return lines[whole], features
    joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines[parts])))
    middles = shapely.line_interpolate_point(lines[parts], 0.5, normalized=True)
    owner = shapely.STRtree(joined).nearest(middles)
    of_joined: list[Features] = [[] for _ in joined]
    for place in np.argsort(shapely.line_locate_point(joined[owner], middles)):
        of_joined[owner[place]].append((row[parts[place]], length[parts[place]]))
    # Of two lines that lie on each other, one has got the features of both.
    for line in (line for line, found in enumerate(of_joined) if not found):
        twin = parts[shapely.distance(middles, joined[line]).argmin()]
        of_joined[line].append((row[twin], joined[line].length))
    return np.r_[lines[whole], joined], features + of_joined


def _shares(features: Features, begin: float, end: float, tolerance: float) -> Features:
    """Return the share of each feature in the stretch of their line from `begin` to `end`."""
    if len(features) == 1:
        return [(features[0][0], 1.0)]
    length = np.array([length for _, length in features])
    stop = np.cumsum(length)
    overlap = np.minimum(stop, end) - np.maximum(stop - length, begin)
    # A feature that ends at a node may reach past it by the tolerance.
    counts = overlap > np.minimum(tolerance, length / 2)
    if not counts.any():
        return [(features[overlap.argmax()][0], 1.0)]
    return [(features[i][0], overlap[i] / overlap[counts].sum()) for i in np.flatnonzero(counts)]


def _contacts(
    line: shapely.LineString, nodes: shapely.STRtree, tolerance: float, penalty: float
) -> list[Contact]:
    """Return a line's contacts in their order along it.

    The `penalty` is added to the offsets between the line's ends. An infinite one allows no contact
    there.
    """
    vertices = shapely.points(shapely.get_coordinates(line))
    at_ends = [
        Contact(chainage, int(node), 0.0)
        for chainage, point in ((0.0, vertices[0]), (line.length, vertices[-1]))
        for node in nodes.query_nearest(point, tolerance, all_matches=False)
    ]
    passed = set(nodes.query(line, "dwithin", distance=tolerance)) - {c.node for c in at_ends}
    between = [
        Contact(line.project(point), int(node), penalty + shapely.distance(vertices, point).min())
        for node, point in ((node, nodes.geometries[node]) for node in passed)
        if penalty < math.inf
    ]
    contacts = sorted(at_ends + between)
    if penalty < math.inf and len(contacts) > 2:
        contacts = _with_returns(contacts, line, nodes, tolerance, penalty)
    return contacts


def _with_returns(
    contacts: list[Contact],
    line: shapely.LineString,
    nodes: shapely.STRtree,
    tolerance: float,
    penalty: float,
) -> list[Contact]:
    """Add a contact where a line comes back to a node after others, as one with two rings does."""
    points = shapely.get_coordinates(line)
    chainage = chainages_of(points)[1:]
    found, distance = nodes.query_nearest(
        shapely.points(points[1:-1]), tolerance, return_distance=True, all_matches=False
    )
    for vertex, node, away in sorted(zip(*found.tolist(), distance), key=lambda each: each[2]):
        contact = Contact(chainage[vertex], node, penalty + away)
        place = bisect.bisect(contacts, contact)
        if all(beside.node != node for beside in contacts[max(0, place - 1) : place + 1]):
            contacts.insert(place, contact)
    return contacts


def _drop_passing_contacts(problem: Problem, contacts: list[list[Contact]]) -> None:
    """Remove the contacts of lines that merely run near a node that is connected to them anyway.

    As in Kruskal's algorithm, the doubtful contacts are taken in the order of their offsets, and
    one that would close a loop is dropped.
    """
    every = [(index, contact) for index, line in enumerate(contacts) for contact in line]
    doubtful = [(c.offset, index, c) for index, c in every if c.offset > ON_THE_NODE_M]
    if not doubtful:
        return
    root = problem.turbine_count  # All substations count as this one node.
    groups = nx.utils.UnionFind()
    for index, line in enumerate(contacts):
        certain = (min(c.node, root) for c in line if c.offset <= ON_THE_NODE_M)
        groups.union(("line", index), *certain)
    for _, index, contact in sorted(doubtful):
        if groups["line", index] == groups[min(contact.node, root)]:
            contacts[index].remove(contact)
        groups.union(("line", index), min(contact.node, root))


def _route(
    problem: Problem, line: shapely.LineString, first: Contact, second: Contact, tolerance: float
) -> shapely.LineString:
    """Return the part of a line between two contacts, with its ends exactly on their nodes."""
    start, end = problem.points[[first.node, second.node]]
    between = shapely.get_coordinates(substring(line, first.chainage, second.chainage))[1:-1]
    for node, contact in ((start, first), (end, second)):
        if 0 < contact.chainage < line.length:  # The vertex that stands for this node is no bend.
            between = between[np.hypot(*(between - node).T) > tolerance]
    return shapely.LineString([start, *between, end])


def _towards_substations(problem: Problem, ends: Ints) -> tuple[Ints, Ints]:
    """Return each turbine's parent and link, on the path to a substation with the fewest links."""
    network = nx.Graph([(a, b, {"index": i}) for i, (a, b) in enumerate(ends.tolist())])
    substations = range(problem.turbine_count, problem.node_count)
    network.add_edges_from((NONE, node) for node in substations)
    parent, link_of = np.full((2, problem.turbine_count), NONE)
    for inner, outer in nx.bfs_edges(network, NONE):
        if outer < problem.turbine_count:
            parent[outer], link_of[outer] = inner, network[inner][outer]["index"]
    return parent, link_of
