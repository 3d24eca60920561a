"""This module reads an elevation model: it finds the unit and the slopes, and fills the holes."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ....algorithms.base.control import Control
from ....algorithms.model.ground import STEEP, UNKNOWN
from ....messages import tr
from ....options import GroundOptions
from ..geometry.crs import unit_of
from ..tables import units
from .raster_file import RasterFile
from .window import Cells, Window, read_window

METRES_IN = {"m": 1.0, "ft": units.FOOT, "ftUS": units.SURVEY_FOOT, "cm": 0.01}
RARE_UNITS = {"dm": 0.1, "centimetre": 0.01, "centimeter": 0.01, "fathom": 6 * units.FOOT}
ON_EARTH_M = 11_100  # No height or depth is greater.
USUAL_FOR_NO_DATA = (-9999, 9999, -32767, -32768, 32767, 65535)
LEAST_CLIFF_M, CLIFF_RISE = 60.0, 3.0  # Real ground seldom rises by both within one cell.
LEAST_WALL_M, DOUBTFUL_WALL_M = 3.0, 10.0  # Steps round a patch of zeros count from these heights.
WIDEST_STRIPE_M = 100.0  # A narrower gap, such as a river, is a hole even if it leaves the window.
DEEPEST_FILL_M = 250.0  # A hole is filled this far from its rim.
FILLED = 3  # This flag marks a filled cell while the raster is read; the model has the others.


def read_heights(
    file: RasterFile,
    window: Window,
    options: GroundOptions,
    max_slope: float | None,
    control: Control,
) -> Cells:
    """Return the window's heights in metres, with a number in every cell."""
    are_depths = options.elevation_values == "depths" or (
        options.elevation_values is None and file.points_down
    )
    factor = _metres_in_a_unit(file, options, control) * (-1 if are_depths else 1)
    undeclared: set[float] = set()

    cliffs: list[tuple[float, float]] = []

    def decode(values: np.ndarray) -> Cells:
        absurd = (np.abs(values) > ON_EARTH_M / abs(factor)) | _are_no_data(values, factor)
        if absurd.any():
            undeclared.add(float(values[absurd][0]))
            values[absurd] = np.nan
        values *= factor
        gaps, leaps = _zeros_for_no_data(values, min(window.cell))
        undeclared.update(np.abs(values[gaps][:1]).tolist())
        values[gaps] = np.nan
        cliffs.extend((0.0, leap) for leap in leaps)
        cliffs.extend(_cliffs_in(values, max(LEAST_CLIFF_M, CLIFF_RISE * max(window.cell))))
        return Cells(values, STEEP * steep_cells(values, window.cell, max_slope))

    cells = read_window(file, window, decode, control)
    if undeclared:
        text = tr("values such as {value:g} are taken for no data.", value=min(undeclared))
        control.warn(file.about(text))
    if cliffs:
        text = tr(
            "its values leap from {one:g} to {other:g} between two cells. If one of these stands "
            "for no data, declare it as the raster's no-data value.",
            one=cliffs[0][0] / factor + 0,  # Adding 0 turns -0 into 0.
            other=cliffs[0][1] / factor,
        )
        control.warn(file.about(text))
    _fill(cells, min(window.cell) * window.factor)
    return cells


def _cliffs_in(heights: np.ndarray, rise: float) -> Iterator[tuple[float, float]]:
    for one, other in ((heights[1:], heights[:-1]), (heights[:, 1:], heights[:, :-1])):
        if (is_cliff := np.abs(one - other) > rise).any():
            yield float(one[is_cliff][0]), float(other[is_cliff][0])


def _zeros_for_no_data(heights: np.ndarray, cell_m: float) -> tuple[np.ndarray, list[float]]:
    """Return the cells whose 0 stands for no data, and a height beside each doubtful patch.

    Real ground slopes to sea level, but a gap in a mosaic has a sudden step all round it. A
    doubtful patch may as well be a shore or a plain.
    """
    from scipy import ndimage

    if not (is_zero := heights == 0).any():
        return is_zero, []
    patch, _ = ndimage.label(is_zero)
    beside, near = (ndimage.maximum_filter(patch, size) * (np.abs(heights) > 0) for size in (3, 7))
    rim, behind = (pd.Series(heights[of > 0]).groupby(of[of > 0]) for of in (beside, near))
    is_walled = (rim.min() >= LEAST_WALL_M) | (rim.max() <= -LEAST_WALL_M)
    # Among hills, a long patch is more likely a fjord than a gap between two tiles.
    half_width = WIDEST_STRIPE_M / 2 if np.nanmax(heights) > 0 else DEEPEST_FILL_M
    wide = patch[ndimage.minimum_filter(is_zero, 2 * math.ceil(half_width / cell_m) + 1)]
    open_ended = np.intersect1d(wide, np.r_[patch[[0, -1]].ravel(), patch[:, [0, -1]].ravel()])
    gaps = np.setdiff1d(is_walled.index[is_walled], open_ended)
    leaps = rim.median().drop(gaps)
    is_sudden = leaps.abs() > 3 * (behind.median().reindex(leaps.index) - leaps).abs()
    return np.isin(patch, gaps), leaps[is_sudden & (leaps.abs() >= DOUBTFUL_WALL_M)].tolist()


def _are_no_data(values: np.ndarray, factor: float) -> np.ndarray:
    """Return which values are usual for no data. In feet, 9,999 is the height of a real hill."""
    return np.isin(values, USUAL_FOR_NO_DATA) & ((values < 0) | (abs(factor) == 1))


def _metres_in_a_unit(file: RasterFile, options: GroundOptions, control: Control) -> float:
    stated = units.parse(file.unit, (units.METRES,)).unit
    own = RARE_UNITS.get(file.unit.lower().rstrip("s")) or (stated.scale if stated else None)
    if options.elevation_unit:
        given = METRES_IN[options.elevation_unit]
        if own and abs(own / given - 1) > 1e-4:
            text = tr(
                "it says that its values are in {own}. They are read in {given}, as asked.",
                own=file.unit,
                given=options.elevation_unit,
            )
            control.warn(file.about(text))
        return given
    if own:
        return own
    if file.unit or not (file.crs.is_geographic or unit_of(file.crs) == 1):
        text = tr(
            "it is not clear whether its values are in metres or in feet. Say which with "
            "--elevation-unit."
        )
        raise file.error(text)
    return 1.0


def steep_cells(
    heights: np.ndarray, cell: tuple[float, float], degrees: float | None
) -> np.ndarray:
    """Return 1 for each cell that is steeper than `degrees`, by Horn's method (1981).

    A cell beside one without data is not known to be steep, and gets 0.
    """
    from scipy import ndimage  # A run without a raster need not wait for this import.

    if degrees is None:
        return np.zeros(heights.shape, np.uint8)
    rises = (ndimage.sobel(heights, axis, np.float64) / (8 * cell[axis]) for axis in (0, 1))
    return (np.hypot(*rises) > np.tan(np.radians(degrees))).astype(np.uint8)


def _fill(cells: Cells, cell_m: float) -> None:
    """Fill each hole from its rim. Flag as unknown what is beyond the data or deep in a hole."""
    from rasterio.fill import fillnodata
    from scipy import ndimage

    values, flags = cells
    if not (missing := np.isnan(values)).any():
        return
    part, count = ndimage.label(missing)
    is_hole = np.arange(count + 1) > 0
    is_hole[np.r_[part[0], part[-1], part[:, 0], part[:, -1]]] = False
    holes = is_hole[part]
    del part
    size = 2 * math.ceil(WIDEST_STRIPE_M / cell_m / 2) + 1
    wide = ndimage.maximum_filter(ndimage.minimum_filter(missing, size), size)
    holes |= missing & ~wide
    any_height = 0.0 if missing.all() else values.flat[missing.argmin()]
    if holes.any():
        values[missing & ~holes] = any_height
        values[:] = fillnodata(values, ~holes, max(2.0, DEEPEST_FILL_M / cell_m))
        values[missing & ~holes] = np.nan
        flags[holes] = FILLED
        missing = np.isnan(values)
    flags[missing] = UNKNOWN
    # The last half cell of the data is interpolated towards its neighbours, so they continue it.
    values[missing] = -np.inf
    values[missing] = ndimage.maximum_filter(values, 3)[missing]
    values[np.isinf(values)] = any_height
