"""This module converts coordinates from the user's CRS to true metres, and back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import pyproj
import shapely
from pyproj.crs.coordinate_operation import TransverseMercatorConversion

from ...algorithms.base.arrays import Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.base.nearest import nearest_points
from ...errors import InputError
from ...messages import tr
from ..reading.geometry.crs import (
    area_of_use,
    degrees_of,
    degrees_outside,
    geographic_crs_of,
    is_local,
    is_site_grid,
    parse_crs,
    place_of,
    reprojected,
    unit_of,
)
from ..reading.geometry.datums import NEARBY_DEGREES, converted
from ..reading.geometry.layers import Layer
from ..reading.nodes.nodes import Nodes
from ..reading.tables.table import Table, errors_about

MOST_SCALE_ERROR = 0.002


class DrawnLines(NamedTuple):
    """`DrawnLines` are a layer's single lines in metres, with each line's `row` in the `table`."""

    table: Table
    lines: np.ndarray
    row: Ints


@dataclass(frozen=True, eq=False)
class Projection:
    """A `Projection` converts between the three systems of one farm.

    `crs` is that of the turbines, and all other layers are converted to it first. `metric` has true
    metres on the same datum. `output` is that of the results, if it is not `crs`. The `farm_points`
    are in `crs`, and pick the datum shift that suits the farm.
    """

    crs: pyproj.CRS
    metric: pyproj.CRS
    farm_points: Floats
    output: pyproj.CRS | None = None

    @classmethod
    def for_farm(cls, points: Floats, crs: pyproj.CRS) -> Projection:
        """Work in the CRS itself if its metres are true, or else in one centred on the farm."""
        in_metres = not crs.is_geographic and unit_of(crs) == 1
        if is_local(crs):
            if not in_metres:
                raise InputError(tr("The local CRS {name} must be in metres.", name=crs.name))
            return cls(crs, crs, points)
        if in_metres and (
            is_site_grid(points, crs) or _scale_error(points, crs) < MOST_SCALE_ERROR
        ):
            return cls(crs, crs, points)
        longitude, latitude = np.radians(degrees_of(points, crs)).T
        # The mean of directions, not of numbers, is right across the antimeridian too.
        centre = np.degrees([np.angle(np.exp(1j * longitude).mean()), latitude.mean()]).round(3)
        conversion = TransverseMercatorConversion(centre[1], centre[0])
        return cls(
            crs, pyproj.crs.ProjectedCRS(conversion, geodetic_crs=geographic_crs_of(crs)), points
        )

    def with_output(self, crs: Any, control: Control) -> Projection:
        """Set the results' CRS. One that cannot hold the farm is refused here, before the work."""
        if crs is None:
            return self
        with errors_about("--output-crs"):
            projection = replace(self, output=(output := parse_crs(crs)))
            farm_points = projection.to_output(self.farm_points, control)
            if not np.isfinite(farm_points).all():
                raise InputError(tr("{crs} does not reach the farm.", crs=output.name))
        area = area_of_use(output)
        if area and degrees_outside(place_of(farm_points, output), area).max() > NEARBY_DEGREES:
            text = tr("{crs} is meant for another region, and distorts the farm.", crs=output.name)
            control.warn(f"--output-crs: {text}")
        return projection

    def to_output(self, points: Floats, control: Control | None = None) -> Floats:
        """Convert from the turbines' CRS, by the datum shift that `check` will undo."""
        if self.output is None:
            return points
        return self.to_crs(points, self.output, (control or Control.silent()).warn)

    def to_crs(self, points: Floats, crs: pyproj.CRS, warn: Callable[[str], None]) -> Floats:
        """Convert from the turbines' CRS into another, by the datum shift that suits the farm."""
        is_on_earth = not (is_local(self.crs) or is_local(crs))
        farm_points = (
            reprojected(self.farm_points, self.crs, crs) if is_on_earth else self.farm_points
        )
        return converted(points, self.crs, crs, farm_points, warn)

    def as_output(self, layer: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
        """Convert a layer from the turbines' CRS into the one in which the user gets it."""
        if self.output is None:
            return layer
        shapes = shapely.transform(layer.geometry.to_numpy(), self.to_output)
        return layer.set_geometry(gpd.GeoSeries(shapes, layer.index, self.output))

    def to_metres(self, points: Floats) -> Floats:
        return reprojected(points, self.crs, self.metric)

    def from_metres(self, points: Floats) -> Floats:
        return reprojected(points, self.metric, self.crs)

    def north_at(self, points: Floats) -> np.ndarray:
        """Return, for points in metres, the step on the map of one metre towards true north.

        Each step is east + north * 1j. A grid that has no place on earth gives its own north.
        """
        if is_local(self.metric) or is_site_grid(points, self.metric):
            return np.full(len(points), 1j)
        degrees, ones = geographic_crs_of(self.metric), np.ones(len(points))
        longitude, latitude = reprojected(points, self.metric, degrees).T
        further = pyproj.Geod(ellps="WGS84").fwd(longitude, latitude, 0 * ones, ones)[:2]
        there, here = (np.column_stack(each) for each in (further, (longitude, latitude)))
        step = reprojected(there, degrees, self.metric) - reprojected(here, degrees, self.metric)
        return step @ [1, 1j]

    def from_layer(self, points: Floats, layer: Layer | Nodes, control: Control) -> Floats:
        """Convert points from a layer's CRS into the turbines'."""
        table = layer.table
        with errors_about(table.title):
            return converted(
                points,
                layer.crs,
                self.crs,
                self.farm_points,
                lambda t: control.warn(table.about(t)),
            )

    def points_in_metres(self, points: Floats, layer: Layer | Nodes, control: Control) -> Floats:
        """Convert points from a layer's CRS into the farm's metres."""
        return self.to_metres(self.from_layer(points, layer, control))

    def shapes_in_metres(self, layer: Layer, control: Control) -> np.ndarray:
        points = self.points_in_metres(shapely.get_coordinates(layer.geometry), layer, control)
        if not (np.abs(points) < 1e10).all():
            raise layer.table.error(elsewhere())
        return shapely.transform(layer.geometry, lambda _: points)

    def lines_in_metres(self, layer: Layer, control: Control) -> DrawnLines:
        lines, row = shapely.get_parts(self.shapes_in_metres(layer, control), return_index=True)
        if (shapely.get_dimensions(lines) != 1).any():
            raise layer.table.error(tr("it must hold lines only."))
        return DrawnLines(layer.table, lines, row)


def distances_to_nearest(places: Floats, points: Floats) -> Floats:
    """Return the distance from each place to its nearest point.

    A place that could not be projected is far from all points.
    """
    return nearest_points(points, np.nan_to_num(places, nan=1e12, posinf=1e12))[0][:, 0]


def elsewhere() -> str:
    """Return the message for a layer that lies far from the farm."""
    return tr("it does not lie where the farm does. Is its CRS right?")


def _scale_error(points: Floats, crs: pyproj.CRS) -> float:
    """Return the largest relative error of a length at the outermost points.

    It is measured against the ellipsoid, as Web Mercator's own scale factors assume a sphere.
    """
    outermost = points[np.r_[points.argmin(axis=0), points.argmax(axis=0)]]
    steps = 100 * np.array([(1, 0), (0, 1), (0.6, 0.8), (-0.8, 0.6)])
    starts = np.repeat(outermost, len(steps), axis=0)
    ends = starts + np.tile(steps, (len(outermost), 1))
    geod = pyproj.Geod(ellps="WGS84")
    _, _, true_length = geod.inv(*degrees_of(starts, crs).T, *degrees_of(ends, crs).T)
    return float(np.abs(100 / true_length - 1).max())
