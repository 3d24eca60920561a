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
from .cable_type import CableType
from .ground import Ground
from .network import Network
from .problem import Problem


@dataclass(frozen=True, eq=False)
class GridConnection:
    """A `GridConnection` holds the grid points, and what is needed to route cables to them.

    It has a `ground` of its own, which reaches much further than the farm's. Its `area` ignores the
    border, which an export cable must leave. With one price for a metre, there is one cable type,
    which has no name and carries any load. `price` is that of a metre of a usual circuit, which the
    router weighs against the ground.
    """

    points: Floats
    names: tuple[str, ...]
    cable_types: tuple[CableType, ...]
    price: float
    ground: Ground
    area: shapely.Geometry | None

    @property
    def is_rated(self) -> bool:
        """Tell whether the circuits follow from the power, so that an idle substation has none."""
        return bool(self.cable_types[0].name)

    def served_by(self, problem: Problem, network: Network) -> Ints:
        """Return the substations that need an export cable with this layout."""
        loads = network.substation_loads(problem.substation_count)
        return np.flatnonzero(loads) if self.is_rated else np.arange(len(loads))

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


class ExportRoutes(NamedTuple):
    """`ExportRoutes` lead from substations to their grid points, and have no cable types yet.

    `length` and `ground_cost` are those of one circuit.
    """

    substation: Ints
    grid_point: Ints
    routes: np.ndarray
    length: Floats
    ground_cost: Floats

    def of(self, substations: Ints) -> ExportRoutes:
        """Return only the routes of these substations."""
        return ExportRoutes._make(each[np.isin(self.substation, substations)] for each in self)


class Exports(NamedTuple):
    """`Exports` holds the export cables. Each is some `circuits` of one type, along one route.

    `length` is that of one circuit. The costs are those of all circuits, and `cost` is that of the
    cable alone.
    """

    substation: Ints
    grid_point: Ints
    routes: np.ndarray
    length: Floats
    load: Ints
    cable: Ints
    circuits: Ints
    cost: Floats
    ground_cost: Floats
    loss_cost: Floats

    @property
    def costs(self) -> Floats:
        return self.cost + self.ground_cost + self.loss_cost

    @property
    def total(self) -> float:
        return float(self.costs.sum())

    def for_substations(self, chosen: Ints) -> Exports:
        """Return the export cables for the farm with only these substations, in rising order."""
        own = Exports._make(each[np.isin(self.substation, chosen)] for each in self)
        return own._replace(substation=np.searchsorted(chosen, own.substation))
