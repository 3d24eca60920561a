"""A layout as plain lines, which any web can take up: its cost, and its polish."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, ranges
from ..base.geometry import Positions
from .data import ProblemData
from .graph import GraphBuilder, TrenchGraph
from .mesh import lines_in, mesh_of
from .paths import Paths, objective_of, paths_along, state_of
from .polish import polish
from .state import TrenchState, faults_in

VERTEX_M = 1.0  # a bend or a junction must save as much as this length of a usual trench costs
MOST_POLISHES = 4  # each holds the cables that the last made too long


class Draft(NamedTuple):
    parent: Ints  # NONE for a turbine without a cable
    lines: list[Positions]  # of the others
    cost: float  # with its penalties
    is_valid: bool


class DraftMaker(NamedTuple):
    builder: GraphBuilder
    data: ProblemData
    kept: Ints
    metre_price: float  # of a usual trench with one cable

    def judged(self, parent: Ints, lines: list[Positions]) -> Draft:
        """Without the cables that leave the ground or are too long."""
        data = self.data
        _, paths, state = self._laid(parent, lines)
        stays = (paths.parent != NONE)[parent != NONE]
        is_valid = not faults_in(data, state) and state.bill.max() < data.penalty
        lines = [line for line, chosen in zip(lines, stays) if chosen]
        return Draft(paths.parent, lines, objective_of(data, state), bool(is_valid))

    def polished(self, parent: Ints, lines: list[Positions]) -> Draft:
        rough, held = self.judged(parent, lines), np.zeros(len(parent), bool)
        for _ in range(MOST_POLISHES if rough.lines else 0):
            fine = self.judged(rough.parent, self._polished_lines(rough, held))
            if not (lost := fine.parent != rough.parent).any():
                # It may have given up a little for each vertex, but has broken no rule.
                return fine if fine.cost < rough.cost + self.data.penalty / 2 else rough
            held |= lost
        return rough

    def _laid(self, parent: Ints, lines: list[Positions]) -> tuple[TrenchGraph, Paths, TrenchState]:
        """In a web of these lines alone."""
        graph = self.builder.graph_along(lines)
        paths = paths_along(graph, self.data, parent, lines)
        return graph, paths, state_of(graph, self.data, paths, self.kept)

    def _polished_lines(self, draft: Draft, held: Flags) -> list[Positions]:
        builder, data = self.builder, self.data
        graph, paths, state = self._laid(draft.parent, draft.lines)
        rigid = np.zeros(len(paths.edge), bool)
        whole = np.flatnonzero(held | state.is_kept)
        rigid[ranges(paths.start[whole], paths.start[whole + 1])] = True
        if data.rules.cosine < 1:  # the legs that make the angles
            laid = np.flatnonzero(paths.parent != NONE)
            rigid[paths.start[laid]] = True
            at_turbines = laid[data.vertex[paths.parent[laid]] < data.rules.turbine_count]
            rigid[paths.start[at_turbines + 1] - 1] = True
        mesh = mesh_of(graph, data, paths, *self._prices_and_room(state), rigid)
        polish(builder.costs, mesh, VERTEX_M * self.metre_price, builder.spacing, builder.step / 2)
        return lines_in(mesh, data, draft.parent)

    def _prices_and_room(self, state: TrenchState) -> tuple[np.ndarray, Ints]:
        """By cable: its price, and the most circuits with which that stays the same."""
        table, count = self.data.price, len(state.parent)
        by_circuits = table[1:, np.minimum(state.load[:count], table.shape[1] - 1)]
        price = by_circuits[np.minimum(state.fullest, len(by_circuits)) - 1, np.arange(count)]
        most = (by_circuits <= price).sum(axis=0)
        most[by_circuits[-1] == price] = count
        return np.where(np.isfinite(price), price, self.metre_price), most
