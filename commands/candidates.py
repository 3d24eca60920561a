"""This module finds which of the user's candidates can hold a substation, and why others cannot."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from ..algorithms.base.arrays import Flags, Floats
from ..algorithms.base.control import Control
from ..algorithms.ground.area import allowed_area
from ..errors import InputError
from ..gis.farm.area import AreaShapes
from ..gis.farm.grid_connection import grid_point_clearance
from ..gis.farm.ground import GroundLayers, PointsToCover, RoutingLayers, ground_of
from ..gis.farm.projection import Projection, distances_to_nearest
from ..gis.reading.geometry.layers import Layer
from ..gis.reading.nodes.plausibility import FAR_M
from ..messages import listing, tr
from ..options import PlacementOptions


def is_in_reach(places: Floats, turbines: Floats) -> Flags:
    return distances_to_nearest(places, turbines) <= FAR_M


def inner_area(nodes: Floats, shapes: AreaShapes, options: PlacementOptions) -> shapely.Geometry:
    """Return the allowed area, shrunk by the clearance so that feeders can fan out."""
    return allowed_area(nodes, *shapes).buffer(
        -max(options.clearance_without_trenches, options.cable_spacing)
    )


class Candidates(NamedTuple):
    places: Floats  # in metres
    turbines: Floats
    projection: Projection
    options: PlacementOptions

    def causes(self, free: shapely.Geometry, area: AreaShapes, layers: RoutingLayers) -> np.ndarray:
        """Return why each candidate cannot be used. The text is empty for one that can."""
        in_reach = is_in_reach(self.places, self.turbines)
        nodes = np.r_[self.turbines, self.places[in_reach]]
        in_border, off_obstacles = (
            shapely.intersects_xy(inner_area(nodes, own, self.options), self.places)
            for own in (area._replace(obstacles=None), area._replace(border=None))
        )
        is_free = shapely.intersects_xy(free, self.places)
        refusals = {
            tr("more than {limit} km from every turbine", limit=FAR_M // 1000): ~in_reach,
            tr("too near the border, or beyond it"): ~in_border,
            tr("too near an obstacle, or in one"): ~off_obstacles,
            tr("too near a turbine, a fixed substation or a kept link"): ~is_free,
            tr("too near a grid point"): self._near_grid_points(layers.grid),
            tr("where a raster has no data"): self._without_raster_data(layers.ground, is_free),
        }
        return np.select(list(refusals.values()), list(refusals), "")

    def _near_grid_points(self, grid: Layer | None) -> Flags:
        if grid is None:
            return np.zeros(len(self.places), bool)
        points = shapely.get_coordinates(shapely.centroid(grid.geometry))
        points = self.projection.points_in_metres(points, grid, Control.silent())
        points = np.nan_to_num(points, nan=-1e12, posinf=-1e12)
        return distances_to_nearest(self.places, points) <= grid_point_clearance(self.options)

    def _without_raster_data(self, ground: GroundLayers, is_asked: Flags) -> Flags:
        """Return which of the candidates in `is_asked` lie where a raster has no data.

        The rasters are read only at those that lie beyond the turbines' own surroundings.
        """
        rasters, lacks = ground._replace(zones=[], barriers=[]), np.zeros(len(self.places), bool)
        known = shapely.box(*PointsToCover(self.turbines, [], self.turbines).extent)
        is_asked = is_asked & ~shapely.intersects_xy(known, self.places) & any(rasters)
        for number in np.flatnonzero(is_asked):
            to_cover = PointsToCover(place := self.places[[number]], [""], place)
            try:
                ground_of(rasters, to_cover, self.projection, self.options, Control.silent())
            except InputError:
                lacks[number] = True
        return lacks


def usable_candidates(
    candidates: pd.DataFrame, causes: np.ndarray, count: int, control: Control
) -> pd.DataFrame:
    for cause in filter(None, dict.fromkeys(causes)):
        names = listing(candidates["id"][causes == cause])
        control.warn(tr("These candidates are {cause}: {names}.", cause=cause, names=names))
    if len(usable := candidates[causes == ""]) < count:
        text = tr(
            "Only {usable} candidates can be used, for {count} substations.",
            usable=len(usable),
            count=count,
        )
        raise InputError(text)
    return usable
