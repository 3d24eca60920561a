"""The cables from the substations to the grid. They are no part of a layout's total cost."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from .ground import Ground


@dataclass(frozen=True, eq=False)
class GridConnection:
    """It has a ground of its own, as that reaches much further than the farm's."""

    points: Floats
    names: tuple[str, ...]
    price: float  # for each metre of cable
    ground: Ground
    area: shapely.Geometry | None  # without the border, which an export cable must leave


class Exports(NamedTuple):
    """By substation."""

    grid_point: Ints
    routes: np.ndarray  # from the substation on
    length: Floats
    cost: Floats  # of the cable alone
    ground_cost: Floats

    @property
    def total(self) -> float:
        return float(self.cost.sum() + self.ground_cost.sum())
