"""This module works out the ground cost of drawn routes, as it is reported.

It is not compiled, so that `check` starts quickly. The routers use `surface.py` instead.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Floats, Ints, ranges
from ..model.ground import SEAM_M, Ground, PricedShapes, Raster


class Crossings(NamedTuple):
    """`Crossings` has one entry for each place where a route crosses a barrier."""

    route: Ints
    barrier: Ints
    points: Floats


class GroundCosts(NamedTuple):
    """`GroundCosts` holds the three parts of each route's ground cost."""

    raster: Floats
    zones: Floats
    crossings: Floats


def ground_cost(ground: Ground | None, routes: np.ndarray, joined: bool = False) -> Floats:
    return np.sum(ground_costs(ground, routes, joined), axis=0)


def ground_costs(ground: Ground | None, routes: np.ndarray, joined: bool = False) -> GroundCosts:
    """Return the routes' ground costs. Each piece of a route pays for the cheaper of its sides.

    So a route along the seam between two prices pays the lower. `crossings_of` explains `joined`.
    """
    costs = GroundCosts(*np.zeros((3, len(routes))))
    if ground is None or not len(routes):
        return costs
    found = crossings_of(ground.barriers, routes, joined)
    np.add.at(costs.crossings, found.route, ground.barriers.price[found.barrier])
    if ground.prices.is_given or len(ground.zones.price):
        route, middle, span = _pieces_of_one_price(ground, routes)
        length, side = np.hypot(*span.T), _aside(span)
        left, right = _prices_at(ground, middle + side), _prices_at(ground, middle - side)
        by_raster, by_zones = np.where(left.sum(axis=0) <= right.sum(axis=0), left, right) * length
        np.add.at(costs.raster, route, by_raster)
        np.add.at(costs.zones, route, by_zones)
    return costs


def crossings_of(barriers: PricedShapes, routes: np.ndarray, joined: bool = False) -> Crossings:
    """Return the crossings that the routes must pay for.

    It is free to pass a barrier's end. If another barrier goes on from there, the dearer one
    counts. `joined` routes are stretches of trench: those that meet on a barrier cross it once.
    """
    if joined and len(routes):
        found = crossings_of(barriers, np.array([shapely.multilinestrings(routes)]))
        return found._replace(route=shapely.STRtree(routes).nearest(shapely.points(found.points)))
    route, barrier = shapely.STRtree(barriers.shapes).query(routes, "intersects")
    met = shapely.buffer(shapely.intersection(routes[route], barriers.shapes[barrier]), SEAM_M)
    places, pair = shapely.get_parts(met, return_index=True)
    route, barrier = route[pair], barrier[pair]
    at_an_end = shapely.intersects(places, shapely.boundary(barriers.shapes[barrier]))
    counts, ends = ~at_an_end, np.flatnonzero(at_an_end)
    for place in ends:
        is_there = (route[ends] == route[place]) & shapely.intersects(places[ends], places[place])
        joint = ends[is_there]
        counts[place] = len(joint) > 1 and place == joint[barriers.price[barrier[joint]].argmax()]
    points = shapely.get_coordinates(shapely.centroid(places[counts]))
    return Crossings(route[counts], barrier[counts], points)


def zone_prices_at(zones: PricedShapes, points: Floats) -> Floats:
    if not len(zones.price):
        return np.zeros(len(points))
    zone, point = shapely.STRtree(shapely.points(points)).query(zones.shapes, "contains")
    return np.bincount(point, zones.price[zone], len(points)).astype(float)


def segments_of(lines: np.ndarray) -> tuple[Floats, Floats, Ints]:
    """Return the start, the end and the line of each segment that has a length."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    is_one = (line[1:] == line[:-1]) & np.diff(points, axis=0).any(axis=1)
    return points[:-1][is_one], points[1:][is_one], line[1:][is_one]


def segment_lines(lines: np.ndarray) -> np.ndarray:
    """Return the segments as lines of their own."""
    return shapely.linestrings(np.stack(segments_of(lines)[:2], axis=1))


def rings_of(polygons: np.ndarray) -> tuple[np.ndarray, Ints]:
    """Return the polygons' rings, each with its polygon on the left, and the polygon of each."""
    parts, polygon = shapely.get_parts(shapely.orient_polygons(polygons), return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    return rings, polygon[part]


def _aside(span: Floats) -> Floats:
    """Return, for each segment, the small step at a right angle that leads off a seam."""
    return SEAM_M * span[:, ::-1] * [1, -1] / np.hypot(*span.T)[:, None]


def _prices_at(ground: Ground, points: Floats) -> Floats:
    """Return the prices at the points in two rows: that of the raster, and that of the zones."""
    by_raster = ground.prices.at(points) if ground.prices.is_given else np.zeros(len(points))
    return np.array([by_raster, zone_prices_at(ground.zones, points)])


def _pieces_of_one_price(ground: Ground, routes: np.ndarray) -> tuple[Ints, Floats, Floats]:
    """Cut the routes wherever a price beside them may change.

    Return each piece's route, its middle, and the vector from its start to its end.
    """
    start, end, route = segments_of(routes)
    every = np.arange(len(route))
    cuts = [(every, np.zeros(len(route))), (every, np.ones(len(route)))]
    for side in (_aside(end - start), -_aside(end - start)):
        if ground.prices.is_given:
            cuts += _cuts_by_cells(ground.prices, start + side, end + side)
        if len(ground.zones.price):
            cuts.append(_cuts_by_zones(ground.zones, start + side, end + side))
    segment, share = map(np.concatenate, zip(*cuts))
    order = np.lexsort((share, segment))
    segment, share = segment[order], share[order]
    piece = np.flatnonzero((np.diff(segment) == 0) & (np.diff(share) > 1e-12))
    first, last, segment = share[piece, None], share[piece + 1, None], segment[piece]
    span = (end - start)[segment]
    return route[segment], start[segment] + span * (first + last) / 2, span * (last - first)


def _cuts_by_cells(raster: Raster, start: Floats, end: Floats) -> list[tuple[Ints, Floats]]:
    """Return, for rows and for columns, which segments cross a border and at what share."""
    cuts = []
    for one, other, size in zip(raster.places(start), raster.places(end), raster.values.shape):
        low = (np.floor(np.minimum(one, other)) + 1).clip(0, size).astype(np.int64)
        high = np.ceil(np.maximum(one, other)).clip(low, size).astype(np.int64)
        segment = np.repeat(np.arange(len(low)), high - low)
        cuts.append((segment, (ranges(low, high) - one[segment]) / (other - one)[segment]))
    return cuts


def _cuts_by_zones(zones: PricedShapes, start: Floats, end: Floats) -> tuple[Ints, Floats]:
    """Return the segments that meet a zone's edge, and the share of their length up to there."""
    edges = segment_lines(rings_of(zones.shapes)[0])
    lines = shapely.linestrings(np.stack([start, end], axis=1))
    segment, edge = shapely.STRtree(edges).query(lines, "intersects")
    met = shapely.intersection(lines[segment], edges[edge])
    points, pair = shapely.get_coordinates(met, return_index=True)
    segment = segment[pair]
    share = np.hypot(*(points - start[segment]).T) / np.hypot(*(end - start)[segment].T)
    return segment, np.minimum(share, 1)
