"""A layout as legs of one web: to and from its lines, and to and from a `State`."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, among, keys_of, ranges
from ..base.geometry import Positions
from ..base.jit import compiled
from .state import CROWDED, LOGGED, TOP, State, empty_state, faults_in, lay
from .task import Task
from .web import Web, legs_of, vertices_at


class Paths(NamedTuple):
    """By turbine. Its legs are leg[start[i] : start[i + 1]], in a row from either end."""

    parent: Ints  # NONE if it has no cable
    start: Ints
    leg: Ints

    def mixed(self, other: Paths, turbines: Flags) -> Paths:
        """With the other's cables for these turbines."""
        first = np.where(turbines, other.start[:-1] + len(self.leg), self.start[:-1])
        count = np.where(turbines, np.diff(other.start), np.diff(self.start))
        legs = np.r_[self.leg, other.leg][ranges(first, first + count)]
        return Paths(np.where(turbines, other.parent, self.parent), np.r_[0, count.cumsum()], legs)


def paths_along(web: Web, task: Task, parent: Ints, lines: list[Positions]) -> Paths:
    """`lines` are those of the turbines with a parent. One that breaks a rule is left out."""
    laid, keys = np.flatnonzero(parent != NONE), np.r_[keys_of(web.ends), NONE]
    wanted = keys_of(vertices_at(web.position, legs_of(lines)))
    leg = np.searchsorted(keys[:-1], wanted)
    owner = np.repeat(laid, np.array([len(line) - 1 for line in lines], np.int64))
    steps = np.where(keys[leg] == wanted, np.r_[web.length, 0][leg], np.inf)
    length = np.bincount(owner, steps, len(parent)) + task.extra[: len(parent)] + task.extra[parent]
    stays = np.isfinite(length) & (length <= task.rules.max_length + 1e-3)
    count = np.bincount(owner[stays[owner]], minlength=len(parent))
    return Paths(np.where(stays, parent, NONE), np.r_[0, count.cumsum()], leg[stays[owner]])


def lines_along(web: Web, task: Task, paths: Paths) -> list[Positions]:
    """Of the turbines with a parent, each from its turbine on."""
    lines = []
    for turbine in np.flatnonzero(paths.parent != NONE).tolist():
        ends = web.ends[paths.leg[paths.start[turbine] : paths.start[turbine + 1]]].tolist()
        row = [task.vertex[turbine]]
        for one, other in ends if row[0] in ends[0] else reversed(ends):
            row.append(one + other - row[-1])
        lines.append(web.position[row])
    return lines


def state_of(web: Web, task: Task, paths: Paths, kept: Ints) -> State:
    state = empty_state(web, task, len(paths.leg))
    state.leg[: len(paths.leg)], state.tally[TOP] = paths.leg, len(paths.leg)
    state.is_kept[:] = among(np.c_[np.arange(len(paths.parent)), paths.parent], kept)
    _lay_all(web, task, state, paths)
    return state


def objective_of(task: Task, state: State) -> float:
    return float(state.cost[0] + task.penalty * faults_in(task, state))


@compiled
def _lay_all(web: Web, task: Task, state: State, paths: Paths) -> None:
    """The kept ones first: however near each other they lie, they have been judged."""
    for kept in (True, False):
        for turbine, node in enumerate(paths.parent):
            if node != NONE and state.is_kept[turbine] == kept:
                first = paths.start[turbine]
                lay(web, task, state, turbine, node, first, paths.start[turbine + 1] - first)
        state.tally[CROWDED] *= not kept
    state.tally[LOGGED] = 0


@compiled
def paths_in(state: State) -> Paths:
    start = np.zeros(len(state.parent) + 1, np.int64)
    for turbine, node in enumerate(state.parent):
        start[turbine + 1] = start[turbine] + state.slot_count[turbine] * (node != NONE)
    leg = np.empty(start[-1], np.int64)
    for turbine in range(len(state.parent)):
        for step in range(start[turbine + 1] - start[turbine]):
            leg[start[turbine] + step] = state.leg[state.first_slot[turbine] + step]
    return Paths(state.parent.copy(), start, leg)
