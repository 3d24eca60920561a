"""Decide how fine a farm's lattice is, and where on its ground routes may run."""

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

SQUARES_BETWEEN_NODES = 22  # A finer lattice finds better paths, but each search takes longer.
FEWEST_SQUARES = 8  # A coarse raster of prices may lower that number as far as this.
FINEST_STEP_M, COARSEST_STEP_M = 10.0, 50.0
MOST_SQUARES = 1_000_000  # This bounds the memory and the time for a large ground.
MOST_REFINED_SQUARES = 5_000_000  # This bound holds if a coarser lattice finds no route.
SAMPLES_IN_A_SQUARE = 4  # The height is sampled at most this often along the side of a square.
OFF_BARRIERS_M = 0.5  # A route that comes this near a barrier pays for it.
LEAST_RIM_M, MOST_RIM_M = 10.0, 50.0


class RoutingSpace:
    """A `RoutingSpace` holds the cost surface and its lattice.

    Both stay the same when rules change or substations move, so many routers share one space.
    `between_nodes` is the median distance from a node to its nearest neighbour.
    """

    def __init__(self, ground: Ground, area: shapely.Geometry | None, points: Floats) -> None:
        self.area, self.extent, self._points = area, np.array(ground.extent), points
        self.between_nodes = float(np.median(KDTree(points).query(points, 2)[0][:, 1]))
        step = min(max(self.between_nodes / SQUARES_BETWEEN_NODES, FINEST_STEP_M), COARSEST_STEP_M)
        if ground.prices.is_given and not len(ground.zones.price):  # Nothing is finer than a cell.
            cell = min(ground.prices.width, COARSEST_STEP_M)
            step = max(step, min(cell, self.between_nodes / FEWEST_SQUARES))
        self._build(ground, max(step, self._step_for(MOST_SQUARES)))

    def refine(self, ground: Ground) -> bool:
        """Halve the step, unless the lattice would be too large or could find no other route.

        Return whether it was halved.
        """
        step = self.lattice.step / 2
        closed = (each for each in (ground.closed_heights, ground.closed_prices) if each.is_given)
        finest = min((min(each.width, each.height) for each in closed), default=FINEST_STEP_M) / 2
        if step < max(finest, self._step_for(MOST_REFINED_SQUARES)):
            return False
        self._build(ground, step)
        return True

    def _step_for(self, squares: int) -> float:
        west, south, east, north = self.extent
        return math.sqrt((east - west) * (north - south) / squares)

    def _build(self, ground: Ground, step: float) -> None:
        stride = max(ground.height_step, step / SAMPLES_IN_A_SQUARE)
        self.surface = surface_for_routing(ground, self.area, self._points, stride)
        self.lattice = lattice_of(ground, self.area, self.surface, step, self.extent)


def surface_for_routing(
    ground: Ground, area: shapely.Geometry | None, points: Floats, stride: float
) -> CostSurface:
    """Return the cost surface as a router sees it, with `stride` between two samples of the height.

    Routes keep a rim of about one cell inside the rasters, where the nodes allow that. Zones and
    barriers are often cut to the same frame, and a route would otherwise slip round their ends.
    """
    rim = min(max(LEAST_RIM_M, ground.heights.width, ground.prices.width), MOST_RIM_M)
    low, high = np.reshape(ground.extent, (2, 2))
    return surface_of(ground)._replace(
        low=complex(*(points.min(axis=0) - rim).clip(low, low + rim)),
        high=complex(*(points.max(axis=0) + rim).clip(high - rim, high)),
        stride=stride,
        barrier_margin=OFF_BARRIERS_M,
        walls=walls_of(area),
    )
