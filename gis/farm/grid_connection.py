"""This module reads the grid points, and the ground and the obstacles between them and the farm."""

from __future__ import annotations

import numpy as np
import shapely

from ...algorithms.base.control import Control
from ...algorithms.electrical.export import usual_price
from ...algorithms.ground.area import allowed_area, distances_outside, with_entrances
from ...algorithms.model.export import GridConnection
from ...errors import InputError
from ...messages import listing, tr
from ...options import FarmOptions
from ..reading.geometry.layers import Layer
from ..reading.nodes.nodes import read_node_layer, substations_of
from ..reading.tables import limits
from ..reading.tables.kinds import Kind
from .area import ROUNDING_M, AreaLayers, area_shapes
from .export_cables import export_types
from .ground import PointsToCover, RoutingLayers, ground_of
from .projection import Projection, elsewhere
from .ratings import Ratings

MOST_DISTANCE_RATIO = 2  # A grid point is tried up to about this many times as far as the nearest.


def read_grid_layer(options: FarmOptions, control: Control) -> Layer | None:
    if options.grid_point is None:
        return None
    return read_node_layer(options.grid_point, tr("Grid points"), Kind.SUBSTATION, options, control)


def grid_point_clearance(options: FarmOptions) -> float:
    """Return the distance from a grid point within which no turbine or substation may stand."""
    return max(
        options.clearance_without_trenches, 3 * options.cable_spacing, 2 * options.separation
    )


def grid_connection(
    layers: RoutingLayers,
    farm: PointsToCover,
    projection: Projection,
    ratings: Ratings,
    options: FarmOptions,
    control: Control,
) -> GridConnection | None:
    """Return what the export cables are routed over, or None without grid points.

    `farm` has the substations as its `nodes`, and the turbines as its `others`. The ground and the
    obstacles are read again for the larger extent, and only new warnings are passed on.
    """
    if (layer := layers.grid) is None:
        return None
    types = export_types(ratings, options, control)
    nodes = substations_of(layer, options.converted(FarmOptions, substation_id_field=None), control)
    points = projection.points_in_metres(nodes.coordinates, nodes, control)
    every = np.r_[farm.nodes, farm.others]
    distance = np.hypot(*(points - every.mean(axis=0)).T)
    if not np.nanmin(distance, initial=np.inf) <= limits.EXPORT_M:
        text = tr("An export cable may be {limit:,.0f} km long.", limit=limits.EXPORT_M / 1000)
        raise layer.table.error(f"{elsewhere()} {text}")
    diagonal = np.hypot(*np.ptp(every, axis=0))
    tried = np.flatnonzero(distance <= MOST_DISTANCE_RATIO * np.nanmin(distance) + diagonal)
    points, names = points[tried], tuple(_name_of(nodes.ids[each], nodes.ids) for each in tried)
    least = grid_point_clearance(options)
    if (taken := shapely.dwithin(shapely.points(points), shapely.multipoints(every), least)).any():
        text = tr(
            "these stand within {distance:g} m of a turbine or substation: {names}.",
            distance=least,
            names=listing(np.array(names)[taken]),
        )
        raise layer.table.error(text)

    to_cover = PointsToCover(np.r_[farm.nodes, points], [*farm.names, *names], farm.others)
    quiet = Control.silent()
    try:
        ground = ground_of(layers.ground, to_cover, projection, options, quiet)
    except InputError as error:
        text = tr("The export cable needs the ground too. {cause}", cause=error)
        raise InputError(text) from None
    every, obstacles = np.r_[every, points], AreaLayers(None, layers.obstacles)
    area = area_shapes(obstacles, every, projection, options, quiet).obstacles
    if area is not None:
        area = allowed_area(every, None, area)
        inside = distances_outside(area, to_cover.nodes)
        for name in np.array(names)[inside[len(farm.nodes) :] > ROUNDING_M]:
            text = tr("{name} lies in an obstacle, and is reached by the shortest way.", name=name)
            quiet.warn(text)
        lanes = np.full(np.count_nonzero(inside), (2 + len(farm.nodes)) * options.cable_spacing)
        area = with_entrances(area, to_cover.nodes[inside > 0], lanes)
    for text in (text for text in quiet.warnings if not any(text in w for w in control.warnings)):
        control.warn(text)
    price = usual_price(types, int(ratings.turbine_load.sum()))
    return GridConnection(points, names, types, price, ground, area)


def _name_of(own: str, ids: list[str]) -> str:
    """Rename S1, S2 and so on to G1, G2, as substations without ids get those names too."""
    return f"G{own[1:]}" if ids == [f"S{number}" for number in range(1, len(ids) + 1)] else own
