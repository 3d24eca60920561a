"""This module reads the roads and the options on trenches into the `Trenching` of one farm."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...algorithms.base.arrays import Floats
from ...algorithms.base.control import Control
from ...algorithms.base.lines import are_alike
from ...algorithms.ground.trenches import without_loops
from ...algorithms.model.problem import Problem
from ...algorithms.model.trenching import ON_ROAD_M, Trenching
from ...algorithms.validation.faults import link_name
from ...messages import listing, tr
from ...options import FarmOptions
from ..reading.geometry.layers import Layer, read_charts
from ..reading.tables import limits
from .drawn_roads import snapped_to_trenches
from .far_shapes import clipped_to_vicinity
from .position_lists import routes_through_points
from .priced_shapes import near_the_farm
from .projection import Projection
from .tracing import TOLERANCE_M

# By one of these fields, or one of these highways, we know a layer from OpenStreetMap.
OSM_FIELDS = ("osm_id", "osmid", "@id", "other_tags", "waterway", "barrier", "railway")
OSM_HIGHWAYS = ("track", "service", "path", "unclassified", "residential", "tertiary", "secondary")
NOT_ROADS = ("", "no", "proposed", "planned", "abandoned", "razed")


def read_roads(options: FarmOptions, control: Control) -> list[Layer]:
    layers = read_charts(options.roads, tr("Roads"), options, control)
    return [routes_through_points(_highways(layer, control), control)[0] for layer in layers]


def _highways(layer: Layer, control: Control) -> Layer:
    """Return only the roads of a layer from OpenStreetMap, and any other layer as it is.

    OpenStreetMap's lines are streams, fences and walls too. Its roads have the tag `highway`.
    """
    table = layer.table
    if not table.has_column("highway"):
        return layer
    tags = table.texts("highway")
    if not (tags.isin(OSM_HIGHWAYS).any() or any(map(table.has_column, OSM_FIELDS))):
        return layer
    is_road = ~tags.isin(NOT_ROADS).to_numpy()
    if not is_road.any():
        raise table.error(tr("none of its lines has the tag highway."))
    if not is_road.all():
        text = tr("lines without the tag highway are no roads: {count}.", count=(~is_road).sum())
        control.info(table.about(text))
    return layer.rows(is_road)


def trenching_of(
    roads: list[Layer],
    extent: Floats,
    projection: Projection,
    options: FarmOptions,
    control: Control,
) -> Trenching | None:
    """Return None without a trench price. Only the roads that reach the extent are kept."""
    if options.trench_price is None:
        return None
    near = [_lines_near(layer, extent, projection, control) for layer in roads]
    road_price = options.road_trench_price or 0.0
    if roads and road_price > options.trench_price:
        text = tr(
            "A trench along a road is the dearer one, so trenches keep just off the roads' lines."
        )
        control.warn(text)
    lines = np.concatenate([np.zeros(0, object), *near])
    return Trenching(options.trench_price, lines, road_price, options.derating or ())


def with_kept_links_in_trenches(problem: Problem, control: Control) -> Problem:
    """Let kept links that are drawn side by side share a trench, as they would in `check`."""
    steering = problem.rules.steering
    if problem.trenching is None or not len(steering.kept):
        return problem
    routes = snapped_to_trenches(
        steering.routes, np.zeros(len(steering.kept), bool), problem, TOLERANCE_M
    )
    routes = np.array([without_loops(route) for route in routes], object)
    moved = np.array([not are_alike(*pair, ON_ROAD_M) for pair in zip(routes, steering.routes)])
    if moved.any():
        text = tr(
            "These kept links run beside others or double back, and are moved into one trench: "
            "{names}.",
            names=listing(link_name(problem, ends) for ends in steering.kept[moved]),
        )
        control.warn(text)
    return problem.with_rules(steering=replace(steering, routes=routes))


def _lines_near(
    whole: Layer, extent: Floats, projection: Projection, control: Control
) -> np.ndarray:
    """Return a layer's lines that reach the extent, in metres.

    A map's roads come with squares and bus stops, which are left out.
    """
    layer, _ = clipped_to_vicinity(whole, projection, most_vertices=limits.CHART_VERTICES)
    parts, row = shapely.get_parts(projection.shapes_in_metres(layer, control), return_index=True)
    parts, part = shapely.get_parts(parts, return_index=True)
    is_line = shapely.get_dimensions(parts) == 1
    if len(layer.table) and not is_line.any():
        raise layer.table.error(tr("it holds no lines. Give the roads' centre lines."))
    if (without := ~np.isin(np.arange(len(layer.table)), row[part[is_line]])).any():
        text = tr(
            "these features are no lines, and are left out: {features}.",
            features=layer.features(without),
        )
        control.warn(layer.table.about(text))
    lines = parts[is_line & (shapely.length(parts) > 0)]
    return lines[near_the_farm(whole, lines, extent, projection, control)]
