"""A start with the right number of feeders: each substation's turbines, cut up like a cake."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Ints
from ..base.geometry import Positions, as_positions
from ..model.problem import Problem
from ..routes.graph import CandidateGraph, home_substations
from .apportioning import apportioned


def swept_forest(graph: CandidateGraph) -> Ints:
    """Wedges do not overlap, so few cables cross. Its links need not be in the graph."""
    problem = graph.problem
    parent, positions = graph.home.copy(), as_positions(problem.points)
    for substation, wedge in wedges_of(graph):
        parent[wedge] = substation
        _connect(positions, wedge, substation, problem.rules.limits_branches, parent)
    return parent


def wedges_of(graph: CandidateGraph) -> Iterator[tuple[int, Ints]]:
    """A substation and the turbines of one feeder, or of one ring."""
    problem, positions = graph.problem, as_positions(graph.problem.points)
    home, counts = _homes_and_wedges(graph)
    for substation in np.unique(home).tolist():
        turbines = np.flatnonzero(home == substation)
        angle = np.angle(positions[turbines] - positions[substation])
        order = np.argsort(angle, kind="stable")
        widest_gap = np.diff(angle[order], prepend=angle.max() - 2 * np.pi).argmax()
        turbines = turbines[np.roll(order, -widest_gap)]
        count = counts[substation - len(home)]
        wedges = np.array_split(turbines, count) if count else _full_wedges(problem, turbines)
        if problem.rules.has_rings:  # a last one of a single turbine would be no ring
            wedges = np.array_split(turbines, len(wedges))
        yield from ((substation, wedge) for wedge in wedges if len(wedge))


def _homes_and_wedges(graph: CandidateGraph) -> tuple[Ints, Ints]:
    """Each turbine's substation, and each substation's wedges: 0 for as few as will do."""
    problem, rules = graph.problem, graph.problem.rules
    if rules.feeder_count is None:
        return graph.home, np.zeros(problem.substation_count, np.int64)
    count, together = problem.turbine_count, rules.feeders_together
    lightest = problem.turbine_load.min()
    fewest, most = (together * size for size in rules.feeder_sizes)
    most, wanted = (
        min(most, problem.feeder_or_ring_limit // lightest),
        rules.feeder_count // together,
    )
    room = np.minimum(
        rules.substation_capacity // (fewest * lightest), rules.most_feeders // together
    )
    wish = np.bincount(graph.home - count, minlength=len(room)) * wanted / count
    wedges = apportioned(wanted, wish, 0 * room, room)
    home = home_substations(problem, graph.executor, np.outer([fewest, most], wedges))
    return graph.home if home is None else home, wedges


def _full_wedges(problem: Problem, turbines: Ints) -> list[Ints]:
    cuts, room = [], problem.feeder_or_ring_limit
    for place, load in enumerate(problem.turbine_load[turbines].tolist()):
        if load > room:
            cuts.append(place)
            room = problem.feeder_or_ring_limit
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
