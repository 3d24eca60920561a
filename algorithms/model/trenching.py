"""What trenches cost, and how many cables they take."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...errors import InputError
from ...messages import tr

ON_ROAD_M = 0.5  # a leg that keeps this near the roads' lines from end to end is along a road


@dataclass(frozen=True, eq=False)
class Trenching:
    """Cables share a trench where they have the same vertices. Its ground is paid once."""

    price: float  # for each metre on the map
    roads: np.ndarray = field(default_factory=lambda: np.zeros(0, object))  # single lines
    road_price: float = 0.0  # in place of `price`
    derating: tuple[float, ...] = ()  # by the circuits in a trench, from 1; empty if there is none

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
