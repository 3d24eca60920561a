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

from ...base.arrays import NONE, Floats, Records, record_of, unsigned
from ...base.geometry import norm
from ...base.jit import kernel, subroutine
from ..short_circuit import cold
from .feeder import BUSBAR, CableData, impedance_before, shortfall

TOO_HIGH = 1e13  # This is the cost of too much rise. It is finite, as rounding may be the cause.
ANY_RISE = 100.0  # This stands for no limit, as an infinite slack has no step.
HEADROOM = 1.1  # The steps reach this far beyond the most extra rise, again for the rounding.

CHOICE = record_of(
    price=float,  # This is what a link costs with a type, or infinite if that cannot take the load.
    cost=float,  # This is also infinite if the current or the fault current is too much for it.
    extra=float,
    bound=float,  # `branching.py` keeps this.
)
RISE = record_of(
    least=float,  # This is the rise at a link's turbine with the best types.
    reach=float,  # This is the most extra rise there.
    slack=float,  # This is the most that keeps the limit, there and at all turbines behind it.
    used=float,  # `branching.py` keeps this and the next.
    bound=float,
)


class Relaxation(NamedTuple):
    """A `Relaxation` holds the linear model of one feeder. Each array is by row first.

    By step, `behind` is the least cost of the links behind a row, and `with_link` includes its own.
    """

    choices: Records  # by type
    rises: Records
    behind: Floats
    with_link: Floats


def new_relaxation(rows: int, types: int, steps: int) -> Relaxation:
    behind, with_link = np.zeros((2, rows, steps))
    return Relaxation(np.zeros((rows, types), CHOICE), np.zeros(rows, RISE), behind, with_link)


@kernel
def price_links(cables: CableData, feeder: Records, model: Relaxation) -> float:
    """Fill in `price`, and return the feeder's cost by load. An overloaded link counts as full."""
    total = 0.0
    for row in range(1, len(feeder)):
        link, choices, most, least = feeder[row], model.choices[row], 0, math.inf
        types = cables.types[link.derating]
        for cable in types:
            most = max(most, cable.capacity * cable.is_offered)
        needed, squared = min(link.rated_load, most), float(min(link.load, most)) ** 2
        for index, cable in enumerate(types):
            fits = cable.is_offered and cable.capacity >= needed
            price = link.length * (cable.cost_per_m + cable.loss_price * squared)
            is_possible = fits if link.stated == NONE else index == link.stated
            choices[index].price = price if is_possible else math.inf
            least = min(least, choices[index].price)
        total += least
    return total


@subroutine
def rule_out_types(cables: CableData, feeder: Records, leeway: float, model: Relaxation) -> bool:
    """Fill in `cost`. Return False if a link has no sound type, and keeps those that fail least.

    `leeway` multiplies each ampacity. The fault current is the lowest that upstream types allow.
    """
    is_sound = True
    for row in range(1, len(feeder)):
        link, choices, least = feeder[row], model.choices[row], math.inf
        types, current = cables.types[link.derating], link.at_ends / leeway
        upstream, resistance, reactance = impedance_before(feeder, link), 0.0, 0.0
        for index, choice in enumerate(choices):
            choice.cost = math.inf
            if choice.price < math.inf:
                choice.cost = shortfall(link, types[index], current, upstream)
                least = min(least, choice.cost)
        for index, choice in enumerate(choices):
            if choice.cost == least:
                resistance = max(resistance, types[index].impedance.real)
                reactance = max(reactance, types[index].impedance.imag)
            choice.cost = choice.price if choice.cost == least else math.inf
        most = cold(complex(resistance, reactance))
        link.to_grid = feeder[link.parent].to_grid + most * link.length
        is_sound &= least == 0
    return is_sound


@subroutine
def linearise(cables: CableData, feeder: Records, leeway: float, model: Relaxation) -> bool:
    """Fill in the rises round the last load flow. Return False if the best types rise too much.

    `leeway` multiplies the limit. A turbine that must exceed it gets no slack.
    """
    limit = min(cables.max_rise * leeway, ANY_RISE)
    is_sound = True
    rises = model.rises
    types = cables.types[0]
    for row in range(1, len(feeder)):
        link, choices, least, most = feeder[row], model.choices[row], math.inf, -math.inf
        in_phase = link.current * link.voltage.conjugate() * (1 / norm(link.voltage))
        for index, choice in enumerate(choices):
            choice.extra = (types[index].impedance * in_phase).real * link.length
            if choice.cost < math.inf:
                least, most = min(least, choice.extra), max(most, choice.extra)
        for choice in choices:
            choice.extra -= least
        present = norm(link.voltage) - norm(feeder[link.parent].voltage)
        rise, before = rises[row], rises[link.parent]
        rise.least = before.least + present + least - (link.impedance * in_phase).real
        rise.reach, rise.slack = before.reach + most - least, max(0.0, limit - rise.least)
        is_sound &= rise.least <= limit
    for row in range(len(feeder) - 1, 0, -1):
        before = rises[feeder[row].parent]
        before.slack = min(before.slack, rises[row].slack)
    return is_sound


@subroutine
def solve_by_steps(feeder: Records, steps: int, rounding: float, model: Relaxation) -> float:
    """Fill in `behind` and `with_link`, and return the number of steps for a rise of 1.

    With a `rounding` of 0, their costs are lower bounds. With 0.5 they are the best estimates.
    """
    most = 1e-9
    for rise in model.rises[1 : len(feeder)]:
        most = max(most, min(rise.slack, rise.reach))
    scale, model.behind[BUSBAR, 0] = (steps - 1) / (HEADROOM * most), 0.0
    for row in range(1, len(feeder)):
        allowed = int(min(model.rises[row].slack * scale + rounding, steps))
        behind = model.behind[row]
        for step in range(steps):
            behind[unsigned(step)] = TOO_HIGH if step > allowed else 0.0
    for row in range(len(feeder) - 1, 0, -1):
        wanted = 1 if feeder[row].parent == BUSBAR else steps
        with_link, before = model.with_link[row], model.behind[feeder[row].parent]
        for step in range(unsigned(wanted)):
            with_link[step] = TOO_HIGH
        for choice in model.choices[row]:
            if choice.cost < math.inf:
                cost, shift = choice.cost, int(min(choice.extra * scale + rounding, steps))
                behind = model.behind[row, shift:]
                for step in range(unsigned(min(wanted, steps - shift))):
                    with_link[step] = min(with_link[step], cost + behind[step])
        for step in range(unsigned(wanted)):
            before[step] += with_link[step]
    return scale
