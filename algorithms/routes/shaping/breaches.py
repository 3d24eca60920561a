"""This module names the rules that a shaped route can break. Each is a bit, so they add up."""

from __future__ import annotations

from ....messages import tr

AREA, BARRIER, CLEARANCE, SECTOR = 1, 2, 4, 8
RUN_IN, BEND_RADIUS = 16, 32
CROSSING_ANGLE, CROSSING_RUN, CROSSING_CLEARANCE = 64, 128, 256
SPACING, SEPARATION, LEAST_ANGLE = 512, 1024, 2048


def names_of(broken: int) -> list[str]:
    """Return the names of these rules, as the user knows them."""
    names = {
        SECTOR: tr("the closed sectors"),
        RUN_IN: tr("the run-in"),
        BEND_RADIUS: tr("the bend radius"),
        CROSSING_ANGLE: tr("the least angle at a barrier"),
        CROSSING_RUN: tr("the straight run at a crossing"),
        CROSSING_CLEARANCE: tr("the clearance of a crossing"),
        SEPARATION: tr("the separation"),
        LEAST_ANGLE: tr("the least angle at a turbine"),
        SPACING: tr("the cable spacing"),
        CLEARANCE: tr("the clearance"),
        AREA: tr("the border, the obstacles and closed ground"),
        BARRIER: tr("the barriers"),
    }
    return [name for rule, name in names.items() if broken & rule]
