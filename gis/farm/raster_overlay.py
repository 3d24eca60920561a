"""This module lays a raster over the farm, and gives its values on a grid in the farm's metres."""

from __future__ import annotations

import math

import numpy as np

from ...algorithms.base.arrays import Floats
from ...algorithms.base.control import Control
from ...algorithms.model.ground import UNKNOWN, Raster
from ...messages import tr
from ..reading.rasters.raster_file import RasterFile
from ..reading.rasters.window import Cells, Window
from ..reading.tables import limits
from ..reading.tables.table import errors_about
from .far_shapes import WRONG_CRS_M
from .projection import Projection, elsewhere

MESH = 65  # So many points along each side are projected, and those between are interpolated.
ALIGNED_M = 0.01
ROWS_AT_ONCE = 128


class Overlay:
    """An `Overlay` knows where the cells of a raster lie in an extent of the farm's metres.

    It projects a mesh of points itself, so that a raster gets the same datum shift as the layers.
    `window` has the cells that cover the extent, or is None if the raster lies elsewhere.
    """

    def __init__(
        self, file: RasterFile, extent: Floats, projection: Projection, control: Control
    ) -> None:
        self.extent = west, south, east, north = extent
        x, y = np.meshgrid(np.linspace(west, east, MESH), np.linspace(north, south, MESH))
        points = projection.from_metres(np.c_[x.ravel(), y.ravel()])
        with errors_about(file.title):
            points = projection.to_crs(points, file.crs, lambda t: control.warn(file.about(t)))
        with np.errstate(invalid="ignore"):
            self._mesh = _cells_of(file, points).reshape(2, MESH, MESH)  # row and column
        self.window, self.file, self._points = self._window(file.shape), file, points

    def why_elsewhere(self) -> str:
        """Return the likely reason why the raster has no window."""
        size, own = np.array(self.file.shape)[:, None], self._mesh.reshape(2, -1)
        with np.errstate(invalid="ignore"):
            swapped = _cells_of(self.file, self._points[:, ::-1])
        if ((swapped >= 0) & (swapped < size)).all(axis=0).any():
            return tr("it would lie where the farm does with its x and y axes swapped.")
        if np.isfinite(own).all():
            offsets = np.linalg.solve(self._cells_per_metre, own - own.clip(0, size))
            if np.hypot(*offsets).min() < WRONG_CRS_M:
                return tr("it lies beside the farm, and does not reach it. Is it the right tile?")
        return elsewhere()

    def _window(self, shape: tuple[int, int]) -> Window | None:
        if not np.isfinite(self._mesh).all():
            return None
        rows, columns = (
            range(max(0, math.floor(places.min()) - 1), min(size, math.ceil(places.max()) + 1))
            for places, size in zip(self._mesh, shape)
        )
        if not (rows and columns):
            return None
        height, width = np.hypot(*np.linalg.inv(self._cells_per_metre))
        return Window(rows, columns, (float(height), float(width)))

    @property
    def _cells_per_metre(self) -> Floats:
        """Return the matrix that turns metres to the south and the east into rows and columns."""
        mesh, middle, (west, south, east, north) = self._mesh, MESH // 2, self.extent
        southwards = (mesh[:, -1, middle] - mesh[:, 0, middle]) / (north - south)
        return np.c_[southwards, (mesh[:, middle, -1] - mesh[:, middle, 0]) / (east - west)]

    def rasters(self, window: Window, cells: Cells, order: int) -> tuple[Raster, Raster]:
        """Return the values and the flags of the cells, as rasters in the farm's metres.

        Cells that are not aligned with the farm's axes are resampled. An `order` of 1 interpolates
        the values bilinearly, and 0 takes the nearest.
        """
        first = np.array([window.rows.start, window.columns.start])[:, None, None]
        mesh = (self._mesh - first) / window.factor
        bent = max(np.ptp(mesh[0], axis=1).max(), np.ptp(mesh[1], axis=0).max())
        uneven = max(np.ptp(np.diff(mesh[0, :, 0])), np.ptp(np.diff(mesh[1, 0]))) * MESH / 8
        if max(bent, uneven) * max(window.cell) * window.factor < ALIGNED_M:
            return self._unresampled(window, cells, mesh[:, 0, 0])
        return self._resampled(window, cells, mesh, order)

    def _unresampled(
        self, window: Window, cells: Cells, north_west: Floats
    ) -> tuple[Raster, Raster]:
        # A step is negative where the rows run northwards, or the columns westwards.
        step = (window.factor / np.diag(self._cells_per_metre)).round(9)
        south, east = (np.where(step > 0, 0, cells.values.shape) - north_west) * step
        corner = complex(round(self.extent[0] + east, 5), round(self.extent[3] - south, 5))
        turned = tuple(slice(None, None, int(np.sign(each))) for each in step)
        values, flags = (
            Raster(np.ascontiguousarray(part[turned]), corner, *np.abs(step[::-1]).tolist())
            for part in cells
        )
        return values, flags

    def _resampled(
        self, window: Window, cells: Cells, mesh: Floats, order: int
    ) -> tuple[Raster, Raster]:
        """Resample on cells of half the size, as far as the limit allows, so that little blurs."""
        from scipy import ndimage  # A run without a raster need not wait for this import.

        west, south, east, north = self.extent
        size = min(window.cell) * window.factor / 2
        size = max(size, math.sqrt((east - west) * (north - south) / limits.CELLS_KEPT))
        shape = math.ceil((north - south) / size), math.ceil((east - west) / size)
        values, flags = np.empty(shape, np.float32), np.empty(shape, np.uint8)
        down, across = (
            (np.arange(count) + 0.5) * size / span * (MESH - 1)
            for count, span in zip(shape, (north - south, east - west))
        )
        by_column = _interpolated(mesh, across, 2)
        for first in range(0, shape[0], ROWS_AT_ONCE):
            rows = slice(first, first + ROWS_AT_ONCE)
            places = _interpolated(by_column, down[rows], 1) - 0.5
            ndimage.map_coordinates(cells.values, places, values[rows], order, "nearest")
            ndimage.map_coordinates(cells.flags, places, flags[rows], 0, "grid-constant", UNKNOWN)
        corner = complex(west, north)
        return Raster(values, corner, size, size), Raster(flags, corner, size, size)


def _cells_of(file: RasterFile, points: Floats) -> Floats:
    """Return the fractional rows and columns of points that are in the raster's CRS."""
    if file.crs.is_geographic:  # Its longitudes may run from 0 to 360, or across 180.
        middle = np.linalg.solve(file.to_cell[:, :2], np.flip(file.shape) / 2 - file.to_cell[:, 2])
        points = points + np.outer(np.round((middle[0] - points[:, 0]) / 360), [360, 0])
    return (file.to_cell @ np.c_[points, np.ones(len(points))].T)[::-1]


def _interpolated(mesh: Floats, places: Floats, axis: int) -> Floats:
    """Interpolate the mesh linearly along one axis, at these fractional indices."""
    before = np.minimum(places.astype(np.int64), MESH - 2)
    share = np.expand_dims(places - before, 1) if axis == 1 else places - before
    return mesh.take(before, axis) * (1 - share) + mesh.take(before + 1, axis) * share
