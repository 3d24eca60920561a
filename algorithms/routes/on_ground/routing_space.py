"""How fine a farm's lattice is, and where on its ground routes may run."""

from __future__ import annotations

import math

import numpy as np
import shapely
from scipy.spatial import KDTree

from ...base.arrays import Floats
from ...ground.surface import CostSurface, surface_of
from ...ground.walls import walls_of
from ...model.ground import Ground
from .lattice import lattice_of

SQUARES_BETWEEN_NODES, FEWEST_SQUARES = 22, 8
FINEST_STEP_M, COARSEST_STEP_M = 10.0, 50.0
MOST_SQUARES = 1_000_000
MOST_SQUARES_IN_NEED = 5_000_000  # if a coarser lattice finds no way
SAMPLES_IN_A_SQUARE = 4  # of the height, at most
OFF_BARRIERS_M = 0.5
# Routes keep one cell inside the rasters, where they can. Zones and barriers are often cut to the
# same frame, and a route would slip round their ends.
LEAST_RIM_M, MOST_RIM_M = 10.0, 50.0


class RoutingSpace:
    """All that stays when rules change or substations move: the surface, and its lattice."""

    def __init__(self, ground: Ground, area: shapely.Geometry | None, points: Floats) -> None:
        self.area, self.extent, self._points = area, ground.extent, points
        self.between_nodes = float(np.median(KDTree(points).query(points, 2)[0][:, 1]))
        step = min(max(self.between_nodes / SQUARES_BETWEEN_NODES, FINEST_STEP_M), COARSEST_STEP_M)
        if ground.prices.is_given and not len(ground.zones.price):  # nothing finer is to be found
            cell = min(ground.prices.width, COARSEST_STEP_M)
            step = max(step, min(cell, self.between_nodes / FEWEST_SQUARES))
        self._lay_out(ground, max(step, self._step_for(MOST_SQUARES)))

    def refine(self, ground: Ground) -> bool:
        """False if a finer lattice would be too large, or could find no other way."""
        step = self.lattice.step / 2
        closed = (each for each in (ground.closed_heights, ground.closed_prices) if each.is_given)
        finest = min(
            (min(each.width, each.height) / 2 for each in closed), default=FINEST_STEP_M / 2
        )
        if step < max(finest, self._step_for(MOST_SQUARES_IN_NEED)):
            return False
        self._lay_out(ground, step)
        return True

    def _step_for(self, squares: int) -> float:
        west, south, east, north = self.extent
        return math.sqrt((east - west) * (north - south) / squares)

    def _lay_out(self, ground: Ground, step: float) -> None:
        stride = max(ground.height_step, step / SAMPLES_IN_A_SQUARE)
        self.surface = surface_for_routing(ground, self.area, self._points, stride)
        self.lattice = lattice_of(ground, self.area, self.surface, step, np.array(ground.extent))


def surface_for_routing(
    ground: Ground, area: shapely.Geometry | None, points: Floats, stride: float
) -> CostSurface:
    """`stride` is between two samples of the height."""
    rim = min(max(LEAST_RIM_M, ground.heights.width, ground.prices.width), MOST_RIM_M)
    low, high = np.reshape(ground.extent, (2, 2))
    return surface_of(ground)._replace(
        low=complex(*(points.min(axis=0) - rim).clip(low, low + rim)),
        high=complex(*(points.max(axis=0) + rim).clip(high - rim, high)),
        stride=stride,
        barrier_margin=OFF_BARRIERS_M,
        walls=walls_of(area),
    )
