"""The ground under a farm is plain data in metres: heights, prices, zones and barriers."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats

OPEN, STEEP, UNKNOWN = range(3)  # A cell of a raster of closed ground holds one of these.
SEAM_M = 0.05  # A route this near the seam between two prices pays the lower one.


class Raster(NamedTuple):
    """A `Raster` is a grid of values with north up. It has no cells if it was not given.

    `corner` is its north-west corner, and `width` and `height` are those of one cell.
    """

    values: np.ndarray
    corner: complex = 0j
    width: float = 1.0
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
        """Return the points' rows and columns, with fractions. The first cell spans 0 to 1."""
        south, east = self.corner.imag - points[:, 1], points[:, 0] - self.corner.real
        return south / self.height, east / self.width

    def at(self, points: Floats) -> np.ndarray:
        """Return the value of each point's cell. Beyond the edge it is that of the nearest."""
        cells = tuple(np.floor(self.places(points)).astype(np.int64))
        return self.values.ravel()[np.ravel_multi_index(cells, self.values.shape, "clip")]


NO_VALUES = Raster(np.zeros((0, 0), np.float32))
NOTHING_CLOSED = Raster(np.zeros((0, 0), np.uint8))


class PricedShapes(NamedTuple):
    """`PricedShapes` are zones, which are polygons, or barriers, which are single lines."""

    shapes: np.ndarray = np.zeros(0, object)
    price: Floats = np.zeros(0)
    names: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Ground:
    """A `Ground` holds all that makes a route longer or dearer than its line on a flat map.

    Routes stay inside the `extent`. `heights` and `prices` have a number in every cell, and heights
    are bilinear between the cells' centres. `closed_heights` and `closed_prices` mark the closed
    cells of those two rasters. With `risers`, a cable also rises from the seabed at both ends.
    """

    extent: tuple[float, float, float, float]  # west, south, east, north
    heights: Raster = NO_VALUES
    prices: Raster = NO_VALUES  # per metre on the map
    closed_heights: Raster = NOTHING_CLOSED
    closed_prices: Raster = NOTHING_CLOSED
    zones: PricedShapes = field(default_factory=PricedShapes)  # per metre on the map
    barriers: PricedShapes = field(default_factory=PricedShapes)  # per crossing
    risers: bool = False

    @property
    def has_prices(self) -> bool:
        return self.prices.is_given or len(self.zones.price) + len(self.barriers.price) > 0

    @property
    def has_steep_cells(self) -> bool:
        return bool((self.closed_heights.values == STEEP).any())

    @cached_property
    def usual_price(self) -> float:
        """Return the median price of a metre on the map, without the zones."""
        cells = self.prices.values.ravel()
        return float(np.median(cells[:: len(cells) // 9973 + 1])) if len(cells) else 0.0

    @cached_property
    def least_price(self) -> float:
        """Return what every metre on the map costs at least."""
        return float(self.prices.values.min()) if self.prices.is_given else 0.0

    @property
    def height_step(self) -> float:
        """Return the distance between the samples that measure a route along the ground."""
        return min(self.heights.width, self.heights.height) / 2
