"""This module shapes groups of routes, one group after another, among all that stands still."""

from __future__ import annotations

import math

import numpy as np

from ...base.arrays import NONE, Ints
from ...base.jit import compiled, kernel, out_of_line, subroutine
from ...model.problem import Problem
from .corners import turn_ends
from .curve import (
    CORNERS,
    corners_in,
    curve_in,
    draw_curve,
    put_corners,
    remove_corner,
    vertices_in,
)
from .group import COST, Shaper, is_allowed, judge_group, new_shaper
from .nearby import forget
from .polish import polish
from .routes import Routes, line_in, put_line
from .settling import settle
from .terms import Terms

CORNER_M = 1.0  # A corner must save this much cable.


def shape(
    problem: Problem, routes: Routes, groups: tuple[Ints, Ints], cables: Routes, terms: Terms
) -> Ints:
    """Shape the routes among the cables that are fixed. Both may be the same `Routes`.

    `groups` has where each group starts, and the routes of all groups. A single route keeps its old
    shape unless a better one is allowed. Return the pairs of a route and a cable that break a rule.
    """
    start, members = groups
    shaper = new_shaper(problem, routes, members, np.diff(start).max(initial=1), cables, terms)
    return _shape_all(shaper, start, members).reshape(-1, 2)


def one_by_one(routes: Ints) -> tuple[Ints, Ints]:
    """Return groups in which each of these routes is alone."""
    return np.arange(len(routes) + 1), np.ascontiguousarray(routes)


@compiled
def _shape_all(shaper: Shaper, start: Ints, members: Ints) -> Ints:
    pairs = [0][:0]
    for number in range(len(start) - 1):
        group = members[start[number] : start[number + 1]]
        _shape(shaper, group)
        for index in range(shaper.rows.size[0]):
            row = shaper.rows.row[index]
            if row.depth > 0 and row.cable != NONE:
                pairs.extend([group[row.slot], row.cable])
    return np.array(pairs, np.int64)


@subroutine
def _shape(shaper: Shaper, group: Ints) -> None:
    routes, rules, dearest = shaper.routes, shaper.around.rules, 0.0
    for route in group:
        dearest = max(dearest, routes.price[route])
    for slot, route in enumerate(group):
        curve, routes.slot[route] = curve_in(shaper.curves, slot), slot
        price = routes.price[route] + shaper.usual_price
        shaper.model.tension[slot] = price / (dearest + shaper.usual_price)
        put_corners(curve, line_in(routes.corners, route))
        if not routes.reference.size[route]:  # The corners are those of a shaped route.
            draw_curve(curve)
            put_line(routes.reference, route, vertices_in(curve))
        turn_ends(rules, curve, routes.ends[route], routes.deviation[route])
        routes.deviation[route, :] = 0.0
    forget(shaper.around.nearby)
    judge_group(shaper, group, True)
    is_bent, terms = shaper.curves.size[0, CORNERS] > 2, shaper.terms
    needs_mending = terms.mends and not is_allowed(shaper, group)
    if len(group) > 1:
        settle(shaper, group, True)
    elif (needs_mending and (is_bent or rules.may_add_corners)) or (terms.tightens and is_bent):
        _improve(shaper, group)
        if terms.tightens and shaper.is_varied and is_allowed(shaper, group):
            polish(shaper, group)
    for slot, route in enumerate(group):
        put_line(routes.corners, route, corners_in(curve_in(shaper.curves, slot)))
        verdict, routes.slot[route] = shaper.rows.verdict[slot], NONE
        routes.broken[route], routes.place[route] = verdict.broken, verdict.place


@out_of_line
def _improve(shaper: Shaper, group: Ints) -> None:
    """Leave a single route in the best allowed shape that is found, or else in the last one."""
    curve = curve_in(shaper.curves, 0)
    least, count = _keep_if_better(shaper, group, math.inf, 0)
    settle(shaper, group, True)
    least, count = _keep_if_better(shaper, group, least, count)
    dropped = 1
    while shaper.terms.tightens and dropped < count - 1:
        put_corners(curve, shaper.best[:count])
        remove_corner(curve, dropped)
        judge_group(shaper, group, True)
        settle(shaper, group, False)
        dropped += _score(shaper, group) >= least
        least, count = _keep_if_better(shaper, group, least, count)
    if least < _score(shaper, group):
        put_corners(curve, shaper.best[:count])
        judge_group(shaper, group, True)


@kernel
def _score(shaper: Shaper, group: Ints) -> float:
    """Return a single route's cost with that of its corners, or infinity if it is not allowed."""
    score = shaper.totals[COST] + CORNER_M * shaper.curves.size[0, CORNERS]
    return score if is_allowed(shaper, group) else math.inf


@kernel
def _keep_if_better(shaper: Shaper, group: Ints, least: float, count: int) -> tuple[float, int]:
    """Make the present shape the best if it scores less. Return the best's score and size."""
    if not _score(shaper, group) < least:
        return least, count
    for corner in range(shaper.curves.size[0, CORNERS]):
        shaper.best[corner] = shaper.curves.corner[0, corner]
    return _score(shaper, group), shaper.curves.size[0, CORNERS]
