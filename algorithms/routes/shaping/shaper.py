"""This module shapes one route after another, among obstacles and cables that stand still.

The rules are kept by a penalty method. A route first settles under a mild penalty, and gets corners
where it is pressed. The penalty then grows until the route keeps the rules. Costs are counted in
metres of the route's own cable on usual ground.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.geometry import Positions, crossings_with, norm
from ...base.jit import compiled, kernel, subroutine
from ...base.stack import size
from ...ground.surface import CostSurface, segment_cost, surface_of
from ...model.ground import Ground
from ...model.problem import Problem
from .breaches import BEND_RADIUS, BETWEEN_CABLES
from .constraints import Constraints, judge, new_constraints
from .corners import add_corners, turn_ends
from .curve import (
    CORNERS,
    Curve,
    add_length,
    add_vertex,
    corners_in,
    draw_curve,
    new_curve,
    remove_corner,
    vertices_in,
)
from .descent import Model, find_step, new_model
from .nearby import (
    REACH_M,
    Surroundings,
    bounds_of,
    forget,
    gather,
    has_moved,
    new_nearby,
)
from .obstacles import obstacles_of
from .routes import Routes, line_in, put_line, space_in
from .terms import Terms, shaping_rules

MILD, STIFF, RIGID = 0.3, 30.0, 1000.0  # A route under tension falls short by 1 m over these.
MOST_SETTLINGS = 4  # Each may add a corner or two to each leg.
MOST_STEPS, MOST_TRIALS = 25, 5
LONGEST_STEP_M = 200.0  # A longer one could jump over an obstacle that is not yet gathered.
FIRST_DAMPING, LEAST_DAMPING = 1e-4, 2e-6
HOPELESS_M = 25.0  # A route that is this deep in a breach under the stiff penalty is given up.
CORNER_M = 1.0  # A corner must save this much cable.
PROBE_M = 0.5  # The slope of the ground's cost is measured over this distance to either side.
FLAT = Ground((-math.inf, -math.inf, math.inf, math.inf))


class Shaper(NamedTuple):
    """A `Shaper` holds all that one thread needs to shape the `routes`.

    `surface` has no barriers, as `constraints.py` counts the crossings, and is used only if the
    ground `is_varied`. `cost[0]` is that of the curve. `before` has the corners from which a step
    starts, and `best` those of the best allowed shape so far.
    """

    around: Surroundings
    routes: Routes
    terms: Terms
    surface: CostSurface
    is_varied: bool
    usual_price: float
    curve: Curve
    found: Constraints
    model: Model
    cost: Floats
    before: Positions
    best: Positions


def shape(problem: Problem, routes: Routes, chosen: Ints, cables: Routes, terms: Terms) -> None:
    """Shape the chosen routes in turn, among the cables. Both may be the same `Routes`.

    A route takes its new shape only if that is allowed on these terms. Its `broken` and `place`
    describe the shape that it has then, or, if no shape was allowed, the last that was tried.
    """
    rules, obstacles, ground = shaping_rules(problem), obstacles_of(problem), problem.ground or FLAT
    corners, vertices = (np.diff(each.start).max(initial=0) for each in routes[1:3])
    found = new_constraints(corners)
    shaper = Shaper(
        Surroundings(rules, obstacles, cables, new_nearby(obstacles, cables, corners)),
        routes,
        terms,
        surface_of(ground)._replace(barrier_price=np.zeros(0)),
        problem.routes_on_ground
        and (ground.heights.is_given or ground.prices.is_given or len(ground.zones.price) > 0),
        ground.usual_price,
        new_curve(rules.bend_radius, corners, vertices),
        found,
        new_model(corners, len(found.rows)),
        np.zeros(1),
        *np.zeros((2, corners), complex),
    )
    _shape_all(shaper, chosen)


@compiled
def _shape_all(shaper: Shaper, chosen: Ints) -> None:
    for route in chosen:
        _shape(shaper, route)


@subroutine
def _shape(shaper: Shaper, route: int) -> None:
    routes, curve, verdict = shaper.routes, shaper.curve, shaper.found.verdict[0]
    forget(shaper.around.nearby)
    _load(curve, line_in(routes.corners, route))
    if not routes.drawn.size[route]:  # The corners are a shaped route, and their own reference.
        draw_curve(curve)
        put_line(routes.drawn, route, vertices_in(curve)[: space_in(routes.drawn, route)])
    turn_ends(shaper.around.rules, curve, routes.ends[route], routes.deviation[route])
    _judge_anew(shaper, route)
    is_changed = verdict.broken != 0 or (shaper.terms.tightens and curve.size[CORNERS] > 2)
    if is_changed and (shaper.around.rules.may_add_corners or curve.size[CORNERS] > 2):
        _improve(shaper, route)
    routes.broken[route], routes.place[route] = verdict.broken, verdict.place
    routes.is_stale[route] = False
    if _is_allowed(shaper):
        put_line(routes.corners, route, corners_in(curve))
        put_line(routes.drawn, route, vertices_in(curve))
        routes.deviation[route, :] = 0.0
        box = routes.box[route]
        box[0], box[1], box[2], box[3] = bounds_of(vertices_in(curve))
        if is_changed and shaper.terms.firmness < math.inf:
            for index in range(size(shaper.around.nearby.cables)):
                shaper.around.cables.is_stale[shaper.around.nearby.cables[index]] = True


@subroutine
def _improve(shaper: Shaper, route: int) -> None:
    """Leave the curve in the best allowed shape that is found, or else in the last one."""
    curve, count = shaper.curve, shaper.curve.size[CORNERS]
    least = _score(shaper)
    _copy(corners_in(curve), shaper.best)
    dropped = 0  # The first attempt drops no corner, and each later one tries to do without one.
    while dropped < (count - 1 if shaper.terms.tidies and least < math.inf else 1):
        if dropped:
            _load(curve, shaper.best[:count])
            remove_corner(curve, dropped)
            _judge_anew(shaper, route)
        _settle(shaper, route, not dropped)
        is_better = _score(shaper) < least
        if is_better:
            least, count = _score(shaper), curve.size[CORNERS]
            _copy(corners_in(curve), shaper.best)
        dropped += not (dropped and is_better)
    if least < _score(shaper):
        _load(curve, shaper.best[:count])
        _judge_anew(shaper, route)


@kernel
def _copy(source: Positions, target: Positions) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@kernel
def _load(curve: Curve, corners: Positions) -> None:
    _copy(corners, curve.corner)
    curve.size[CORNERS] = len(corners)
    curve.count[: len(corners)] = 0


@kernel
def _is_allowed(shaper: Shaper) -> bool:
    tolerated = BETWEEN_CABLES if shaper.terms.firmness < math.inf else 0
    return not shaper.found.verdict[0].broken & ~tolerated


@kernel
def _score(shaper: Shaper) -> float:
    """Return the cost with that of the corners, which is infinite if the curve is not allowed."""
    score = shaper.cost[0] + CORNER_M * shaper.curve.size[CORNERS]
    if shaper.terms.firmness < math.inf:
        score += shaper.terms.firmness * shaper.found.verdict[0].together / 2
    return score if _is_allowed(shaper) else math.inf


@subroutine
def _settle(shaper: Shaper, route: int, adds_corners: bool) -> None:
    """Move the corners under a growing penalty. The curve must have been judged, and is again."""
    rules, curve, ends = shaper.around.rules, shaper.curve, shaper.routes.ends[route]
    stiffness, most = MILD, space_in(shaper.routes.corners, route)
    settlings = MOST_SETTLINGS if adds_corners and rules.may_add_corners else 0
    is_settled = False
    while True:
        if settlings and add_corners(rules, curve, ends, shaper.found, most):
            settlings, stiffness = settlings - 1, MILD
            _judge_anew(shaper, route)
        elif is_settled:
            is_hopeless = stiffness > MILD and shaper.found.verdict[0].deepest > HOPELESS_M
            if stiffness == RIGID or is_hopeless or (stiffness > MILD and _is_allowed(shaper)):
                break
            stiffness = STIFF if stiffness == MILD else RIGID
        _descend(shaper, route, stiffness)
        is_settled = True
    _judge_anew(shaper, route)  # The arcs get their usual vertices, and nothing is overlooked.


@subroutine
def _descend(shaper: Shaper, route: int, stiffness: float) -> None:
    """Take steps while they gain enough. A step that does not pay is shortened."""
    curve, model, verdict = shaper.curve, shaper.model, shaper.found.verdict[0]
    count, firmness = curve.size[CORNERS], min(stiffness, shaper.terms.firmness)
    damping = FIRST_DAMPING
    for _ in range(MOST_STEPS if count > 2 else 0):
        merit = shaper.cost[0] + (stiffness * verdict.alone + firmness * verdict.together) / 2
        _set_gradient(shaper, route)
        gain = find_step(model, curve, shaper.found, stiffness, firmness, damping)
        if not gain > shaper.terms.precision * (1.0 if _is_allowed(shaper) else 0.1):
            return
        longest = 0.0
        for corner in range(count):
            shaper.before[corner] = curve.corner[corner]
            longest = max(longest, norm(model.step[corner + 1]))
        share = min(1.0, LONGEST_STEP_M / longest)
        for trial in range(MOST_TRIALS + 1):
            share *= trial < MOST_TRIALS  # If no step pays, the curve goes back.
            for corner in range(1, count - 1):
                curve.corner[corner] = shaper.before[corner] + share * model.step[corner + 1]
            _judge(shaper, route, False)
            new = shaper.cost[0] + (stiffness * verdict.alone + firmness * verdict.together) / 2
            if new < merit - share * gain / 100:
                break
            share, damping = share / 3, 5 * damping
        if not share or merit - new < 1e-3 * min(gain, merit):
            return
        damping = max(LEAST_DAMPING, damping / 3)


@kernel
def _judge_anew(shaper: Shaper, route: int) -> None:
    _judge(shaper, route, True)


@subroutine
def _judge(shaper: Shaper, route: int, is_new: bool) -> None:
    """Draw, price and judge the curve. Unless it `is_new`, its corners have only moved."""
    curve, routes, verdict = shaper.curve, shaper.routes, shaper.found.verdict[0]
    if is_new:
        curve.count[: curve.size[CORNERS]] = 0
    cost = draw_curve(curve)
    if is_new or has_moved(shaper.around.nearby, curve, REACH_M / 2):
        gather(shaper.around, curve, routes, route)
    judge(shaper.around, curve, routes.ends[route], shaper.terms.aim, shaper.found)
    line = vertices_in(curve)
    is_drawn = cost < math.inf and len(line) <= space_in(routes.drawn, route)
    if not is_drawn or (is_new and _has_a_loop(line)):
        verdict.broken |= BEND_RADIUS
    for index in range(len(line) - 1 if shaper.is_varied else 0):
        cost += _ground_cost(shaper, route, line[index], line[index + 1])
    shaper.cost[0] = cost + verdict.toll / (routes.price[route] + shaper.usual_price)


@kernel
def _has_a_loop(line: Positions) -> bool:
    for index in range(len(line) - 3):
        if crossings_with(line[index + 2 :], line[index], line[index + 1]):
            return True
    return False


@subroutine
def _ground_cost(shaper: Shaper, route: int, start: complex, end: complex) -> float:
    """Return what a segment costs beyond its length on the map."""
    if start == end:
        return 0.0
    length, ground = segment_cost(shaper.surface, start, end)
    price = shaper.routes.price[route]
    return (length * price + ground) / (price + shaper.usual_price) - norm(end - start)


@subroutine
def _set_gradient(shaper: Shaper, route: int) -> None:
    curve, gradient, line = shaper.curve, shaper.model.gradient, vertices_in(shaper.curve)
    gradient[: curve.size[CORNERS] + 2] = 0j
    add_length(curve, gradient, 1)
    for vertex in range(1, len(line) - 1 if shaper.is_varied else 1):
        force = 0j
        for direction in (1 + 0j, 1j, -1 + 0j, -1j):
            moved = line[vertex] + PROBE_M * direction
            cost = _ground_cost(shaper, route, line[vertex - 1], moved)
            force += direction * (cost + _ground_cost(shaper, route, moved, line[vertex + 1]))
        add_vertex(curve, gradient, 1, vertex, force * (0.5 / PROBE_M))
