"""Trenches for given rings. Two cables of one ring share one only if they meet at a turbine.

A digger that cut any other two would cut the ring in two places. The search knows only forests, so
here each cable is a turbine of its own, and each node of the farm a substation. Its load is its
column in the table of prices.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...options import SearchOptions
from ..base.arrays import UNLIMITED, Flags, Floats, Ints, Words, among, frozen, keys_of
from ..base.control import Control
from ..electrical.catalogue import catalogue_of
from ..electrical.loops import NormalOperation
from ..electrical.outages import lost_in
from ..model.network import Network
from ..model.problem import Problem
from ..model.switchgear import switchgear_of
from ..model.trenching import Trenching
from .data import ProblemData, near_nodes, price_table
from .search import TrenchSearch


class RingCables(NamedTuple):
    """They run round their rings. First comes the one from each turbine, then those to a ring."""

    ends: Ints
    link: Ints  # in the network
    ring: Ints
    place: Ints  # in its ring

    @classmethod
    def of(cls, problem: Problem, network: Network) -> RingCables:
        rows = [
            (tail, head, link, ring, place)
            for ring, loop in enumerate(NormalOperation(problem, network.ends).loops())
            for place, (tail, head, link) in enumerate(zip(loop.nodes, loop.nodes[1:], loop.links))
        ]
        table = np.array(sorted(rows), np.int64)
        return cls(table[:, :2], *table[:, 2:].T)

    @property
    def parent(self) -> Ints:
        return len(self.ends) + self.ends[:, 1]

    @property
    def kept_apart(self) -> Words:
        bits = np.zeros((len(self.ends), (len(self.ends) + 63) // 64), np.uint64)
        for cable, (ring, place) in enumerate(zip(self.ring, self.place)):
            others = np.flatnonzero((self.ring == ring) & (np.abs(self.place - place) > 1))
            np.bitwise_or.at(bits[cable], others >> 6, 1 << (others & 63).astype(np.uint64))
        return bits


class RingTrenchSearch(TrenchSearch):
    def __init__(
        self,
        problem: Problem,
        trenching: Trenching,
        options: SearchOptions,
        control: Control,
        rings: Network,
    ) -> None:
        super().__init__(problem, trenching, options, control)
        self.cables = cables = RingCables.of(problem, rings)
        links = np.c_[np.arange(len(cables.ends)), cables.parent]
        data = self.maker.data
        self.maker = self.maker._replace(
            data=_data_of(problem, data, cables, _prices(problem, rings, cables.link)),
            kept=links[among(cables.ends, problem.rules.steering.kept)],
        )

    def offer(self, network: Network) -> None:
        """It must have the same links."""
        order = np.argsort(keys_of(network.ends))
        link = order[np.searchsorted(keys_of(network.ends)[order], keys_of(self.cables.ends))]
        routes, is_along = network.routes[link], network.ends[link, 0] == self.cables.ends[:, 0]
        self.offer_routes(self.cables.parent, np.where(is_along, routes, shapely.reverse(routes)))

    def _ends(self) -> Ints:
        return self.cables.ends

    def _regions(self) -> list[Flags]:
        ring, count = self.cables.ring, self.problem.turbine_count
        return [np.isin(ring, ring[:count][each]) for each in self._groups(ring[:count])]

    def _loose_turbines(self) -> Ints:
        return np.unique(self.cables.ends[self.best.parent < 0].min(axis=1))


def _prices(problem: Problem, rings: Network, links: Ints) -> Floats:
    """Of a metre, as `ProblemData.price`, with a column for each of these links."""
    catalogue, rows = catalogue_of(problem), []
    for circuits in range(1, len(problem.types_by_circuits) + 1):
        price, rating = catalogue.price_and_rating(rings.load, rings.rated_load, circuits)
        price += _failing(problem, rings, rating)
        rows.append(np.where(rating + 1e-9 >= rings.rated_load, price, math.inf))
    return price_table(np.maximum.accumulate(rows)[:, links], bool(problem.derating))


def _failing(problem: Problem, rings: Network, derated: Floats) -> Floats:
    """By link and metre: its own failures, and what its ring loses more if it alone is derated."""
    failures, more = problem.failures, np.zeros(len(rings.ends))
    if failures is None:
        return more
    alone = catalogue_of(problem).rating(rings.cable, rings.circuits)
    for loop in NormalOperation(problem, rings.ends, rings.is_open).loops():
        length, rating = rings.length[loop.links], alone[loop.links]
        lost = lost_in(failures, loop, rating, loop.opening)
        for link in loop.links[derated[loop.links] != rating]:
            changed = np.where(loop.links == link, derated[link], rating)
            more[link] = (lost_in(failures, loop, changed, loop.opening) - lost) @ length
    return failures.price * (rings.outage_mwh + failures.full_mwh * more) / rings.length


def _data_of(problem: Problem, data: ProblemData, cables: RingCables, price: Floats) -> ProblemData:
    count, nodes = len(cables.ends), problem.node_count
    vertex = np.r_[cables.ends[:, 0], np.arange(nodes)]
    links = np.c_[np.arange(count), cables.parent]
    middles = problem.points[cables.ends].mean(axis=1)
    near_start, near = near_nodes(np.r_[middles, problem.points], count, links)
    return data._replace(
        load=frozen(np.arange(count), np.int64),
        price=price,
        extra=data.extra[vertex],
        switchgear=switchgear_of(count, np.full(nodes, UNLIMITED)).frozen(),
        room=np.full(count + nodes, UNLIMITED),
        feeder_count=0,
        fewest=1,
        most=count,
        near_start=near_start,
        near=near,
        listed=keys_of(links),
        fixed_cost=np.zeros(count),
        usual_fixed_cost=math.inf,
        is_free=np.ones(count, bool),
        vertex=vertex,
        offset=count,
        kept_apart=cables.kept_apart,
    )
