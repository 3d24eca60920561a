"""This module holds a feeder in the form that compiled code sizes, and judges its cable types.

All electrical amounts are per unit, on a base of 1 MVA and the nominal voltage.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Flags, Floats, Ints, unsigned
from ...base.geometry import norm
from ...base.jit import kernel, subroutine
from ...model.problem import Problem
from ..short_circuit import VOLTAGE_FACTOR, cold, grid_impedance

BUSBAR = 0  # This row of a `Feeder` stands for the substation.
MOST_SWEEPS = 40  # A load flow that has not settled by then counts as having no solution.
SETTLED = 1e-6  # The sweeps end when no voltage changes by this much. The next would by far less.
NO_SOLUTION = 100.0  # This is the breach of a feeder whose load flow does not settle.


class CableData(NamedTuple):
    """`CableData` holds the cable types and the limits on a path.

    `shunt` is half the susceptance of a metre, as each end of a cable takes half. `capacity` and
    `ampacity` have a row for each derating. A type withstands a short circuit if the impedance from
    the grid to the cable is at least its `least_impedance`. A link without a stated type may get
    only one that `is_offered`.
    """

    cost_per_m: Floats
    loss_price: Floats
    impedance: np.ndarray
    shunt: Floats
    capacity: Ints
    ampacity: Floats
    least_impedance: Floats
    is_offered: Flags
    grid: complex
    max_rise: float


class Feeder(NamedTuple):
    """A `Feeder` has a row for the busbar, and then one for each link, after that of its `parent`.

    It may also hold a whole ring. An open link has no load, and comes after the links at its two
    ends, which are its `parent` and its `other`. Any other link has its parent in both. `power` is
    that of the turbine at which a link starts, and `derating` is its row in `CableData`.
    """

    parent: Ints
    other: Ints
    length: Floats
    load: Ints
    rated_load: Ints
    derating: Ints
    stated: Ints  # This is NONE where the type is still to be chosen.
    power: np.ndarray


class Flow(NamedTuple):
    """A `Flow` holds, by row, the load flow and the short circuit of a feeder.

    `current` flows through a cable's impedance, and `at_ends` is the higher of those at its ends.
    `to_grid` is the impedance for a short circuit at its downstream end.
    """

    voltage: np.ndarray
    current: np.ndarray
    at_ends: Floats
    impedance: np.ndarray
    shunt: Floats  # This adds up the halves of all cables at the turbine.
    to_grid: np.ndarray


def cable_data(problem: Problem) -> CableData:
    types, rules, point = problem.cable_types, problem.rules, problem.operating_point
    voltage_kv = point.voltage_kv if point else 1.0
    base_ohms, base_ka = voltage_kv**2, 1 / (math.sqrt(3) * voltage_kv)
    withstood = np.array([cable.short_circuit_ka for cable in types]) / rules.clearing_time**0.5
    least_impedance = VOLTAGE_FACTOR * base_ka / withstood * (1 - 1e-9)
    derated = problem.types_by_circuits
    return CableData(
        cost_per_m=np.array([cable.cost_per_m for cable in types], float),
        loss_price=np.array([cable.loss_price for cable in types], float),
        impedance=np.array([cable.impedance or 0 for cable in types], complex) / base_ohms,
        shunt=np.array([cable.susceptance for cable in types], float) * base_ohms / 2,
        capacity=np.array([[cable.capacity for cable in row] for row in derated]),
        ampacity=np.array([[cable.ampacity for cable in row] for row in derated]) / 1000 / base_ka,
        least_impedance=least_impedance * bool(rules.short_circuit_ka),
        is_offered=np.ones(len(types), bool),
        grid=grid_impedance(voltage_kv, rules.short_circuit_ka or 1) / base_ohms,
        max_rise=rules.max_voltage_rise / 100,
    )


def powers_of(problem: Problem) -> np.ndarray:
    """Return each turbine's complex power, or 0 if the limits need no load flow."""
    point = problem.operating_point
    return np.array(point.power if point else np.zeros(problem.turbine_count), complex)


def new_feeder(rows: int) -> Feeder:
    parent, other, load, rated_load, derating = np.zeros((5, rows), np.int64)
    stated, power = np.full(rows, NONE), np.zeros(rows, complex)
    return Feeder(parent, other, np.zeros(rows), load, rated_load, derating, stated, power)


def new_flow(rows: int) -> Flow:
    voltage, current, impedance, to_grid = np.ones((4, rows), complex)
    return Flow(voltage, current, np.zeros(rows), impedance, np.zeros(rows), to_grid)


@subroutine
def judge(
    cables: CableData, feeder: Feeder, rows: int, cable: Ints, flow: Flow
) -> tuple[float, float]:
    """Return the breach and the loss of a feeder with these types, and fill in its `flow`.

    The breach adds up the shares by which the highest rise, and each cable's current and fault
    current, exceed their limits.
    """
    if not _settle(cables, feeder, rows, cable, flow):
        return NO_SOLUTION, math.inf
    breach, loss, highest = 0.0, 0.0, 1.0
    flow.to_grid[BUSBAR] = cables.grid
    for row in range(1, unsigned(rows)):
        own, parent, length = unsigned(cable[row]), unsigned(feeder.parent[row]), feeder.length[row]
        current, charging = flow.current[row], 1j * cables.shunt[own] * length
        near, far = (
            current + charging * flow.voltage[row],
            current - charging * flow.voltage[parent],
        )
        flow.at_ends[row] = max(norm(near), norm(far)) if feeder.load[row] else 0.0
        flow.to_grid[row] = flow.to_grid[parent] + cold(cables.impedance[own]) * length
        upstream = impedance_before(feeder, flow.to_grid, row)
        breach += shortfall(cables, feeder, row, own, flow.at_ends[row], upstream)
        loss += (current.real**2 + current.imag**2) * flow.impedance[row].real
        highest = max(highest, norm(flow.voltage[row]))
    return breach + max(0.0, (highest - 1) / cables.max_rise - 1), loss


@kernel
def impedance_before(feeder: Feeder, to_grid: np.ndarray, row: int) -> float:
    """Return the impedance to the grid from a link's upstream end, or an open link's nearer one."""
    one, other = to_grid[unsigned(feeder.parent[row])], to_grid[unsigned(feeder.other[row])]
    return math.sqrt(min(one.real**2 + one.imag**2, other.real**2 + other.imag**2))


@kernel
def shortfall(
    cables: CableData, feeder: Feeder, row: int, cable: int, current: float, upstream: float
) -> float:
    """Return the shares by which this current, and the fault current, are too much for a type.

    A cable that its load alone overloads has that fault already, so its current does not count.
    """
    share, derating = 0.0, unsigned(feeder.derating[row])
    if current > cables.ampacity[derating, cable]:
        is_overloaded = feeder.load[row] > cables.capacity[derating, cable]
        share = 0.0 if is_overloaded else current / cables.ampacity[derating, cable] - 1
    if upstream < cables.least_impedance[cable]:
        share += cables.least_impedance[cable] / upstream - 1
    return share


@kernel
def _settle(cables: CableData, feeder: Feeder, rows: int, cable: Ints, flow: Flow) -> bool:
    """Run the sweeps of `../load_flow.py` from the voltages in `flow`, and tell if they settle."""
    voltage, current = flow.voltage, flow.current
    for row in range(1, unsigned(rows)):
        own, length = unsigned(cable[row]), feeder.length[row] if feeder.load[row] else 0.0
        flow.impedance[row], flow.shunt[row] = cables.impedance[own] * length, 0.0
        flow.shunt[row] += cables.shunt[own] * length
        flow.shunt[unsigned(feeder.parent[row])] += cables.shunt[own] * length
    for _ in range(MOST_SWEEPS):
        for row in range(1, unsigned(rows)):
            power, inverse = (
                feeder.power[row],
                1 / (voltage[row].real ** 2 + voltage[row].imag ** 2),
            )
            admittance = complex(power.real * inverse, -power.imag * inverse - flow.shunt[row])
            current[row] = admittance * voltage[row]
        for row in range(rows - 1, 0, -1):
            current[unsigned(feeder.parent[row])] += current[unsigned(row)]
        is_settled = True
        for row in range(1, unsigned(rows)):
            new = voltage[unsigned(feeder.parent[row])] + flow.impedance[row] * current[row]
            change, voltage[row] = new - voltage[row], new
            is_settled &= change.real**2 + change.imag**2 < SETTLED**2
        if is_settled:
            return True
    for row in range(rows):
        voltage[row], current[row], flow.at_ends[row] = 1.0, 0.0, 0.0
    return False
