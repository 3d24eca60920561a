"""This module prices one straight edge: its trench, on a road or not, and its ground.

The graph and the polish know the ground only through `dig`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.buckets import columns_along, entries_along
from ..base.geometry import Positions, as_positions, distance_to_segment, dot, norm
from ..base.jit import compiled, kernel, subroutine
from ..ground.pieces import Pieces, pieces_of
from ..ground.pricing import segments_of
from ..ground.surface import CostSurface, is_closed, segment_cost
from ..model.ground import Ground
from ..model.problem import Problem
from ..model.trenching import ON_ROAD_M, Trenching
from ..routes.on_ground.routing_space import surface_for_routing
from .rules import EdgeRules, crosses_wrongly, cuts_a_disc, edge_rules_of

VERGE_M = ON_ROAD_M - 0.1  # The margin keeps an edge on a cheap road in another CRS too.
DEAR_VERGE_M = ON_ROAD_M + 0.1  # This one keeps it off a dear road.
ON_A_BARRIER_M = 0.1
ACCESS_M = 4.0  # Joining or leaving a road must save the price of this length of a usual trench.
LONGEST_BREAK_M = 15.0  # A longer break between two roads is open field.
ROAD_PIECE_M = 40.0
SHORTEST_STRIDE_M = 10.0  # Denser samples of the height are more exact, but slower.


class DiggingPrices(NamedTuple):
    """`DiggingPrices` hold all that decides the cost of an edge.

    An edge that stays within `verge` of the roads pays `road_price` for a metre, and any other pays
    `trench_price`. `access_penalty` is charged for joining or leaving a road, so that routes do not
    do so for a trifle. It steers the search, and is no part of the reported cost. `slack_factor` is
    the length of cable for a metre along the ground.
    """

    surface: CostSurface
    roads: Pieces
    verge: float
    trench_price: float
    road_price: float
    access_penalty: float
    slack_factor: float
    rules: EdgeRules


def digging_prices_of(
    problem: Problem, trenching: Trenching, ground: Ground, metre_price: float
) -> DiggingPrices:
    # Where a length is limited, it must be the very one that is reported.
    stride = max(ground.height_step, SHORTEST_STRIDE_M * math.isinf(problem.rules.max_length))
    surface = surface_for_routing(ground, problem.area, problem.points, stride)
    start, end, road = segments_of(trenching.roads)
    return DiggingPrices(
        # Roads cross barriers at their vertices, where each of the two segments pays half.
        surface._replace(barrier_margin=ON_A_BARRIER_M, bend_share=0.5),
        pieces_of(as_positions(start), as_positions(end), road, ROAD_PIECE_M),
        VERGE_M if trenching.has_cheaper_roads else DEAR_VERGE_M,
        float(trenching.price),
        float(trenching.road_price),
        ACCESS_M * metre_price * trenching.has_cheaper_roads,
        1 + problem.allowance.slack,
        edge_rules_of(problem),
    )


@subroutine
def dig(
    prices: DiggingPrices, start: complex, end: complex, leaves: bool, enters: bool
) -> tuple[float, float]:
    """Return the length of cable that an edge takes, and the cost of digging it.

    The cost is infinite where the edge may not be dug. `leaves` and `enters` say whether its start
    and its end are nodes.
    """
    flat, surface, roads, verge = norm(end - start), prices.surface, prices.roads, prices.verge
    if not flat:
        return 0.0, 0.0
    if is_closed(surface, start, end, leaves, enters) or _breaks_a_rule(
        prices, start, end, leaves, enters
    ):
        return flat * prices.slack_factor, math.inf
    on_road = len(roads.start) > 0 and _follows_roads(roads, verge, start, end)
    # A road is often the very border of a zone, so an edge along it pays for its cheaper side.
    length, cost = segment_cost(surface, start, end, on_road and len(surface.zone_price) > 0)
    if len(roads.start) and not on_road:
        accesses = int(_is_on_a_road(roads, verge, start)) + int(_is_on_a_road(roads, verge, end))
        cost += prices.access_penalty * accesses * (accesses < 2 or flat > LONGEST_BREAK_M)
    price = prices.road_price if on_road else prices.trench_price
    return length * prices.slack_factor, cost + flat * price


@kernel
def _breaks_a_rule(
    prices: DiggingPrices, start: complex, end: complex, leaves: bool, enters: bool
) -> bool:
    rules = prices.rules
    if rules.clearance and cuts_a_disc(rules, start, end):
        return True
    if not (rules.run or rules.crossing_clearance):
        return False
    return crosses_wrongly(rules, prices.surface.barriers, start, end, leaves, enters)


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
    """Tell whether the whole edge stays within the verge of the roads.

    The walk goes from one straight piece of road to the next. If two points of the edge are near
    one piece, then so are all points between them.
    """
    span, done, reach = end - start, 0.0, roads.buckets.cell / 2 + verge
    while done < 1:
        here, furthest = start + span * done, done
        for column in range(*columns_along(roads.buckets, here, here, reach)):
            for entry in range(*entries_along(roads.buckets, column, here, here, reach)):
                piece = roads.buckets.item[entry]
                one, other = roads.start[piece], roads.end[piece]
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
    prices: DiggingPrices, position: Positions, ends: Ints, nodes: int
) -> tuple[Floats, Floats]:
    """Return what `dig` gives for each edge. The first `nodes` positions are those of nodes."""
    length, cost = np.empty(len(ends)), np.empty(len(ends))
    for edge in range(len(ends)):
        a, b = ends[edge, 0], ends[edge, 1]
        length[edge], cost[edge] = dig(prices, position[a], position[b], a < nodes, b < nodes)
    return length, cost
