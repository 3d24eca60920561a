"""A network with loops in normal operation: a forest that carries the power, and open links.

Closing an open link makes one loop. With all that hangs on each of its nodes taken as one turbine,
any loop is a ring, so drawn meshes and spurs need no arithmetic of their own.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from ..base.arrays import NONE, Flags, Ints
from ..model.problem import Problem


class Loop(NamedTuple):
    """Its links in a row. Between two substations, the outermost are their ways to the grid."""

    links: Ints
    nodes: Ints  # one more than links
    before: Ints  # by link: the load between the loop's beginning and it
    turbines: Ints  # the same in turbines
    opening: int  # the place of its open link

    def carried(self, opening: int | Ints) -> Ints:
        """By link, or by opening and link."""
        return np.abs(self.before - self.before[opening][..., None])

    @property
    def most_carried(self) -> Ints:
        """By link, wherever the loop is open."""
        return np.maximum(self.before, self.before[-1] - self.before)


class NormalOperation:
    """After the given links come the substations' ways to the grid, which is one more node."""

    def __init__(self, problem: Problem, ends: Ints, is_marked: Flags | None = None) -> None:
        """A link that `is_marked` stays open unless it is the only way."""
        self.link_count, self.grid = len(ends), problem.node_count
        substations = np.arange(problem.turbine_count, problem.node_count)
        self.ends = np.r_[ends, np.c_[substations, np.full(len(substations), self.grid)]]
        self.is_open = np.ones(len(self.ends), bool)
        self.way_out = [NONE] * (self.grid + 1)  # by node: a link
        self.load = [*problem.turbine_load.tolist(), *[0] * (len(substations) + 1)]
        self.turbines = [int(node < problem.turbine_count) for node in range(self.grid + 1)]
        rank = np.zeros(len(ends)) if is_marked is None else is_marked
        self._grow(np.argsort(np.r_[rank, np.full(len(substations), -1)], kind="stable"))

    @property
    def link_ends(self) -> Ints:
        """Power flows from the first to the second. An open link starts at a turbine."""
        ends = self.ends[: self.link_count]
        return np.where(self.is_open[: len(ends), None], np.sort(ends), ends)

    @property
    def link_loads(self) -> Ints:
        """With the ways to the grid."""
        return np.where(self.is_open, 0, np.array(self.load)[self.ends[:, 0]])

    def loops(self) -> Iterator[Loop]:
        """Each as it is when its turn comes."""
        for link in np.flatnonzero(self.is_open).tolist():
            first, second = self.ends[link].tolist()
            if first != second and self.way_out[first] != NONE:
                yield self._loop(link, self._way_from(first), self._way_from(second))

    def reopen(self, loop: Loop, opening: int) -> None:
        links, nodes = loop.links.tolist(), loop.nodes.tolist()
        self.is_open[links[loop.opening]], self.is_open[links[opening]] = False, True
        for place, link in enumerate(links):
            if place != opening:
                ends = nodes[place : place + 2]
                self.ends[link] = tail, _ = ends[::-1] if place < opening else ends
                self.way_out[tail] = link
                self.load[tail] = int(abs(loop.before[place] - loop.before[opening]))
                self.turbines[tail] = int(abs(loop.turbines[place] - loop.turbines[opening]))

    def _grow(self, order: Ints) -> None:
        joined, ends = nx.utils.UnionFind(), self.ends.tolist()
        links_at: list[list[int]] = [[] for _ in self.way_out]
        for link in order.tolist():
            one, other = ends[link]
            if joined[one] != joined[other]:
                joined.union(one, other)
                links_at[one].append(link)
                links_at[other].append(link)
        reached = [self.grid]
        for node in reached:
            for link in links_at[node]:
                if link != self.way_out[node]:
                    reached.append(tail := sum(ends[link]) - node)
                    self.ends[link], self.is_open[link] = (tail, node), False
                    self.way_out[tail] = link
        for node in reversed(reached[1:]):
            head = sum(ends[self.way_out[node]]) - node
            self.load[head] += self.load[node]
            self.turbines[head] += self.turbines[node]

    def _way_from(self, node: int) -> list[int]:
        nodes = [node]
        while nodes[-1] != self.grid:
            nodes.append(int(self.ends[self.way_out[nodes[-1]], 1]))
        return nodes

    def _loop(self, link: int, one: list[int], other: list[int]) -> Loop:
        top = self.grid
        while one and other and one[-1] == other[-1]:
            top, _ = one.pop(), other.pop()
        one.reverse()

        def before(carried: list[int]) -> Ints:
            flow = np.array([*(carried[n] for n in one), 0, *(-carried[n] for n in other)])
            return flow[0] - flow

        links = [*(self.way_out[node] for node in one), link, *(self.way_out[n] for n in other)]
        nodes = np.array([top, *one, *other, top])
        return Loop(np.array(links), nodes, before(self.load), before(self.turbines), len(one))
