"""A layout as legs of one web: to and from its lines, and to and from a `TrenchState`."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, among, keys_of, ranges
from ..base.geometry import Positions
from ..base.jit import compiled
from .data import ProblemData
from .graph import TrenchGraph, edges_of, vertices_at
from .state import CROWDED, LOGGED, TOP, TrenchState, empty_state, faults_in, lay


class Paths(NamedTuple):
    """By turbine. Its legs are leg[start[i] : start[i + 1]], in a row from either end."""

    parent: Ints  # NONE if it has no cable
    start: Ints
    edge: Ints

    def mixed(self, other: Paths, turbines: Flags) -> Paths:
        """With the other's cables for these turbines."""
        first = np.where(turbines, other.start[:-1] + len(self.edge), self.start[:-1])
        count = np.where(turbines, np.diff(other.start), np.diff(self.start))
        edges = np.r_[self.edge, other.edge][ranges(first, first + count)]
        return Paths(np.where(turbines, other.parent, self.parent), np.r_[0, count.cumsum()], edges)


def paths_along(
    graph: TrenchGraph, data: ProblemData, parent: Ints, lines: list[Positions]
) -> Paths:
    """`lines` are those of the turbines with a parent. One that breaks a rule is left out."""
    laid, keys = np.flatnonzero(parent != NONE), np.r_[keys_of(graph.ends), NONE]
    wanted = keys_of(vertices_at(graph.position, edges_of(lines)))
    edge = np.searchsorted(keys[:-1], wanted)
    owner = np.repeat(laid, np.array([len(line) - 1 for line in lines], np.int64))
    steps = np.where(keys[edge] == wanted, np.r_[graph.length, 0][edge], np.inf)
    length = np.bincount(owner, steps, len(parent)) + data.extra[: len(parent)] + data.extra[parent]
    stays = np.isfinite(length) & (length <= data.rules.max_length + 1e-3)
    count = np.bincount(owner[stays[owner]], minlength=len(parent))
    return Paths(np.where(stays, parent, NONE), np.r_[0, count.cumsum()], edge[stays[owner]])


def lines_along(graph: TrenchGraph, data: ProblemData, paths: Paths) -> list[Positions]:
    """Of the turbines with a parent, each from its turbine on."""
    lines = []
    for turbine in np.flatnonzero(paths.parent != NONE).tolist():
        ends = graph.ends[paths.edge[paths.start[turbine] : paths.start[turbine + 1]]].tolist()
        row = [data.vertex[turbine]]
        for one, other in ends if row[0] in ends[0] else reversed(ends):
            row.append(one + other - row[-1])
        lines.append(graph.position[row])
    return lines


def state_of(graph: TrenchGraph, data: ProblemData, paths: Paths, kept: Ints) -> TrenchState:
    state = empty_state(graph, data, len(paths.edge))
    state.edge[: len(paths.edge)], state.tally[TOP] = paths.edge, len(paths.edge)
    state.is_kept[:] = among(np.c_[np.arange(len(paths.parent)), paths.parent], kept)
    _lay_all(graph, data, state, paths)
    return state


def objective_of(data: ProblemData, state: TrenchState) -> float:
    return float(state.cost[0] + data.penalty * faults_in(data, state))


@compiled
def _lay_all(graph: TrenchGraph, data: ProblemData, state: TrenchState, paths: Paths) -> None:
    """The kept ones first: however near each other they lie, they have been judged."""
    for kept in (True, False):
        for turbine, node in enumerate(paths.parent):
            if node != NONE and state.is_kept[turbine] == kept:
                first = paths.start[turbine]
                lay(graph, data, state, turbine, node, first, paths.start[turbine + 1] - first)
        state.tally[CROWDED] *= not kept
    state.tally[LOGGED] = 0


@compiled
def paths_in(state: TrenchState) -> Paths:
    start = np.zeros(len(state.parent) + 1, np.int64)
    for turbine, node in enumerate(state.parent):
        start[turbine + 1] = start[turbine] + state.slot_count[turbine] * (node != NONE)
    edge = np.empty(start[-1], np.int64)
    for turbine in range(len(state.parent)):
        for step in range(start[turbine + 1] - start[turbine]):
            edge[start[turbine] + step] = state.edge[state.first_slot[turbine] + step]
    return Paths(state.parent.copy(), start, edge)
