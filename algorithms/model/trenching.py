"""This module says what trenches cost, and how their cables derate each other."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError
from ...messages import tr

ON_ROAD_M = 0.5  # A segment that stays this near a road's line from end to end is on the road.


@dataclass(frozen=True, eq=False)
class Trenching:
    """With `Trenching`, cables share a trench where they have the same vertices.

    The ground cost of a trench is paid once. Along the `roads`, which are single lines,
    `road_price` takes the place of `price`. `derating` has the factors for 1, 2, ... circuits in a
    trench, and is empty if there is no derating.
    """

    price: float  # per metre on the map
    roads: np.ndarray = field(default_factory=lambda: np.zeros(0, object))
    road_price: float = 0.0
    derating: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if (np.diff(self.derating) > 0).any():
            text = tr(
                "The derating factors must not rise: the first is for one circuit in a trench, "
                "the second for two, and so on."
            )
            raise InputError(text)

    @property
    def has_cheaper_roads(self) -> bool:
        return len(self.roads) > 0 and self.road_price < self.price

    @property
    def least_price(self) -> float:
        return self.road_price if self.has_cheaper_roads else self.price
