"""One row of the cable table, in the solver's units."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class CableType:
    name: str
    capacity: int  # in whole units of load
    cost_per_m: float
    loss_price: float = 0.0  # per metre, times the square of the load
    spare: float = 0.0  # This part of a unit was rounded off the capacity.
    impedance: complex | None = None  # in ohms per metre

    def derated(self, factor: float) -> CableType:
        rating = (self.capacity + self.spare) * factor
        capacity = math.floor(rating + 1e-9)
        return replace(self, capacity=capacity, spare=max(0.0, rating - capacity))
