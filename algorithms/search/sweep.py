"""A start with the fewest feeders: each substation's turbines, cut into wedges like a cake."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Ints
from ..base.geometry import Positions, as_positions
from ..routes.graph import CandidateGraph


def swept_forest(graph: CandidateGraph) -> Ints:
    """Wedges do not overlap, so few cables cross. Its links need not be in the graph."""
    problem, parent = graph.problem, graph.home.copy()
    positions = as_positions(problem.points)
    for substation in np.unique(graph.home):
        turbines = np.flatnonzero(graph.home == substation)
        angle = np.angle(positions[turbines] - positions[substation])
        order = np.argsort(angle, kind="stable")
        widest_gap = np.diff(angle[order], prepend=angle.max() - 2 * np.pi).argmax()
        wedges: list[list[int]] = []
        room = 0
        for turbine in turbines[np.roll(order, -widest_gap)].tolist():
            if problem.turbine_load[turbine] > room:
                wedges.append([])
                room = problem.max_load
            wedges[-1].append(turbine)
            room -= problem.turbine_load[turbine]
        for wedge in wedges:
            _connect(positions, np.array(wedge), substation, problem.rules.limits_branches, parent)
    return parent


def _connect(
    positions: Positions, wedge: Ints, substation: int, as_string: bool, parent: Ints
) -> None:
    """Outwards: each turbine joins the one before it, or the nearest of those before it."""
    outwards = wedge[np.argsort(np.abs(positions[wedge] - positions[substation]), kind="stable")]
    for count, turbine in enumerate(outwards[1:], 1):
        inner = outwards[count - 1 if as_string else 0 : count]
        parent[turbine] = inner[np.abs(positions[inner] - positions[turbine]).argmin()]
