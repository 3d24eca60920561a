"""This module gives the impedances for a three-phase short circuit, in the manner of IEC 60909.

The grid is a source behind an impedance, which the busbar's fault current fixes. That current
includes what the turbines feed in.
"""

from __future__ import annotations

import math
from typing import Any

from ..base.jit import kernel

VOLTAGE_FACTOR = 1.1  # This gives the highest current in a medium-voltage network.
GRID_R_OVER_X = 0.1
WARM_OVER_COLD = 1.275  # A table's resistance is that at 90 °C, and the highest current is at 20.


def grid_impedance(voltage_kv: float, fault_ka: float) -> complex:
    """Return the ohms between the source and a busbar with this fault current."""
    ohms = VOLTAGE_FACTOR * voltage_kv / math.sqrt(3) / fault_ka
    return ohms * complex(GRID_R_OVER_X, 1) / math.hypot(GRID_R_OVER_X, 1)


@kernel
def cold(impedance: Any) -> Any:
    """Return an impedance, or an array of them, with the resistance at 20 °C."""
    return impedance - impedance.real * (1 - 1 / WARM_OVER_COLD)
