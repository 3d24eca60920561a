"""This module reads the rasters, zones and barriers into the `Ground` of one farm.

Each raster gives its values and a second raster of flags, which say where the ground is closed.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...algorithms.base.arrays import Floats
from ...algorithms.base.control import Control
from ...algorithms.ground.closed import open_access, states_at
from ...algorithms.ground.measure import risers_at
from ...algorithms.model.ground import (
    NO_VALUES,
    NOTHING_CLOSED,
    OPEN,
    STEEP,
    UNKNOWN,
    Ground,
    Raster,
)
from ...algorithms.model.problem import Problem
from ...messages import listing, tr
from ...options import FarmOptions, GroundOptions
from ..reading.geometry.layers import Layer
from ..reading.rasters.heights import FILLED, read_heights, steep_cells
from ..reading.rasters.prices import read_prices
from ..reading.rasters.raster_file import RasterFile, open_raster
from ..reading.rasters.window import Window
from .priced_shapes import PricedLayer, barriers_of, read_barriers, read_zones, zones_of
from .projection import Projection
from .raster_overlay import Overlay

MARGIN_SHARE = 1 / 3  # Routes may leave the farm by this share of its diagonal.
LEAST_MARGIN_M, MOST_MARGIN_M = 1500.0, 5000.0


class GroundLayers(NamedTuple):
    elevation: RasterFile | None
    prices: RasterFile | None
    zones: list[PricedLayer]
    barriers: list[PricedLayer]


class RoutingLayers(NamedTuple):
    """`RoutingLayers` are the layers over which cables are routed, before they are cut to a farm.

    `grid` has the grid points. The `obstacles` are here again for the export cables, which run
    beyond the farm's area.
    """

    ground: GroundLayers
    roads: list[Layer]
    grid: Layer | None
    obstacles: list[Layer]


class PointsToCover(NamedTuple):
    """`PointsToCover` say, in metres, how much of the ground is read.

    The rasters must have data at the `nodes`, whose `names` are for messages. The ground is read as
    far as the `others` too, but they need no data.
    """

    nodes: Floats
    names: Sequence[str]
    others: Floats

    @property
    def extent(self) -> Floats:
        """Return west, south, east and north of all points, with a margin for routes to run in."""
        every = np.r_[self.nodes, self.others]
        diagonal = np.hypot(*np.ptp(every, axis=0))
        margin = np.clip(MARGIN_SHARE * diagonal, LEAST_MARGIN_M, MOST_MARGIN_M)
        return np.r_[every.min(axis=0) - margin, every.max(axis=0) + margin]


def read_ground_layers(options: GroundOptions, control: Control) -> GroundLayers:
    def opened(source: Any, role: str) -> RasterFile | None:
        return None if source is None else open_raster(source, role, options, control)

    elevation = opened(options.elevation, tr("Elevation"))
    prices = opened(options.ground_cost, tr("Ground cost"))
    zones, barriers = read_zones(options, control), read_barriers(options, control)
    return GroundLayers(elevation, prices, zones, barriers)


def ground_of(
    layers: GroundLayers,
    points: PointsToCover,
    projection: Projection,
    options: FarmOptions,
    control: Control,
) -> Ground:
    """Return the ground round these points. Its extent ends where a raster ends."""
    extent = points.extent
    heights = prices = NO_VALUES
    steep = unpriced = NOTHING_CLOSED
    if file := layers.elevation:
        overlay = Overlay(file, extent, projection, control)
        heights, steep = _heights(overlay, points, options, control)
    if file := layers.prices:
        prices, unpriced = _prices(Overlay(file, extent, projection, control), points, control)
    zones = zones_of(layers.zones, extent, projection, control)
    barriers = barriers_of(layers.barriers, extent, projection, control)
    for raster in (each for each in (heights, prices) if each.is_given):
        extent = np.r_[np.maximum(extent, raster.bounds)[:2], np.minimum(extent, raster.bounds)[2:]]
    steep, unpriced = (each if each.values.any() else NOTHING_CLOSED for each in (steep, unpriced))
    west, south, east, north = extent.tolist()
    bounds = west, south, east, north
    return Ground(bounds, heights, prices, steep, unpriced, zones, barriers, options.risers)


def _window_of(overlay: Overlay, points: PointsToCover) -> Window:
    if overlay.window is None:
        outside = tr("Outside it: {names}.", names=listing(points.names))
        raise overlay.file.error(f"{overlay.why_elsewhere()} {outside}")
    return overlay.window


def _heights(
    overlay: Overlay, points: PointsToCover, options: FarmOptions, control: Control
) -> tuple[Raster, Raster]:
    """Return the heights and their flags.

    The slope is that of the file's own cells. But cells in degrees are projected first, unless they
    are merged into larger ones as they are read.
    """
    file, window = overlay.file, _window_of(overlay, points)
    is_projected_first = file.crs.is_geographic and window.factor == 1
    max_slope = None if is_projected_first else options.max_slope
    cells = read_heights(file, window, options, max_slope, control)
    heights, flags = overlay.rasters(window, cells, order=1)
    if is_projected_first:
        steep = steep_cells(heights.values, (heights.height, heights.width), options.max_slope)
        flags.values[(steep > 0) & (flags.values == OPEN)] = STEEP
    _require_data(file, flags, points)
    _check_heights(file, flags, points, options, control)
    return heights, flags


def _prices(overlay: Overlay, points: PointsToCover, control: Control) -> tuple[Raster, Raster]:
    file, window = overlay.file, _window_of(overlay, points)
    prices, flags = overlay.rasters(window, read_prices(file, window, control), order=0)
    _require_data(file, flags, points)
    return prices, flags


def _require_data(file: RasterFile, flags: Raster, points: PointsToCover) -> None:
    if outside := np.flatnonzero((states_at(flags, points.nodes) == UNKNOWN).all(axis=0)).tolist():
        names = listing(points.names[node] for node in outside)
        raise file.error(tr("it has no data at {names}.", names=names))


def _check_heights(
    file: RasterFile, flags: Raster, points: PointsToCover, options: FarmOptions, control: Control
) -> None:
    """Warn of filled holes and of nodes on steep ground, and change the flags in place.

    The filled holes become open, and so does the shortest route from each such node to open ground.
    """

    def names_of(chosen: np.ndarray) -> str:
        return listing(points.names[node] for node in np.flatnonzero(chosen).tolist())

    if (filled := flags.values == FILLED).any():
        area = filled.sum() * flags.width * flags.height / 1e4
        text = tr("holes of {area:,.2f} ha in all are filled from their rims.", area=area)
        if (in_a_hole := (states_at(flags, points.nodes) == FILLED).all(axis=0)).any():
            text += " " + tr("These stand in one: {names}.", names=names_of(in_a_hole))
        control.warn(file.about(text))
        flags.values[filled] = OPEN
    state = states_at(flags, points.nodes)
    too_steep = (state == STEEP).any(axis=0) & (state != OPEN).all(axis=0)
    for node in np.flatnonzero(too_steep):
        too_steep[node] = open_access(flags, points.nodes[node], 2 * options.cable_spacing)
    if too_steep.any():
        text = tr(
            "These stand on ground steeper than {limit:g} degrees, and are connected by the "
            "shortest way off it: {names}.",
            limit=options.max_slope,
            names=names_of(too_steep),
        )
        control.warn(text)


def check_risers(
    file: RasterFile, problem: Problem, options: GroundOptions, control: Control
) -> None:
    """Warn of turbines that stand on land, or raise if the raster's sign is not stated.

    A substation may stand ashore. A turbine that seems to is more often a mistaken sign.
    """
    turbines = problem.points[: problem.turbine_count]
    if not len(dry := np.flatnonzero(risers_at(problem.given_ground, turbines) == 0)):
        return
    names = listing(problem.names[turbine] for turbine in dry)
    if not (options.elevation_values or file.points_down):
        text = tr(
            "--risers needs water, but its values are not negative at {names}. Say whether "
            "positive ones are depths or heights with --elevation-values.",
            names=names,
        )
        raise file.error(text)
    control.warn(file.about(tr("these stand on land, and get no riser: {names}.", names=names)))
