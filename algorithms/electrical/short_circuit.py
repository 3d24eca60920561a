"""This module gives the currents of a three-phase short circuit, in the manner of IEC 60909.

The grid is a source behind an impedance, which the busbar's fault current fixes. That current
includes what the turbines feed in.
"""

from __future__ import annotations

import math

import numpy as np

from ..base.arrays import Floats
from ..base.jit import kernel
from ..model.network import Network
from ..model.problem import OperatingPoint, Problem
from .load_flow import Radial
from .loading import links_upstream

VOLTAGE_FACTOR = 1.1  # This gives the highest current in a medium-voltage network.
GRID_R_OVER_X = 0.1
WARM_OVER_COLD = 1.275  # A table's resistance is that at 90 °C, and the highest current is at 20.


def grid_impedance(voltage_kv: float, fault_ka: float) -> complex:
    """Return the ohms between the source and a busbar with this fault current."""
    ohms = VOLTAGE_FACTOR * voltage_kv / math.sqrt(3) / fault_ka
    return ohms * complex(GRID_R_OVER_X, 1) / math.hypot(GRID_R_OVER_X, 1)


@kernel
def cold(impedance: complex) -> complex:
    return impedance - impedance.real * (1 - 1 / WARM_OVER_COLD)


def fault_currents(problem: Problem, point: OperatingPoint, network: Network) -> Floats:
    """Return the kA at each link's upstream end. An open link gets the higher of its two ends."""
    radial = Radial(problem, network.ends, network.load, network.sections)
    grid = grid_impedance(point.voltage_kv, problem.rules.short_circuit_ka)
    to_grid = np.abs(grid + np.r_[radial.along_paths(cold(radial.ohms)), 0])
    at_ends = to_grid[links_upstream(problem, network.ends, network.load)]
    return problem.rules.short_circuit_ka * abs(grid) / at_ends.min(axis=1)
