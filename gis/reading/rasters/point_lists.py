"""This module reads a grid that is a list of x, y and value (XYZ), with its lines in any order.

GDAL has a reader for such lists, but it needs the lines in one particular order.
"""

from __future__ import annotations

import gzip
import re
from typing import Any

import numpy as np
import pandas as pd

from ....algorithms.base.arrays import Floats, Ints
from ....errors import InputError
from ....messages import listing, tr
from ..formats.text_files import GAPS
from ..geometry.axes import axis_of
from ..tables import limits, units
from ..tables.words import vocabulary
from .refusals import refuse_other_formats

HEAD_BYTES = 100_000
OFF_THE_GRID = 0.15  # A point may be off by this share of a step, as degrees are often rounded.
_VALUES = vocabulary("z depth height elevation altitude alt bathymetry tiefe höhe water mean")
_NUMBER = re.compile(r'"?[-+]?[\d.,]+([eE][-+]?\d+)?"?')


def grid_of(path: Any, unknown: Exception) -> Any:
    """Return a list's cells as a GeoTIFF in memory. Raise `unknown` if the file is no list."""
    import rasterio

    with path.open("rb") as file:
        stream = gzip.open(file) if path.suffix.lower() == ".gz" else file  # noqa: SIM115
        points, unit = _points_in(stream, path.suffix, unknown)
    (column, west, width), (row, south, height) = (_steps_of(points[:, axis]) for axis in (0, 1))
    shape = int(row.max()) + 1, int(column.max()) + 1
    limits.check(shape[0] * shape[1], limits.LISTED_CELLS, tr("cells"))
    values = np.full(shape, np.nan, np.float32)
    values[row, column] = listed = points[:, 2].astype(np.float32)
    # In a grid, most points have a neighbour in the next row; scattered points do not.
    if 4 * np.isfinite(values[1:] + values[:-1]).sum() < np.isfinite(values).sum():
        raise _no_grid()
    if not np.array_equal(values[row, column], listed, equal_nan=True):
        raise InputError(tr("it lists a place twice, with different values."))
    north = south + (shape[0] - 0.5) * height
    transform = rasterio.Affine(width, 0, west - width / 2, 0, -height, north)
    grid = rasterio.MemoryFile()
    with grid.open("GTiff", *shape[::-1], 1, None, transform, "float32", np.nan) as dataset:
        dataset.write(values[::-1], 1)
        dataset.units = [unit]
    if (sidecar := path.parent / f"{path.name}.aux.xml").exists():  # It may hold a CRS or a unit.
        *_, folder, name = grid.name.split("/")
        grid.sidecar = rasterio.MemoryFile(sidecar.read_bytes(), folder, f"{name}.aux.xml")
    return grid


def _points_in(file: Any, suffix: str, unknown: Exception) -> tuple[Floats, str]:
    """Return rows of x, y and the value, and the unit that a header of one or two rows gives."""
    head = file.read(HEAD_BYTES).decode("utf-8-sig", "replace")
    refuse_other_formats(suffix, head)
    lines = head.splitlines()[:-1]  # The last line may be cut off.
    while lines and not re.search(r"\d", lines[-1]):
        lines.pop()
    sample = "".join(lines[-1:]).strip()
    mark = ";" if ";" in sample else "," if re.search(r",\s|^\S+$", sample) else None
    rows = [re.split(mark or GAPS[1], line.strip("#/ \t")) for line in lines]
    is_data = [sum(bool(_NUMBER.fullmatch(cell.strip())) for cell in row) > 1 for row in rows]
    if not any(is_data[-1:]) or (width := len(rows[-1])) < 3:
        raise unknown
    first = next(n for n, row in enumerate(rows) if is_data[n] and len(row) == width)
    file.seek(0)
    table = pd.read_csv(
        file,
        sep=mark or r"\s+",
        decimal="," if mark != "," and "," in "".join(lines[first:]) else ".",
        header=None,
        skiprows=first,
        nrows=limits.LISTED_CELLS + 1,
        encoding_errors="replace",
    ).dropna(how="all")
    limits.check(len(table), limits.LISTED_CELLS, tr("rows"))
    header = [row for row in rows[max(0, first - 2) : first] if len(row) == width]
    names = [" ".join(row[place] for row in header).strip('" ') for place in range(width)]
    axes = {axis.direction: place for place in table if (axis := axis_of(names[place]))}
    position = [axes["x"], axes["y"]] if {"x", "y"} <= set(axes) else [0, 1]
    others = [place for place in table if place not in position and table[place].notna().any()]
    meant = {p: units.parse(re.sub(r"[\[(].*", "", names[p]), (units.METRES,)) for p in others}
    chosen = [p for p in others if meant[p].words and set(meant[p].words) <= _VALUES] or others
    if not chosen:
        raise unknown
    if len(chosen) > 1:
        text = tr(
            "it has several columns of values: {columns}. Delete all but one, or add a header "
            "that calls one of them z, and the position x and y.",
            columns=listing(names[place] or place + 1 for place in chosen),
        )
        raise InputError(text)
    in_brackets, (words, unit) = re.search(r"[\[(](.*)[\])]", names[chosen[0]]), meant[chosen[0]]
    stated = unit.symbol if unit and unit.scale and set(words) <= _VALUES else ""
    return table[[*position, *chosen]].to_numpy(float), in_brackets[1] if in_brackets else stated


def _steps_of(coordinates: Floats) -> tuple[Ints, float, float]:
    """Return, along one axis, the number of each point's cell, the first centre, and the step."""
    distinct, which = np.unique(coordinates, return_inverse=True)
    if not np.isfinite(distinct).all():
        raise InputError(tr("one of its lines has no position."))
    if len(distinct) < 2:
        raise _no_grid()
    gaps = np.diff(distinct)
    usual = np.quantile(gaps, 0.1, weights=gaps, method="inverted_cdf")  # Tiny gaps weigh little.
    number = np.r_[0, np.cumsum(np.round(gaps / usual))]
    step = (distinct[-1] - distinct[0]) / number[-1]
    if np.abs(distinct[0] + step * number - distinct).max() > OFF_THE_GRID * step:
        raise _no_grid()
    return number.astype(np.int64)[which], distinct[0], step


def _no_grid() -> InputError:
    return InputError(tr("its points are on no even grid. QGIS's TIN interpolation makes one."))
