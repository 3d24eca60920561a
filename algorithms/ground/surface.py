"""This module holds the ground as compiled code reads it, and prices one segment over it.

These prices serve the routers. `measure.py` and `pricing.py` give the figures that are reported.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..base.buckets import Buckets, columns_along, entries_along
from ..base.caching import once_for_each
from ..base.geometry import (
    Positions,
    as_points,
    as_positions,
    cross,
    distance_to_segment,
    norm,
    segment_distance,
    segments_cross,
)
from ..base.jit import compiled, kernel, subroutine
from ..model.ground import SEAM_M, Ground, PricedShapes, Raster
from .area import polygons_of
from .cells import length_over, mean_over, touches
from .pieces import Pieces, pieces_of
from .pricing import rings_of, segments_of, zone_prices_at
from .walls import Walls, hits_a_wall, walls_of

LONGEST_PIECE_M = 200.0  # Shorter pieces take more memory, but fewer of them lie near a segment.
NARROWEST_PASSAGE_M = 1.0  # A narrower passage between two zones counts as part of them.
OFF_CLOSED_M = SEAM_M + 0.01  # No route may slip between two closed cells that share a corner.
AT_A_NODE_M = 0.5  # A node may stand on the edge of a closed cell, so this much is not tested.
BARRIER_END_FACTOR = 4  # An end costs this many crossings, which is more than a usual joint has.
PROBE = 0.5137 + 0.4729j  # No round coordinate lies at this place in a cell.


class CostSurface(NamedTuple):
    """A `CostSurface` is a `Ground` in arrays and spatial indices, with the walls of an area.

    Routes stay in the box from `low` to `high`. `stride` is the distance between two samples of the
    height. Each cell of the index of `zone_edges` has one probe, a point at which `probed_price`
    gives the price of all zones together.
    """

    low: complex
    high: complex
    heights: Raster
    stride: float
    prices: Raster
    closed_heights: Raster
    closed_prices: Raster
    zone_edges: Pieces  # Each edge has its zone on the left.
    zone_price: Floats
    probed_price: Floats
    barriers: Pieces  # Each end of a barrier is a piece too, which has no length.
    barrier_price: Floats
    barrier_margin: float  # A segment that comes this near a barrier pays for it.
    bend_share: float  # A segment pays this share of a barrier on which it begins or ends.
    walls: Walls


@once_for_each
def surface_of(ground: Ground) -> CostSurface:
    """Return the ground's surface without a margin at barriers and without walls.

    A router replaces those fields with its own.
    """
    zones = _without_cracks(ground.zones)
    rings, zone = rings_of(zones.shapes)
    start, end, ring = segments_of(rings)
    edges = pieces_of(as_positions(start), as_positions(end), zone[ring], LONGEST_PIECE_M)
    buckets = edges.buckets
    column, row = np.indices((buckets.columns, buckets.rows)).reshape(2, -1)
    probes = buckets.origin + buckets.cell * (column + 1j * row + PROBE)
    return CostSurface(
        complex(*ground.extent[:2]),
        complex(*ground.extent[2:]),
        ground.heights,
        ground.height_step,
        ground.prices,
        ground.closed_heights,
        ground.closed_prices,
        edges,
        zones.price,
        zone_prices_at(zones, as_points(probes)),
        *_with_dear_ends(ground.barriers),
        barrier_margin=0.0,
        bend_share=1.0,
        walls=walls_of(None),
    )


def _without_cracks(zones: PricedShapes) -> PricedShapes:
    """Return the zones with the cracks between them filled.

    Parcels seldom meet exactly, and no trench fits between them. So each zone is extended into the
    cracks beside it.
    """
    if not len(zones.price):
        return zones
    covered, half = shapely.union_all(zones.shapes), NARROWEST_PASSAGE_M / 2
    closed = covered.buffer(half, join_style="mitre").buffer(-half - 1e-6, join_style="mitre")
    cracks = shapely.get_parts(closed - covered)
    cracks = cracks[shapely.area(cracks) > 1e-3]
    zone, crack = shapely.STRtree(cracks).query(zones.shapes, "dwithin", distance=half)
    reach = shapely.buffer(zones.shapes, half, join_style="mitre")[zone]
    sides = shapely.intersection(cracks[crack], reach)
    sides = np.array([polygons_of(side) for side in sides], object)
    return PricedShapes(np.r_[zones.shapes, sides], np.r_[zones.price, zones.price[zone]])


def _with_dear_ends(barriers: PricedShapes) -> tuple[Pieces, Floats]:
    """Return the pieces of the barriers and of their ends, and the price of each owner.

    Where barriers end or join, it is open to doubt how many are crossed. So each end is a dear
    barrier of its own, which routes keep off.
    """
    start, end, line = segments_of(barriers.shapes)
    tips, owner = shapely.get_coordinates(shapely.boundary(barriers.shapes), return_index=True)
    one, other = as_positions(np.r_[start, tips]), as_positions(np.r_[end, tips])
    pieces = pieces_of(one, other, np.r_[line, owner + len(barriers.price)], LONGEST_PIECE_M)
    return pieces, np.r_[barriers.price, BARRIER_END_FACTOR * barriers.price]


@subroutine
def segment_cost(
    surface: CostSurface, start: complex, end: complex, on_a_seam: bool = False
) -> tuple[float, float]:
    """Return a segment's length along the ground, and the cost of its ground and its crossings.

    Every router prices the ground here. A segment `on_a_seam` pays for the cheaper of its sides.
    """
    flat = norm(end - start)
    aside = (end - start) * (SEAM_M / flat) * 1j if on_a_seam else 0j
    price = _mean_price(surface, start + aside, end + aside)
    if on_a_seam:
        price = min(price, _mean_price(surface, start - aside, end - aside))
    crossings = _barriers_met(surface, start, end) if len(surface.barrier_price) else 0.0
    return length_over(surface.heights, surface.stride, start, end), price * flat + crossings


@kernel
def is_closed(
    surface: CostSurface, start: complex, end: complex, leaves_node: bool, enters_node: bool
) -> bool:
    """Tell whether a segment leaves the box, touches a closed cell or crosses a wall.

    `leaves_node` and `enters_node` say whether its start and its end are nodes.
    """
    if not (_is_inside(surface, start) and _is_inside(surface, end)):
        return True
    if surface.closed_heights.values.size or surface.closed_prices.values.size:
        step = (end - start) * min(0.5, AT_A_NODE_M / norm(end - start))
        first, last = start + step * leaves_node, end - step * enters_node
        is_steep = touches(surface.closed_heights, first, last, OFF_CLOSED_M)
        if is_steep or touches(surface.closed_prices, first, last, OFF_CLOSED_M):
            return True
    return hits_a_wall(surface.walls, start, end)


@subroutine
def _mean_price(surface: CostSurface, start: complex, end: complex) -> float:
    price = mean_over(surface.prices, start, end) if surface.prices.values.size else 0.0
    return price + _mean_of_zones(surface, start, end) if len(surface.zone_price) else price


@kernel
def _is_inside(surface: CostSurface, point: complex) -> bool:
    low, high = surface.low, surface.high
    return low.real <= point.real <= high.real and low.imag <= point.imag <= high.imag


@kernel
def _mean_of_zones(surface: CostSurface, start: complex, end: complex) -> float:
    """Return the mean price of the zones along a segment.

    The price is known at a probe near the start, and each zone edge that is crossed changes it. So
    following the edges from the probe to the start, and on to the end, tests no polygon.
    """
    buckets = surface.zone_edges.buckets
    column, row = _nearest_cell(buckets, start)
    probe = buckets.origin + buckets.cell * (complex(column, row) + PROBE)
    price = surface.probed_price[column * buckets.rows + row]
    price += _changes(surface.zone_edges, surface.zone_price, probe, start)[0]
    return max(0.0, price + _changes(surface.zone_edges, surface.zone_price, start, end)[1])


@kernel
def _nearest_cell(buckets: Buckets, point: complex) -> tuple[int, int]:
    place = (point - buckets.origin) * (1 / buckets.cell)
    column, row = int(place.real), int(place.imag)
    return min(max(column, 0), buckets.columns - 1), min(max(row, 0), buckets.rows - 1)


@subroutine
def _changes(edges: Pieces, price: Floats, start: complex, end: complex) -> tuple[float, float]:
    """Return how much the zones' price has changed since the start: at the end, and on average."""
    at_the_end, mean, reach = 0.0, 0.0, edges.buckets.cell / 2
    for column in range(*columns_along(edges.buckets, start, end, reach)):
        for entry in range(*entries_along(edges.buckets, column, start, end, reach)):
            edge = edges.buckets.item[entry]
            one, other = edges.start[edge], edges.end[edge]
            if segments_cross(start, end, one, other):
                before, after = cross(other - one, start - one), cross(other - one, end - one)
                change = price[edges.owner[edge]] * (1 if after > 0 else -1)
                at_the_end, mean = at_the_end + change, mean + change * after / (after - before)
    return at_the_end, mean


@kernel
def _barriers_met(surface: CostSurface, start: complex, end: complex) -> float:
    """Add up the barriers that a segment crosses, begins or ends on, or passes within the margin.

    Two bit sets keep a barrier from counting both as crossed and as passed. If two barriers
    share a bit, only the margin of one is lost.
    """
    pieces, margin = surface.barriers, surface.barrier_margin
    cost, at_start, at_end, dearest_passed = 0.0, 0.0, 0.0, 0.0
    paid, passed, reach = 0, 0, pieces.buckets.cell / 2 + margin
    for column in range(*columns_along(pieces.buckets, start, end, reach)):
        for entry in range(*entries_along(pieces.buckets, column, start, end, reach)):
            piece = pieces.buckets.item[entry]
            one, other = pieces.start[piece], pieces.end[piece]
            price, bit = surface.barrier_price[pieces.owner[piece]], 1 << pieces.owner[piece] % 63
            starts_on_it = distance_to_segment(start, one, other) < margin
            ends_on_it = distance_to_segment(end, one, other) < margin
            if starts_on_it or ends_on_it:
                at_start, paid = max(at_start, price * starts_on_it), paid | bit
                at_end = max(at_end, price * ends_on_it)
            elif segments_cross(start, end, one, other):
                cost, paid = cost + price, paid | bit
            elif segment_distance(start, end, one, other) < margin:
                dearest_passed, passed = max(dearest_passed, price), passed | bit
    cost += surface.bend_share * (at_start + at_end)
    return cost + dearest_passed if passed & ~paid else cost


@compiled
def lines_over(surface: CostSurface, start: Ints, vertex: Positions) -> tuple[Floats, Floats]:
    """Return the length and the ground cost of each line. A closed line's cost is infinite.

    Line i has the vertices `vertex[start[i] : start[i + 1]]`.
    """
    length, cost = np.zeros(len(start) - 1), np.zeros(len(start) - 1)
    for line in range(len(start) - 1):
        first, last = start[line], start[line + 1] - 2
        for entry in range(first, last + 1):
            one, other = vertex[entry], vertex[entry + 1]
            along, price = segment_cost(surface, one, other)
            closed = is_closed(surface, one, other, entry == first, entry == last)
            length[line] += along
            cost[line] += math.inf if closed else price
    return length, cost
