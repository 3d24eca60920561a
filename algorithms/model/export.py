"""This module describes the export cables, which run from the substations to the grid.

They are no part of a layout's total cost.
"""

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
    """A `GridConnection` holds the grid points, and what is needed to route cables to them.

    It has a `ground` of its own, which reaches much further than the farm's. Its `area` ignores the
    border, which an export cable must leave.
    """

    points: Floats
    names: tuple[str, ...]
    price: float  # per metre of cable
    ground: Ground
    area: shapely.Geometry | None

    def added_to(self, problem: Problem) -> Problem:
        """Return the problem of the export cables, in which the grid points are substations."""
        own, more = np.arange(problem.substation_count), np.zeros(len(self.points), np.int64)
        rules = problem.rules.for_substations(np.r_[own, more])
        rules = replace(rules, installation=problem.rules.installation)  # They have no sectors.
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
    """`Exports` holds the export cable of each substation, in arrays by substation.

    Each route begins at its substation. `cost` is that of the cable alone.
    """

    grid_point: Ints
    routes: np.ndarray
    length: Floats
    cost: Floats
    ground_cost: Floats

    @property
    def total(self) -> float:
        return float(self.cost.sum() + self.ground_cost.sum())
