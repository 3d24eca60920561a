"""This module describes a cable type in the solver's units."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace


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

    def derated(self, factor: float) -> CableType:
        rating = (self.capacity + self.spare) * factor
        capacity = math.floor(rating + 1e-9)
        spare, ampacity = max(0.0, rating - capacity), self.ampacity * factor
        return replace(self, capacity=capacity, spare=spare, ampacity=ampacity)
