"""From a rough path to a line as an engineer would draw it, under the true price.

Bends are dropped, moved, merged and added, in ever smaller steps. Each bend has a price of its own,
so it stays only if it saves that much.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.geometry import GOLDEN_TURN, Positions, cross, dot, norm
from ...base.jit import compiled, subroutine
from ...ground.surface import CostSurface
from .segments import CableToRoute, OtherCables, cost_for_cable

LEAST_GAIN = 1e-3  # of a bend's price
MOST_SKIPPED = 6  # bends that one short cut may leave out
MOST_NEW_BENDS = 64
SPLITS = (0.5, 0.25, 0.75, 0.1, 0.9)  # where along a leg a new bend is tried


class PolishSteps(NamedTuple):
    widest: float  # step of a bend, in metres
    finest: float
    sweeps: int  # at most, with each step
    adds_bends: bool


class RoutePolishing(NamedTuple):
    surface: CostSurface
    others: OtherCables
    cable: CableToRoute
    vertex: Positions
    segment: Floats  # the cost from each vertex to the next
    size: Ints  # one entry


def polished(
    surface: CostSurface,
    others: OtherCables,
    cable: CableToRoute,
    line: Positions,
    care: PolishSteps,
) -> tuple[Positions, float]:
    """The line, and its cost with bends and hindrances. Without a sweep it is only priced."""
    room = np.empty(len(line) + MOST_NEW_BENDS, complex)
    room[: len(line)] = line
    work = RoutePolishing(surface, others, cable, room, np.zeros(len(room)), np.array([len(line)]))
    cost = _polish(work, care)
    return room[: work.size[0]].copy(), cost


@compiled
def _polish(work: RoutePolishing, care: PolishSteps) -> float:
    for index in range(work.size[0] - 1):
        work.segment[index] = _cost(work, work.vertex[index], work.vertex[index + 1])
    bend = work.cable.bend_price
    if care.sweeps:
        # While the bends are still out of place, it is too early to judge what each is worth.
        radius, share, heading = care.widest, 0.25, 1 + 0j
        _drop_bends(work, 0.03 * bend)
        while radius >= care.finest:
            if care.adds_bends:
                _add_bends(work, radius, share * bend)
            for _ in range(care.sweeps):
                heading *= GOLDEN_TURN
                if not _move_bends(work, radius, heading):
                    break
            _drop_bends(work, share * bend)
            _merge_bends(work, share * bend)
            radius, share = radius / 2, min(1.0, 2 * share)
        _take_short_cuts(work)
    return work.segment[: work.size[0] - 1].sum() + bend * (work.size[0] - 2)


@subroutine
def _cost(work: RoutePolishing, start: complex, end: complex) -> float:
    return cost_for_cable(work.surface, work.others, work.cable, start, end)


@subroutine
def _replace(work: RoutePolishing, before: int, after: int, bend: complex, to_beat: float) -> bool:
    """Put one bend in place of all between two vertices, if its legs cost less than that."""
    first = _cost(work, work.vertex[before], bend)
    if not first < to_beat:
        return False
    second = _cost(work, bend, work.vertex[after])
    if not first + second < to_beat:
        return False
    _shift(work, after, before + 2)
    work.vertex[before + 1], work.segment[before], work.segment[before + 1] = bend, first, second
    return True


@subroutine
def _shift(work: RoutePolishing, source: int, target: int) -> None:
    """Move the vertices from `source` on, so that they begin at `target`."""
    count = work.size[0] - source
    for step in range(count if source != target else 0):
        offset = step if target < source else count - 1 - step
        work.vertex[target + offset] = work.vertex[source + offset]
        work.segment[target + offset] = work.segment[source + offset]
    work.size[0] = target + count


@subroutine
def _cut(work: RoutePolishing, before: int, after: int, allowed: float) -> bool:
    """Go straight between two vertices, if that adds at most `allowed` for each bend that goes."""
    to_beat = allowed * (after - before - 1)
    for index in range(before, after):
        to_beat += work.segment[index]
    cost = _cost(work, work.vertex[before], work.vertex[after])
    if not cost < to_beat:
        return False
    _shift(work, after, before + 1)
    work.segment[before] = cost
    return True


@subroutine
def _drop_bends(work: RoutePolishing, allowed: float) -> None:
    """Every other one in a pass, so that legs grow evenly and a long path takes few passes."""
    size = work.size[0] + 1
    while work.size[0] < size:
        size, before = work.size[0], 0
        while before + 2 < work.size[0]:
            _cut(work, before, before + 2, allowed)
            before += 1


@subroutine
def _take_short_cuts(work: RoutePolishing) -> None:
    if work.size[0] > 2:
        _cut(work, 0, work.size[0] - 1, work.cable.bend_price)
    for before in range(work.size[0] - 2):
        for after in range(min(work.size[0] - 1, before + 1 + MOST_SKIPPED), before + 1, -1):
            if _cut(work, before, after, work.cable.bend_price):
                break


@subroutine
def _move_bends(work: RoutePolishing, radius: float, heading: complex) -> bool:
    """Also along their own legs, as one of these may graze a corner and cannot turn."""
    moved = False
    for index in range(1, work.size[0] - 1):
        for trial in range(8):
            bend = work.vertex[index]
            way = heading if trial < 6 else heading * 1j
            if trial < 4:
                way = work.vertex[index + (1 if trial < 2 else -1)] - bend
            step = way * ((1 - 2 * (trial & 1)) * radius / norm(way))
            for _ in range(4):  # go on while it pays
                to_beat = (
                    work.segment[index - 1]
                    + work.segment[index]
                    - LEAST_GAIN * work.cable.bend_price
                )
                if not _replace(work, index - 1, index + 1, work.vertex[index] + step, to_beat):
                    break
                moved, step = True, 2 * step
    return moved


@subroutine
def _merge_bends(work: RoutePolishing, allowed: float) -> None:
    """Two bends become one: where their outer legs would meet, or between them."""
    before = 0
    while before + 3 < work.size[0]:
        one, other = work.vertex[before + 1], work.vertex[before + 2]
        coming, going = one - work.vertex[before], work.vertex[before + 3] - other
        to_beat = (
            work.segment[before] + work.segment[before + 1] + work.segment[before + 2] + allowed
        )
        ahead = cross(other - one, going) / cross(coming, going)
        meets = 0 < ahead * norm(coming) < 2 * norm(other - one) and dot(coming, other - one) > 0
        if not (meets and _replace(work, before, before + 3, one + coming * ahead, to_beat)):
            _replace(work, before, before + 3, (one + other) / 2, to_beat)
        before += 1


@subroutine
def _add_bends(work: RoutePolishing, radius: float, wanted: float) -> None:
    before = 0
    while before + 1 < work.size[0] < len(work.vertex):
        start, span = work.vertex[before], work.vertex[before + 1] - work.vertex[before]
        for trial in range(2 * len(SPLITS) if norm(span) > 2 * radius else 0):
            aside = 1j * (1 - 2 * (trial & 1)) * radius / norm(span)
            bend = start + span * (SPLITS[trial >> 1] + aside)
            if _replace(work, before, before + 1, bend, work.segment[before] - wanted):
                before += 1
                break
        before += 1
