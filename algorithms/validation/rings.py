"""Faults of rings: their shape, what they carry after a failure, and their feeders' trenches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely

from ...messages import listing, tr
from ..base.arrays import NONE, Ints
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault, FaultKind, at_node, link_name, on_line
from .loads import capacity_of
from .steering import SAME_ROUTE_M
from .trenches import links_by_segment


class ClosedLoop(NamedTuple):
    """What closing an open link would join: its links in a row, and the load that runs along it."""

    links: list[int]
    flow: Ints
    ends: tuple[int, int]  # the nodes where it begins and ends, which may be one


class Contingency(NamedTuple):
    load: int
    failed: int  # the link whose failure brings it


def loops_in(network: Network, load: list[int]) -> list[ClosedLoop]:
    """`load` is by node."""
    parent, link_of, found = network.parent.tolist(), network.link_of.tolist(), []

    def way_from(node: int) -> list[int]:
        nodes = [node]
        while NONE < nodes[-1] < len(parent):
            nodes.append(parent[nodes[-1]])
        return nodes

    for link in np.flatnonzero(network.is_open).tolist():
        one, other = map(way_from, network.ends[link].tolist())
        while min(len(one), len(other)) > 1 and one[-2] == other[-2]:
            del one[-1], other[-1]
        if NONE not in (one[-1], other[-1]):
            down, up = one[-2::-1], other[:-1]
            links = [*(link_of[node] for node in down), link, *(link_of[node] for node in up)]
            flow = np.array([*(-load[node] for node in down), 0, *(load[node] for node in up)])
            found.append(ClosedLoop(links, flow, (one[-1], other[-1])))
    return found


def shape_faults(problem: Problem, ends: Ints) -> Iterator[Fault]:
    """Of a layout that is to be rings and nothing else."""
    links, count = nx.MultiGraph(map(tuple, ends.tolist())), problem.turbine_count
    for node, other in ends[ends.min(axis=1) >= count].tolist():
        text = tr("The cable {cable} closes a loop.", cable=link_name(problem, np.r_[node, other]))
        yield at_node(problem, node, FaultKind.LOOP, text)
    for ring in nx.connected_components(links.subgraph(range(count))):
        has_two_cables = all(links.degree[turbine] == 2 for turbine in ring)
        if len(ring) < 2 or not has_two_cables or len(nx.node_boundary(links, ring)) != 1:
            text = tr(
                "These turbines form no ring from a substation back to it: {names}.",
                names=listing(problem.names[turbine] for turbine in sorted(ring)),
            )
            yield at_node(problem, min(ring), FaultKind.NO_RING, text)


def twin_faults(problem: Problem, network: Network) -> Iterator[Fault]:
    """A line that is drawn twice would pass for a ring."""
    between: dict[frozenset[int], list[shapely.LineString]] = defaultdict(list)
    for ends, route in zip(network.ends, network.routes):
        twins = between[frozenset(ends.tolist())]
        if any(route.hausdorff_distance(twin) < SAME_ROUTE_M for twin in twins):
            text = tr("The cable {cable} is drawn twice.", cable=link_name(problem, ends))
            yield on_line(route, FaultKind.LOOP, text)
        twins.append(route)


def contingencies_of(
    problem: Problem,
    network: Network,
    circuits: list[ClosedLoop],
    load: list[int],
    factors: list[float],
) -> tuple[dict[int, Contingency], dict[int, Contingency]]:
    """The most on each link and on each substation after a failure, with the best link closed."""
    room = [capacity_of(problem.cable_types[c], each) for c, each in zip(network.cable, factors)]
    capacity = [*[0] * problem.turbine_count, *problem.rules.substation_capacity.tolist()]
    remedies = defaultdict(list)
    for links, flow, (first, last) in circuits:
        limits = [room[link] for link in links]
        for failed, shift in zip(links, flow.tolist()):
            carried = np.abs(flow - shift)
            taken = {first: load[first] + shift, last: load[last] - shift} if first != last else {}
            over = max(0, (carried - limits).max(), *(taken[s] - capacity[s] for s in taken))
            remedies[failed].append(((over, carried.max()), links, carried, taken))
    on_links: dict[int, Contingency] = {}
    on_substations: dict[int, Contingency] = {}
    for failed, ways in remedies.items():
        _, links, carried, taken = min(ways, key=lambda way: way[0])
        for most, loads in (
            (on_links, zip(links, carried.tolist())),
            (on_substations, taken.items()),
        ):
            for each, amount in loads:
                most[each] = max(most.get(each, Contingency(0, NONE)), Contingency(amount, failed))
    return on_links, on_substations


def reserve_faults(
    problem: Problem,
    network: Network,
    contingencies: tuple[dict[int, Contingency], dict[int, Contingency]],
    factors: list[float],
) -> Iterator[Fault]:
    """Of a full rating."""
    for link, (load, failed) in sorted(contingencies[0].items()):
        laid = problem.cable_types[network.cable[link]]
        if load > (capacity := capacity_of(laid, factors[link])) >= network.load[link]:
            text = tr(
                "If {failed} fails, the cable {link} carries {load}; {cable} takes {capacity}.",
                failed=link_name(problem, network.ends[failed]),
                link=link_name(problem, network.ends[link]),
                load=problem.describe_load(load),
                cable=laid.name,
                capacity=problem.describe_load(capacity),
            )
            yield on_line(network.routes[link], FaultKind.RESERVE, text)
    for node, (load, failed) in sorted(contingencies[1].items()):
        if load > (capacity := problem.rules.substation_capacity[node - problem.turbine_count]):
            text = tr(
                "If {failed} fails, substation {name} carries {load}; it takes {capacity}.",
                failed=link_name(problem, network.ends[failed]),
                name=problem.names[node],
                load=problem.describe_load(load),
                capacity=problem.describe_load(capacity),
            )
            yield at_node(problem, node, FaultKind.RESERVE, text)


def shared_feeder_faults(
    problem: Problem, ends: Ints, lines: np.ndarray, feeders: list[tuple[int, int]]
) -> Iterator[Fault]:
    """`feeders` has the two of each ring. Right at their substation they may converge."""
    for pair in map(list, feeders):
        shared = [
            segment
            for segment, links in links_by_segment(lines[pair]).items()
            if len(set(links)) > 1
        ]
        substation = shapely.Point(problem.points[ends[pair[0]].max()])
        beyond = shapely.MultiLineString(shared) - substation.buffer(problem.rules.convergence)
        if not beyond.is_empty:
            text = tr(
                "{first} and {second}, the two feeders of a ring, share a trench.",
                first=link_name(problem, ends[pair[0]]),
                second=link_name(problem, ends[pair[1]]),
            )
            yield on_line(beyond, FaultKind.SHARED_FEEDERS, text)
