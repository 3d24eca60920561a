"""A grid as a list of x, y and value (XYZ). GDAL's reader needs its lines in one order."""

from __future__ import annotations

from typing import IO, Any

import numpy as np
import pandas as pd

from ....algorithms.base.arrays import Floats, Ints
from ....errors import InputError
from ....messages import listing, tr
from ..formats.text_files import GAPS, find_table
from ..geometry.axes import axis_of
from ..tables import limits, units
from ..tables.words import vocabulary
from .refusals import refuse_other_formats

HEAD_BYTES = 4000
OFF_THE_GRID = 0.05  # of a step; a list in degrees has rounded coordinates
_VALUES = vocabulary("z depth height elevation altitude alt tiefe höhe")


def grid_of(file: IO[bytes], suffix: str, unknown: Exception) -> Any:
    """The same cells as a GeoTIFF in memory. `unknown` is raised for a file that is no list."""
    import rasterio

    points, unit = _points_in(file, suffix, unknown)
    (column, west, width), (row, south, height) = (_steps_of(points[:, axis]) for axis in (0, 1))
    shape = int(row.max()) + 1, int(column.max()) + 1
    limits.check(shape[0] * shape[1], limits.LISTED_CELLS, tr("cells"))
    values = np.full(shape, np.nan, np.float32)
    values[row, column] = listed = points[:, 2].astype(np.float32)
    if 4 * np.isfinite(values[1:] + values[:-1]).sum() < np.isfinite(values).sum():  # scattered
        raise _no_grid()
    if not np.array_equal(values[row, column], listed, equal_nan=True):
        raise InputError(tr("it lists a place twice, with different values."))
    north = south + (shape[0] - 0.5) * height
    transform = rasterio.Affine(width, 0, west - width / 2, 0, -height, north)
    grid = rasterio.MemoryFile()
    with grid.open("GTiff", *shape[::-1], 1, None, transform, "float32", np.nan) as dataset:
        dataset.write(values[::-1], 1)
        dataset.units = [unit]
    return grid


def _points_in(file: IO[bytes], suffix: str, unknown: Exception) -> tuple[Floats, str]:
    """Rows of x, y and the value; and the unit that a header gives the values."""
    head = file.read(HEAD_BYTES).decode("utf-8-sig", "replace")
    refuse_other_formats(suffix, head)
    separator, heading = find_table(head, lambda names: sum(map(bool, map(axis_of, names))))
    if heading.numbers < 2 or "\0" in head:
        raise unknown
    skipped = heading.first_row - 1
    has_commas = separator != "," and "," in "".join(head.splitlines()[skipped:])
    file.seek(0)
    table = pd.read_csv(
        file,
        sep=r"\s+" if separator in (*GAPS, "\t") else separator,
        decimal="," if has_commas else ".",
        header=None,
        skiprows=skipped,
        nrows=limits.LISTED_CELLS + 1,
        encoding_errors="replace",
    ).dropna(how="all")
    if len((table := table.dropna(axis="columns", how="all")).columns) < 3:
        raise unknown
    limits.check(len(table), limits.LISTED_CELLS, tr("rows"))
    names = {place: name.lstrip("#/ ") for place, name in enumerate(heading.header or ())}
    axes = {axis.direction: place for place in names if (axis := axis_of(names[place]))}
    position = [axes["x"], axes["y"]] if {"x", "y"} <= set(axes) else list(table.columns[:2])
    others = {p: units.parse(names.get(p, ""), (units.METRES,)) for p in table if p not in position}
    chosen = [place for place in others if _VALUES & set(others[place].words)] or list(others)
    if len(chosen) != 1:
        text = tr(
            "it has several columns of values: {columns}. Delete all but one, or add a header "
            "that calls one of them z, and the position x and y.",
            columns=listing(names.get(place) or place + 1 for place in chosen),
        )
        raise InputError(text)
    unit = others[chosen[0]].unit
    return table[[*position, *chosen]].to_numpy(float), unit.symbol if unit and unit.scale else ""


def _steps_of(coordinates: Floats) -> tuple[Ints, float, float]:
    """Along one axis: the number of each point's cell, the first centre, and the step."""
    distinct, which = np.unique(coordinates, return_inverse=True)
    if len(distinct) < 2 or not np.isfinite(distinct).all():
        raise _no_grid()
    gaps = np.diff(distinct)
    usual = np.quantile(gaps[gaps > gaps.max() / 1e4], 0.5, method="lower")  # not those of rounding
    number = np.r_[0, np.cumsum(np.round(gaps / usual))]
    step = (distinct[-1] - distinct[0]) / number[-1]
    if np.abs(distinct[0] + step * number - distinct).max() > OFF_THE_GRID * step:
        raise _no_grid()
    return number.astype(np.int64)[which], distinct[0], step


def _no_grid() -> InputError:
    return InputError(tr("its points are on no even grid. QGIS's TIN interpolation makes one."))
