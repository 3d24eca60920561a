"""In normal operation, a network with loops is a forest that carries the power, and open links.

Closing an open link makes one loop. If all that hangs on each of its nodes is taken as one turbine,
any loop is a ring. So drawn meshes and spurs need no arithmetic of their own. `opening.py` chooses
where each loop is open.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from ..base.arrays import NONE, Flags, Ints
from ..model.problem import Problem


class Loop(NamedTuple):
    """A `Loop` is what one open link would close, with its `links` and `nodes` in order.

    There is one more node than links. In a loop between two substations, the first and the last
    link are those substations' links to the grid. For each link, `before` has the load of the nodes
    between the loop's beginning and that link, and `turbines` has their number of turbines.
    `opening` is the place of the open link.
    """

    links: Ints
    nodes: Ints
    before: Ints
    turbines: Ints
    opening: int

    def carried(self, opening: int | Ints) -> Ints:
        """Return each link's load if the loop is open there. Several openings give a row each."""
        return np.abs(self.before - self.before[opening][..., None])

    @property
    def most_carried(self) -> Ints:
        """Return the most that each link carries, wherever the loop is open."""
        return np.maximum(self.before, self.before[-1] - self.before)


class NormalOperation:
    """A `NormalOperation` says which links are open, and how the power flows in the others.

    The grid is one more node, and after the given links comes one from each substation to the grid.
    So the links that carry power form one tree. For each node, `link_of` is the link that takes its
    power away, and `load` and `turbines` count all that flows through that link.
    """

    def __init__(self, problem: Problem, ends: Ints, is_marked: Flags | None = None) -> None:
        """Open one link in each loop. A marked link is open unless it alone joins two parts."""
        self.link_count, self.grid = len(ends), problem.node_count
        substations = np.arange(problem.turbine_count, problem.node_count)
        self.ends = np.r_[ends, np.c_[substations, np.full(len(substations), self.grid)]]
        self.is_open = np.ones(len(self.ends), bool)
        self.link_of = [NONE] * (self.grid + 1)  # by node
        self.load = [*problem.turbine_load.tolist(), *[0] * (len(substations) + 1)]
        self.turbines = [int(node < problem.turbine_count) for node in range(self.grid + 1)]
        rank = np.zeros(len(ends)) if is_marked is None else is_marked
        self._grow_forest(np.argsort(np.r_[rank, np.full(len(substations), -1)], kind="stable"))

    @property
    def link_ends(self) -> Ints:
        """Return each link's nodes in the direction of the power, or the lower first if open."""
        ends = self.ends[: self.link_count]
        return np.where(self.is_open[: len(ends), None], np.sort(ends), ends)

    @property
    def link_loads(self) -> Ints:
        """Return the load of each link, those to the grid included."""
        return np.where(self.is_open, 0, np.array(self.load)[self.ends[:, 0]])

    def loops(self) -> Iterator[Loop]:
        """Yield the loop of each open link that is connected to a substation.

        Each loop is traced only when its turn comes, so the caller may `reopen` it in between.
        """
        for link in np.flatnonzero(self.is_open).tolist():
            first, second = self.ends[link].tolist()
            if first != second and self.link_of[first] != NONE:
                yield self._loop(link, self._path_from(first), self._path_from(second))

    def reopen(self, loop: Loop, opening: int) -> None:
        """Close the loop's open link, and open the link at the place `opening`."""
        links, nodes = loop.links.tolist(), loop.nodes.tolist()
        self.is_open[links[loop.opening]], self.is_open[links[opening]] = False, True
        for place, link in enumerate(links):
            if place != opening:
                ends = nodes[place : place + 2]
                self.ends[link] = tail, _ = ends[::-1] if place < opening else ends
                self.link_of[tail] = link
                self.load[tail] = int(abs(loop.before[place] - loop.before[opening]))
                self.turbines[tail] = int(abs(loop.turbines[place] - loop.turbines[opening]))

    def _grow_forest(self, order: Ints) -> None:
        """Take the links in this order, skip each that closes a loop, and add up the loads.

        This is Kruskal's algorithm. A link that does not reach the grid stays open too.
        """
        joined, ends = nx.utils.UnionFind(), self.ends.tolist()
        links_at: list[list[int]] = [[] for _ in self.link_of]
        for link in order.tolist():
            one, other = ends[link]
            if joined[one] != joined[other]:
                joined.union(one, other)
                links_at[one].append(link)
                links_at[other].append(link)
        reached = [self.grid]
        for node in reached:
            for link in links_at[node]:
                if link != self.link_of[node]:
                    reached.append(tail := sum(ends[link]) - node)
                    self.ends[link], self.is_open[link] = (tail, node), False
                    self.link_of[tail] = link
        for node in reversed(reached[1:]):
            head = sum(ends[self.link_of[node]]) - node
            self.load[head] += self.load[node]
            self.turbines[head] += self.turbines[node]

    def _path_from(self, node: int) -> list[int]:
        nodes = [node]
        while nodes[-1] != self.grid:
            nodes.append(int(self.ends[self.link_of[nodes[-1]], 1]))
        return nodes

    def _loop(self, link: int, one: list[int], other: list[int]) -> Loop:
        """Return the loop of an open link, given the paths from its two ends to the grid."""
        top = self.grid
        while one and other and one[-1] == other[-1]:
            top, _ = one.pop(), other.pop()
        one.reverse()

        def before(carried: list[int]) -> Ints:
            flow = np.array([*(carried[n] for n in one), 0, *(-carried[n] for n in other)])
            return flow[0] - flow

        links = [*(self.link_of[node] for node in one), link, *(self.link_of[n] for n in other)]
        nodes = np.array([top, *one, *other, top])
        return Loop(np.array(links), nodes, before(self.load), before(self.turbines), len(one))
