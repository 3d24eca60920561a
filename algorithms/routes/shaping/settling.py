"""This module moves a group's corners until it keeps the rules, as cheaply as it can.

It is a penalty method. A group first settles under a mild penalty, and gets corners where it is
pressed. The penalty then grows until the rules are kept.

On varied ground the slope of the cost is a poor guide, and a falling penalty would pay for any bad
step. There the group first moves as little as the rules need, and only then follows its cost.
"""

from __future__ import annotations

import math

from ...base.arrays import Ints
from ...base.geometry import dot, norm
from ...base.jit import kernel, out_of_line
from .corners import add_corners
from .curve import CORNERS, curve_in
from .descent import find_step
from .group import COST, DEEPEST, PENALTY, Shaper, is_allowed, judge_group, set_gradient
from .routes import space_in

MILD, STIFF, RIGID = 0.3, 30.0, 1000.0  # A route under tension falls short by 1 m over these.
MOST_SETTLINGS = 4  # Each may add a corner or two to each leg.
MOST_STEPS, MOST_TRIALS = 25, 4
LONGEST_STEP_M = 200.0  # A longer one could jump over an obstacle that is not yet gathered.
MOST_SHRINKING = 0.8  # A step takes at most this share off a leg.
FIRST_DAMPING, LEAST_DAMPING = 0.05, 0.002
HOPELESS_M = 25.0  # A group that is this deep in a breach under the stiff penalty is given up.
HOLD = 0.01  # While the cost does not count, this stiffness holds each corner where it is.


@out_of_line
def settle(shaper: Shaper, group: Ints, adds_corners: bool) -> None:
    """Move the corners under a growing penalty. The group must have been judged, and is again."""
    stiffness, settlings, is_settled = MILD, MOST_SETTLINGS * adds_corners, False
    while True:
        if settlings and _add_corners(shaper, group):
            settlings, stiffness = settlings - 1, MILD
            judge_group(shaper, group, True)
        elif is_settled:
            is_over = is_allowed(shaper, group) or shaper.totals[DEEPEST] > HOPELESS_M
            if stiffness == RIGID or (stiffness == STIFF and is_over):
                break
            stiffness = STIFF if stiffness == MILD else RIGID
        _descend(shaper, group, stiffness, not shaper.is_varied)
        is_settled = True
    if shaper.is_varied and is_allowed(shaper, group):
        _descend(shaper, group, STIFF, True)
    if not is_allowed(shaper, group) and shaper.totals[DEEPEST] < HOPELESS_M:
        _descend(shaper, group, RIGID, False)
    judge_group(shaper, group, True)  # The arcs get their usual vertices, and nothing is missed.


@kernel
def _add_corners(shaper: Shaper, group: Ints) -> bool:
    rules, routes, has_new = shaper.around.rules, shaper.routes, False
    for slot, route in enumerate(group):
        curve, most = curve_in(shaper.curves, slot), space_in(routes.corners, route)
        if rules.may_add_corners or curve.size[CORNERS] > 2:
            has_new |= add_corners(rules, curve, slot, routes.ends[route], shaper.rows, most)
    return has_new


@out_of_line
def _descend(shaper: Shaper, group: Ints, stiffness: float, has_cost: bool) -> None:
    """Take steps while they gain enough. A step that does not pay is shortened."""
    curves, model, totals = shaper.curves, shaper.model, shaper.totals
    damping = FIRST_DAMPING * (1 + min(stiffness * math.sqrt(totals[PENALTY]), 100.0))
    hold = 0.0 if has_cost else HOLD
    for _ in range(MOST_STEPS):
        merit = has_cost * totals[COST] + stiffness * totals[PENALTY]
        set_gradient(shaper, group, has_cost)
        gain = find_step(model, curves, len(group), shaper.rows, stiffness, damping, hold)
        if not gain > shaper.terms.precision * (1.0 if is_allowed(shaper, group) else 0.1):
            return
        share = _longest_share(shaper, len(group))
        damping /= share
        for trial in range(MOST_TRIALS + 1):
            share *= trial < MOST_TRIALS  # If no step pays, the corners go back.
            for slot in range(len(group)):
                for corner in range(1, curves.size[slot, CORNERS] - 1):
                    step = model.step[model.offset[slot] + corner + 1]
                    curves.corner[slot, corner] = shaper.before[slot, corner] + share * step
            judge_group(shaper, group, False)
            if has_cost * totals[COST] + stiffness * totals[PENALTY] < merit - share * gain / 100:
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
