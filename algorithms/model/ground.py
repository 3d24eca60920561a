"""The ground under a farm, as plain data in metres: heights, prices, zones and barriers."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats

OPEN, STEEP, UNKNOWN = range(3)  # what a cell of a `closed` raster says
SEAM_M = 0.05  # a route this near the seam between two prices pays the lower


class Raster(NamedTuple):
    """North up. It has no cells if it was not given."""

    values: np.ndarray
    corner: complex = 0j  # north-west
    width: float = 1.0  # of a cell
    height: float = 1.0

    @property
    def is_given(self) -> bool:
        return self.values.size > 0

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        rows, columns = self.values.shape
        west, north = self.corner.real, self.corner.imag
        return west, north - rows * self.height, west + columns * self.width, north

    def places(self, points: Floats) -> tuple[Floats, Floats]:
        """Rows and columns, with fractions: the first cell reaches from 0 to 1."""
        south, east = self.corner.imag - points[:, 1], points[:, 0] - self.corner.real
        return south / self.height, east / self.width

    def at(self, points: Floats) -> np.ndarray:
        """Return the value of each point's cell. Beyond the edge it is that of the nearest."""
        cells = tuple(np.floor(self.places(points)).astype(np.int64))
        return self.values.ravel()[np.ravel_multi_index(cells, self.values.shape, "clip")]


NO_VALUES = Raster(np.zeros((0, 0), np.float32))
NOTHING_CLOSED = Raster(np.zeros((0, 0), np.uint8))


class PricedShapes(NamedTuple):
    shapes: np.ndarray = np.zeros(0, object)
    price: Floats = np.zeros(0)
    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Ground:
    """Heights and prices have a number in every cell. What is closed lies on the same cells."""

    extent: tuple[float, float, float, float]  # west, south, east, north; routes stay inside
    heights: Raster = NO_VALUES  # bilinear between the cells' centres
    prices: Raster = NO_VALUES  # for each metre on the map
    closed_heights: Raster = NOTHING_CLOSED
    closed_prices: Raster = NOTHING_CLOSED
    zones: PricedShapes = field(default_factory=PricedShapes)  # for each metre on the map
    barriers: PricedShapes = field(default_factory=PricedShapes)  # single lines; for each crossing
    risers: bool = False

    @property
    def has_prices(self) -> bool:
        return self.prices.is_given or len(self.zones.price) + len(self.barriers.price) > 0

    @property
    def has_steep_cells(self) -> bool:
        return bool((self.closed_heights.values == STEEP).any())

    @cached_property
    def usual_price(self) -> float:
        """Of a metre on the map, without the zones."""
        cells = self.prices.values.ravel()
        return float(np.median(cells[:: len(cells) // 9973 + 1])) if len(cells) else 0.0

    @cached_property
    def least_price(self) -> float:
        """What every metre on the map costs at least."""
        return float(self.prices.values.min()) if self.prices.is_given else 0.0

    @property
    def height_step(self) -> float:
        """Between the samples that measure a route along the ground."""
        return min(self.heights.width, self.heights.height) / 2
