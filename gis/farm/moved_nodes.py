"""Fit the lines of an earlier layout to a farm whose nodes have since moved, or gone."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import KDTree

from ...algorithms.base.arrays import NONE, Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.model.problem import Problem
from ...messages import listing, tr
from ..reading.tables.table import Table
from .tracing import TOLERANCE_M, tips_of

ID_FIELDS = ("from_id", "to_id")


def fitted(
    lines: np.ndarray, row: Ints, table: Table, problem: Problem, control: Control
) -> tuple[np.ndarray, Ints]:
    """An end that is at no node goes to one that no line reaches: by its id, or by distance."""
    lines, row = lines[shapely.length(lines) > 0], row[shapely.length(lines) > 0]
    tips = shapely.get_coordinates(tips_of(lines))
    places, place_of = np.unique(tips.round(2), axis=0, return_inverse=True)
    place_of, nodes = place_of.ravel(), KDTree(problem.points)
    is_loose = nodes.query(places)[0] > TOLERANCE_M
    if not is_loose.any():
        return lines, row
    reached = nodes.query(shapely.get_coordinates(lines), distance_upper_bound=TOLERANCE_M)[1]
    free = np.setdiff1d(np.arange(problem.node_count), reached)
    ids = _ids_at(table, row, place_of, len(places))
    node_at = np.full(len(places), NONE)
    by_name = {problem.names[node]: node for node in free.tolist()}
    for place in np.flatnonzero(is_loose):
        node_at[place] = by_name.pop(ids[place], NONE)
    waiting, free = np.flatnonzero(is_loose & (node_at == NONE)), np.setdiff1d(free, node_at)
    node_at[waiting] = _each_others_nearest(places[waiting], free, problem)

    if len(moved := node_at[node_at != NONE]):
        names = listing(problem.names[node] for node in np.sort(moved))
        control.info(table.about(tr("these nodes have moved: {names}.", names=names)))
    lines = lines.copy()
    for tip in np.flatnonzero(node_at[place_of] != NONE):
        vertices = shapely.get_coordinates(lines[tip // 2])
        vertices[-(tip % 2)] = problem.points[node_at[place_of[tip]]]
        lines[tip // 2] = shapely.LineString(vertices)
    # Or the two lines of a turbine that has gone would pass for one cable.
    is_gone = is_loose & (node_at == NONE) & (ids != "") & ~np.isin(ids, problem.names)
    if is_gone.any():
        names = listing(ids[is_gone])
        control.info(table.about(tr("these nodes have gone: {names}.", names=names)))
    stays = ~is_gone[place_of].reshape(-1, 2).any(axis=1)
    return lines[stays], row[stays]


def _ids_at(table: Table, row: Ints, place_of: Ints, place_count: int) -> np.ndarray:
    """By place, the id that all lines which end there give it; empty if there is no such id."""
    ids = np.full(place_count, "", object)
    if all(map(table.has_column, ID_FIELDS)):
        stated = np.column_stack([table.texts(name).to_numpy(object)[row] for name in ID_FIELDS])
        ids[place_of] = stated.ravel()
        ids[place_of[ids[place_of] != stated.ravel()]] = ""
    return ids


def _each_others_nearest(places: Floats, free: Ints, problem: Problem) -> Ints:
    """For each place its node, or NONE. Beyond the usual distance of two nodes, it is another."""
    if not (len(places) and len(free)):
        return np.full(len(places), NONE)
    usual = np.median(KDTree(problem.points).query(problem.points, 2)[0][:, 1])
    distance, nearest = KDTree(problem.points[free]).query(places)
    back = KDTree(places).query(problem.points[free])[1]
    matched = (back[nearest] == np.arange(len(places))) & (distance < usual)
    return np.where(matched, free[nearest], NONE)
