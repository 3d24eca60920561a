"""What a link costs. Every method, bound and bill gets it from here."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..base.arrays import Floats, Ints, unsigned
from ..base.jit import kernel


@dataclass(frozen=True)
class CableType:
    name: str
    capacity: int  # in units of load
    cost_per_m: float
    loss_price: float = 0.0  # per metre, times the square of the load
    spare: float = 0.0  # the part of a unit that was rounded off the capacity

    def derated(self, factor: float) -> CableType:
        rating = (self.capacity + self.spare) * factor
        capacity = math.floor(rating + 1e-9)
        return replace(self, capacity=capacity, spare=max(0.0, rating - capacity))


class Prices:
    """The cable table, and for each load up to `max_load` its best type and that type's price."""

    def __init__(
        self, cable_types: tuple[CableType, ...], max_load: int, outage_price: float = 0.0
    ) -> None:
        """`outage_price` is for a metre and a unit of load. It is the same for every type."""
        self._cost_per_m = np.array([cable.cost_per_m for cable in cable_types], float)
        self._loss_price = np.array([cable.loss_price for cable in cable_types], float)
        self._capacity = np.array([cable.capacity for cable in cable_types])
        # Of two types at one price, the one that carries more is the better.
        self._ranked, loads = np.argsort(-self._capacity, kind="stable"), np.arange(max_load + 1)
        table = self._table(loads, loads)
        self._best_cable = self._ranked[table.argmin(axis=-1)]
        # Per metre. It never falls as the load grows.
        self.by_load: Floats = table.min(axis=-1) + outage_price * loads
        self.usual = float(self.by_load[(max_load + 1) // 2])  # ranks links while loads are open

    def best_cable(self, load: Ints, need: Ints | None = None) -> Ints:
        """Among those that take `need`. An overloaded link gets the type of a full one."""
        full = len(self.by_load) - 1
        if need is None:
            return self._best_cable[np.minimum(load, full)]
        table = self._table(np.minimum(load, full), np.minimum(need, full))
        return self._ranked[table.argmin(axis=-1)]

    def _table(self, load: Ints, need: Ints) -> Floats:
        """With one more axis, for the ranked types."""
        investment, losses = self.bill(1.0, self._ranked, load[..., None])
        takes_it = need[..., None] <= self._capacity[self._ranked]
        return np.where(takes_it, investment + losses, np.inf)

    def bill(self, length: Floats | float, cable: Ints, load: Ints) -> tuple[Floats, Floats]:
        """The investment, and the present value of the losses, with these cable types."""
        return length * self._cost_per_m[cable], length * self._loss_price[cable] * load**2.0


@kernel
def link_cost(price: Floats, length: Any, load: Any) -> Any:
    """The bill of a link with its best cable type, from `Prices.by_load`. It takes arrays too."""
    return length * price[load]


@kernel
def cost_of_more_load(price: Floats, length: float, before: int, after: int) -> float:
    """By how much `link_cost` grows when the link stays and its load changes."""
    return length * (price[unsigned(after)] - price[unsigned(before)])
