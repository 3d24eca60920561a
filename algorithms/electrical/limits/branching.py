"""This module finds the cheapest types for one feeder that keep the limits on a path.

Mostly the cheapest type for each load does, and one load flow shows it. Otherwise a depth-first
search chooses the types from the busbar outwards. It knows each fault current exactly, as that
depends only on the types upstream. The linear model of `relaxation.py` guides it and bounds it, and
a load flow judges each complete choice. A *dive* takes the model's first choice at each link, and
is good enough for the annealers. The *full search* follows it for a finished layout.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, unsigned
from ...base.jit import kernel, subroutine
from ..short_circuit import cold
from .feeder import BUSBAR, CableData, Feeder, Flow, impedance_before, judge, new_flow
from .relaxation import (
    Relaxation,
    linearise,
    new_relaxation,
    price_links,
    rule_out_types,
    solve_by_steps,
)

# These multiply the limits of the linear model, which is a little off. Dives go on, with ever
# tighter limits, until one is valid. The full search loosens them, so that it misses nothing.
DIVE_LEEWAYS = (1.0, 1.0, 0.999, 0.995, 0.98, 0.9)
FULL_LEEWAYS = (1.0, 1.02)
DIVE_STEPS, FULL_STEPS = 48, 512  # More steps of rise guide better, and take longer to fill in.
FULL_WORK = 20_000  # A full search ends after so many links. A load flow counts each of its rows.
SMALL_FARM = 16  # Up to so many turbines, there is always time for the full search.


class Shortlist(NamedTuple):
    """A `Shortlist` has the best choices so far, unsorted. A free slot has an infinite breach."""

    cable: Ints  # by slot and row
    cost: Floats
    breach: Floats
    loss: Floats


class Workspace(NamedTuple):
    """A `Workspace` holds the arrays for the sizing of a feeder.

    The last five are those of the depth-first search, by row. It has chosen `cable`, which gives an
    impedance `to_grid`, and with which the extra rise that is `used` leads to the `bound` on the
    feeder's cost. `untried` has that bound for each type, and is infinite once the type is tried.
    """

    searches_fully: bool
    found: Shortlist
    flow: Flow
    model: Relaxation
    cable: Ints
    to_grid: np.ndarray
    used: Floats
    bound: Floats
    untried: Floats


def new_workspace(rows: int, types: int, searches_fully: bool, slots: int = 1) -> Workspace:
    cost, breach, loss = np.zeros((3, slots))
    return Workspace(
        searches_fully,
        Shortlist(np.zeros((slots, rows), np.int64), cost, breach, loss),
        new_flow(rows),
        new_relaxation(rows, types, FULL_STEPS if searches_fully else DIVE_STEPS),
        cable=np.zeros(rows, np.int64),
        to_grid=np.zeros(rows, complex),
        used=np.zeros(rows),
        bound=np.zeros(rows),
        untried=np.zeros((rows, types)),
    )


@subroutine
def size_feeder(cables: CableData, feeder: Feeder, rows: int, work: Workspace) -> float:
    """Fill `work.found` with the best choices of types, and return the feeder's cost by load.

    A choice is the better if its breach is lower, and then if it is cheaper.
    """
    found, model, flow = work.found, work.model, work.flow
    for slot in range(len(found.cost)):
        found.cost[slot] = found.breach[slot] = math.inf
    for row in range(unsigned(rows)):
        flow.voltage[row], flow.at_ends[row] = 1.0, 0.0
    by_load = price_links(cables, feeder, rows, model)
    rule_out_types(cables, feeder, rows, flow.at_ends, 1.0, model)
    for row in range(1, unsigned(rows)):
        work.cable[row] = _least(model.cost, row)
    is_valid = _try(cables, feeder, rows, work)
    for dive, leeway in enumerate(DIVE_LEEWAYS):
        if is_valid:
            break
        is_sound = _relax(cables, feeder, rows, leeway, work)
        is_valid = _search(cables, feeder, rows, work, False)
        if dive and not is_sound:
            break
    for leeway in FULL_LEEWAYS:
        may_gain = work.searches_fully and _cost_to_beat(found) > by_load
        if may_gain and _relax(cables, feeder, rows, leeway, work):
            _search(cables, feeder, rows, work, True)
    return by_load


@kernel
def _relax(cables: CableData, feeder: Feeder, rows: int, leeway: float, work: Workspace) -> bool:
    """Build the linear model round the last load flow, and tell whether it has a valid choice."""
    has_types = rule_out_types(cables, feeder, rows, work.flow.at_ends, leeway, work.model)
    return linearise(cables, feeder, rows, work.flow, leeway, work.model) and has_types


@subroutine
def _search(cables: CableData, feeder: Feeder, rows: int, work: Workspace, is_full: bool) -> bool:
    """Make a dive, and tell whether its choice is valid, or make the full search."""
    model, rounding = work.model, 0.0 if is_full else 0.5
    steps = 1 if cables.max_rise == math.inf else FULL_STEPS if is_full else DIVE_STEPS
    scale = solve_by_steps(feeder, rows, steps, rounding, model)
    work.to_grid[BUSBAR], work.bound[BUSBAR] = cables.grid, model.behind[BUSBAR, 0]
    row, is_new, left = 1, True, FULL_WORK + rows
    to_beat = _cost_to_beat(work.found) if is_full else math.inf
    while row and left > 0:
        if is_new:
            _bound_types(cables, feeder, row, scale, rounding, work)
        cable, left = _least(work.untried, row), left - 1
        if work.untried[row, cable] >= to_beat:
            row, is_new = row - 1, False
            continue
        parent = feeder.parent[row]
        work.cable[row], work.bound[row] = cable, work.untried[row, cable]
        work.untried[row, cable], work.used[row] = (
            math.inf,
            work.used[parent] + model.extra[row, cable],
        )
        work.to_grid[row] = (
            work.to_grid[parent] + cold(cables.impedance[cable]) * feeder.length[row]
        )
        is_new = row + 1 < rows
        if is_new:
            row += 1
        else:
            is_valid, left = _try(cables, feeder, rows, work), left - rows
            if not is_full:
                return is_valid
            to_beat = _cost_to_beat(work.found)
    return False


@kernel
def _bound_types(
    cables: CableData, feeder: Feeder, row: int, scale: float, rounding: float, work: Workspace
) -> None:
    """Fill in a row of `untried`, for the types that the rise and the fault current allow.

    If the fault current allows none, the strongest of them is still offered, so a dive never fails.
    """
    model, used, types = work.model, work.used[feeder.parent[row]], work.untried.shape[1]
    others = work.bound[row - 1] - model.with_link[row, int(used * scale + rounding)]
    strongest = math.inf
    for cable in range(unsigned(types)):
        work.untried[row, cable], rise = math.inf, used + model.extra[row, cable]
        if model.cost[row, cable] < math.inf and rise <= model.slack[row]:
            behind = model.behind[row, int(rise * scale + rounding)]
            work.untried[row, cable] = others + model.cost[row, cable] + behind
            strongest = min(strongest, cables.least_impedance[cable])
    upstream = max(strongest, impedance_before(feeder, work.to_grid, row))
    for cable in range(unsigned(types)):
        if cables.least_impedance[cable] > upstream:
            work.untried[row, cable] = math.inf


@subroutine
def _try(cables: CableData, feeder: Feeder, rows: int, work: Workspace) -> bool:
    """Judge the types in `work.cable`, keep them if they are among the best, and tell if valid."""
    found, cost = work.found, 0.0
    breach, loss = judge(cables, feeder, rows, work.cable, work.flow)
    for row in range(1, unsigned(rows)):
        cost += work.model.price[row, work.cable[row]]
    slot = _worst(found)
    is_better = (breach, cost) < (found.breach[slot], found.cost[slot])
    for other in range(len(found.cost) if breach == 0 else 0):
        is_better &= found.breach[other] > 0 or found.cost[other] != cost
    if is_better:
        found.cost[slot], found.breach[slot], found.loss[slot] = cost, breach, loss
        for row in range(1, unsigned(rows)):
            found.cable[slot, row] = work.cable[row]
    return breach == 0


@kernel
def _worst(found: Shortlist) -> int:
    worst = 0
    for slot in range(1, len(found.cost)):
        if (found.breach[slot], found.cost[slot]) > (found.breach[worst], found.cost[worst]):
            worst = slot
    return worst


@kernel
def _cost_to_beat(found: Shortlist) -> float:
    slot = _worst(found)
    return math.inf if found.breach[slot] else found.cost[slot] * (1 - 1e-9)


@kernel
def _least(table: Floats, row: int) -> int:
    """Return the type with the least entry in a row. Of equal ones, the thickest wins."""
    best = 0
    for cable in range(1, table.shape[1]):
        if table[row, cable] <= table[row, best]:
            best = cable
    return best
