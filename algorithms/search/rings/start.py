"""Rings to begin with: wedges round each substation, or what a given layout has of rings."""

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
    """Each turbine's link along its ring, and then the link that closes each, as two nodes.

    They hold the kept links, but may break any other rule, and need not be in the graph.
    """
    problem, count = graph.problem, graph.problem.turbine_count
    positions = as_positions(problem.points)
    if from_start and graph.start is not None:
        wanted = np.r_[graph.start.links, graph.start.ends]
        wanted = wanted[among(wanted, graph.pairs)]  # the others have no route
    else:
        rows = [[node, *_round(positions, wedge, node), node] for node, wedge in wedges_of(graph)]
        wanted = np.concatenate([np.c_[row[:-1], row[1:]] for row in rows])
    wanted, home = np.sort(wanted), graph.home.copy()
    heads, substations = wanted[(wanted[:, 0] < count) & (wanted[:, 1] >= count)].T
    home[heads] = substations
    chains = _Chains(problem)
    for one, other in wanted[wanted[:, 1] < count].tolist():
        chains.join(one, other)
    for turbine in range(count):
        if not chains.links.degree[turbine]:
            chains.take_in(turbine, home)
    return chains.closed(home)


def no_ring_for(problem: Problem, nodes: Sequence[int] | Ints) -> InfeasibleError:
    text = tr(
        "A ring needs two turbines, and the site or the kept links leave none at {names}.",
        names=listing(problem.names[node] for node in nodes),
    )
    return InfeasibleError(text)


def _round(positions: Positions, wedge: Ints, substation: int) -> Ints:
    """Out on one side of the line to its far end and back on the other, so that nothing crosses."""
    way = positions[wedge] - positions[substation]
    seen = way / way[np.abs(way).argmax()]
    return wedge[np.argsort(np.where(seen.imag >= 0, seen.real, 2 - seen.real), kind="stable")]


class _Chains:
    """Rows of turbines. One that has a kept feeder belongs to its substation."""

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
        roots = self.groups[one], self.groups[other]
        substations = set(self.substation[list(roots)].tolist()) - {NONE}
        if roots[0] == roots[1] or len(substations) > 1 or self.cables[[one, other]].max() > 1:
            return False
        self.groups.union(one, other)
        self.substation[self.groups[one]] = max(substations, default=NONE)
        self.cables[[one, other]] += 1
        self.links.add_edge(one, other)
        return True

    def take_in(self, turbine: int, home: Ints) -> None:
        """At the nearest free end, as a ring needs two. One of its own substation has a route."""
        points, free = self.problem.points, np.flatnonzero(self.cables < 2)
        distance = np.hypot(*(points[free] - points[turbine]).T)
        nearest = free[np.lexsort((distance, home[free] != home[turbine]))]
        if not any(self.join(turbine, other) for other in nearest.tolist()):
            raise no_ring_for(self.problem, [turbine])

    def closed(self, home: Ints) -> Ints:
        parent, second_feeders = home.copy(), []
        for first in (turbine for turbine, links in self.links.degree if links == 1):
            row = list(nx.dfs_preorder_nodes(self.links, first))
            if first < row[-1]:
                substation = self.substation[self.groups[first]]
                substation = home[first] if substation == NONE else substation
                parent[row] = [*row[1:], substation]
                second_feeders.append((first, substation))
        return np.r_[links_in(parent), second_feeders]
