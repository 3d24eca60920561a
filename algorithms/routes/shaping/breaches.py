"""This module names the rules that a shaped route can break. Each is a bit, so they add up."""

from __future__ import annotations

import numpy as np

from ....messages import tr
from ...base.geometry import as_positions
from ...model.problem import Problem
from .routes import Routes

MOST_NAMED = 3

AREA, BARRIER, CLEARANCE, SECTOR = 1, 2, 4, 8
RUN_IN, BEND_RADIUS = 16, 32
CROSSING_ANGLE, CROSSING_RUN, CROSSING_CLEARANCE = 64, 128, 256
SPACING, SEPARATION, LEAST_ANGLE = 512, 1024, 2048


def breach_text(problem: Problem, routes: Routes) -> str:
    """Say which rules the first few broken routes cannot keep, and where."""
    nodes, texts = as_positions(problem.points), []
    for route in np.flatnonzero(routes.broken)[:MOST_NAMED]:
        text = tr(
            "Near {place}, the cable between {first} and {second} cannot keep these rules: "
            "{rules}.",
            place=problem.names[np.abs(nodes - routes.place[route]).argmin()],
            first=problem.names[routes.ends[route, 0]],
            second=problem.names[routes.ends[route, 1]],
            rules="; ".join(_names_of(problem, routes.broken[route])),
        )
        texts.append(text)
    return " ".join(texts)


def _names_of(problem: Problem, broken: int) -> list[str]:
    """Return the names of these rules, as the user knows them."""
    has_radius = problem.rules.installation.bend_radius > 0
    names = {
        SECTOR: tr("the closed sectors"),
        RUN_IN: tr("the run-in"),
        BEND_RADIUS: tr("the bend radius") if has_radius else tr("no loops or kinks"),
        CROSSING_ANGLE: tr("the crossing angle"),
        CROSSING_RUN: tr("the crossing run"),
        CROSSING_CLEARANCE: tr("the crossing clearance"),
        SEPARATION: tr("the separation"),
        LEAST_ANGLE: tr("the least angle at a turbine"),
        SPACING: tr("the cable spacing"),
        CLEARANCE: tr("the clearance"),
        AREA: tr("the border, the obstacles and closed ground"),
        BARRIER: tr("the barriers"),
    }
    return [name for rule, name in names.items() if broken & rule]
