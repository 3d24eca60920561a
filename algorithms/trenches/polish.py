"""From the web's legs to trenches as an engineer would draw them, under the true price.

Junctions and bends are moved, merged and pulled out of others, in ever smaller steps. Each has a
price of its own, so it stays only if it saves that much. Links and cable types do not change.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints
from ..base.geometry import GOLDEN_TURN, cross, dot, gap_between, norm, segments_cross
from ..base.jit import compiled, kernel, subroutine
from .mesh import Mesh, beyond, has_room, merge, pull_out, put_back
from .soil import Soil, dig
from .spacing import PARTING, crowding

FINEST_M, LEAST_PULL_M = 0.1, 1.0
SHRINKING = 3.0
MOST_SWEEPS = 8  # with each step
LEAST_GAIN = 0.01  # of a vertex's price
MOST_DOUBLINGS = 4
SIDE_BY_SIDE = 1e4  # in vertex prices, for legs that break the spacing
NEAR_MISS = 10.0  # the same for a leg that touches another without crossing it
MARGIN = 1.02  # on the spacing and the angle, so that the web finds no fault with what is left here


class Bench(NamedTuple):
    soil: Soil
    mesh: Mesh
    vertex_price: float
    spacing: float  # 0 if trenches need keep none
    nearby: Ints  # their number, then the legs near the vertex in hand
    tips: Ints  # scratch
    is_stale: Flags  # by vertex: something near it has changed since it was last tried


def polish(soil: Soil, mesh: Mesh, vertex_price: float, spacing: float, widest: float) -> None:
    nearby, tips = np.zeros((2, len(mesh.price) + 1), np.int64)
    is_stale = np.ones(len(mesh.position), bool)
    _polish(Bench(soil, mesh, vertex_price, MARGIN * spacing, nearby, tips, is_stale), widest)


@compiled
def _polish(bench: Bench, radius: float) -> None:
    mesh, heading, share = bench.mesh, 1 + 0j, 0.2
    while radius >= FINEST_M:
        bench.is_stale[:] = True
        for sweep in range(MOST_SWEEPS):
            heading *= GOLDEN_TURN
            for vertex in range(mesh.used[0]):
                if bench.is_stale[vertex] and mesh.first_tip[vertex] != NONE:
                    bench.is_stale[vertex] = False
                    _improve(bench, vertex, radius * heading, share, sweep % 3 == 0)
        # While the vertices are still out of place, it is too early to judge what each is worth.
        radius, share = radius / SHRINKING, min(1.0, 2.5 * share)


@subroutine
def _improve(bench: Bench, vertex: int, step: complex, share: float, pulls: bool) -> None:
    mesh, worth = bench.mesh, share * bench.vertex_price
    _list_nearby(bench, vertex, norm(step))
    if vertex >= mesh.nodes:
        cost = _cost_at(bench, vertex, math.inf)
        if not _is_held(mesh, vertex):
            before, cost = cost, _settle(bench, vertex, step, cost)
            if cost < before:
                _stir(bench, vertex)
        if _merge_away(bench, vertex, cost + worth):
            return
    if pulls and norm(step) > LEAST_PULL_M:
        _pull_any(bench, vertex, step, worth)


@kernel
def _is_held(mesh: Mesh, vertex: int) -> bool:
    tip = mesh.first_tip[vertex]
    while tip != NONE and not mesh.is_rigid[tip >> 1]:
        tip = mesh.next_tip[tip]
    return tip != NONE


@kernel
def _stir(bench: Bench, vertex: int) -> None:
    bench.is_stale[vertex], tip = True, bench.mesh.first_tip[vertex]
    while tip != NONE:
        bench.is_stale[beyond(bench.mesh, tip)], tip = True, bench.mesh.next_tip[tip]


@subroutine
def _settle(bench: Bench, vertex: int, step: complex, cost: float) -> float:
    """Also along its own legs, as one of these may follow a road and cannot turn."""
    mesh, tip = bench.mesh, bench.mesh.first_tip[vertex]
    while tip != NONE:
        way = mesh.position[beyond(mesh, tip)] - mesh.position[vertex]
        if way != 0:
            cost = _slide(bench, vertex, way * (min(norm(step), norm(way) / 2) / norm(way)), cost)
        tip = mesh.next_tip[tip]
    return _slide(bench, vertex, step * 1j, _slide(bench, vertex, step, cost))


@subroutine
def _slide(bench: Bench, vertex: int, step: complex, cost: float) -> float:
    """Forwards or else backwards, for as long as it pays."""
    position, before = bench.mesh.position, cost
    for sign in (1, -1):
        for doubling in range(MOST_DOUBLINGS):
            old, to_beat = position[vertex], cost - LEAST_GAIN * bench.vertex_price
            position[vertex] = old + sign * step * 2**doubling
            new = _cost_at(bench, vertex, to_beat)
            if not new < to_beat:
                position[vertex] = old
                break
            cost = new
        if cost < before:
            break
    return cost


@subroutine
def _merge_away(bench: Bench, vertex: int, to_beat: float) -> bool:
    """Into the neighbour where that is cheapest."""
    mesh, old, best = bench.mesh, bench.mesh.position[vertex], NONE
    tip = mesh.first_tip[vertex]
    if _is_held(mesh, vertex) and not _is_no_bend(mesh, vertex):
        return False
    while tip != NONE:
        mesh.position[vertex] = mesh.position[beyond(mesh, tip)]
        cost = _cost_at(bench, vertex, to_beat)
        if cost < to_beat:
            best, to_beat = beyond(mesh, tip), cost
        tip = mesh.next_tip[tip]
    mesh.position[vertex] = old
    if best == NONE:
        return False
    merge(mesh, vertex, best)
    _stir(bench, best)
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
def _pull_any(bench: Bench, vertex: int, step: complex, worth: float) -> None:
    """A new junction of two of its legs, or a new bend in one."""
    mesh, tips, count = bench.mesh, bench.tips, 0
    tip = mesh.first_tip[vertex]
    while tip != NONE:  # a try changes their order
        tips[count], count = tip, count + (not mesh.is_rigid[tip >> 1])
        tip = mesh.next_tip[tip]
    for first in range(count):
        for second in range(first + 1, count if count > 2 or vertex < mesh.nodes else 0):
            if _pull(bench, tips[first], tips[second], step, worth):
                return
    for first in range(count):
        if _pull(bench, tips[first], NONE, step, worth):
            return


@subroutine
def _pull(bench: Bench, one: int, other: int, step: complex, worth: float) -> bool:
    mesh, old = bench.mesh, bench.mesh.vertex[one]
    here, span = mesh.position[old], mesh.position[beyond(mesh, one)] - mesh.position[old]
    if not has_room(mesh) or (other == NONE and norm(span) < 3 * norm(step)):
        return False
    new = pull_out(mesh, one, other)
    if new == NONE:
        return False
    before = cost = _cost_at(bench, new, math.inf)
    if other == NONE:
        mesh.position[new] = here + span * (0.5 if one & 1 else 0.2)
        cost = _slide(bench, new, span * 1j * (norm(step) / norm(span)), before)
    else:
        cost = _settle(bench, new, step, before)
    for _ in range(3 if cost < before else 0):
        cost = _settle(bench, new, step, cost)
    if cost < before - worth:
        _stir(bench, new)
        bench.is_stale[old] = True
        return True
    put_back(mesh, old)
    return False


@subroutine
def _cost_at(bench: Bench, vertex: int, limit: float) -> float:
    """Of its legs. Once that is over the limit, the rest is left out."""
    mesh, cost, tip = bench.mesh, 0.0, bench.mesh.first_tip[vertex]
    while tip != NONE and cost < limit:
        far = beyond(mesh, tip)
        length, digging = dig(
            bench.soil, mesh.position[vertex], mesh.position[far], False, far < mesh.nodes
        )
        cost, tip = cost + length * mesh.price[tip >> 1] + digging, mesh.next_tip[tip]
    tip = mesh.first_tip[vertex] if bench.spacing else NONE
    while tip != NONE and cost < limit:
        cost, tip = cost + bench.vertex_price * _nearness(bench, tip), mesh.next_tip[tip]
    return cost


@kernel
def _nearness(bench: Bench, tip: int) -> float:
    """Of this leg to the later ones of its vertex, and to all others."""
    mesh, vertex = bench.mesh, bench.mesh.vertex[tip]
    a, b, total = mesh.position[vertex], mesh.position[beyond(mesh, tip)], 0.0
    other = mesh.next_tip[tip]
    while other != NONE:
        total += _nearness_of(a, b, a, mesh.position[beyond(mesh, other)], bench.spacing)
        other = mesh.next_tip[other]
    for entry in range(1, bench.nearby[0] + 1):
        one, two = mesh.vertex[2 * bench.nearby[entry]], mesh.vertex[2 * bench.nearby[entry] + 1]
        if one != vertex and two != vertex and one != NONE:
            total += _nearness_of(a, b, mesh.position[one], mesh.position[two], bench.spacing)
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
    return NEAR_MISS * max(0.0, 1 - gap_between(a, b, c, d) / spacing) ** 2


@kernel
def _boxes_meet(a: complex, b: complex, c: complex, d: complex, margin: float) -> bool:
    apart, one, other = a + b - c - d, b - a, d - c
    wide, high = abs(one.real) + abs(other.real), abs(one.imag) + abs(other.imag)
    return abs(apart.real) < wide + 2 * margin and abs(apart.imag) < high + 2 * margin


@subroutine
def _list_nearby(bench: Bench, vertex: int, radius: float) -> None:
    mesh, count = bench.mesh, 0
    low = high = mesh.position[vertex]
    tip = mesh.first_tip[vertex]
    while tip != NONE:
        far, tip = mesh.position[beyond(mesh, tip)], mesh.next_tip[tip]
        low = complex(min(low.real, far.real), min(low.imag, far.imag))
        high = complex(max(high.real, far.real), max(high.imag, far.imag))
    margin = bench.spacing + radius * 2**MOST_DOUBLINGS
    for leg in range(mesh.used[1] if bench.spacing else 0):
        one, other = mesh.vertex[2 * leg], mesh.vertex[2 * leg + 1]
        if one != NONE and _boxes_meet(low, high, mesh.position[one], mesh.position[other], margin):
            count += 1
            bench.nearby[count] = leg
    bench.nearby[0] = count
