"""This module makes the rings from which the search of a whole farm starts.

They come from the user's layout, or else from the sweep of `../sweep.py`, which cuts the turbines
round each substation into wedges of one ring each. Either source only proposes links. The kept
links are taken first, and then each proposed link that leaves the turbines in simple chains. Both
ends of each chain then get a feeder.
"""

from __future__ import annotations

from collections.abc import Sequence

import networkx as nx
import numpy as np

from ....errors import InfeasibleError
from ....messages import listing, tr
from ...base.arrays import NONE, Ints, among
from ...base.geometry import Positions, as_positions
from ...model.problem import Problem
from ...routes.graph import CandidateGraph
from ...routes.start import links_in
from ..sweep import wedges_of


def first_rings(graph: CandidateGraph, from_start: bool) -> Ints:
    """Return a first layout as pairs of nodes, in the order that `run.py` describes.

    With `from_start`, it follows the user's layout, `graph.start`. It holds the kept links, as
    those that no ring could hold were refused earlier, but may break any other rule. Its links need
    not be in the graph: the caller builds a new one that has them. A chain's feeders go to the
    substation that the graph has `assigned` to its first turbine, unless a feeder is proposed.
    """
    problem, count = graph.problem, graph.problem.turbine_count
    positions = as_positions(problem.points)
    if from_start and graph.start is not None:
        wanted = np.r_[graph.start.links, graph.start.ends]
        wanted = wanted[among(wanted, graph.pairs)]  # The others have no route.
    else:
        rings = [_ring_through(positions, wedge, node) for node, wedge in wedges_of(graph)]
        wanted = np.concatenate([np.c_[nodes[:-1], nodes[1:]] for nodes in rings])
    wanted, assigned = np.sort(wanted), graph.assigned.copy()
    heads, substations = wanted[(wanted[:, 0] < count) & (wanted[:, 1] >= count)].T
    assigned[heads] = substations
    chains = _Chains(problem)
    for one, other in wanted[wanted[:, 1] < count].tolist():
        chains.join(one, other)
    for turbine in range(count):
        if not chains.links.degree[turbine]:
            chains.attach(turbine, assigned)
    return chains.as_rings(assigned)


def no_ring_for(problem: Problem, nodes: Sequence[int] | Ints) -> InfeasibleError:
    text = tr(
        "A ring needs two turbines, and the site or the kept links leave none at {names}.",
        names=listing(problem.names[node] for node in nodes),
    )
    return InfeasibleError(text)


def _ring_through(positions: Positions, wedge: Ints, substation: int) -> Ints:
    """Return the nodes of a ring through a wedge, with the substation at both ends.

    The ring goes out on one side of the line to the farthest turbine, and comes back on the other
    side, so that it does not cross itself. In `relative`, that line runs from 0 to 1.
    """
    offset = positions[wedge] - positions[substation]
    relative = offset / offset[np.abs(offset).argmax()]
    along = np.where(relative.imag >= 0, relative.real, 2 - relative.real)
    return np.r_[substation, wedge[np.argsort(along, kind="stable")], substation]


class _Chains:
    """`_Chains` are paths of turbines that grow link by link, and become rings at the end.

    `groups` tells which chain a turbine is in. A chain with a kept feeder belongs to that feeder's
    substation, which `substation` holds at the root of its group. `cables` counts a turbine's links
    and its kept feeder.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, count = problem, problem.turbine_count
        self.links, self.groups = nx.empty_graph(count), nx.utils.UnionFind(range(count))
        self.cables, self.substation = np.zeros(count, np.int64), np.full(count, NONE)
        kept = problem.rules.steering.kept
        for turbine, node in kept[kept[:, 1] >= count].tolist():
            self.cables[turbine], self.substation[turbine] = 1, node
        for one, other in kept[kept[:, 1] < count].tolist():
            self.join(one, other)

    def join(self, one: int, other: int) -> bool:
        """Link two turbines if both are free ends of different chains, and tell whether they were.

        Chains that belong to different substations are not joined.
        """
        roots = self.groups[one], self.groups[other]
        substations = set(self.substation[list(roots)].tolist()) - {NONE}
        if roots[0] == roots[1] or len(substations) > 1 or self.cables[[one, other]].max() > 1:
            return False
        self.groups.union(one, other)
        self.substation[self.groups[one]] = max(substations, default=NONE)
        self.cables[[one, other]] += 1
        self.links.add_edge(one, other)
        return True

    def attach(self, turbine: int, assigned: Ints) -> None:
        """Join a lone turbine to the nearest free end, as a ring needs two turbines.

        Ends at the same substation come first. Both can reach it, so they can reach each other.
        """
        points, free = self.problem.points, np.flatnonzero(self.cables < 2)
        distance = np.hypot(*(points[free] - points[turbine]).T)
        nearest = free[np.lexsort((distance, assigned[free] != assigned[turbine]))]
        if not any(self.join(turbine, other) for other in nearest.tolist()):
            raise no_ring_for(self.problem, [turbine])

    def as_rings(self, assigned: Ints) -> Ints:
        """Give each chain a feeder at both ends, and return the layout as pairs of nodes."""
        parent, second_feeders = assigned.copy(), []
        for first in (turbine for turbine, links in self.links.degree if links == 1):
            nodes = list(nx.dfs_preorder_nodes(self.links, first))
            if first < nodes[-1]:
                substation = self.substation[self.groups[first]]
                substation = assigned[first] if substation == NONE else substation
                parent[nodes] = [*nodes[1:], substation]
                second_feeders.append((first, substation))
        return np.r_[links_in(parent), second_feeders]
