"""This module polishes a single allowed route on varied ground, by a pattern search.

The ground's cost has edges, at which a gradient stops short. So each corner tries steps in a few
directions, and the steps shrink. A step is priced only near its corner, and is judged if it pays.
"""

from __future__ import annotations

from ...base.arrays import Ints
from ...base.geometry import GOLDEN_TURN, norm
from ...base.jit import kernel, out_of_line
from .curve import CORNERS, curve_in, draw_curve, vertices_in
from .group import COST, PENALTY, Shaper, cost_of_ground, is_allowed, judge_group
from .settling import STIFF

WIDEST_M, FINEST_M = 32.0, 0.2
MOST_SWEEPS = 3  # with one length of step
LEAST_GAIN_M = 0.02


@out_of_line
def polish(shaper: Shaper, group: Ints) -> None:
    """Move the corners while the route stays allowed. It must have been judged, and is again."""
    curve, radius, heading, least = (
        curve_in(shaper.curves, 0),
        WIDEST_M,
        1 + 0j,
        _merit(shaper),
    )
    while radius >= FINEST_M:
        for _ in range(MOST_SWEEPS):
            before, heading = least, heading * GOLDEN_TURN
            for corner in range(1, curve.size[CORNERS] - 1):
                least = _move_corner(shaper, group, corner, radius * heading, least)
            if least == before:
                break
        radius /= 2
    judge_group(shaper, group, True)


@out_of_line
def _move_corner(shaper: Shaper, group: Ints, corner: int, step: complex, least: float) -> float:
    """Try the corner along its legs, which may graze something, and along and across the step.

    `least` is the route's merit, and the new one is returned.
    """
    curve, near = curve_in(shaper.curves, 0), _cost_near(shaper, group[0], corner)
    for trial in range(8):
        old, direction = curve.corner[corner], step * 1j ** (trial // 2)
        if trial < 4:
            direction = curve.corner[corner + 1 - 2 * (trial // 2)] - old
        length = (1 - 2 * (trial % 2)) * norm(step)
        curve.corner[corner] = old + direction * (length / norm(direction))
        cost, is_better = _cost_near(shaper, group[0], corner), False
        if cost < near - LEAST_GAIN_M:
            judge_group(shaper, group, True)
            is_better = is_allowed(shaper, group) and _merit(shaper) < least
        if is_better:
            least, near = _merit(shaper), cost
        else:
            curve.corner[corner] = old
    return least


@out_of_line
def _cost_near(shaper: Shaper, route: int, corner: int) -> float:
    """Return the curve's length, and the cost of the ground on the part that the corner affects."""
    curve = curve_in(shaper.curves, 0)
    curve.pieces[: curve.size[CORNERS]] = 0
    cost, line = draw_curve(curve), vertices_in(curve)
    for index in range(len(line) - 1):
        if curve.owner[index + 1] >= corner - 1 and curve.owner[index] <= corner + 1:
            cost += cost_of_ground(shaper, route, line[index], line[index + 1])
    return cost


@kernel
def _merit(shaper: Shaper) -> float:
    """Return the cost with the penalty, so that the route keeps its margins."""
    return shaper.totals[COST] + STIFF * shaper.totals[PENALTY]
