"""This module turns the graph's edges into trenches as an engineer would draw them.

It is a pattern search under the true cost, which needs no gradient and so copes with zones, roads
and walls. Sweep after sweep, each bend or junction tries steps in a few directions, which turn from
one sweep to the next, and then the steps shrink. A vertex may also merge into a neighbour, and a
new one may be pulled out of it, which is how junctions reach their Steiner points.

Each vertex has a price, so it stays only if it saves that much. While the vertices are still out of
place, it is too early to judge them, so that price starts low and grows. Links and cable types do
not change.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints
from ..base.geometry import GOLDEN_TURN, cross, dot, norm, segment_distance, segments_cross
from ..base.jit import compiled, kernel, subroutine
from ..base.stack import clear, push, size
from .digging import DiggingPrices, dig
from .graph import GraphBuilder
from .plan import TrenchPlan, far_vertex, has_space, merge, pull_out, put_back, serves_only
from .rules import node_within
from .spacing import PARALLEL_TAN, parallel_length

VERTEX_M = 1.0  # A bend or a junction must save the price of this length of a usual trench.
FIRST_SHARE, SHARE_GROWTH = 0.2, 2.5  # Only a share of that counts while the steps are long.
SHRINKING, FINEST_M = 3.0, 0.1  # Steps shrink by this factor, until they are this short.
MOST_SWEEPS = 8  # More sweeps with one step settle the vertices better, but cost time.
MOST_DOUBLINGS = 4  # A move that pays is doubled, so that a vertex can go far with short steps.
LEAST_GAIN = 0.01  # A move must save this share of a vertex's price, so that the sweeps die down.
PULL_EVERY, LEAST_PULL_M = 3, 1.0  # Pulls are slow, so only some sweeps with long steps try them.
PULL_DESCENTS = 3  # A new vertex that has gained gets this many more descents before it is judged.
SIDE_BY_SIDE = 1e4  # Edges that break the spacing cost this many vertices, which forbids them.
NEAR_MISS = 10.0  # An edge that touches another without crossing it costs this many vertices.
MARGIN = 1.02  # The spacing and the angle are widened, so that the graph finds no fault later.


class TrenchPolisher(NamedTuple):
    """A `TrenchPolisher` holds a plan with its prices, and the scratch arrays of the polish.

    `spacing` is 0 if trenches need keep none. `nearby` is a stack of the edges near the vertex that
    is being improved, and `ends` lists that vertex's ends. A vertex is stale if it or a neighbour
    has changed since it was last tried.
    """

    prices: DiggingPrices
    plan: TrenchPlan
    vertex_price: float
    spacing: float
    nearby: Ints
    ends: Ints
    is_stale: Flags  # by vertex


def polish(builder: GraphBuilder, plan: TrenchPlan) -> None:
    """Polish the plan in place, starting with moves of half the lattice's step."""
    nearby, ends = np.zeros((2, len(plan.price) + 1), np.int64)
    vertex_price, spacing = VERTEX_M * builder.metre_price, MARGIN * builder.spacing
    is_stale = np.ones(len(plan.position), bool)
    polisher = TrenchPolisher(builder.prices, plan, vertex_price, spacing, nearby, ends, is_stale)
    _polish(polisher, builder.step / 2)


@compiled
def _polish(polisher: TrenchPolisher, radius: float) -> None:
    plan, heading, share = polisher.plan, 1 + 0j, FIRST_SHARE
    while radius >= FINEST_M:
        polisher.is_stale[:] = True
        for sweep in range(MOST_SWEEPS):
            heading *= GOLDEN_TURN
            for vertex in range(plan.used[0]):
                if polisher.is_stale[vertex] and plan.first_end[vertex] != NONE:
                    polisher.is_stale[vertex] = False
                    _improve(polisher, vertex, radius * heading, share, sweep % PULL_EVERY == 0)
        radius, share = radius / SHRINKING, min(1.0, SHARE_GROWTH * share)


@subroutine
def _improve(
    polisher: TrenchPolisher, vertex: int, step: complex, share: float, pulls: bool
) -> None:
    """Move the vertex or merge it away, and if `pulls` is set, try to pull a new one out of it.

    A vertex is worth this `share` of its price. Nodes neither move nor merge.
    """
    plan, worth = polisher.plan, share * polisher.vertex_price
    _list_nearby(polisher, vertex, norm(step))
    if vertex >= plan.nodes:
        cost = _cost_at(polisher, vertex, math.inf)
        if not _is_held(plan, vertex):
            before, cost = cost, _descend(polisher, vertex, step, cost)
            if cost < before:
                _mark_stale(polisher, vertex)
        if _try_merging(polisher, vertex, cost + worth):
            return
    if pulls and norm(step) > LEAST_PULL_M:
        _try_pulling(polisher, vertex, step, worth)


@kernel
def _is_held(plan: TrenchPlan, vertex: int) -> bool:
    """Tell whether the vertex has a rigid edge."""
    end = plan.first_end[vertex]
    while end != NONE and not plan.is_rigid[end >> 1]:
        end = plan.next_end[end]
    return end != NONE


@kernel
def _mark_stale(polisher: TrenchPolisher, vertex: int) -> None:
    """Have the vertex and its neighbours tried again."""
    polisher.is_stale[vertex], end = True, polisher.plan.first_end[vertex]
    while end != NONE:
        polisher.is_stale[far_vertex(polisher.plan, end)], end = True, polisher.plan.next_end[end]


@subroutine
def _descend(polisher: TrenchPolisher, vertex: int, step: complex, cost: float) -> float:
    """Slide the vertex along its edges, then along and across `step`, and return its new cost.

    The edges are tried because one of them may follow a road, and then cannot turn.
    """
    plan, end = polisher.plan, polisher.plan.first_end[vertex]
    while end != NONE:
        along = plan.position[far_vertex(plan, end)] - plan.position[vertex]
        if along != 0:
            share = min(norm(step), norm(along) / 2) / norm(along)
            cost = _slide(polisher, vertex, along * share, cost)
        end = plan.next_end[end]
    return _slide(polisher, vertex, step * 1j, _slide(polisher, vertex, step, cost))


@subroutine
def _slide(polisher: TrenchPolisher, vertex: int, step: complex, cost: float) -> float:
    """Move the vertex forwards or else backwards for as long as it pays, and return its cost."""
    position, before = polisher.plan.position, cost
    for sign in (1, -1):
        for doubling in range(MOST_DOUBLINGS):
            old, to_beat = position[vertex], cost - LEAST_GAIN * polisher.vertex_price
            position[vertex] = old + sign * step * 2**doubling
            new = _cost_at(polisher, vertex, to_beat)
            if not new < to_beat:
                position[vertex] = old
                break
            cost = new
        if cost < before:
            break
    return cost


@subroutine
def _try_merging(polisher: TrenchPolisher, vertex: int, to_beat: float) -> bool:
    """Merge the vertex into the cheapest neighbour, if its edges then cost below `to_beat`."""
    plan, old, best = polisher.plan, polisher.plan.position[vertex], NONE
    end = plan.first_end[vertex]
    if _is_held(plan, vertex) and not _is_straight(plan, vertex):
        return False
    while end != NONE:
        plan.position[vertex] = plan.position[far_vertex(plan, end)]
        cost = _cost_at(polisher, vertex, to_beat)
        if cost < to_beat:
            best, to_beat = far_vertex(plan, end), cost
        end = plan.next_end[end]
    plan.position[vertex] = old
    if best == NONE:
        return False
    merge(plan, vertex, best)
    _mark_stale(polisher, best)
    return True


@kernel
def _is_straight(plan: TrenchPlan, vertex: int) -> bool:
    """Tell whether the vertex has just two edges, which are in line and equally rigid."""
    one = plan.first_end[vertex]
    other = plan.next_end[one]
    if other == NONE or plan.next_end[other] != NONE:
        return False
    back = plan.position[far_vertex(plan, one)] - plan.position[vertex]
    ahead = plan.position[far_vertex(plan, other)] - plan.position[vertex]
    is_straight = dot(back, ahead) < 0 and abs(cross(back, ahead)) < 1e-6 * norm(ahead - back)
    return is_straight and plan.is_rigid[one >> 1] == plan.is_rigid[other >> 1]


@subroutine
def _try_pulling(polisher: TrenchPolisher, vertex: int, step: complex, worth: float) -> None:
    """Try a new junction of each two of the vertex's edges, and then a new bend in each one."""
    plan, ends, count = polisher.plan, polisher.ends, 0
    end = plan.first_end[vertex]
    while end != NONE:  # The ends are listed first, as a try changes their order.
        ends[count], count = end, count + (not plan.is_rigid[end >> 1])
        end = plan.next_end[end]
    for first in range(count):
        for second in range(first + 1, count if count > 2 or vertex < plan.nodes else 0):
            if _pull(polisher, ends[first], ends[second], step, worth):
                return
    for first in range(count):
        if _pull(polisher, ends[first], NONE, step, worth):
            return


@subroutine
def _pull(polisher: TrenchPolisher, one: int, other: int, step: complex, worth: float) -> bool:
    """Pull a junction out of two ends, or a bend out of one if `other` is NONE.

    Keep the new vertex only if it saves more than it is `worth`, and return whether it does. A bend
    starts halfway along the edge from one of its ends and a fifth of the way from the other, so the
    two ends try different places. An edge of less than three steps gets no bend.
    """
    plan, old = polisher.plan, polisher.plan.vertex[one]
    here, span = plan.position[old], plan.position[far_vertex(plan, one)] - plan.position[old]
    if not has_space(plan) or (other == NONE and norm(span) < 3 * norm(step)):
        return False
    new = pull_out(plan, one, other)
    if new == NONE:
        return False
    before = cost = _cost_at(polisher, new, math.inf)
    if other == NONE:
        plan.position[new] = here + span * (0.5 if one & 1 else 0.2)
        cost = _slide(polisher, new, span * 1j * (norm(step) / norm(span)), before)
    else:
        cost = _descend(polisher, new, step, before)
    for _ in range(PULL_DESCENTS if cost < before else 0):
        cost = _descend(polisher, new, step, cost)
    if cost < before - worth:
        _mark_stale(polisher, new)
        polisher.is_stale[old] = True
        return True
    put_back(plan, old)
    return False


@subroutine
def _cost_at(polisher: TrenchPolisher, vertex: int, limit: float) -> float:
    """Return the cost of the vertex's edges. The sum stops once it has reached the limit."""
    plan, cost = polisher.plan, 0.0
    here, end = plan.position[vertex], plan.first_end[vertex]
    rules = polisher.prices.rules
    disc = node_within(rules, here, rules.clearance) if rules.clearance else NONE
    while end != NONE and cost < limit:
        if disc != NONE and not serves_only(plan, end >> 1, disc):
            return math.inf
        far = far_vertex(plan, end)
        length, digging = dig(polisher.prices, here, plan.position[far], False, far < plan.nodes)
        cost, end = cost + length * plan.price[end >> 1] + digging, plan.next_end[end]
    end = plan.first_end[vertex] if polisher.spacing else NONE
    while end != NONE and cost < limit:
        cost += polisher.vertex_price * _spacing_penalty(polisher, end)
        end = plan.next_end[end]
    return cost


@kernel
def _spacing_penalty(polisher: TrenchPolisher, end: int) -> float:
    """Return the penalty, in vertex prices, for the edges that come too close to this end's edge.

    Of the edges at the same vertex only the later ones count, so that each pair counts once.
    """
    plan, vertex = polisher.plan, polisher.plan.vertex[end]
    a, b, total = plan.position[vertex], plan.position[far_vertex(plan, end)], 0.0
    other = plan.next_end[end]
    while other != NONE:
        total += _pair_penalty(a, b, a, plan.position[far_vertex(plan, other)], polisher.spacing)
        other = plan.next_end[other]
    for index in range(size(polisher.nearby)):
        edge = polisher.nearby[index]
        one, two = plan.vertex[2 * edge], plan.vertex[2 * edge + 1]
        if one != vertex and two != vertex and one != NONE:
            total += _pair_penalty(a, b, plan.position[one], plan.position[two], polisher.spacing)
    return total


@subroutine
def _pair_penalty(a: complex, b: complex, c: complex, d: complex, spacing: float) -> float:
    """Return the penalty, in vertex prices, for the edges from a to b and from c to d."""
    if a == b or c == d or not _boxes_meet(a, b, c, d, spacing):
        return 0.0
    beside = parallel_length(a, b, c, d, spacing, MARGIN * PARALLEL_TAN)
    if beside:
        return SIDE_BY_SIDE + beside
    if a in (c, d) or b in (c, d) or segments_cross(a, b, c, d):
        return 0.0
    return NEAR_MISS * max(0.0, 1 - segment_distance(a, b, c, d) / spacing) ** 2


@kernel
def _boxes_meet(a: complex, b: complex, c: complex, d: complex, margin: float) -> bool:
    """Tell whether the bounding boxes of a to b and of c to d come within the margin."""
    apart, one, other = a + b - c - d, b - a, d - c
    wide, high = abs(one.real) + abs(other.real), abs(one.imag) + abs(other.imag)
    return abs(apart.real) < wide + 2 * margin and abs(apart.imag) < high + 2 * margin


@subroutine
def _list_nearby(polisher: TrenchPolisher, vertex: int, radius: float) -> None:
    """List the edges that may come within the spacing of the vertex's edges as it moves."""
    plan = polisher.plan
    clear(polisher.nearby)
    low = high = plan.position[vertex]
    end = plan.first_end[vertex]
    while end != NONE:
        far, end = plan.position[far_vertex(plan, end)], plan.next_end[end]
        low = complex(min(low.real, far.real), min(low.imag, far.imag))
        high = complex(max(high.real, far.real), max(high.imag, far.imag))
    margin = polisher.spacing + radius * 2**MOST_DOUBLINGS
    for edge in range(plan.used[1] if polisher.spacing else 0):
        one, other = plan.vertex[2 * edge], plan.vertex[2 * edge + 1]
        if one != NONE and _boxes_meet(low, high, plan.position[one], plan.position[other], margin):
            push(polisher.nearby, edge)
