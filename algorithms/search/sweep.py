"""A start with the right number of feeders: each substation's turbines, cut up like a cake."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Ints
from ..base.geometry import Positions, as_positions
from ..model.problem import Problem
from ..routes.graph import CandidateGraph, home_substations
from .shares import apportioned


def swept_forest(graph: CandidateGraph) -> Ints:
    """Wedges do not overlap, so few cables cross. Its links need not be in the graph."""
    problem = graph.problem
    home, feeders = _homes_and_feeders(graph)
    parent, positions = home.copy(), as_positions(problem.points)
    for substation in np.unique(home):
        turbines = np.flatnonzero(home == substation)
        angle = np.angle(positions[turbines] - positions[substation])
        order = np.argsort(angle, kind="stable")
        widest_gap = np.diff(angle[order], prepend=angle.max() - 2 * np.pi).argmax()
        turbines = turbines[np.roll(order, -widest_gap)]
        count = feeders[substation - len(home)]
        for wedge in np.array_split(turbines, count) if count else _full_wedges(problem, turbines):
            _connect(positions, wedge, substation, problem.rules.limits_branches, parent)
    return parent


def _homes_and_feeders(graph: CandidateGraph) -> tuple[Ints, Ints]:
    """Each turbine's substation, and each substation's feeders: 0 for as few as will do."""
    problem, rules = graph.problem, graph.problem.rules
    if rules.feeder_count is None:
        return graph.home, np.zeros(problem.substation_count, np.int64)
    count, (fewest, most) = problem.turbine_count, rules.feeder_sizes
    most = min(most, problem.max_load // problem.turbine_load.min())
    room = rules.substation_capacity // (fewest * problem.turbine_load.min())
    wish = np.bincount(graph.home - count, minlength=len(room)) * rules.feeder_count / count
    feeders = apportioned(rules.feeder_count, wish, 0 * room, np.minimum(room, rules.most_feeders))
    home = home_substations(problem, graph.crew, np.outer([fewest, most], feeders))
    return graph.home if home is None else home, feeders


def _full_wedges(problem: Problem, turbines: Ints) -> list[Ints]:
    cuts, room = [], problem.max_load
    for place, load in enumerate(problem.turbine_load[turbines].tolist()):
        if load > room:
            cuts.append(place)
            room = problem.max_load
        room -= load
    return np.split(turbines, cuts)


def _connect(
    positions: Positions, wedge: Ints, substation: int, as_string: bool, parent: Ints
) -> None:
    """Outwards: each turbine joins the one before it, or the nearest of those before it."""
    outwards = wedge[np.argsort(np.abs(positions[wedge] - positions[substation]), kind="stable")]
    for count, turbine in enumerate(outwards[1:], 1):
        inner = outwards[count - 1 if as_string else 0 : count]
        parent[turbine] = inner[np.abs(positions[inner] - positions[turbine]).argmin()]
