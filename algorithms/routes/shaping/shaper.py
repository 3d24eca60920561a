"""This module shapes groups of routes, one group after another, among all that stands still.

The routes of a group are shaped together, so they make way for each other as cheaply as they can.
Each has a *slot* while it is shaped. Most groups are single routes.

The rules are kept by a penalty method. A group first settles under a mild penalty, and gets corners
where it is pressed. The penalty then grows until the rules are kept. Costs are counted in metres of
the group's dearest cable on usual ground.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.geometry import Positions, crossings_with, dot, norm
from ...base.jit import compiled, kernel, out_of_line, subroutine
from ...ground.surface import CostSurface, segment_cost, surface_of
from ...model.ground import Ground
from ...model.problem import Problem
from .breaches import BEND_RADIUS
from .constraints import judge
from .corners import add_corners, turn_ends
from .curve import (
    CORNERS,
    Curves,
    add_length,
    add_vertex,
    corners_in,
    curve_in,
    draw_curve,
    new_curves,
    put_corners,
    remove_corner,
    vertices_in,
)
from .descent import Model, find_step, new_model
from .nearby import REACH_M, Surroundings, forget, gather, has_moved, new_nearby
from .obstacles import obstacles_of
from .routes import Routes, line_in, put_drawn, put_line, space_in
from .rows import Rows, new_rows
from .terms import Terms, shaping_rules

MILD, STIFF, RIGID = 0.3, 30.0, 1000.0  # A route under tension falls short by 1 m over these.
MOST_SETTLINGS = 4  # Each may add a corner or two to each leg.
MOST_STEPS, MOST_TRIALS = 25, 4
LONGEST_STEP_M = 200.0  # A longer one could jump over an obstacle that is not yet gathered.
MOST_SHRINKING = 0.8  # A step takes at most this share off a leg.
FIRST_DAMPING, LEAST_DAMPING = 0.05, 0.002
HOPELESS_M = 25.0  # A group that is this deep in a breach under the stiff penalty is given up.
CORNER_M = 1.0  # A corner must save this much cable.
PROBE_M = 0.5  # The slope of the ground's cost is measured over this distance to either side.
FLAT = Ground((-math.inf, -math.inf, math.inf, math.inf))
COST, PENALTY, DEEPEST = range(3)  # These are the entries of `Shaper.totals`.


class Shaper(NamedTuple):
    """A `Shaper` holds all that one thread needs to shape the `routes`.

    `surface` has no barriers, as `constraints.py` counts the crossings, and is used only if the
    ground `is_varied`. `totals` are those of the group's verdicts. `before` has the corners from
    which a step starts, and `best` those of a single route's best allowed shape so far.
    """

    around: Surroundings
    routes: Routes
    terms: Terms
    surface: CostSurface
    is_varied: bool
    usual_price: float
    curves: Curves
    rows: Rows
    model: Model
    totals: Floats
    before: Positions
    best: Positions


def shape(
    problem: Problem, routes: Routes, groups: tuple[Ints, Ints], cables: Routes, terms: Terms
) -> Ints:
    """Shape the routes among the cables that are fixed. Both may be the same `Routes`.

    `groups` has where each group starts, and the routes of all groups. A single route keeps its old
    shape unless a better one is allowed. Return the pairs of a route and a cable that break a rule.
    """
    rules, obstacles, ground = shaping_rules(problem), obstacles_of(problem), problem.ground or FLAT
    corners, vertices = (np.diff(each.start)[groups[1]].max(initial=0) for each in routes[1:3])
    slots = np.diff(groups[0]).max(initial=1)
    rows = new_rows(slots, corners)
    has_prices = ground.prices.is_given or len(ground.zones.price) > 0
    shaper = Shaper(
        Surroundings(rules, obstacles, cables, new_nearby(obstacles, cables, corners)),
        routes,
        terms,
        surface_of(ground)._replace(barrier_price=np.zeros(0)),
        problem.routes_on_ground and (ground.heights.is_given or has_prices),
        ground.usual_price,
        new_curves(rules.bend_radius, slots, corners, vertices),
        rows,
        new_model(slots, corners, len(rows.row)),
        np.zeros(3),
        np.zeros((slots, corners), complex),
        np.zeros(corners, complex),
    )
    return _shape_all(shaper, *groups).reshape(-1, 2)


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
    _judge(shaper, group, True)
    is_bent = shaper.curves.size[0, CORNERS] > 2
    if len(group) > 1:
        _settle(shaper, group, True)
    elif shaper.terms.mends and not _is_allowed(shaper, group):
        _improve(shaper, group, is_bent or rules.may_add_corners)
    elif shaper.terms.tightens:
        _improve(shaper, group, is_bent)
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
        is_better = score < least and _is_allowed(shaper, group)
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
            _judge(shaper, group, True)
        if is_done:
            break
        _settle(shaper, group, not dropped)


@kernel
def _is_allowed(shaper: Shaper, group: Ints) -> bool:
    broken = 0
    for slot in range(len(group)):
        broken |= shaper.rows.verdict[slot].broken
    return not broken


@out_of_line
def _settle(shaper: Shaper, group: Ints, adds_corners: bool) -> None:
    """Move the corners under a growing penalty. The group must have been judged, and is again."""
    rules, routes, stiffness, is_settled = shaper.around.rules, shaper.routes, MILD, False
    settlings = MOST_SETTLINGS if adds_corners else 0
    while True:
        has_new = False
        for slot, route in enumerate(group[: len(group) if settlings else 0]):
            curve, most = curve_in(shaper.curves, slot), space_in(routes.corners, route)
            if rules.may_add_corners or curve.size[CORNERS] > 2:
                has_new |= add_corners(rules, curve, slot, routes.ends[route], shaper.rows, most)
        if has_new:
            settlings, stiffness = settlings - 1, MILD
            _judge(shaper, group, True)
        elif is_settled:
            is_over = _is_allowed(shaper, group) or shaper.totals[DEEPEST] > HOPELESS_M
            if stiffness == RIGID or (stiffness == STIFF and is_over):
                break
            stiffness = STIFF if stiffness == MILD else RIGID
        _descend(shaper, group, stiffness)
        is_settled = True
    _judge(shaper, group, True)  # The arcs get their usual vertices, and nothing is overlooked.


@out_of_line
def _descend(shaper: Shaper, group: Ints, stiffness: float) -> None:
    """Take steps while they gain enough. A step that does not pay is shortened."""
    curves, model, totals = shaper.curves, shaper.model, shaper.totals
    damping = FIRST_DAMPING * (1 + min(stiffness * math.sqrt(totals[PENALTY]), 100.0))
    for _ in range(MOST_STEPS):
        merit = new = totals[COST] + stiffness * totals[PENALTY]
        _set_gradient(shaper, group)
        gain = find_step(model, curves, len(group), shaper.rows, stiffness, damping)
        if not gain > shaper.terms.precision * (1.0 if _is_allowed(shaper, group) else 0.1):
            return
        share = _longest_share(shaper, len(group))
        damping /= share
        for trial in range(MOST_TRIALS + 1):
            share *= trial < MOST_TRIALS  # If no step pays, the corners go back.
            for slot in range(len(group)):
                for corner in range(1, curves.size[slot, CORNERS] - 1):
                    step = model.step[model.offset[slot] + corner + 1]
                    curves.corner[slot, corner] = shaper.before[slot, corner] + share * step
            _judge(shaper, group, False)
            new = totals[COST] + stiffness * totals[PENALTY]
            if new < merit - share * gain / 100:
                break
            share, damping = share / 3, 5 * damping
        if not share:
            return
        damping = max(LEAST_DAMPING, damping / 3)


@kernel
def _longest_share(shaper: Shaper, slots: int) -> float:
    """Note the corners as they are, and return how much of the step may be taken."""
    curves, share = shaper.curves, 1.0
    for slot in range(slots):
        step = shaper.model.step[shaper.model.offset[slot] + 1 :]
        for leg in range(curves.size[slot, CORNERS] - 1):
            shaper.before[slot, leg] = curves.corner[slot, leg]
            shrinking = max(dot(step[leg] - step[leg + 1], curves.heading[slot, leg]), 1e-9)
            share = min(share, MOST_SHRINKING * curves.leg_length[slot, leg] / shrinking)
            share = min(share, LONGEST_STEP_M / max(norm(step[leg]), 1e-9))
    return share


@out_of_line
def _judge(shaper: Shaper, group: Ints, is_new: bool) -> None:
    """Draw, price and judge the group. Unless it `is_new`, its corners have only moved."""
    routes, totals, nearby = shaper.routes, shaper.totals, shaper.around.nearby
    totals[:], shaper.rows.size[0] = 0.0, 0
    for slot, route in enumerate(group):
        curve = curve_in(shaper.curves, slot)
        if is_new:
            curve.pieces[: curve.size[CORNERS]] = 0
        totals[COST] += shaper.model.tension[slot] * draw_curve(curve)
        put_drawn(routes, route, vertices_in(curve))
    for slot, route in enumerate(group):
        curve, verdict = curve_in(shaper.curves, slot), shaper.rows.verdict[slot]
        if len(group) > 1:
            forget(nearby)
        if len(group) > 1 or is_new or has_moved(nearby, curve, REACH_M / 2):
            gather(shaper.around, curve, routes, route)
        judge(shaper.around, shaper.curves, slot, routes.ends[route], shaper.rows)
        line = vertices_in(curve)
        if totals[COST] == math.inf or (is_new and _has_a_loop(line)):
            verdict.broken |= BEND_RADIUS
        cost = verdict.toll / (routes.price[route] + shaper.usual_price)
        for index in range(len(line) - 1 if shaper.is_varied else 0):
            cost += _ground_cost(
                shaper.surface,
                shaper.usual_price,
                routes.price[route],
                line[index],
                line[index + 1],
            )
        totals[COST] += shaper.model.tension[slot] * cost
        totals[PENALTY] += verdict.penalty
        totals[DEEPEST] = max(totals[DEEPEST], verdict.deepest)


@kernel
def _has_a_loop(line: Positions) -> bool:
    for index in range(len(line) - 3):
        if crossings_with(line[index + 2 :], line[index], line[index + 1]):
            return True
    return False


@out_of_line
def _ground_cost(
    surface: CostSurface, usual_price: float, price: float, start: complex, end: complex
) -> float:
    """Return what a segment costs beyond its length on the map, in metres of its own cable."""
    if start == end:
        return 0.0
    length, ground = segment_cost(surface, start, end)
    return (length * price + ground) / (price + usual_price) - norm(end - start)


@subroutine
def _set_gradient(shaper: Shaper, group: Ints) -> None:
    model, surface, usual = shaper.model, shaper.surface, shaper.usual_price
    for slot, route in enumerate(group):
        curve, price = curve_in(shaper.curves, slot), shaper.routes.price[route]
        model.offset[slot + 1] = model.offset[slot] + curve.size[CORNERS] + 2
        gradient, line = (
            model.gradient[model.offset[slot] : model.offset[slot + 1]],
            vertices_in(curve),
        )
        gradient[:] = 0j
        add_length(curve, gradient, 1)
        for vertex in range(1, len(line) - 1 if shaper.is_varied else 1):
            force = 0j
            for direction in (1 + 0j, 1j, -1 + 0j, -1j):
                moved = line[vertex] + PROBE_M * direction
                for neighbour in (line[vertex - 1], line[vertex + 1]):
                    force += direction * _ground_cost(surface, usual, price, neighbour, moved)
            add_vertex(curve, gradient, 1, vertex, force * (0.5 / PROBE_M))
        for index in range(len(gradient)):
            gradient[index] *= model.tension[slot]
