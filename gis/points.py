"""Turbines or substations, read from a layer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pyproj
import shapely

from ..algorithms.arrays import Floats
from ..messages import listing, tr
from .cells import text_of
from .projection import degrees_of, parse_crs
from .sources import Input

ID_FIELDS = ("id", "name", "label")


@dataclass(frozen=True, eq=False)
class Points:
    layer: Input
    ids: list[str]
    coordinates: Floats
    crs: pyproj.CRS


def require_features(layer: Input) -> None:
    if not len(layer.frame):
        raise layer.error(tr("it has no features."))
    if not isinstance(layer.frame, gpd.GeoDataFrame):
        raise layer.error(tr("it has no geometry."))


def read_points(layer: Input, id_prefix: str, default_crs: Any) -> Points:
    require_features(layer)
    ids = _ids(layer, id_prefix)
    coordinates = _coordinates(layer, ids)
    points = Points(layer, ids, coordinates, crs_of(layer, default_crs))
    _check_on_earth(points)
    return points


def crs_of(layer: Input, default_crs: Any) -> pyproj.CRS:
    crs = layer.frame.crs if isinstance(layer.frame, gpd.GeoDataFrame) else None
    if crs is None or crs.name.startswith("Undefined"):  # a GeoPackage's way to say none
        if default_crs is None:
            raise layer.error(tr("it names no CRS. Give one with --crs, such as EPSG:25832."))
        crs = parse_crs(default_crs)
    return crs.to_2d()


def _ids(layer: Input, prefix: str) -> list[str]:
    columns = {str(column).casefold(): column for column in layer.frame.columns}
    for name in ID_FIELDS:
        if name in columns:
            ids = layer.frame[columns[name]].map(text_of)
            if (ids != "").all() and ids.is_unique:
                return ids.tolist()
    return [f"{prefix}{number}" for number in layer.frame.index]


def _features(layer: Input, ids: list[str], chosen: Any) -> str:
    return listing(f"{layer.frame.index[row]} ({ids[row]})" for row in np.flatnonzero(chosen))


def _coordinates(layer: Input, ids: list[str]) -> Floats:
    geometry = layer.frame.geometry.to_numpy()
    missing = shapely.is_missing(geometry) | shapely.is_empty(geometry)
    if missing.any():
        features = _features(layer, ids, missing)
        raise layer.error(tr("these features have no geometry: {features}.", features=features))
    not_points = shapely.get_num_coordinates(geometry) != 1
    if not_points.any():
        text = tr(
            "these features are a {kind}, not a single point: {features}.",
            kind=geometry[not_points][0].geom_type,
            features=_features(layer, ids, not_points),
        )
        raise layer.error(text)
    return shapely.get_coordinates(geometry)


def _check_on_earth(points: Points) -> None:
    wrong = ~np.isfinite(points.coordinates).all(axis=1)
    if points.crs.geodetic_crs is not None:
        wrong |= ~(np.abs(degrees_of(points.coordinates, points.crs)) <= (360, 90)).all(axis=1)
    if wrong.any():
        text = tr(
            "these features lie outside what {crs} can describe: {features}. Is the CRS right, "
            "and are x and y in the right order?",
            crs=points.crs.name,
            features=_features(points.layer, points.ids, wrong),
        )
        raise points.layer.error(text)
