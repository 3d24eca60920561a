"""This module refuses the electrical limits that no layout can keep.

A turbine has its least voltage rise and loss with a straight cable of its own, of the best type.
"""

from __future__ import annotations

import math

import numpy as np

from ...errors import InfeasibleError
from ...messages import tr
from ..base.arrays import Floats
from ..base.nearest import nearest_points
from ..model.allowance import ordered_length
from ..model.problem import OperatingPoint, Problem

SWEEPS = 30


def refuse_impossible_limits(problem: Problem) -> None:
    rules, point = problem.rules, problem.operating_point
    if rules.short_circuit_ka:
        _refuse_weak_types(problem)
    if point is None or min(rules.max_voltage_rise, rules.max_loss) == math.inf:
        return
    rise, loss = _with_cables_of_their_own(problem, point)
    if rise.max() > rules.max_voltage_rise:
        text = tr(
            "No layout keeps the voltage rise within {limit:g} %: {name} has {rise:.3g} % even "
            "with a straight cable of its own, of the best type.",
            limit=rules.max_voltage_rise,
            name=problem.names[rise.argmax()],
            rise=rise.max(),
        )
        raise InfeasibleError(text)
    if loss.sum() > problem.max_loss_mw:
        text = tr(
            "No layout keeps the loss within {limit:g} %: it is {loss:.3g} % even if each turbine "
            "has a straight cable of its own, of the best type. That of {name} loses most.",
            limit=rules.max_loss,
            loss=rules.max_loss * loss.sum() / problem.max_loss_mw,
            name=problem.names[loss.argmax()],
        )
        raise InfeasibleError(text)


def _refuse_weak_types(problem: Problem) -> None:
    """Refuse a table in which no type may leave a substation."""
    rules, lightest = problem.rules, problem.turbine_load.min()
    types = (cable for cable in problem.types_by_circuits[0] if cable.capacity >= lightest)
    strongest = max(types, key=lambda cable: cable.short_circuit_ka)
    share = strongest.short_circuit_ka / rules.short_circuit_ka / math.sqrt(rules.clearing_time)
    if share < 1 - 1e-9:
        text = tr(
            "No cable type withstands {current:g} kA for {seconds:g} s at a substation. The "
            "strongest is {cable}. With it, {most:g} kA would do, or a clearing time of "
            "{longest:g} s.",
            current=rules.short_circuit_ka,
            seconds=rules.clearing_time,
            cable=strongest.name,
            most=math.floor(10 * rules.short_circuit_ka * share + 1e-9) / 10,
            longest=math.floor(100 * rules.clearing_time * share**2 + 1e-9) / 100,
        )
        raise InfeasibleError(text)


def _with_cables_of_their_own(problem: Problem, point: OperatingPoint) -> tuple[Floats, Floats]:
    """Return each turbine's least rise in percent, and its least loss in MW."""
    turbines, substations = np.split(problem.points, [problem.turbine_count])
    length = ordered_length(problem.allowance, nearest_points(substations, turbines)[0])
    ohms, siemens = np.array([(c.impedance, c.susceptance) for c in problem.cable_types], complex).T
    impedance = length * ohms / point.voltage_kv**2
    half = 0.5j * length * siemens * point.voltage_kv**2
    voltage = np.ones(impedance.shape, complex)
    for _ in range(SWEEPS):
        current = np.conj(point.power[:, None] / voltage) - half * voltage
        voltage = 1 + impedance * current
    rise, loss = 100 * (np.abs(voltage) - 1), np.abs(current) ** 2 * impedance.real
    return rise.min(axis=1), loss.min(axis=1)
