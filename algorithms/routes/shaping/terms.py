"""This module holds the rules as shaping reads them, and says how hard one shaping works."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...base.jit import kernel
from ...model.problem import Problem
from ...model.rules import FIRST_SEGMENT_M
from .curve import overshoot_of

MARGIN_M = 0.1  # A route aims to keep each rule by this much, as it always stops a little short.
LEAST_RADIUS_M = 2.0  # The vertices of a tighter arc would be lost in rounding.
LEAST_PLAY_M = 200.0  # A crossing may move at least this far along its barrier.


class ShapingRules(NamedTuple):
    """`ShapingRules` are in metres and radians, and a rule that does not hold is 0.

    A route is straight for `turbine_run_in` at a turbine, and for `run_in` at a substation. It
    leaves a closed sector's node straight for `sector_radius`, as a first guess. `most_skew` is the
    most by which a crossing may differ from a right angle, and `crossing_play` is how far it may
    move along its barrier. `margin` is the distance by which a route aims to clear an obstacle.
    """

    turbine_count: int
    clearance: float
    spacing: float
    convergence: float
    separation: float
    approach: float
    least_angle: float
    run_in: float
    turbine_run_in: float
    bend_radius: float
    sector_radius: float
    most_skew: float
    crossing_run: float
    crossing_play: float
    margin: float
    may_add_corners: bool


class Terms(NamedTuple):
    """`Terms` say what is done with a single route.

    With `mends`, it is changed if it breaks a rule. With `tightens`, it is also made as cheap as it
    can be, and loses the corners that save little. A step must gain `precision` metres of cable.
    """

    mends: bool
    tightens: bool
    precision: float


JUDGING, MENDING, TIGHTENING = (
    Terms(False, False, 0.0),
    Terms(True, False, 0.3),
    Terms(True, True, 0.02),
)


@kernel
def run_in_at(rules: ShapingRules, node: int) -> float:
    return rules.turbine_run_in if node < rules.turbine_count else rules.run_in


def shaping_rules(problem: Problem) -> ShapingRules:
    rules, given = problem.rules.on_routes, problem.rules.installation
    radius = max(given.bend_radius, LEAST_RADIUS_M) if given.bend_radius else 0.0
    return ShapingRules(
        turbine_count=rules.turbine_count,
        clearance=rules.clearance,
        spacing=(rules.spacing + 0.003) * rules.forbids_crossings,
        convergence=rules.convergence,
        separation=rules.separation,
        approach=rules.approach_radius,
        least_angle=math.acos(rules.cosine),
        run_in=float(given.run_in),
        turbine_run_in=float(max(given.run_in, FIRST_SEGMENT_M * (rules.cosine < 1))),
        bend_radius=float(radius),
        sector_radius=given.sector_radius,
        most_skew=math.pi / 2 - given.angle_to_lay,
        crossing_run=given.run_to_lay,
        crossing_play=LEAST_PLAY_M
        + 2.0 * given.crossing_clearance
        + given.sector_radius
        + given.run_in
        + radius,
        margin=MARGIN_M + overshoot_of(radius),
        may_add_corners=not problem.rules.straight,
    )
