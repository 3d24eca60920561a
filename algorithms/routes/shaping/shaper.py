"""This module shapes groups of routes, one group after another, among all that stands still."""

from __future__ import annotations

import math

import numpy as np

from ...base.arrays import NONE, Ints
from ...base.jit import compiled, out_of_line, subroutine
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
    return np.array(pairs)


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
    is_bent = shaper.curves.size[0, CORNERS] > 2
    if len(group) > 1:
        settle(shaper, group, True)
    elif shaper.terms.mends and not is_allowed(shaper, group):
        _improve(shaper, group, is_bent or rules.may_add_corners)
    elif shaper.terms.tightens:
        _improve(shaper, group, is_bent)
        if shaper.is_varied and is_allowed(shaper, group):
            polish(shaper, group)
    for slot, route in enumerate(group):
        put_line(routes.corners, route, corners_in(curve_in(shaper.curves, slot)))
        verdict, routes.slot[route] = shaper.rows.verdict[slot], NONE
        routes.broken[route], routes.place[route] = verdict.broken, verdict.place


@out_of_line
def _improve(shaper: Shaper, group: Ints, may_move: bool) -> None:
    """Leave a single route in the best allowed shape that is found, or else in the last one."""
    curve, least, count = curve_in(shaper.curves, 0), math.inf, 0
    dropped = NONE  # After the first settling, each attempt tries to do without one corner.
    while may_move:
        score = shaper.totals[COST] + CORNER_M * curve.size[CORNERS]
        is_better = score < least and is_allowed(shaper, group)
        if is_better:
            least, count = score, curve.size[CORNERS]
            for corner in range(count):
                shaper.best[corner] = curve.corner[corner]
        dropped += dropped < 1 or not is_better
        is_done = dropped > 0 and (dropped >= count - 1 or not shaper.terms.tightens)
        if count and dropped and not (is_done and is_better):
            put_corners(curve, shaper.best[:count])
            if not is_done:
                remove_corner(curve, dropped)
            judge_group(shaper, group, True)
        if is_done:
            break
        settle(shaper, group, not dropped)
