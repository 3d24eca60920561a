"""This module holds the routes on which a bound on the ground rests.

No bound can know the cheapest route over varied ground, so the true one takes all ground for the
cheapest. The *bound on routes* gives each pair of nodes the cheapest route that we find instead.
Routing every pair would take too long. So a pair keeps the costs of the cheapest ground, which none
of its routes undercuts, until it is needed.
"""

from __future__ import annotations

import math

import numpy as np

from ..base.arrays import NONE, Floats, Ints, among, keys_of
from ..base.parallel import Executor
from ..electrical.catalogue import catalogue_of
from ..model.network import Network
from ..model.problem import Problem
from ..routes.best_routes import best_routes
from ..routes.graph import distinct_pairs
from ..routes.on_ground.alternatives import ideal_routes
from .lengths import LinkTable, least_joint_cost

PAIRS_AT_ONCE = 300  # A time limit can end the routing after so many.


class KnownRoutes:
    """`KnownRoutes` list routes by their `ends`, with their `length` and their `ground_cost`."""

    def __init__(self, problem: Problem, network: Network, executor: Executor) -> None:
        """Begin with the routes of a layout, and search for better ones between the same nodes."""
        self.problem, self.executor = problem, executor
        self.ends, self.length, self.ground_cost = np.zeros((0, 2), np.int64), *np.zeros((2, 0))
        self.learn(network.ends)
        self._add(network.ends, network.length, network.ground_cost)

    def learn(self, pairs: Ints) -> int:
        """Search for the routes of those pairs that have none yet, and return their number."""
        is_kept = self.problem.rules.steering.keeps(pairs)
        pairs = distinct_pairs(self.problem, pairs[~(among(pairs, self.ends) | is_kept)])
        for first in range(0, len(pairs), PAIRS_AT_ONCE):
            if not self.executor.control.should_stop:
                self._route(pairs[first : first + PAIRS_AT_ONCE])
        return len(pairs)

    def tables_over(self, least: LinkTable) -> list[LinkTable]:
        """Return tables of all routes. In the first, a pair without one keeps its `least`."""
        place = np.full(self.problem.node_count, NONE)
        place[least.nodes] = np.arange(len(least.nodes))
        keys = keys_of(self.ends)
        rank = np.arange(len(keys)) - np.searchsorted(keys, keys)
        fixed_cost = self.ground_cost + least_joint_cost(self.problem, self.length)
        tables = []
        for number in range(rank.max(initial=0) + 1):
            length = least.length + (math.inf if number else 0)
            tables.append(LinkTable(least.nodes, length, least.fixed_cost.copy()))
            for tail, head in (place[self.ends].T, place[self.ends].T[::-1]):
                is_here = (rank == number) & (tail != NONE) & (tail < len(length)) & (head != NONE)
                is_here[is_here] = np.isfinite(least.length[tail[is_here], head[is_here]])
                at = tail[is_here], head[is_here]
                length[at], tables[-1].fixed_cost[at] = self.length[is_here], fixed_cost[is_here]
        return tables

    def most_saved_by(self, network: Network) -> float:
        """Return the most that any layout could save by taking the routes of this one too."""
        prices, keys = self._prices(), keys_of(self.ends)
        saved = 0.0
        for key, length, ground in zip(keys_of(network.ends), network.length, network.ground_cost):
            if (known := keys == key).any():
                cost = np.outer(prices, self.length[known]) + self.ground_cost[known]
                saved += max(0.0, (cost.min(axis=1) - prices * length - ground).max())
        return saved

    def _route(self, pairs: Ints) -> None:
        if not self.problem.routes_on_ground:
            return self._add(pairs, *best_routes(self.problem, pairs, self.executor))
        with self.executor.control.muted():
            links = ideal_routes(self.problem, pairs, self.executor)
        self._add(links.ends, links.length, links.ground_cost)
        without = pairs[~among(pairs, links.ends)]
        return self._add(without, np.full(len(without), math.inf), np.zeros(len(without)))

    def _prices(self) -> Floats:
        """Return each price that a metre of cable can have."""
        loads = np.arange(self.problem.max_load + 1)
        prices = catalogue_of(self.problem).prices_by_type(loads, loads)
        return np.unique(prices[np.isfinite(prices)])

    def _add(self, ends: Ints, length: Floats, ground_cost: Floats) -> None:
        ends = np.r_[self.ends, ends]
        order = np.argsort(keys_of(ends), kind="stable")
        self.ends, self.length = ends[order], np.r_[self.length, length][order]
        self.ground_cost = np.r_[self.ground_cost, ground_cost][order]
