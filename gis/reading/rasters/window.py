"""This module reads the cells of a raster that a farm needs, in strips so that any file fits."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.base.control import Control
from ....messages import tr
from ..tables import limits
from .raster_file import RasterFile, opened

CELLS_IN_A_STRIP = 2_000_000


class Window(NamedTuple):
    """A `Window` is the range of a file's rows and columns that is read."""

    rows: range
    columns: range
    cell: tuple[float, float]  # A cell has this height and width in metres.

    @property
    def factor(self) -> int:
        """Return how many cells along each side are averaged into one."""
        return math.ceil(math.sqrt(len(self.rows) * len(self.columns) / limits.CELLS_KEPT))


class Cells(NamedTuple):
    values: np.ndarray  # NaN stands for no data.
    flags: np.ndarray  # A cell has the highest flag of the file's cells in it.


# A decoder turns the file's values, with a rim of one cell, into heights or prices and flags.
Decoder = Callable[[np.ndarray], Cells]


def read_window(file: RasterFile, window: Window, decode: Decoder, control: Control) -> Cells:
    rows, columns, factor = window.rows, window.columns, window.factor
    if len(rows) * len(columns) > limits.CELLS_READ:
        text = tr(
            "the farm lies on {count:,} of its cells; the limit is {limit:,}. Resample it.",
            count=len(rows) * len(columns),
            limit=limits.CELLS_READ,
        )
        raise file.error(text)
    if factor > 1:
        text = tr(
            "the farm lies on more than {limit:,} of its cells, so each {factor} by {factor} are "
            "averaged. Such a block is closed if any of its cells is.",
            limit=limits.CELLS_KEPT,
            factor=factor,
        )
        control.warn(file.about(text))
    shape = math.ceil(len(rows) / factor), math.ceil(len(columns) / factor)
    cells = Cells(np.empty(shape, np.float32), np.empty(shape, np.uint8))
    height = max(1, CELLS_IN_A_STRIP // (len(columns) * factor))
    for first in range(0, shape[0], height):
        control.raise_if_cancelled()
        control.progress(0, tr("Reading the ground"))
        with opened(file.source, file.title) as dataset:
            strip = _with_rim(dataset, rows[first * factor : (first + height) * factor], columns)
        values, flags = (part[1:-1, 1:-1] for part in decode(strip))
        if factor > 1:
            blocks, flags = _in_blocks(values, factor), _in_blocks(flags, factor).max(axis=(1, 3))
            known = np.isfinite(blocks).sum(axis=(1, 3))
            values = np.nansum(blocks, axis=(1, 3)) / np.where(known, known, np.nan)
        cells.values[first : first + height], cells.flags[first : first + height] = values, flags
    return cells


def _with_rim(dataset: Any, rows: range, columns: range) -> np.ndarray:
    """Read the cells and one more all round. At the file's edge, this rim repeats the last cell."""
    wanted = np.array([[rows.start - 1, rows.stop + 1], [columns.start - 1, columns.stop + 1]])
    inside = wanted.clip(0, np.array(dataset.shape)[:, None])
    raw = dataset.read(1, window=tuple(map(tuple, inside.tolist())), masked=True)
    with np.errstate(over="ignore", invalid="ignore"):
        values = raw.data.astype(np.float32)
        if (dataset.scales[0], dataset.offsets[0]) != (1, 0):
            values = (raw.data * float(dataset.scales[0]) + dataset.offsets[0]).astype(np.float32)
    values[np.ma.getmaskarray(raw) | ~np.isfinite(values)] = np.nan
    return np.pad(values, np.abs(wanted - inside), mode="edge")


def _in_blocks(cells: np.ndarray, factor: int) -> np.ndarray:
    whole = np.pad(cells, [(0, -size % factor) for size in cells.shape], mode="edge")
    return whole.reshape(len(whole) // factor, factor, -1, factor)
