"""From the web's legs to trenches as an engineer would draw them, under the true price.

Junctions and bends are moved, merged and pulled out of others, in ever smaller steps. Each has a
price of its own, so it stays only if it saves that much. Links and cable types do not change.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints
from ..base.geometry import GOLDEN_TURN, cross, dot, norm, segment_distance, segments_cross
from ..base.jit import compiled, kernel, subroutine
from .digging import DiggingCosts, dig
from .mesh import Mesh, beyond, has_room, merge, pull_out, put_back
from .spacing import PARTING, crowding

FINEST_M, LEAST_PULL_M = 0.1, 1.0
SHRINKING = 3.0
MOST_SWEEPS = 8  # with each step
LEAST_GAIN = 0.01  # of a vertex's price
MOST_DOUBLINGS = 4
SIDE_BY_SIDE = 1e4  # in vertex prices, for legs that break the spacing
NEAR_MISS = 10.0  # the same for a leg that touches another without crossing it
MARGIN = 1.02  # on the spacing and the angle, so that the web finds no fault with what is left here


class TrenchPolishing(NamedTuple):
    costs: DiggingCosts
    mesh: Mesh
    vertex_price: float
    spacing: float  # 0 if trenches need keep none
    nearby: Ints  # their number, then the legs near the vertex in hand
    tips: Ints  # scratch
    is_stale: Flags  # by vertex: something near it has changed since it was last tried


def polish(
    costs: DiggingCosts, mesh: Mesh, vertex_price: float, spacing: float, widest: float
) -> None:
    nearby, tips = np.zeros((2, len(mesh.price) + 1), np.int64)
    is_stale = np.ones(len(mesh.position), bool)
    _polish(
        TrenchPolishing(costs, mesh, vertex_price, MARGIN * spacing, nearby, tips, is_stale), widest
    )


@compiled
def _polish(polishing: TrenchPolishing, radius: float) -> None:
    mesh, heading, share = polishing.mesh, 1 + 0j, 0.2
    while radius >= FINEST_M:
        polishing.is_stale[:] = True
        for sweep in range(MOST_SWEEPS):
            heading *= GOLDEN_TURN
            for vertex in range(mesh.used[0]):
                if polishing.is_stale[vertex] and mesh.first_tip[vertex] != NONE:
                    polishing.is_stale[vertex] = False
                    _improve(polishing, vertex, radius * heading, share, sweep % 3 == 0)
        # While the vertices are still out of place, it is too early to judge what each is worth.
        radius, share = radius / SHRINKING, min(1.0, 2.5 * share)


@subroutine
def _improve(
    polishing: TrenchPolishing, vertex: int, step: complex, share: float, pulls: bool
) -> None:
    mesh, worth = polishing.mesh, share * polishing.vertex_price
    _list_nearby(polishing, vertex, norm(step))
    if vertex >= mesh.nodes:
        cost = _cost_at(polishing, vertex, math.inf)
        if not _is_held(mesh, vertex):
            before, cost = cost, _settle(polishing, vertex, step, cost)
            if cost < before:
                _stir(polishing, vertex)
        if _merge_away(polishing, vertex, cost + worth):
            return
    if pulls and norm(step) > LEAST_PULL_M:
        _pull_any(polishing, vertex, step, worth)


@kernel
def _is_held(mesh: Mesh, vertex: int) -> bool:
    tip = mesh.first_tip[vertex]
    while tip != NONE and not mesh.is_rigid[tip >> 1]:
        tip = mesh.next_tip[tip]
    return tip != NONE


@kernel
def _stir(polishing: TrenchPolishing, vertex: int) -> None:
    polishing.is_stale[vertex], tip = True, polishing.mesh.first_tip[vertex]
    while tip != NONE:
        polishing.is_stale[beyond(polishing.mesh, tip)], tip = True, polishing.mesh.next_tip[tip]


@subroutine
def _settle(polishing: TrenchPolishing, vertex: int, step: complex, cost: float) -> float:
    """Also along its own legs, as one of these may follow a road and cannot turn."""
    mesh, tip = polishing.mesh, polishing.mesh.first_tip[vertex]
    while tip != NONE:
        way = mesh.position[beyond(mesh, tip)] - mesh.position[vertex]
        if way != 0:
            cost = _slide(
                polishing, vertex, way * (min(norm(step), norm(way) / 2) / norm(way)), cost
            )
        tip = mesh.next_tip[tip]
    return _slide(polishing, vertex, step * 1j, _slide(polishing, vertex, step, cost))


@subroutine
def _slide(polishing: TrenchPolishing, vertex: int, step: complex, cost: float) -> float:
    """Forwards or else backwards, for as long as it pays."""
    position, before = polishing.mesh.position, cost
    for sign in (1, -1):
        for doubling in range(MOST_DOUBLINGS):
            old, to_beat = position[vertex], cost - LEAST_GAIN * polishing.vertex_price
            position[vertex] = old + sign * step * 2**doubling
            new = _cost_at(polishing, vertex, to_beat)
            if not new < to_beat:
                position[vertex] = old
                break
            cost = new
        if cost < before:
            break
    return cost


@subroutine
def _merge_away(polishing: TrenchPolishing, vertex: int, to_beat: float) -> bool:
    """Into the neighbour where that is cheapest."""
    mesh, old, best = polishing.mesh, polishing.mesh.position[vertex], NONE
    tip = mesh.first_tip[vertex]
    if _is_held(mesh, vertex) and not _is_no_bend(mesh, vertex):
        return False
    while tip != NONE:
        mesh.position[vertex] = mesh.position[beyond(mesh, tip)]
        cost = _cost_at(polishing, vertex, to_beat)
        if cost < to_beat:
            best, to_beat = beyond(mesh, tip), cost
        tip = mesh.next_tip[tip]
    mesh.position[vertex] = old
    if best == NONE:
        return False
    merge(mesh, vertex, best)
    _stir(polishing, best)
    return True


@kernel
def _is_no_bend(mesh: Mesh, vertex: int) -> bool:
    one = mesh.first_tip[vertex]
    other = mesh.next_tip[one]
    if other == NONE or mesh.next_tip[other] != NONE:
        return False
    back = mesh.position[beyond(mesh, one)] - mesh.position[vertex]
    ahead = mesh.position[beyond(mesh, other)] - mesh.position[vertex]
    is_straight = dot(back, ahead) < 0 and abs(cross(back, ahead)) < 1e-6 * norm(ahead - back)
    return is_straight and mesh.is_rigid[one >> 1] == mesh.is_rigid[other >> 1]


@subroutine
def _pull_any(polishing: TrenchPolishing, vertex: int, step: complex, worth: float) -> None:
    """A new junction of two of its legs, or a new bend in one."""
    mesh, tips, count = polishing.mesh, polishing.tips, 0
    tip = mesh.first_tip[vertex]
    while tip != NONE:  # a try changes their order
        tips[count], count = tip, count + (not mesh.is_rigid[tip >> 1])
        tip = mesh.next_tip[tip]
    for first in range(count):
        for second in range(first + 1, count if count > 2 or vertex < mesh.nodes else 0):
            if _pull(polishing, tips[first], tips[second], step, worth):
                return
    for first in range(count):
        if _pull(polishing, tips[first], NONE, step, worth):
            return


@subroutine
def _pull(polishing: TrenchPolishing, one: int, other: int, step: complex, worth: float) -> bool:
    mesh, old = polishing.mesh, polishing.mesh.vertex[one]
    here, span = mesh.position[old], mesh.position[beyond(mesh, one)] - mesh.position[old]
    if not has_room(mesh) or (other == NONE and norm(span) < 3 * norm(step)):
        return False
    new = pull_out(mesh, one, other)
    if new == NONE:
        return False
    before = cost = _cost_at(polishing, new, math.inf)
    if other == NONE:
        mesh.position[new] = here + span * (0.5 if one & 1 else 0.2)
        cost = _slide(polishing, new, span * 1j * (norm(step) / norm(span)), before)
    else:
        cost = _settle(polishing, new, step, before)
    for _ in range(3 if cost < before else 0):
        cost = _settle(polishing, new, step, cost)
    if cost < before - worth:
        _stir(polishing, new)
        polishing.is_stale[old] = True
        return True
    put_back(mesh, old)
    return False


@subroutine
def _cost_at(polishing: TrenchPolishing, vertex: int, limit: float) -> float:
    """Of its legs. Once that is over the limit, the rest is left out."""
    mesh, cost, tip = polishing.mesh, 0.0, polishing.mesh.first_tip[vertex]
    while tip != NONE and cost < limit:
        far = beyond(mesh, tip)
        length, digging = dig(
            polishing.costs, mesh.position[vertex], mesh.position[far], False, far < mesh.nodes
        )
        cost, tip = cost + length * mesh.price[tip >> 1] + digging, mesh.next_tip[tip]
    tip = mesh.first_tip[vertex] if polishing.spacing else NONE
    while tip != NONE and cost < limit:
        cost, tip = cost + polishing.vertex_price * _nearness(polishing, tip), mesh.next_tip[tip]
    return cost


@kernel
def _nearness(polishing: TrenchPolishing, tip: int) -> float:
    """Of this leg to the later ones of its vertex, and to all others."""
    mesh, vertex = polishing.mesh, polishing.mesh.vertex[tip]
    a, b, total = mesh.position[vertex], mesh.position[beyond(mesh, tip)], 0.0
    other = mesh.next_tip[tip]
    while other != NONE:
        total += _nearness_of(a, b, a, mesh.position[beyond(mesh, other)], polishing.spacing)
        other = mesh.next_tip[other]
    for entry in range(1, polishing.nearby[0] + 1):
        one, two = (
            mesh.vertex[2 * polishing.nearby[entry]],
            mesh.vertex[2 * polishing.nearby[entry] + 1],
        )
        if one != vertex and two != vertex and one != NONE:
            total += _nearness_of(a, b, mesh.position[one], mesh.position[two], polishing.spacing)
    return total


@subroutine
def _nearness_of(a: complex, b: complex, c: complex, d: complex, spacing: float) -> float:
    if a == b or c == d or not _boxes_meet(a, b, c, d, spacing):
        return 0.0
    beside = crowding(a, b, c, d, spacing, MARGIN * PARTING)
    if beside:
        return SIDE_BY_SIDE + beside
    if a in (c, d) or b in (c, d) or segments_cross(a, b, c, d):
        return 0.0
    return NEAR_MISS * max(0.0, 1 - segment_distance(a, b, c, d) / spacing) ** 2


@kernel
def _boxes_meet(a: complex, b: complex, c: complex, d: complex, margin: float) -> bool:
    apart, one, other = a + b - c - d, b - a, d - c
    wide, high = abs(one.real) + abs(other.real), abs(one.imag) + abs(other.imag)
    return abs(apart.real) < wide + 2 * margin and abs(apart.imag) < high + 2 * margin


@subroutine
def _list_nearby(polishing: TrenchPolishing, vertex: int, radius: float) -> None:
    mesh, count = polishing.mesh, 0
    low = high = mesh.position[vertex]
    tip = mesh.first_tip[vertex]
    while tip != NONE:
        far, tip = mesh.position[beyond(mesh, tip)], mesh.next_tip[tip]
        low = complex(min(low.real, far.real), min(low.imag, far.imag))
        high = complex(max(high.real, far.real), max(high.imag, far.imag))
    margin = polishing.spacing + radius * 2**MOST_DOUBLINGS
    for edge in range(mesh.used[1] if polishing.spacing else 0):
        one, other = mesh.vertex[2 * edge], mesh.vertex[2 * edge + 1]
        if one != NONE and _boxes_meet(low, high, mesh.position[one], mesh.position[other], margin):
            count += 1
            polishing.nearby[count] = edge
    polishing.nearby[0] = count
