"""This module fits the lines of an earlier layout to a farm whose nodes have moved or gone.

A place is a distinct position among the lines' vertices. It is astray if no node stands there.
"""

from __future__ import annotations

import numpy as np
import scipy
import shapely

from ...algorithms.base.arrays import NONE, Flags, Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.model.problem import Problem
from ...messages import listing, tr
from ..reading.tables.table import Table
from .projection import DrawnLines
from .tracing import TOLERANCE_M, end_vertices, is_a_result, near_a_node, snapping_radii, stated_ids


def fitted_to_nodes(drawing: DrawnLines, problem: Problem, control: Control) -> DrawnLines:
    """Return the lines with their stray vertices moved onto the nodes that they were meant for.

    Only a node at which no line has a vertex can get one. A place is matched to a near node first,
    then by its id, and last to a node within the usual distance between nodes. A line that ends at
    a node that has gone is left out.
    """
    table, lines, row = drawing
    lines, row = lines[shapely.length(lines) > 0], row[shapely.length(lines) > 0]
    vertices, line = shapely.get_coordinates(lines, return_index=True)
    places, place_of = np.unique(vertices.round(2), axis=0, return_inverse=True)
    place_of, nodes = place_of.ravel(), scipy.spatial.KDTree(problem.points)
    distance, nearest = nodes.query(places)
    is_astray = distance > TOLERANCE_M
    if not is_astray.any():
        return DrawnLines(table, lines, row)

    at_ends = place_of[end_vertices(line)]
    is_end = np.isin(np.arange(len(places)), at_ends)
    ids = _ids_at(table, row, at_ends, len(places))
    matching = _Matching(places, problem, nodes, nearest[~is_astray])
    # A near node comes before an id, as the turbines may have been numbered anew.
    matching.to_nearest(is_astray & is_end, matching.radii)
    if not is_a_result(table):  # One line may be a whole string of turbines.
        on_a_line = near_a_node(shapely.points(problem.points), shapely.STRtree(lines), TOLERANCE_M)
        matching.to_nearest(is_astray, matching.radii * ~on_a_line)
    matching.by_id(is_astray, ids)
    matching.to_nearest(is_astray & is_end, matching.usual_distance)
    node_at = matching.node_at

    if len(moved := node_at[node_at != NONE]):
        names = listing(problem.names[node] for node in np.sort(moved))
        control.info(table.about(tr("these nodes have moved: {names}.", names=names)))
    node = node_at[place_of]
    vertices[node != NONE] = problem.points[node[node != NONE]]
    lines = shapely.set_coordinates(lines.copy(), vertices)
    # The lines of a turbine that has gone must go too, or the two would pass for one cable.
    is_gone = is_astray & (node_at == NONE) & (ids != "")
    if len(gone := ids[is_gone & ~np.isin(ids, problem.names)]):
        control.info(table.about(tr("these nodes have gone: {names}.", names=listing(gone))))
    stays = ~is_gone[at_ends].reshape(-1, 2).any(axis=1)
    return DrawnLines(table, lines[stays], row[stays])


def _ids_at(table: Table, row: Ints, at_ends: Ints, place_count: int) -> np.ndarray:
    """Return, by place, the id that all lines which end there give it, or an empty text."""
    ids = np.full(place_count, "", object)
    if is_a_result(table):
        stated = stated_ids(table, row).ravel()
        ids[at_ends] = stated
        ids[at_ends[ids[at_ends] != stated]] = ""
    return ids


class _Matching:
    """A `_Matching` gives places their nodes in `node_at`, which is NONE for a place without one.

    No node is given twice, and the `reached` nodes, which have a line already, are not given at
    all.
    """

    def __init__(
        self, places: Floats, problem: Problem, nodes: scipy.spatial.KDTree, reached: Ints
    ) -> None:
        self.places, self.problem, self.reached = places, problem, reached
        self.node_at = np.full(len(places), NONE)
        self.radii = snapping_radii(nodes)
        usual = np.median(nodes.query(problem.points, 2)[0][:, 1])
        self.usual_distance = np.full(problem.node_count, usual)

    def _unmatched(self, among: Flags) -> tuple[Ints, Ints]:
        """Return the places `among` these that have no node yet, and the nodes that are free."""
        free = np.setdiff1d(np.arange(self.problem.node_count), np.r_[self.reached, self.node_at])
        return np.flatnonzero(among & (self.node_at == NONE)), free

    def by_id(self, among: Flags, ids: np.ndarray) -> None:
        waiting, free = self._unmatched(among)
        by_name = {self.problem.names[node]: node for node in free.tolist()}
        self.node_at[waiting] = [by_name.pop(ids[place], NONE) for place in waiting]

    def to_nearest(self, among: Flags, limit: Floats) -> None:
        """Match a place and a node that are each other's nearest, within that node's `limit`."""
        waiting, free = self._unmatched(among)
        if len(waiting) and len(free):
            places, points = self.places[waiting], self.problem.points[free]
            distance, nearest = scipy.spatial.KDTree(points).query(places)
            back = scipy.spatial.KDTree(places).query(points)[1]
            mutual = back[nearest] == np.arange(len(places))
            matched = mutual & (distance < limit[free[nearest]])
            self.node_at[waiting[matched]] = free[nearest[matched]]
