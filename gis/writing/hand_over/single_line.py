"""This module arranges a single-line diagram in rows and columns, before any size is chosen.

A feeder runs to the right from its substation's busbar, with a row for each of its leaves. Nothing
lies to the right of a leaf, so no two lines cross.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import networkx as nx

from ....algorithms.base.arrays import NONE
from ....algorithms.model.network import Network
from ...results.schedule import tags_of
from ...results.site_record import SiteRecord


class Run(NamedTuple):
    """A `Run` is a link, or one half of an open one, drawn from the column before to its own."""

    link: int
    row: int
    column: int  # Column 1 is next to the busbar.
    parent_row: int
    node: int  # This node is at the right end; it is NONE for half an open link.
    far_node: int = NONE  # An open link leads to this node.


class Block(NamedTuple):
    """A `Block` is one feeder, or two that form a ring and so stay on one page."""

    substation: int
    runs: list[Run]

    @property
    def rows(self) -> int:
        return self.runs[-1].row + 1


def blocks_of(site: SiteRecord) -> list[Block]:
    network, into = site.network, defaultdict(list)  # by node: (link, far node) pairs
    for link in tags_of(site).index:
        first, second = network.ends[link].tolist()
        into[second].append((link, first))
        if network.is_open[link]:
            into[first].append((link, second))
    for ways in into.values():  # An open link goes on in the row of a leaf, or else below it.
        ways.sort(key=lambda way: network.is_open[way[0]])
    feeder = site.cables["feeder"].tolist()
    rings = _rings(network, feeder)
    blocks = []
    for substation in range(network.turbine_count, site.farm.problem.node_count):
        together = defaultdict(list)
        for way in sorted(into[substation], key=lambda way: feeder[way[0]]):
            together[rings[feeder[way[0]]]].append(way)
        blocks += [Block(substation, _runs(network, into, ways)) for ways in together.values()]
    return blocks


def _rings(network: Network, feeder: list[int]) -> nx.utils.UnionFind:
    """Pair the feeders that an open link joins, each only once so that a mesh is not one block."""
    rings, taken = nx.utils.UnionFind(), {0}
    of_turbine = {tail: feeder[link] for tail, link in enumerate(network.link_of) if link != NONE}
    for link in network.is_open.nonzero()[0].tolist():
        pair = {of_turbine.get(node, feeder[link]) for node in network.ends[link].tolist()}
        if len(pair) == 2 and not pair & taken:
            rings.union(*pair)
            taken |= pair
    return rings


def _runs(
    network: Network, into: dict[int, list[tuple[int, int]]], feeders: list[tuple[int, int]]
) -> list[Run]:
    runs, row = [], 0
    waiting = [(way, 1, NONE) for way in reversed(feeders)]
    while waiting:
        (link, node), column, parent_row = waiting.pop()
        ends, onward = (NONE, node), []
        if not network.is_open[link]:
            ends, onward = (node, NONE), into[node]
        runs.append(Run(link, row, column, row if parent_row == NONE else parent_row, *ends))
        waiting += [(way, column + 1, row) for way in reversed(onward)]
        row += not onward
    return runs
