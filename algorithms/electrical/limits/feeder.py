"""This module holds a feeder in the form that compiled code sizes, and judges its cable types.

All electrical amounts are per unit, on a base of 1 MVA and the nominal voltage. The tables are
arrays of records, as compiled code passes each array on by value, and many would slow it.

A *feeder* is an array of `LINK`. Its first row stands for the busbar, and each link comes after its
`parent`. It may also hold a whole ring. An open link has no load, and comes after the links at its
two ends, which are its `parent` and its `other`. Any other link has its parent in both.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import NONE, Records, record_of, unsigned
from ...base.geometry import norm
from ...base.jit import kernel, subroutine
from ...model.problem import Problem
from ..short_circuit import VOLTAGE_FACTOR, cold, grid_impedance

BUSBAR = 0
MOST_SWEEPS = 40  # A load flow that has not settled by then counts as having no solution.
SETTLED = 1e-6  # The sweeps end when no voltage changes by this much. The next would by far less.
NO_SOLUTION = 100.0  # This is the breach of a feeder whose load flow does not settle.

TYPE = record_of(
    cost_per_m=float,
    loss_price=float,
    impedance=complex,
    shunt=float,  # This is half the susceptance of a metre, as each end of a cable takes half.
    capacity=int,
    ampacity=float,
    least_impedance=float,  # With so much between it and the grid, it withstands a short circuit.
    is_offered=bool,  # A link without a stated type may get it.
)
LINK = record_of(
    parent=unsigned,
    other=unsigned,
    length=float,
    load=int,
    rated_load=int,
    derating=unsigned,  # This is its row in `CableData.types`.
    stated=int,  # This is its given type, or NONE.
    power=complex,  # This is the power of the turbine at which it starts.
    # The rest is the type that is being tried, and what `judge` finds with it.
    cable=unsigned,
    impedance=complex,
    shunt=float,  # This adds up the halves of all cables at the turbine.
    voltage=complex,
    current=complex,  # This flows through its impedance.
    at_ends=float,  # This is the higher of the currents at its ends.
    to_grid=complex,  # This is the impedance for a short circuit at the turbine.
)


class CableData(NamedTuple):
    """`CableData` holds the limits on a path. `types` has a row of `TYPE` for each derating."""

    types: Records
    grid: complex
    max_rise: float


def cable_data(problem: Problem) -> CableData:
    rules, point = problem.rules, problem.operating_point
    voltage_kv = point.voltage_kv if point else 1.0
    base_ohms, base_ka = voltage_kv**2, 1 / (math.sqrt(3) * voltage_kv)
    # A type that just withstands the busbar's current must pass, despite the rounding.
    heat = VOLTAGE_FACTOR * base_ka * math.sqrt(rules.clearing_time) * (1 - 1e-9)
    rows = [
        [
            (
                cable.cost_per_m,
                cable.loss_price,
                (cable.impedance or 0) / base_ohms,
                cable.susceptance * base_ohms / 2,
                cable.capacity,
                cable.ampacity / 1000 / base_ka,
                heat / cable.short_circuit_ka if rules.short_circuit_ka else 0,
                True,
            )
            for cable in derated
        ]
        for derated in problem.types_by_circuits
    ]
    grid = grid_impedance(voltage_kv, rules.short_circuit_ka or 1) / base_ohms
    return CableData(np.array(rows, TYPE), grid, rules.max_voltage_rise / 100)


def powers_of(problem: Problem) -> np.ndarray:
    """Return each turbine's complex power, or 0 if the limits need no load flow."""
    point = problem.operating_point
    return np.array(point.power if point else np.zeros(problem.turbine_count), complex)


def new_feeder(rows: int) -> Records:
    feeder = np.zeros(rows, LINK)
    feeder["stated"] = NONE
    return feeder


@kernel
def switch_off(cables: CableData, feeder: Records) -> None:
    """Put a feeder at the nominal voltage with no current, from where the sweeps begin."""
    feeder[BUSBAR].to_grid = cables.grid
    for link in feeder:
        link.voltage, link.current, link.at_ends = 1.0, 0.0, 0.0


@subroutine
def judge(cables: CableData, feeder: Records) -> tuple[float, float]:
    """Return the breach and the loss of a feeder with its present types.

    The breach adds up the shares by which the highest rise, and each cable's current and fault
    current, exceed their limits.
    """
    if not _settle(cables, feeder):
        switch_off(cables, feeder)
        return NO_SOLUTION, math.inf
    breach, loss, highest = 0.0, 0.0, 1.0
    for link in feeder[1:]:
        cable, parent = cables.types[link.derating, link.cable], feeder[link.parent]
        charging = complex(0, cable.shunt * link.length)
        near, far = link.current + charging * link.voltage, link.current - charging * parent.voltage
        link.at_ends = math.sqrt(max(_squared(near), _squared(far))) if link.load else 0.0
        link.to_grid = parent.to_grid + cold(cable.impedance) * link.length
        breach += shortfall(link, cable, link.at_ends, impedance_before(feeder, link))
        loss += _squared(link.current) * link.impedance.real
        highest = max(highest, norm(link.voltage))
    return breach + max(0.0, (highest - 1) / cables.max_rise - 1), loss


@kernel
def impedance_before(feeder: Records, link: Any) -> float:
    """Return the impedance to the grid from a link's upstream end, or an open link's nearer one."""
    one, other = feeder[link.parent].to_grid, feeder[link.other].to_grid
    return math.sqrt(min(_squared(one), _squared(other)))


@kernel
def shortfall(link: Any, cable: Any, current: float, upstream: float) -> float:
    """Return the shares by which this current, and the fault current, are too much for a type.

    A cable that its load alone overloads has that fault already, so its current does not count.
    """
    share = 0.0
    if current > cable.ampacity and link.load <= cable.capacity:
        share = current / cable.ampacity - 1
    if upstream < cable.least_impedance:
        share += cable.least_impedance / upstream - 1
    return share


@kernel
def _settle(cables: CableData, feeder: Records) -> bool:
    """Run the sweeps of `../load_flow.py` from the present voltages, and tell if they settle."""
    for link in feeder[1:]:
        cable, length = cables.types[0, link.cable], link.length if link.load else 0.0
        link.impedance, link.shunt = cable.impedance * length, cable.shunt * length
        feeder[link.parent].shunt += cable.shunt * length
    for _ in range(MOST_SWEEPS):
        for link in feeder[1:]:
            power, inverse = link.power, 1 / _squared(link.voltage)
            admittance = complex(power.real * inverse, -power.imag * inverse - link.shunt)
            link.current = admittance * link.voltage
        for link in feeder[:0:-1]:
            feeder[link.parent].current += link.current
        is_settled = True
        for link in feeder[1:]:
            voltage = feeder[link.parent].voltage + link.impedance * link.current
            is_settled &= _squared(voltage - link.voltage) < SETTLED**2
            link.voltage = voltage
        if is_settled:
            return True
    return False


@kernel
def _squared(value: complex) -> float:
    return value.real**2 + value.imag**2
