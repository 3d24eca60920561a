"""Turbines or substations, read from a layer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pyproj
import shapely

from ..algorithms.arrays import Floats
from ..algorithms.control import Control
from ..messages import listing, tr
from ..options import ReadingOptions
from . import limits
from .coordinate_columns import read_layer
from .projection import degrees_of, parse_crs
from .sources import Input, Source, errors_about
from .tables.headers import words_of
from .tables.reader import text_of

ID_FIELDS = (
    "id",
    "turbines id",
    "substation id",
    "case id",
    "name",
    "label",
    "bezeichnung",
    "turbines",
    "nr",
)


@dataclass(frozen=True, eq=False)
class Points:
    layer: Input
    ids: list[str]
    coordinates: Floats
    crs: pyproj.CRS


def require_features(layer: Input) -> None:
    if not len(layer.frame):
        raise layer.error(tr("it has no features."))


def read_turbines(source: Source, options: ReadingOptions, control: Control) -> Points:
    layer = read_layer(source, tr("Turbines"), options, control)
    with errors_about(layer.title):
        limits.check(len(layer.frame), limits.TURBINES, tr("turbines"))
    return points_of(layer, options.id_field, "T", options.crs)


def read_substations(
    source: Source, options: ReadingOptions, control: Control, role: str = ""
) -> Points:
    layer = read_layer(source, role or tr("Substations"), options, control)
    with errors_about(layer.title):
        limits.check(len(layer.frame), limits.SUBSTATIONS, tr("substations"))
    common = options.id_field if options.id_field and layer.has_column(options.id_field) else None
    return points_of(layer, options.substation_id_field or common, "S", options.crs)


def points_of(layer: Input, id_field: str | None, id_prefix: str, default_crs: Any) -> Points:
    require_features(layer)
    ids = _ids(layer, id_field, id_prefix)
    points = Points(layer, ids, _coordinates(layer, ids), crs_of(layer, default_crs))
    _check_on_earth(points)
    _check_not_degrees(points)
    return points


def crs_of(layer: Input, default_crs: Any) -> pyproj.CRS:
    crs = layer.frame.crs if isinstance(layer.frame, gpd.GeoDataFrame) else None
    if crs is None or crs.name.startswith("Undefined"):  # a GeoPackage's way to say none
        if default_crs is None:
            raise layer.error(tr("it names no CRS. Give one with --crs, such as EPSG:25832."))
        crs = parse_crs(default_crs)
    return crs.to_2d()


def _ids(layer: Input, field: str | None, prefix: str) -> list[str]:
    usual = [h for name in ID_FIELDS for h in layer.headers if " ".join(words_of(h)) == name]
    for name in [field] if field else usual:
        ids = layer.column(name).map(text_of)
        wrong = ((ids == "") | ids.duplicated(keep=False)).to_numpy()
        if not wrong.any():
            return ids.tolist()
        # A name that repeats is the model or the farm; an id that is never filled in is none.
        if field or (words_of(name)[-1] == "id" and (ids != "").any()):
            text = tr(
                "these features have an empty or duplicate id in {field!r}: {features}. "
                "Mend them, or pick another field with --id-field.",
                field=name,
                features=_features(layer, ids.tolist(), wrong),
            )
            raise layer.error(text)
    return [f"{prefix}{number}" for number in range(1, len(layer.frame) + 1)]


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


def _check_not_degrees(points: Points) -> None:
    coordinates = points.coordinates
    if points.crs.is_geographic or len(coordinates) < 2 or (np.abs(coordinates) > 360).any():
        return
    if np.ptp(coordinates, axis=0).max() < 5:
        text = tr(
            "its coordinates look like degrees, but its CRS {crs} is not in degrees: {features}. "
            "Assign the right CRS, such as EPSG:4326.",
            crs=points.crs.name,
            features=listing(
                f"{name} ({x:g}, {y:g})" for name, (x, y) in zip(points.ids, coordinates)
            ),
        )
        raise points.layer.error(text)
