"""This module describes a cable type in the solver's units."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats, Ints


@dataclass(frozen=True)
class CableType:
    """A `CableType` is one row of the cable table.

    The losses of a metre cost `loss_price` times the square of the load. `spare` is the part of a
    unit that was rounded off the capacity, which derating must take into account. `ampacity` is
    the current that may be used. It is infinite unless the charging current must be tested by it.
    """

    name: str
    capacity: int  # in whole units of load
    cost_per_m: float
    loss_price: float = 0.0
    spare: float = 0.0
    impedance: complex | None = None  # in ohms per metre
    susceptance: float = 0.0  # in siemens per metre
    ampacity: float = math.inf  # in amperes
    short_circuit_ka: float = math.inf  # for one second
    drum_length: float = math.inf  # A longer cable needs joints.

    def derated(self, factor: float) -> CableType:
        rating = (self.capacity + self.spare) * factor
        capacity = math.floor(rating + 1e-9)
        spare, ampacity = max(0.0, rating - capacity), self.ampacity * factor
        return replace(self, capacity=capacity, spare=spare, ampacity=ampacity)


def joints_in(length: Floats, drum_length: Floats | float) -> Ints:
    """Return the number of joints in cables of these lengths. A full drum needs none."""
    return (np.ceil(length / drum_length - 1e-9) - 1).clip(0).astype(np.int64)
