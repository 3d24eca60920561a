"""This module holds a group of routes while they are shaped, and draws, prices and judges it.

The routes of a group are shaped together, so they make way for each other as cheaply as they can.
Each has a *slot* meanwhile, which is its place in the group. Most groups are single routes. Costs
are counted in metres of the group's dearest cable on usual ground.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.geometry import Positions, crossings_with, norm
from ...base.jit import kernel, out_of_line, subroutine
from ...ground.surface import CostSurface, segment_cost, surface_of
from ...model.ground import Ground
from ...model.problem import Problem
from .breaches import BEND_RADIUS
from .constraints import judge
from .curve import (
    CORNERS,
    Curves,
    add_length,
    add_vertex,
    curve_in,
    draw_curve,
    new_curves,
    vertices_in,
)
from .descent import Model, new_model
from .nearby import REACH_M, Surroundings, forget, gather, has_moved, new_nearby
from .obstacles import obstacles_of
from .routes import Routes, put_drawn
from .rows import Constraints, new_constraints
from .terms import Terms, shaping_rules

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
    rows: Constraints
    model: Model
    totals: Floats
    before: Positions
    best: Positions


def new_shaper(
    problem: Problem, routes: Routes, members: Ints, slots: int, cables: Routes, terms: Terms
) -> Shaper:
    """Return a shaper for these members of the routes, in groups of at most so many slots."""
    rules, obstacles, ground = shaping_rules(problem), obstacles_of(problem), problem.ground or FLAT
    corners = np.diff(routes.corners.start)[members].max(initial=0)
    vertices = np.diff(routes.drawn.start)[members].max(initial=0)
    rows = new_constraints(slots, corners)
    has_prices = ground.prices.is_given or len(ground.zones.price) > 0
    return Shaper(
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


@kernel
def is_allowed(shaper: Shaper, group: Ints) -> bool:
    broken = 0
    for slot in range(len(group)):
        broken |= shaper.rows.verdict[slot].broken
    return not broken


@out_of_line
def judge_group(shaper: Shaper, group: Ints, is_new: bool) -> None:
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
            cost += cost_of_ground(shaper, route, line[index], line[index + 1])
        totals[COST] += shaper.model.tension[slot] * cost
        totals[PENALTY] += verdict.penalty
        totals[DEEPEST] = max(totals[DEEPEST], verdict.deepest)


@kernel
def _has_a_loop(line: Positions) -> bool:
    for index in range(len(line) - 3):
        if crossings_with(line[index + 2 :], line[index], line[index + 1]):
            return True
    return False


@kernel
def cost_of_ground(shaper: Shaper, route: int, start: complex, end: complex) -> float:
    """Return what a segment costs beyond its length on the map, in metres of its own cable."""
    if start == end:
        return 0.0
    (length, ground), price = segment_cost(shaper.surface, start, end), shaper.routes.price[route]
    return (length * price + ground) / (price + shaper.usual_price) - norm(end - start)


@subroutine
def set_gradient(shaper: Shaper, group: Ints, has_cost: bool) -> None:
    """Give the model the gradient of the group's cost, which is 0 unless it `has_cost`."""
    model = shaper.model
    for slot, route in enumerate(group):
        curve, begin = curve_in(shaper.curves, slot), model.offset[slot]
        model.offset[slot + 1] = begin + curve.size[CORNERS] + 2
        gradient, line = model.gradient[begin : model.offset[slot + 1]], vertices_in(curve)
        gradient[:] = 0j
        if not has_cost:
            continue
        add_length(curve, gradient, 1)
        for vertex in range(1, len(line) - 1 if shaper.is_varied else 1):
            force = 0j
            for direction in (1 + 0j, 1j, -1 + 0j, -1j):
                moved = line[vertex] + PROBE_M * direction
                for neighbour in (line[vertex - 1], line[vertex + 1]):
                    force += direction * cost_of_ground(shaper, route, neighbour, moved)
            add_vertex(curve, gradient, 1, vertex, force * (0.5 / PROBE_M))
        for index in range(len(gradient)):
            gradient[index] *= model.tension[slot]
