"""What it costs to dig one straight leg: the trench, on a road or not, and all of its ground."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.buckets import columns_along, entries_along
from ..base.geometry import (
    Positions,
    as_positions,
    distance_to_segment,
    dot,
    norm,
)
from ..base.jit import compiled, subroutine
from ..ground.pieces import Pieces, pieces_of
from ..ground.pricing import segments_of
from ..ground.surface import CostSurface, is_closed, segment_cost
from ..model.ground import Ground
from ..model.problem import Problem
from ..model.trenching import ON_ROAD_M, Trenching
from ..routes.on_ground.routing_space import surface_for_routing

# So that in another CRS a leg is still on a cheap road, or still off a dear one.
VERGE_M, DEAR_VERGE_M = ON_ROAD_M - 0.1, ON_ROAD_M + 0.1
ON_A_BARRIER_M = 0.1
HOP_M = 4.0  # to join a road, or to leave it, must save as much as this length of a trench costs
WIDEST_GAP_M = 15.0  # between a road's end and the next road; a wider one is open field
ROAD_PIECE_M = 40.0
SHORTEST_STRIDE_M = 10.0  # between two samples of the height


class DiggingCosts(NamedTuple):
    surface: CostSurface
    roads: Pieces
    verge: float
    price: float
    road_price: float
    hop_price: float  # of leaving a road or joining one; no part of the total cost
    stretch: float  # metres of cable for a metre along the ground


def digging_costs_of(
    problem: Problem, trenching: Trenching, ground: Ground, metre_price: float
) -> DiggingCosts:
    # Where a length is limited, it must be the very one that is reported.
    stride = max(ground.height_step, SHORTEST_STRIDE_M * math.isinf(problem.rules.max_length))
    surface = surface_for_routing(ground, problem.area, problem.points, stride)
    start, end, road = segments_of(trenching.roads)
    return DiggingCosts(
        # Roads cross barriers at their vertices, where each of the two segments pays half.
        surface._replace(barrier_margin=ON_A_BARRIER_M, bend_share=0.5),
        pieces_of(as_positions(start), as_positions(end), road, ROAD_PIECE_M),
        VERGE_M if trenching.has_cheaper_roads else DEAR_VERGE_M,
        float(trenching.price),
        float(trenching.road_price),
        HOP_M * metre_price * trenching.has_cheaper_roads,
        1 + problem.allowance.slack,
    )


@subroutine
def dig(
    costs: DiggingCosts, start: complex, end: complex, leaves: bool, enters: bool
) -> tuple[float, float]:
    """The cable that the leg takes, and its price; that is infinite where it may not be dug.

    `leaves` and `enters` say whether its ends are nodes.
    """
    flat, surface = norm(end - start), costs.surface
    if not flat:
        return 0.0, 0.0
    if is_closed(surface, start, end, leaves, enters):
        return flat * costs.stretch, math.inf
    on_road = len(costs.roads.start) > 0 and _follows_roads(costs.roads, costs.verge, start, end)
    # A road is often the very edge of a zone.
    length, cost = segment_cost(surface, start, end, on_road and len(surface.zone_price) > 0)
    if len(costs.roads.start) and not on_road:
        hops = int(_is_on_a_road(costs.roads, costs.verge, start)) + int(
            _is_on_a_road(costs.roads, costs.verge, end)
        )
        cost += costs.hop_price * hops * (hops < 2 or flat > WIDEST_GAP_M)
    return length * costs.stretch, cost + flat * (costs.road_price if on_road else costs.price)


@subroutine
def _is_on_a_road(roads: Pieces, verge: float, point: complex) -> bool:
    reach = roads.buckets.cell / 2 + verge
    for column in range(*columns_along(roads.buckets, point, point, reach)):
        for entry in range(*entries_along(roads.buckets, column, point, point, reach)):
            piece = roads.buckets.item[entry]
            if distance_to_segment(point, roads.start[piece], roads.end[piece]) <= verge:
                return True
    return False


@subroutine
def _follows_roads(roads: Pieces, verge: float, start: complex, end: complex) -> bool:
    """From piece to piece: a leg is near one all the way between two points that are."""
    span, done, reach = end - start, 0.0, roads.buckets.cell / 2 + verge
    while done < 1:
        here, furthest = start + span * done, done
        for column in range(*columns_along(roads.buckets, here, here, reach)):
            for entry in range(*entries_along(roads.buckets, column, here, here, reach)):
                one, other = (
                    roads.start[roads.buckets.item[entry]],
                    roads.end[roads.buckets.item[entry]],
                )
                if distance_to_segment(here, one, other) > verge:
                    continue
                ahead = max(dot(one - start, span), dot(other - start, span)) / dot(span, span)
                for share in (min(1.0, ahead), 1.0):
                    if distance_to_segment(start + span * share, one, other) <= verge:
                        furthest = max(furthest, share)
        if furthest <= done + 1e-12:
            return False
        done = furthest
    return True


@compiled
def dig_all(
    costs: DiggingCosts, position: Positions, ends: Ints, nodes: int
) -> tuple[Floats, Floats]:
    """The first `nodes` positions are those of nodes."""
    length, cost = np.empty(len(ends)), np.empty(len(ends))
    for edge in range(len(ends)):
        one, other = ends[edge, 0], ends[edge, 1]
        length[edge], cost[edge] = dig(
            costs, position[one], position[other], one < nodes, other < nodes
        )
    return length, cost
