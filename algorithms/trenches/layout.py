"""An `EdgeLayout` is a layout whose routes are edges of one trench graph.

The runs of the annealing take and return layouts in this compact form. This module converts it to
and from the lines of a draft, and to and from a `TrenchState`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, keys_of, ranges
from ..base.geometry import Positions
from ..base.jit import compiled
from ..electrical.limits.surcharge import Sizer
from .data import ProblemData, has_limits
from .graph import TrenchGraph, edges_of, vertices_at
from .state import LOGGED, TOO_CLOSE, USED_SLOTS, TrenchState, empty_state, faults_in, lay
from .surcharges import surcharges_in


class EdgeLayout(NamedTuple):
    """The route of turbine i is `edge[start[i] : start[i + 1]]`, in order from either end.

    A turbine without a cable has the parent NONE, and no edges.
    """

    parent: Ints
    start: Ints
    edge: Ints

    def with_cables_of(self, other: EdgeLayout, turbines: Flags) -> EdgeLayout:
        """Return this layout with the other one's cables for these turbines."""
        first = np.where(turbines, other.start[:-1] + len(self.edge), self.start[:-1])
        count = np.where(turbines, np.diff(other.start), np.diff(self.start))
        edge = np.r_[self.edge, other.edge][ranges(first, first + count)]
        parent = np.where(turbines, other.parent, self.parent)
        return EdgeLayout(parent, np.r_[0, count.cumsum()], edge)


def layout_along(
    graph: TrenchGraph, data: ProblemData, parent: Ints, lines: list[Positions]
) -> EdgeLayout:
    """Find the edges of the lines, of which each turbine with a parent has one.

    A cable is left out if it is too long, if it enters the disc of a node that it does not serve,
    or if the graph lacks an edge of it, which means that the edge may not be dug.
    """
    laid, keys = np.flatnonzero(parent != NONE), np.r_[keys_of(graph.ends), NONE]
    wanted = keys_of(vertices := vertices_at(graph.position, edges_of(lines)))
    edge, turbines = np.searchsorted(keys[:-1], wanted), len(parent)
    owner = np.repeat(laid, np.array([len(line) - 1 for line in lines], np.int64))
    by_edge = np.where(keys[edge] == wanted, np.r_[graph.length, 0][edge], np.inf)
    if len(graph.disc):
        disc, own = graph.disc[vertices], data.vertex[np.c_[owner, parent[owner]]]
        by_edge[((disc != NONE) & (disc != own[:, :1]) & (disc != own[:, 1:])).any(axis=1)] = np.inf
    length = np.bincount(owner, by_edge, turbines) + data.end_length[:turbines]
    length += data.end_length[parent]
    stays = np.isfinite(length) & (length <= data.rules.max_length + 1e-3)
    count = np.bincount(owner[stays[owner]], minlength=turbines)
    return EdgeLayout(np.where(stays, parent, NONE), np.r_[0, count.cumsum()], edge[stays[owner]])


def lines_along(graph: TrenchGraph, data: ProblemData, layout: EdgeLayout) -> list[Positions]:
    """Return a line from each turbine that has a parent to that parent."""
    lines = []
    for turbine in np.flatnonzero(layout.parent != NONE).tolist():
        ends = graph.ends[layout.edge[layout.start[turbine] : layout.start[turbine + 1]]].tolist()
        vertices = [data.vertex[turbine]]
        for one, other in ends if vertices[0] in ends[0] else reversed(ends):
            vertices.append(one + other - vertices[-1])
        lines.append(graph.position[vertices])
    return lines


def state_of(graph: TrenchGraph, data: ProblemData, layout: EdgeLayout) -> TrenchState:
    """Return a state with all cables laid. Its slots are the entries of `layout.edge`."""
    state = empty_state(graph, data, len(layout.edge))
    state.edge[: len(layout.edge)], state.counts[USED_SLOTS] = layout.edge, len(layout.edge)
    links = np.c_[np.arange(len(layout.parent)), layout.parent]
    state.is_kept[:] = np.isin(keys_of(links), data.kept_keys)
    _lay_all(graph, data, state, layout)
    return state


def objective_of(data: ProblemData, state: TrenchState) -> tuple[float, bool]:
    """Return the cost with the penalties for all faults, and whether there are none."""
    faults, surcharges, breaches = faults_in(data, state), 0.0, 0.0
    if has_limits(data):
        surcharges, breaches = _surcharges_in(data, state, data.limits.new_sizer())
    is_valid = not (faults or breaches) and state.cable_cost.max() < data.penalty
    return float(state.cost[0] + data.penalty * faults + surcharges), bool(is_valid)


@compiled
def _surcharges_in(data: ProblemData, state: TrenchState, sizer: Sizer) -> tuple[float, float]:
    return surcharges_in(data, state, sizer)


@compiled
def _lay_all(graph: TrenchGraph, data: ProblemData, state: TrenchState, layout: EdgeLayout) -> None:
    """Lay the kept cables first. They have been judged, so no fault between them is counted."""
    for kept in (True, False):
        for turbine, node in enumerate(layout.parent):
            if node != NONE and state.is_kept[turbine] == kept:
                first = layout.start[turbine]
                lay(graph, data, state, turbine, node, (first, layout.start[turbine + 1] - first))
        state.counts[TOO_CLOSE] *= not kept
    state.counts[LOGGED] = 0


@compiled
def layout_in(state: TrenchState) -> EdgeLayout:
    start = np.zeros(len(state.parent) + 1, np.int64)
    for turbine, node in enumerate(state.parent):
        start[turbine + 1] = start[turbine] + state.slot_count[turbine] * (node != NONE)
    edge = np.empty(start[-1], np.int64)
    for turbine in range(len(state.parent)):
        for step in range(start[turbine + 1] - start[turbine]):
            edge[start[turbine] + step] = state.edge[state.first_slot[turbine] + step]
    return EdgeLayout(state.parent.copy(), start, edge)
