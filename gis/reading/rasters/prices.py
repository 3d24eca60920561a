"""This module reads a cost raster as a price per metre. No cable may cross a cell without data."""

from __future__ import annotations

import numpy as np

from ....algorithms.base.control import Control
from ....algorithms.model.ground import UNKNOWN
from ....messages import tr
from ..tables import limits, units
from .raster_file import RasterFile
from .window import Cells, Window, read_window


def read_prices(file: RasterFile, window: Window, control: Control) -> Cells:
    """Return the window's prices.

    A cell without data gets the highest price, in case `check` finds a line there.
    """
    unit = units.parse(file.unit, (units.MONEY,)).unit
    if unit is None:
        raise file.error(tr("its unit {unit!r} is no price by length.", unit=file.unit))
    factor = (unit.scale or 1) / (unit.per_m or 1)

    def decode(values: np.ndarray) -> Cells:
        if (wrong := (values < 0) | (values > limits.PRICE)).any():
            text = tr(
                "prices must be from 0 to {limit:,.0f}, not {value:g}. If that stands for no way, "
                "declare it as the raster's no-data value.",
                limit=limits.PRICE,
                value=values[wrong][0],
            )
            raise file.error(text)
        return Cells(values * factor, UNKNOWN * np.isnan(values).astype(np.uint8))

    cells = read_window(file, window, decode, control)
    missing = np.isnan(cells.values)
    cells.values[missing] = cells.values.max(where=~missing, initial=0)
    return cells
