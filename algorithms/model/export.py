"""The cables from the substations to the grid. They are no part of a layout's total cost."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from .ground import Ground
from .problem import Problem


@dataclass(frozen=True, eq=False)
class GridConnection:
    """It has a ground of its own, as that reaches much further than the farm's."""

    points: Floats
    names: tuple[str, ...]
    price: float  # for each metre of cable
    ground: Ground
    area: shapely.Geometry | None  # without the border, which an export cable must leave

    def added_to(self, problem: Problem) -> Problem:
        """Return the problem of the export cables, in which the grid points are substations."""
        own, more = np.arange(problem.substation_count), np.zeros(len(self.points), np.int64)
        rules = problem.rules.for_substations(np.r_[own, more])
        return replace(
            problem,
            points=np.r_[problem.points, self.points],
            names=(*problem.names, *self.names),
            rules=replace(rules, max_length=math.inf, straight=False),
            area=self.area,
            ground=self.ground,
            trenching=None,
        )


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
