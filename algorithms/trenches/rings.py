"""This module finds the trenches for given rings.

Two cables of one ring may share a trench only if they meet at a turbine, as a digger that cut any
other two would cut the ring in two places.

The search knows only forests, so the rings are presented to it as one. Each cable is a turbine of
its own, which stands at the cable's start. Each node of the farm is a substation, and a cable may
link only to the one at its end. A cable's load is its number, which selects its own column in the
table of prices.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...options import SearchOptions
from ..base.arrays import NONE, UNLIMITED, Flags, Floats, Ints, Words, among, frozen, keys_of
from ..base.control import Control
from ..electrical.catalogue import catalogue_of
from ..electrical.limits.groups import Groups, Version
from ..electrical.loading import Loading
from ..electrical.loops import NormalOperation
from ..electrical.outages import lost_in
from ..model.network import Network
from ..model.problem import Problem
from ..model.switchgear import switchgear_of
from .data import ProblemData, RingRows, data_of, near_nodes, price_table
from .graph import GraphBuilder
from .search import EFFORTS, TrenchSearch

# With fixed links, a second hot round gains nothing. Its time goes to the choice of the rings.
LATER_RING_ROUNDS = {name: rounds[1:3] + rounds[4:] for name, rounds in EFFORTS.items()}


class RingCables(NamedTuple):
    """`RingCables` lists the cables of the rings, each directed round its ring.

    Cable i starts at turbine i, and the cables that start at a substation come last. Each has its
    `link` in the network, its `ring`, and its `place` in that ring.
    """

    ends: Ints
    link: Ints
    ring: Ints
    place: Ints

    @classmethod
    def of(cls, problem: Problem, network: Network) -> RingCables:
        rows = [
            (start, end, link, ring, place)
            for ring, loop in enumerate(NormalOperation(problem, network.ends).loops())
            for place, (start, end, link) in enumerate(zip(loop.nodes, loop.nodes[1:], loop.links))
        ]
        table = np.array(sorted(rows), np.int64)
        return cls(table[:, :2], *table[:, 2:].T)

    @property
    def parent(self) -> Ints:
        """Return the substation that stands for each cable's end in the forest."""
        return len(self.ends) + self.ends[:, 1]

    @property
    def incompatible(self) -> Words:
        """Return a bit for each two cables of one ring that do not meet at a turbine."""
        bits = np.zeros((len(self.ends), (len(self.ends) + 63) // 64), np.uint64)
        for cable, (ring, place) in enumerate(zip(self.ring, self.place)):
            others = np.flatnonzero((self.ring == ring) & (np.abs(self.place - place) > 1))
            np.bitwise_or.at(bits[cable], others >> 6, 1 << (others & 63).astype(np.uint64))
        return bits


class RingTrenchSearch(TrenchSearch):
    """A `RingTrenchSearch` keeps the links of these rings, and chooses only their routes."""

    def __init__(
        self, builder: GraphBuilder, options: SearchOptions, control: Control, rings: Network
    ) -> None:
        self.cables = RingCables.of(builder.problem, rings)
        super().__init__(builder, _ring_data(builder, self.cables, rings), options, control)

    def offer(self, network: Network) -> None:
        """Add a draft with the routes of the network, which must have the same links."""
        order = np.argsort(keys_of(network.ends))
        link = order[np.searchsorted(keys_of(network.ends)[order], keys_of(self.cables.ends))]
        routes, is_along = network.routes[link], network.ends[link, 0] == self.cables.ends[:, 0]
        self.offer_routes(self.cables.parent, np.where(is_along, routes, shapely.reverse(routes)))

    def _ends(self) -> Ints:
        return self.cables.ends

    def _regions(self) -> list[Flags]:
        ring, count = self.cables.ring, self.problem.turbine_count
        return [np.isin(ring, ring[:count][each]) for each in self._regions_of(ring[:count])]

    def _loose_turbines(self) -> Ints:
        return np.unique(self.cables.ends[self.best.parent < 0].min(axis=1))


def _prices(problem: Problem, rings: Network, links: Ints) -> Floats:
    """Return the table for `ProblemData.price`, with a column for each of these links."""
    catalogue, rows = catalogue_of(problem), []
    for circuits in range(1, len(problem.types_by_circuits) + 1):
        price, rating = catalogue.price_and_rating(rings.load, rings.rated_load, circuits)
        price += _failure_price(problem, rings, rating)
        rows.append(np.where(rating + 1e-9 >= rings.rated_load, price, math.inf))
    return price_table(np.maximum.accumulate(rows)[:, links], bool(problem.derating))


def _failure_price(problem: Problem, rings: Network, derated: Floats) -> Floats:
    """Return what failures cost for a metre of each link.

    That is the cost of the link's own failures, and of what its ring loses in addition if this link
    alone has its `derated` rating.
    """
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


def _ring_data(builder: GraphBuilder, cables: RingCables, rings: Network) -> ProblemData:
    """Return the data of the forest that stands for the rings."""
    problem, data = builder.problem, data_of(builder.problem, builder.metre_price)
    count, nodes = len(cables.ends), problem.node_count
    vertex = np.r_[cables.ends[:, 0], np.arange(nodes)]
    links = np.c_[np.arange(count), cables.parent]
    middles = problem.points[cables.ends].mean(axis=1)
    near_start, near = near_nodes(np.r_[middles, problem.points], count, links)
    return data._replace(
        load=frozen(np.arange(count), np.int64),
        price=_prices(problem, rings, cables.link),
        end_length=data.end_length[vertex],
        switchgear=switchgear_of(count, np.full(nodes, UNLIMITED)).frozen(),
        capacity=np.full(count + nodes, UNLIMITED),
        feeder_count=0,
        min_feeder_size=1,
        max_feeder_size=count,
        near_start=near_start,
        near=near,
        kept_keys=keys_of(links[among(cables.ends, problem.rules.steering.kept)]),
        fixed_cost_keys=keys_of(links),
        fixed_cost=np.zeros(count),
        usual_fixed_cost=math.inf,
        in_region=np.ones(count, bool),
        vertex=vertex,
        offset=count,
        incompatible=cables.incompatible,
        rings=_ring_rows(problem, cables, rings) if problem.has_path_limits else RingRows(),
    )


def _ring_rows(problem: Problem, cables: RingCables, rings: Network) -> RingRows:
    """Return the rings as the sizer reads them, each open where it is open in `rings`."""
    version = Version(Loading(rings.ends, rings.load, rings.rated_load), np.zeros(len(rings.ends)))
    groups = Groups(
        problem, [version], rings.length, rings.circuits, np.full(len(rings.ends), NONE)
    )
    cable = np.zeros(groups.starts[-1], np.int64)
    cable[groups.rows[0][cables.link]] = np.arange(len(cables.link))
    return RingRows(groups.feeders[0], groups.starts, cable)
