"""This module carries the user's own fields of a drawn layout over to its priced layer."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ...algorithms.base.arrays import Ints
from ...options import CheckOptions
from ..reading.geometry.layers import Layer
from ..reading.tables.table import Form
from .fields import (
    FAILURE_FIELDS,
    JOINT_FIELDS,
    OPTIONAL_FIELDS,
    RESULT_FIELDS,
    RING_FIELDS,
    SHAPEFILE_LETTERS,
    TRENCH_FIELDS,
    fields_of,
)

OF_THE_FORMAT = ("fid", "geom", "geometry", "wkt")
READ = ("cable_type", "open")  # These are read, and the new layer states them again.
NULLABLE = {"int16": "Int16", "int32": "Int32", "int64": "Int64", "bool": "boolean"}


def own_fields(layer: Layer, options: CheckOptions, has_joints: bool) -> dict[str, int]:
    """Return the column of each of the user's fields, by its new name.

    A field that has the name of one of ours becomes drawn_NAME.
    """
    table = layer.table
    headers = [str(column) for column in table.frame.columns]
    written, site = _written_with(options, has_joints), (options.site_field or "").casefold()
    dropped = {*OF_THE_FORMAT, *_ours_among(headers), *(set(READ) & written)}
    dropped |= {site, site[:SHAPEFILE_LETTERS]} - {""}
    taken = {*written, *(header.casefold() for header in headers)}
    own: dict[str, int] = {}
    for column, header in enumerate(headers if table.form is not Form.DRAWING else ()):
        is_geometry = header not in table.headers or header in layer.coordinate_headers
        if is_geometry or header.casefold() in dropped:
            continue
        name = header
        if not name or name.casefold() in {*written, *map(str.casefold, own)}:
            while not name or name.casefold() in taken:
                name = f"drawn_{name}"
            taken.add(name.casefold())
        own[name] = column
    return own


def with_own_fields(
    cables: gpd.GeoDataFrame, layer: Layer, rows: Ints, options: CheckOptions
) -> gpd.GeoDataFrame:
    """Return the cables with the user's fields. `rows` has the drawn feature of each cable."""
    frame, own = layer.table.frame, own_fields(layer, options, "joints" in cables)
    cables = cables.copy()
    for name, column in own.items():
        values = _as_stored(frame.iloc[rows, column], frame.attrs.get("dtypes", {}))
        cables.insert(len(cables.columns) - 1, name, values.reset_index(drop=True))
    if frame.attrs.get("numbered"):  # QGIS copies the fields itself, whatever their type.
        cables.attrs["copied"] = {"fields": own, "features": frame.index[rows].tolist()}
    return cables


def _written_with(options: CheckOptions, has_joints: bool) -> set[str]:
    return {
        *fields_of("cables"),
        *TRENCH_FIELDS * (options.trench_price is not None),
        *RING_FIELDS * (options.topology == "ring"),
        *FAILURE_FIELDS * (options.failure_rate is not None),
        *JOINT_FIELDS * has_joints,
    }


def _ours_among(headers: list[str]) -> set[str]:
    """Return the fields that an earlier result has left. A few such names alone are the user's."""
    present, ours = {header.casefold() for header in headers}, set()

    def found(names: Any) -> set[str]:
        return present & {*names, *(name[:SHAPEFILE_LETTERS] for name in names)}

    if len(found(fields_of("cables"))) > (len(RESULT_FIELDS["cables"].split()) + 1) / 2:
        ours = found(fields_of("cables"))
        for group in OPTIONAL_FIELDS:
            ours |= found(group) if len(found(group)) == len(group) else set()
    return ours


def _as_stored(values: pd.Series, dtypes: dict[str, str]) -> pd.Series:
    """Restore whole numbers and flags that were read as floats because some are missing."""
    kind = NULLABLE.get(str(dtypes.get(str(values.name))))
    return values.astype(kind) if kind and values.dtype == np.float64 else values
