"""The sweep makes a first layout with the right number of feeders, from wedges at substations.

This is the sweep of vehicle routing (Gillett and Miller 1974): a substation's turbines are sorted
by their bearing, and cut into one wedge for each feeder or ring. Wedges do not overlap, so few
cables cross.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Ints
from ..base.geometry import Positions, as_positions
from ..model.problem import Problem
from ..routes.graph import CandidateGraph, assigned_substations
from ..routes.start import links_in
from .apportioning import apportioned


def swept_forest(graph: CandidateGraph) -> Ints:
    """Return the links of a forest with one feeder for each wedge. The graph may lack some."""
    problem = graph.problem
    parent, positions = graph.assigned.copy(), as_positions(problem.points)
    for substation, wedge in wedges_of(graph):
        parent[wedge] = substation
        _connect(positions, wedge, substation, problem.rules.limits_branches, parent)
    return links_in(parent)


def wedges_of(graph: CandidateGraph) -> Iterator[tuple[int, Ints]]:
    """Yield a substation and the turbines of one of its feeders or rings, for each wedge.

    The sweep begins after the widest angle without a turbine.
    """
    problem, positions = graph.problem, as_positions(graph.problem.points)
    assigned, counts = _assignment_and_wedges(graph)
    for substation in np.unique(assigned).tolist():
        turbines = np.flatnonzero(assigned == substation)
        angle = np.angle(positions[turbines] - positions[substation])
        order = np.argsort(angle, kind="stable")
        widest_angle = np.diff(angle[order], prepend=angle.max() - 2 * np.pi).argmax()
        turbines = turbines[np.roll(order, -widest_angle)]
        count = counts[substation - len(assigned)]
        wedges = np.array_split(turbines, count) if count else _full_wedges(problem, turbines)
        if problem.rules.has_rings:  # A last wedge of a single turbine would be no ring.
            wedges = np.array_split(turbines, len(wedges))
        yield from ((substation, wedge) for wedge in wedges if len(wedge))


def _assignment_and_wedges(graph: CandidateGraph) -> tuple[Ints, Ints]:
    """Return each turbine's substation, and each substation's number of wedges, or 0 for any."""
    problem, rules = graph.problem, graph.problem.rules
    if rules.feeder_count is None:
        return graph.assigned, np.zeros(problem.substation_count, np.int64)
    count, together = problem.turbine_count, rules.feeders_together
    lightest, wanted = problem.turbine_load.min(), rules.feeder_count // together
    fewest, most = (together * size for size in rules.feeder_sizes)
    most = min(most, problem.feeder_or_ring_limit // lightest)
    by_load = rules.substation_capacity // (fewest * lightest)
    capacity = np.minimum(by_load, rules.most_feeders // together)
    ideal = np.bincount(graph.assigned - count, minlength=len(capacity)) * wanted / count
    wedges = apportioned(wanted, ideal, 0 * capacity, capacity)
    assigned = assigned_substations(problem, graph.executor, np.outer([fewest, most], wedges))
    return graph.assigned if assigned is None else assigned, wedges


def _full_wedges(problem: Problem, turbines: Ints) -> list[Ints]:
    """Cut the turbines, in their order, into as few wedges as can carry them."""
    cuts, spare = [], problem.feeder_or_ring_limit
    for place, load in enumerate(problem.turbine_load[turbines].tolist()):
        if load > spare:
            cuts.append(place)
            spare = problem.feeder_or_ring_limit
        spare -= load
    return np.split(turbines, cuts)


def _connect(
    positions: Positions, wedge: Ints, substation: int, as_string: bool, parent: Ints
) -> None:
    """Set `parent` outwards: each turbine joins the one before it, or the nearest of those."""
    outwards = wedge[np.argsort(np.abs(positions[wedge] - positions[substation]), kind="stable")]
    for count, turbine in enumerate(outwards[1:], 1):
        inner = outwards[count - 1 if as_string else 0 : count]
        parent[turbine] = inner[np.abs(positions[inner] - positions[turbine]).argmin()]
