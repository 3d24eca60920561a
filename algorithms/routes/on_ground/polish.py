"""Polish a rough path into a line as an engineer would draw it, under the exact cost.

This is a local search, in which bends are added, moved, dropped and merged. As in a pattern search,
the step by which a bend moves is halved again and again, so the cost need not be smooth. Each bend
has a price of its own, and stays only if it saves that much. At first only a share of that price is
asked, as a bend that is still out of place does not yet show what it is worth.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.geometry import GOLDEN_TURN, Positions, cross, dot, norm
from ...base.jit import compiled, subroutine
from .segments import CostModel, cost_for_cable

LEAST_GAIN = 1e-3  # A move must save this share of a bend's price, so that the moves end.
MOST_SKIPPED = 6  # A short cut may leave out this many bends; each further one takes more trials.
MOST_NEW_BENDS = 64
SPLITS = (0.5, 0.25, 0.75, 0.1, 0.9)  # A new bend is tried at these shares of a segment.
FIRST_DROP = 0.03  # At the start, bends go that save less than this share of their price.
FIRST_SHARE = 0.25  # A bend must save this share of its price at the widest step, and more later.
MOST_REPEATS = 4  # A move that pays is repeated, twice as long, for this many moves in all.

PricedLine = tuple[Positions, float]  # a route's vertices and its cost


class PolishSteps(NamedTuple):
    """`PolishSteps` says how thoroughly a line is polished.

    The step of a bend starts at `widest`, in metres, and is halved until it is below `finest`. With
    each step, the bends are gone through at most `sweeps` times.
    """

    widest: float
    finest: float
    sweeps: int
    adds_bends: bool


class EditableRoute(NamedTuple):
    """An `EditableRoute` is a line of `size[0]` vertices, in arrays with space for more.

    `segment` holds the cost from each vertex to the next.
    """

    model: CostModel
    vertex: Positions
    segment: Floats
    size: Ints


def polished(model: CostModel, line: Positions, steps: PolishSteps) -> PricedLine:
    """Return the polished line and its cost, with bends and penalties.

    With 0 sweeps, the line is only priced.
    """
    vertex = np.empty(len(line) + MOST_NEW_BENDS, complex)
    vertex[: len(line)] = line
    route = EditableRoute(model, vertex, np.zeros(len(vertex)), np.array([len(line)]))
    cost = _polish(route, steps)
    return vertex[: route.size[0]].copy(), cost


@compiled
def _polish(route: EditableRoute, steps: PolishSteps) -> float:
    for index in range(route.size[0] - 1):
        start, end = route.vertex[index], route.vertex[index + 1]
        route.segment[index] = cost_for_cable(route.model, start, end)
    bend = route.model.cable.bend_price
    if steps.sweeps:
        radius, share, heading = steps.widest, FIRST_SHARE, 1 + 0j
        _drop_bends(route, FIRST_DROP * bend)
        while radius >= steps.finest:
            if steps.adds_bends:
                _add_bends(route, radius, share * bend)
            for _ in range(steps.sweeps):
                heading *= GOLDEN_TURN
                if not _move_bends(route, radius, heading):
                    break
            _drop_bends(route, share * bend)
            _merge_bends(route, share * bend)
            radius, share = radius / 2, min(1.0, 2 * share)
        _take_short_cuts(route)
    return route.segment[: route.size[0] - 1].sum() + bend * (route.size[0] - 2)


@subroutine
def _replace(route: EditableRoute, before: int, after: int, bend: complex, to_beat: float) -> bool:
    """Put one bend in place of all between two vertices, if its segments cost below `to_beat`."""
    first = cost_for_cable(route.model, route.vertex[before], bend)
    if not first < to_beat:
        return False
    second = cost_for_cable(route.model, bend, route.vertex[after])
    if not first + second < to_beat:
        return False
    _shift(route, after, before + 2)
    route.vertex[before + 1], route.segment[before], route.segment[before + 1] = bend, first, second
    return True


@subroutine
def _shift(route: EditableRoute, source: int, target: int) -> None:
    """Move the vertices from `source` on, so that they begin at `target`."""
    count = route.size[0] - source
    for step in range(count if source != target else 0):
        offset = step if target < source else count - 1 - step
        route.vertex[target + offset] = route.vertex[source + offset]
        route.segment[target + offset] = route.segment[source + offset]
    route.size[0] = target + count


@subroutine
def _cut(route: EditableRoute, before: int, after: int, allowed: float) -> bool:
    """Go straight between two vertices, if that adds at most `allowed` for each bend that goes."""
    to_beat = allowed * (after - before - 1)
    for index in range(before, after):
        to_beat += route.segment[index]
    cost = cost_for_cable(route.model, route.vertex[before], route.vertex[after])
    if not cost < to_beat:
        return False
    _shift(route, after, before + 1)
    route.segment[before] = cost
    return True


@subroutine
def _drop_bends(route: EditableRoute, allowed: float) -> None:
    """Drop the bends that save less than `allowed`.

    Each sweep tries every other bend, so that the segments grow evenly and a long path needs few
    sweeps.
    """
    size = route.size[0] + 1
    while route.size[0] < size:
        size, before = route.size[0], 0
        while before + 2 < route.size[0]:
            _cut(route, before, before + 2, allowed)
            before += 1


@subroutine
def _take_short_cuts(route: EditableRoute) -> None:
    if route.size[0] > 2:
        _cut(route, 0, route.size[0] - 1, route.model.cable.bend_price)
    for before in range(route.size[0] - 2):
        for after in range(min(route.size[0] - 1, before + 1 + MOST_SKIPPED), before + 1, -1):
            if _cut(route, before, after, route.model.cable.bend_price):
                break


@subroutine
def _move_bends(route: EditableRoute, radius: float, heading: complex) -> bool:
    """Try to move each bend by `radius`, and tell whether any has moved.

    A bend is tried along and across `heading`. It is first tried along its own two segments, as one
    of those may graze a corner, and then cannot turn.
    """
    moved, least_gain = False, LEAST_GAIN * route.model.cable.bend_price
    for index in range(1, route.size[0] - 1):
        for trial in range(8):
            bend = route.vertex[index]
            direction = heading if trial < 6 else heading * 1j
            if trial < 4:
                direction = route.vertex[index + (1 if trial < 2 else -1)] - bend
            step = direction * ((1 - 2 * (trial & 1)) * radius / norm(direction))
            for _ in range(MOST_REPEATS):
                to_beat = route.segment[index - 1] + route.segment[index] - least_gain
                if not _replace(route, index - 1, index + 1, route.vertex[index] + step, to_beat):
                    break
                moved, step = True, 2 * step
    return moved


@subroutine
def _merge_bends(route: EditableRoute, allowed: float) -> None:
    """Merge two bends into one, where their outer segments would meet, or else between them."""
    before, cost = 0, route.segment
    while before + 3 < route.size[0]:
        one, other = route.vertex[before + 1], route.vertex[before + 2]
        coming, going = one - route.vertex[before], route.vertex[before + 3] - other
        to_beat = cost[before] + cost[before + 1] + cost[before + 2] + allowed
        ahead = cross(other - one, going) / cross(coming, going)
        meets = 0 < ahead * norm(coming) < 2 * norm(other - one) and dot(coming, other - one) > 0
        if not (meets and _replace(route, before, before + 3, one + coming * ahead, to_beat)):
            _replace(route, before, before + 3, (one + other) / 2, to_beat)
        before += 1


@subroutine
def _add_bends(route: EditableRoute, radius: float, least_saving: float) -> None:
    """Split each segment by a bend at `radius` to one side, where that saves `least_saving`."""
    before = 0
    while before + 1 < route.size[0] < len(route.vertex):
        start, span = route.vertex[before], route.vertex[before + 1] - route.vertex[before]
        for trial in range(2 * len(SPLITS) if norm(span) > 2 * radius else 0):
            aside = 1j * (1 - 2 * (trial & 1)) * radius / norm(span)
            bend = start + span * (SPLITS[trial >> 1] + aside)
            if _replace(route, before, before + 1, bend, route.segment[before] - least_saving):
                before += 1
                break
        before += 1
