"""These edits reconnect a turbine, and let the cables follow nodes that have moved."""

from __future__ import annotations

from typing import NamedTuple

import geopandas as gpd
import numpy as np

from ...algorithms.base.arrays import NONE
from ...algorithms.base.control import Control
from ...algorithms.model.problem import Problem
from ...errors import InputError
from ...gis.farm.tracing import ID_FIELDS
from ...messages import tr
from ..sites import Site
from .drawn_links import DrawnLinks, NewLink
from .open_farm import OpenFarm


class Node(NamedTuple):
    """A `Node` is named as in the results. Its site is empty without a site field."""

    site: str
    name: str
    is_turbine: bool  # A substation may have a turbine's name.


def reconnected(
    farm: OpenFarm, layout: gpd.GeoDataFrame, turbine: Node, target: Node, control: Control
) -> gpd.GeoDataFrame:
    """Return a priced layout in which the turbine is linked to the target.

    In a tree, the turbines behind it go along. In a ring, it alone moves.
    """
    if turbine.site != target.site:
        raise InputError(tr("A cable cannot link two sites."))
    if not turbine.is_turbine or turbine == target:
        raise InputError(tr("Choose a turbine, and then another node."))
    sites = farm.sites(layout)
    (site, first), (_, second) = (_found(sites, node) for node in (turbine, target))
    links = DrawnLinks(layout, site, farm.options)
    if links.problem.rules.has_rings and links.at(second):
        return _moved_into_a_ring(links, first, second, control)
    return _with_new_parent(links, first, second, control)


def nodes_of(site: str, problem: Problem) -> list[Node]:
    return [Node(site, name, n < problem.turbine_count) for n, name in enumerate(problem.names)]


def _found(sites: list[Site], node: Node) -> tuple[Site, int]:
    """Return a node's site, and its number there."""
    for site in sites:
        if node in (nodes := nodes_of(site.name, site.farm.problem)):
            return site, nodes.index(node)
    raise InputError(tr("The farm has no node {name} any more.", name=node.name))


def _with_new_parent(
    links: DrawnLinks, turbine: int, parent: int, control: Control
) -> gpd.GeoDataFrame:
    rows = np.flatnonzero((links.numbers("load") > 0) & (links.ends != NONE).all(axis=1))
    row_of = dict(zip(links.ends[rows, 0].tolist(), rows.tolist()))
    node = parent
    while node in row_of and node != turbine:
        node = int(links.ends[row_of[node], 1])
    if node == turbine:
        text = tr(
            "{other} sends its power through {turbine}. Reconnect {other} first.",
            other=links.problem.names[parent],
            turbine=links.problem.names[turbine],
        )
        raise InputError(text)
    return links.changed([NewLink(row_of.get(turbine, NONE), (turbine, parent))], control)


def _moved_into_a_ring(
    links: DrawnLinks, turbine: int, target: int, control: Control
) -> gpd.GeoDataFrame:
    """Put the turbine into that link of the target which grows least, and close the gap it leaves.

    Both rings lose their marks, so that each is opened at its best link again.
    """
    problem, own = links.problem, links.at(turbine)
    beside = [row for row in links.at(target) if row not in own]
    if not beside:
        raise InputError(tr("Choose a turbine, and then another node."))

    def detour(row: int) -> float:
        ends = problem.points[links.ends[row]]
        return np.hypot(*(ends - problem.points[turbine]).T).sum() - np.hypot(*(ends[0] - ends[1]))

    split = min(beside, key=detour)
    free = [*own, NONE, NONE]
    new = [
        NewLink(free[0], (turbine, target)),
        NewLink(split, (turbine, links.other_end(split, target))),
    ]
    neighbours = sorted(links.other_end(row, turbine) for row in own)
    if len(neighbours) == 2 and neighbours[0] < problem.turbine_count:
        new.append(NewLink(free[1], (neighbours[0], neighbours[1])))
    layout = links.changed(new, control, removed=own[len(new) - 1 :])
    feeder, ring = links.numbers("feeder"), links.numbers("ring")
    touched = np.isin(ring, ring[[split, *own]]) & (feeder > 0)
    layout.loc[layout.index.intersection(links.ids[touched]), "open"] = 0
    return layout


def following_nodes(farm: OpenFarm, layout: gpd.GeoDataFrame, control: Control) -> gpd.GeoDataFrame:
    """Return the layout in which each cable of a node that has moved is laid to its new place.

    Such a cable ends at no node, and its id there names a node at which no cable ends.
    """
    for site in farm.sites(layout) if set(ID_FIELDS) <= set(layout) else ():
        links = DrawnLinks(layout, site, farm.options)
        idle = np.setdiff1d(np.arange(links.problem.node_count), links.ends)
        node_of = {links.problem.names[node]: node for node in idle.tolist()}
        stated = layout.loc[links.ids, list(ID_FIELDS)].map(node_of.get).astype(float).fillna(NONE)
        ends = np.where(links.ends == NONE, stated.to_numpy(np.int64), links.ends)
        rows = np.flatnonzero(
            (ends != links.ends).any(axis=1) & (ends != NONE).all(axis=1)
        ).tolist()
        if rows:
            chosen = layout.filter(["cable_type", "open"])
            layout = links.changed([NewLink(row, tuple(ends[row])) for row in rows], control)
            layout[chosen.columns] = chosen
    return layout
