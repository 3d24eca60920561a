"""This module lays shaped cables side by side.

As in negotiated congestion (McMurchie and Ebeling 1995), cables that are too near each other pay a
penalty, which grows until they have made way. They aim ever wider too, as each stops a little short
of what it aims for. Then they are pulled tight, each as far as the others allow.
"""

from __future__ import annotations

import numpy as np

from ...base.arrays import Flags, Floats, Ints
from ...base.control import Control
from ...base.geometry import Positions
from ...model.problem import Problem
from .breaches import BETWEEN_CABLES
from .candidates import kept_routes
from .routes import Routes, new_routes
from .shaper import shape
from .terms import Terms

MOST_PUSHES = 30
FIRST_FIRMNESS, FIRMNESS_GROWTH, MOST_FIRMNESS = 0.02, 2.0, 3.0
FIRST_AIM, AIM_GROWTH, WIDEST_AIM = 1.06, 0.04, 1.6
MOST_PULLS = 3
TIGHTLY = Terms(precision=0.02, tightens=True, tidies=True)


def side_by_side(
    problem: Problem,
    ends: Ints,
    start: Ints,
    corners: Positions,
    price: Floats,
    movable: Flags,
    control: Control,
) -> Routes:
    """Return the routes of a layout, from its candidates' corners. Some may still be `broken`.

    A line that is not `movable` is drawn already.
    """
    routes = new_routes(ends, start, corners, price)
    routes.drawn.size[movable] = 0
    # The longest go first, as it costs them least to give way.
    span = np.abs(corners[start[:-1]] - corners[start[1:] - 1])
    order = np.argsort(-span, kind="stable")
    order = order[movable[order]]
    shape(problem, routes, order, kept_routes(problem), Terms(0.3, tightens=False, tidies=False))
    routes.is_stale[:] = True
    for push in range(MOST_PUSHES):
        control.raise_if_cancelled()
        is_crowded = routes.broken & BETWEEN_CABLES > 0
        if not len(chosen := order[(routes.is_stale | is_crowded)[order]]):
            break
        firmness = min(FIRST_FIRMNESS * FIRMNESS_GROWTH**push, MOST_FIRMNESS)
        aim = min(FIRST_AIM + AIM_GROWTH * push, WIDEST_AIM)
        shape(problem, routes, chosen, routes, Terms(0.3, False, False, firmness, aim))
    for pull in range(MOST_PULLS):
        control.raise_if_cancelled()
        chosen = order[(routes.corners.size > 2)[order] | (routes.broken > 0)[order]]
        shape(problem, routes, chosen[:: 1 if pull % 2 else -1].copy(), routes, TIGHTLY)
    return routes
