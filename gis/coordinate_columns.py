"""Geometry for a table that has coordinates in its columns."""

from __future__ import annotations

import dataclasses

import geopandas as gpd
import shapely

from ..algorithms.control import Control
from ..messages import tr
from ..options import ReadingOptions
from .projection import parse_crs
from .sources import Input, Source, read_input
from .tables.headers import axis_of
from .tables.numbers import numbers_in
from .tables.reader import text_of


def read_layer(
    source: Source, role: str, options: ReadingOptions, control: Control, usual_layer: str = ""
) -> Input:
    """Any vector layer; or a table with coordinate columns, or one of well-known text."""
    named = {name.casefold() for name in (options.x_column, options.y_column) if name}

    def score(headers: list[str]) -> int:
        return len(set(map(axis_of, headers)) - {None}) + len(
            named & {h.casefold() for h in headers}
        )

    table = read_input(source, role, options, control, score, usual_layer)
    has_geometry = isinstance(table.frame, gpd.GeoDataFrame) and table.frame.active_geometry_name
    if has_geometry or not len(table.frame):
        return table
    headers, in_degrees = _coordinate_headers(table, options)
    columns = [table.column(header) for header in headers]
    if len(columns) == 1:
        geometry = shapely.from_wkt(columns[0].map(text_of).to_numpy(object), on_invalid="ignore")
    else:
        geometry = shapely.points(*(numbers_in(table, c, columns, positive=False) for c in columns))
    crs = parse_crs(options.crs) if options.crs is not None else None
    if in_degrees and not (crs and crs.is_geographic):
        crs = parse_crs(4326)
    meaning = tr("position in {crs}", crs=crs.name) if crs else tr("position")
    control.info(f"{table.title}: {', '.join(map(repr, headers))} = {meaning}")
    frame = gpd.GeoDataFrame(
        table.frame.drop(columns="geometry", errors="ignore"), geometry=geometry, crs=crs
    )
    return dataclasses.replace(table, frame=frame)


def _coordinate_headers(table: Input, options: ReadingOptions) -> tuple[list[str], bool]:
    """And whether they are longitude and latitude."""
    x, y = options.x_column, options.y_column
    if x and y and (table.has_column(x) or table.has_column(y)):
        return [x, y], axis_of(x) == "longitude"
    projected_first = options.crs is not None and not parse_crs(options.crs).is_geographic
    choices = [("longitude", "latitude"), ("x", "y")][:: -1 if projected_first else 1]
    for axes in (*choices, ("wkt",)):
        found = [[header for header in table.headers if axis_of(header) == axis] for axis in axes]
        if not all(found):
            continue
        for headers in found:
            if len(headers) > 1:
                text = tr(
                    "both {first!r} and {second!r} could be meant. Pick one with {option}.",
                    first=headers[0],
                    second=headers[1],
                    option="--x-column, --y-column",
                )
                raise table.error(text)
        return [headers[0] for headers in found], axes[0] == "longitude"
    text = tr(
        "it has no geometry, and no columns such as x and y, or lon and lat; name them with "
        "--x-column and --y-column. The columns are: {columns}.",
        columns=", ".join(table.headers),
    )
    raise table.error(text)
