"""This module gives a linear model of a feeder's sizing, and solves it by dynamic programming.

The currents hardly depend on the types. If they are held at those of one load flow, each type adds
a known voltage rise to all turbines behind its link. A link's *extra* rise is what its type adds
beyond the best type. The cheapest types behind a link then depend only on the extra rise that is
used up before it, which is rounded to one of some *steps*.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, unsigned
from ...base.geometry import norm
from ...base.jit import kernel, subroutine
from ..short_circuit import cold
from .feeder import BUSBAR, CableData, Feeder, Flow, impedance_before, shortfall

TOO_HIGH = 1e13  # This is the cost of too much rise. It is finite, as rounding may be the cause.
HEADROOM = 1.1  # The steps reach this far beyond the most extra rise, again for the rounding.


class Relaxation(NamedTuple):
    """A `Relaxation` holds the linear model of one feeder. Each array is by row first.

    `price` is what a link costs with each type that carries its load, and is infinite for others.
    `cost` also rules out the types that its current or fault current is too much for. The extra rise
    up to a row's turbine can `reach` so much, and must stay within its `slack`. By step, `behind` is
    the least cost of the links behind a row, and `with_link` includes the row's own.
    """

    price: Floats  # by type
    cost: Floats  # by type
    extra: Floats  # by type
    least_rise: Floats
    slack: Floats
    reach: Floats
    to_grid: np.ndarray  # This is the most that the types with a finite cost can give.
    behind: Floats  # by step
    with_link: Floats  # by step


def new_relaxation(rows: int, types: int, steps: int) -> Relaxation:
    price, cost, extra = np.zeros((3, rows, types))
    (least_rise, slack, reach), (behind, with_link) = (
        np.zeros((3, rows)),
        np.zeros((2, rows, steps)),
    )
    to_grid = np.zeros(rows, complex)
    return Relaxation(price, cost, extra, least_rise, slack, reach, to_grid, behind, with_link)


@kernel
def price_links(cables: CableData, feeder: Feeder, rows: int, model: Relaxation) -> float:
    """Fill in `price`, and return the feeder's cost by load. An overloaded link counts as full."""
    total, types = 0.0, unsigned(len(cables.cost_per_m))
    for row in range(1, unsigned(rows)):
        derating, stated, most, least = feeder.derating[row], feeder.stated[row], 0, math.inf
        for cable in range(types):
            most = max(most, cables.capacity[derating, cable] * cables.is_offered[cable])
        needed = min(feeder.rated_load[row], most)
        for cable in range(types):
            fits = cables.is_offered[cable] and cables.capacity[derating, cable] >= needed
            losses = cables.loss_price[cable] * min(feeder.load[row], most) ** 2
            price = feeder.length[row] * (cables.cost_per_m[cable] + losses)
            is_possible = fits if stated == NONE else cable == stated
            model.price[row, cable] = price if is_possible else math.inf
            least = min(least, model.price[row, cable])
        total += least
    return total


@subroutine
def rule_out_types(
    cables: CableData, feeder: Feeder, rows: int, currents: Floats, leeway: float, model: Relaxation
) -> bool:
    """Fill in `cost`. Return False if a link has no sound type, and keeps those that fail least.

    `leeway` multiplies each ampacity. The fault current is the lowest that upstream types allow.
    """
    model.to_grid[BUSBAR], is_sound, types = cables.grid, True, unsigned(len(cables.cost_per_m))
    for row in range(1, unsigned(rows)):
        upstream, least = impedance_before(feeder, model.to_grid, row), math.inf
        current = currents[row] / leeway
        for cable in range(types):
            model.cost[row, cable] = math.inf
            if model.price[row, cable] < math.inf:
                model.cost[row, cable] = shortfall(cables, feeder, row, cable, current, upstream)
                least = min(least, model.cost[row, cable])
        resistance, reactance = 0.0, 0.0
        for cable in range(types):
            fails_least = model.cost[row, cable] == least
            model.cost[row, cable] = model.price[row, cable] if fails_least else math.inf
            if fails_least:
                resistance = max(resistance, cables.impedance[cable].real)
                reactance = max(reactance, cables.impedance[cable].imag)
        own = cold(complex(resistance, reactance)) * feeder.length[row]
        model.to_grid[row] = model.to_grid[feeder.parent[row]] + own
        is_sound &= least == 0
    return is_sound


@subroutine
def linearise(
    cables: CableData, feeder: Feeder, rows: int, flow: Flow, leeway: float, model: Relaxation
) -> bool:
    """Fill in the rises round this flow. Return False if even the best types rise too much.

    `leeway` multiplies the limit. A turbine that must exceed it gets no slack.
    """
    limit, is_sound, types = cables.max_rise * leeway, True, unsigned(len(cables.cost_per_m))
    model.slack[BUSBAR] = math.inf
    for row in range(1, unsigned(rows)):
        parent, voltage = feeder.parent[row], flow.voltage[row]
        in_phase = flow.current[row] * voltage.conjugate() * (1 / norm(voltage))
        least, most = math.inf, -math.inf
        for cable in range(types):
            rise = (cables.impedance[cable] * in_phase).real * feeder.length[row]
            model.extra[row, cable] = rise
            if model.cost[row, cable] < math.inf:
                least, most = min(least, rise), max(most, rise)
        for cable in range(types):
            model.extra[row, cable] -= least
        present = norm(voltage) - norm(flow.voltage[parent])
        best = present + least - (flow.impedance[row] * in_phase).real
        model.least_rise[row] = model.least_rise[parent] + best
        model.slack[row] = max(0.0, limit - model.least_rise[row])
        model.reach[row] = model.reach[parent] + most - least
        is_sound &= model.least_rise[row] <= limit
    for row in range(rows - 1, 0, -1):
        parent = feeder.parent[row]
        model.slack[parent] = min(model.slack[parent], model.slack[row])
    return is_sound


@subroutine
def solve_by_steps(
    feeder: Feeder, rows: int, steps: int, rounding: float, model: Relaxation
) -> float:
    """Fill in `behind` and `with_link`, and return the number of steps for a rise of 1.

    With a `rounding` of 0, their costs are lower bounds. With 0.5 they are the best estimates.
    """
    most = 1e-9
    for row in range(1, unsigned(rows)):
        most = max(most, min(model.slack[row], model.reach[row]))
    scale, behind, with_link = (steps - 1) / (HEADROOM * most), model.behind, model.with_link
    for row in range(unsigned(rows)):
        allowed = int(min(model.slack[row] * scale + rounding, steps))
        for step in range(steps):
            behind[row, unsigned(step)] = TOO_HIGH if step > allowed and row else 0.0
    for place in range(rows - 1, 0, -1):
        row, parent = unsigned(place), unsigned(feeder.parent[place])
        wanted = 1 if parent == BUSBAR else steps
        for step in range(unsigned(wanted)):
            with_link[row, step] = TOO_HIGH
        for cable in range(unsigned(model.cost.shape[1])):
            cost = model.cost[row, cable]
            if cost < math.inf:
                shift = int(min(model.extra[row, cable] * scale + rounding, steps))
                for step in range(unsigned(min(wanted, steps - shift))):
                    total = cost + behind[row, step + unsigned(shift)]
                    with_link[row, step] = min(with_link[row, step], total)
        for step in range(unsigned(wanted)):
            behind[parent, step] += with_link[row, step]
    return scale
