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

from ...base.arrays import Ints, Records, record_of
from ...base.jit import kernel, subroutine
from ..short_circuit import cold
from .feeder import BUSBAR, CableData, impedance_before, judge, switch_off
from .relaxation import (
    Relaxation,
    linearise,
    new_relaxation,
    price_links,
    rule_out_types,
    solve_by_steps,
)

# These multiply the limits of the linear model, which is a little off. Dives go on, with ever
# tighter limits, until one is valid. The full search loosens them while it has work to spare.
DIVE_LEEWAYS = (1.0, 1.0, 0.999, 0.995, 0.98, 0.9)
FULL_LEEWAYS = (1.0, 1.02, 1.1)
DIVE_STEPS, FULL_STEPS = 48, 512  # More steps of rise guide better, and take longer to fill in.
FULL_WORK = 20_000  # A full search ends after so many links. A load flow counts each of its rows.
SMALL_FARM = 16  # Up to so many turbines, there is always time for the full search.

FIGURES = record_of(cost=float, breach=float, loss=float)


class Workspace(NamedTuple):
    """A `Workspace` holds the arrays for the sizing of a feeder.

    The *shortlist* has the best choices of types so far, in no order. Each of its slots has their
    `figures`, and their `types` by row. A free slot has an infinite breach.
    """

    searches_fully: bool
    figures: Records
    types: Ints
    model: Relaxation


def new_workspace(rows: int, types: int, searches_fully: bool, slots: int = 1) -> Workspace:
    model = new_relaxation(rows, types, FULL_STEPS if searches_fully else DIVE_STEPS)
    shortlist = np.zeros(slots, FIGURES), np.zeros((slots, rows), np.int64)
    return Workspace(searches_fully, *shortlist, model)


@subroutine
def size_feeder(cables: CableData, feeder: Records, work: Workspace) -> float:
    """Fill the shortlist with the best choices of types, and return the feeder's cost by load.

    A choice is the better if its breach is lower, and then if it is cheaper.
    """
    for slot in work.figures:
        slot.cost = slot.breach = math.inf
    switch_off(cables, feeder)
    by_load = price_links(cables, feeder, work.model)
    rule_out_types(cables, feeder, 1.0, work.model)
    for row in range(1, len(feeder)):
        for choice in work.model.choices[row]:
            choice.bound = choice.cost
        feeder[row].cable = _most_promising(work.model.choices[row])
    is_valid = _try(cables, feeder, work)
    for dive, leeway in enumerate(DIVE_LEEWAYS):
        if is_valid:
            break
        is_sound = _relax(cables, feeder, leeway, work.model)
        is_valid = _search(cables, feeder, work, DIVE_STEPS)
        if dive and not is_sound:
            break
    for leeway in FULL_LEEWAYS:
        may_gain = work.searches_fully and _cost_to_beat(work.figures) > by_load
        is_sound = may_gain and _relax(cables, feeder, leeway, work.model)
        if is_sound and not _search(cables, feeder, work, FULL_STEPS):
            break
    return by_load


@kernel
def _relax(cables: CableData, feeder: Records, leeway: float, model: Relaxation) -> bool:
    """Build the linear model round the last load flow, and tell whether it has a valid choice."""
    has_types = rule_out_types(cables, feeder, leeway, model)
    return linearise(cables, feeder, leeway, model) and has_types


@subroutine
def _search(cables: CableData, feeder: Records, work: Workspace, steps: int) -> bool:
    """Make a dive and tell if it is valid, or with `FULL_STEPS` a full search and tell if it ended.

    For the types chosen up to a row, its rise has the extra that is `used`, and the `bound` on the
    feeder's cost. Each choice has the bound that it would give, which is infinite once it is tried.
    """
    model, is_full = work.model, steps == FULL_STEPS
    rounding, to_beat = (0.0, _cost_to_beat(work.figures)) if is_full else (0.5, math.inf)
    scale = solve_by_steps(feeder, steps if cables.max_rise < math.inf else 1, rounding, model)
    model.rises[BUSBAR].bound = model.behind[BUSBAR, 0]
    row, is_new, left = 1, True, FULL_WORK + len(feeder)
    while row and left > 0:
        if is_new:
            _bound_choices(cables, feeder, row, scale, rounding, model)
        link, rise, left = feeder[row], model.rises[row], left - 1
        link.cable = _most_promising(model.choices[row])
        choice, impedance = model.choices[row, link.cable], cables.types[0, link.cable].impedance
        if choice.bound >= to_beat:
            row, is_new = row - 1, False
            continue
        rise.bound, choice.bound = choice.bound, math.inf
        rise.used = model.rises[link.parent].used + choice.extra
        link.to_grid = feeder[link.parent].to_grid + cold(impedance) * link.length
        is_new = row + 1 < len(feeder)
        if is_new:
            row += 1
        else:
            is_valid = _try(cables, feeder, work)
            if not is_full:
                return is_valid
            to_beat, left = _cost_to_beat(work.figures), left - len(feeder)
    return is_full and not row


@kernel
def _bound_choices(
    cables: CableData, feeder: Records, row: int, scale: float, rounding: float, model: Relaxation
) -> None:
    """Give a finite bound to the row's choices that the rise and the fault current allow.

    If the fault current allows none, the strongest of them still gets one, so a dive never fails.
    """
    used, types, strongest = model.rises[feeder[row].parent].used, cables.types[0], math.inf
    others = model.rises[row - 1].bound - model.with_link[row, int(used * scale + rounding)]
    for index, choice in enumerate(model.choices[row]):
        choice.bound, extra = math.inf, used + choice.extra
        if choice.cost < math.inf and extra <= model.rises[row].slack:
            choice.bound = others + choice.cost + model.behind[row, int(extra * scale + rounding)]
            strongest = min(strongest, types[index].least_impedance)
    upstream = max(strongest, impedance_before(feeder, feeder[row]))
    for index, choice in enumerate(model.choices[row]):
        if types[index].least_impedance > upstream:
            choice.bound = math.inf


@subroutine
def _try(cables: CableData, feeder: Records, work: Workspace) -> bool:
    """Judge the feeder's present types, shortlist them if they are good, and tell if valid."""
    (breach, loss), cost, slot = judge(cables, feeder), 0.0, _worst(work.figures)
    for row in range(1, len(feeder)):
        cost += work.model.choices[row, feeder[row].cable].price
    worst = work.figures[slot]
    is_better = (breach, cost) < (worst.breach, worst.cost)
    for other in range(len(work.figures)):
        if is_better and work.figures[other].cost == cost:
            is_better = _differs(feeder, work.types[other])
    if is_better:
        worst.cost, worst.breach, worst.loss = cost, breach, loss
        for row in range(1, len(feeder)):
            work.types[slot, row] = feeder[row].cable
    return breach == 0


@kernel
def _differs(feeder: Records, types: Ints) -> bool:
    row = 1
    while row < len(feeder) and feeder[row].cable == types[row]:
        row += 1
    return row < len(feeder)


@kernel
def _worst(figures: Records) -> int:
    worst = 0
    for slot in range(1, len(figures)):
        if (figures[slot].breach, figures[slot].cost) > (
            figures[worst].breach,
            figures[worst].cost,
        ):
            worst = slot
    return worst


@kernel
def _cost_to_beat(figures: Records) -> float:
    worst = figures[_worst(figures)]
    return math.inf if worst.breach else worst.cost * (1 - 1e-9)


@kernel
def _most_promising(choices: Records) -> int:
    """Return the type with the least bound. Of equal ones, the thickest wins."""
    best, least = 0, math.inf
    for index, choice in enumerate(choices):
        if choice.bound <= least:
            best, least = index, choice.bound
    return best
