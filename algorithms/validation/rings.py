"""These checks judge rings: their shape, their loads after a failure, and shared feeders."""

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
from .faults import SAME_ROUTE_M, Fault, FaultKind, at_node, link_name, on_line
from .loads import Loads
from .trenches import links_by_segment


class ClosedLoop(NamedTuple):
    """A `ClosedLoop` is what closing one open link would make.

    It has its `links` in order, and the signed `flow` of load along each in normal operation.
    `ends` are the nodes where it begins and ends, which may be the same.
    """

    links: list[int]
    flow: Ints
    ends: tuple[int, int]


class Contingency(NamedTuple):
    """A `Contingency` is the `load` that a link or substation carries when `failed` is down."""

    load: int
    failed: int


Contingencies = dict[int, Contingency]


def ring_faults(
    problem: Problem, network: Network, loads: Loads
) -> tuple[list[Fault], dict[int, int]]:
    """Return the faults of any loops, and the rated load of each link in a fully rated one."""
    loops, rated_load = _loops_in(network, loads.load), {}
    faults = list(_twin_faults(problem, network))
    if problem.rules.ring_rating == "full":
        worst = _contingencies(problem, loops, loads)
        rated_load = {link: contingency.load for link, contingency in worst[0].items()}
        faults += _reserve_faults(problem, network, loads, worst)
    if problem.trenching is not None:
        for links, _, ends in loops:
            if min(ends) >= problem.turbine_count and len(links) > 1:
                faults += _shared_feeder_faults(problem, network, [links[0], links[-1]])
    return faults, rated_load


def _loops_in(network: Network, load: list[int]) -> list[ClosedLoop]:
    """Return the loop of each open link whose two ends reach a substation. `load` is by node."""
    parent, link_of, found = network.parent.tolist(), network.link_of.tolist(), []

    def path_from(node: int) -> list[int]:
        nodes = [node]
        while NONE < nodes[-1] < len(parent):
            nodes.append(parent[nodes[-1]])
        return nodes

    for link in np.flatnonzero(network.is_open).tolist():
        one, other = map(path_from, network.ends[link].tolist())
        while min(len(one), len(other)) > 1 and one[-2] == other[-2]:
            del one[-1], other[-1]
        if NONE not in (one[-1], other[-1]):
            down, up = one[-2::-1], other[:-1]
            links = [*(link_of[node] for node in down), link, *(link_of[node] for node in up)]
            flow = np.array([*(-load[node] for node in down), 0, *(load[node] for node in up)])
            found.append(ClosedLoop(links, flow, (one[-1], other[-1])))
    return found


def shape_faults(problem: Problem, ends: Ints) -> Iterator[Fault]:
    """Yield the faults of a layout that is to be rings and nothing else."""
    for node, other in ends[ends.min(axis=1) >= problem.turbine_count].tolist():
        text = tr("The cable {cable} closes a loop.", cable=link_name(problem, np.r_[node, other]))
        yield at_node(problem, node, FaultKind.LOOP, text)
    yield from no_ring_faults(problem, ends, may_be_partial=False)


def no_ring_faults(problem: Problem, ends: Ints, may_be_partial: bool) -> Iterator[Fault]:
    """Yield a fault for each group of linked turbines that is no ring.

    A ring has at least two turbines, two cables at each, and one substation. With `may_be_partial`,
    a group also passes if further links could make it a ring.
    """
    links = nx.MultiGraph(map(tuple, ends.tolist()))
    for ring in nx.connected_components(links.subgraph(range(problem.turbine_count))):
        cables, substations = [links.degree[each] for each in ring], nx.node_boundary(links, ring)
        is_whole = min(cables) == 2 and len(substations) == 1
        is_part = max(cables) <= min(2, len(ring)) and len(substations) <= 1
        if not (is_part and (is_whole or may_be_partial)):
            text = tr(
                "These turbines form no ring from a substation back to it: {names}.",
                names=listing(problem.names[turbine] for turbine in sorted(ring)),
            )
            yield at_node(problem, min(ring), FaultKind.NO_RING, text)


def _twin_faults(problem: Problem, network: Network) -> Iterator[Fault]:
    """Yield a fault for each line that is drawn twice, as it would pass for a ring."""
    between: dict[frozenset[int], list[shapely.LineString]] = defaultdict(list)
    for ends, route in zip(network.ends, network.routes):
        twins = between[frozenset(ends.tolist())]
        if any(route.hausdorff_distance(twin) < SAME_ROUTE_M for twin in twins):
            text = tr("The cable {cable} is drawn twice.", cable=link_name(problem, ends))
            yield on_line(route, FaultKind.LOOP, text)
        twins.append(route)


def _contingencies(
    problem: Problem, loops: list[ClosedLoop], loads: Loads
) -> tuple[Contingencies, Contingencies]:
    """Return the worst contingency of each link, and that of each substation.

    A failure shifts the flow all along a loop by what the failed link carried. If several open
    links could be closed, the one that overloads least is.
    """
    capacity = [*[0] * problem.turbine_count, *problem.rules.substation_capacity.tolist()]
    load, remedies = loads.load, defaultdict(list)
    for links, flow, (first, last) in loops:
        limits = [loads.capacity[link] for link in links]
        for failed, shift in zip(links, flow.tolist()):
            carried = np.abs(flow - shift)
            taken = {first: load[first] + shift, last: load[last] - shift} if first != last else {}
            over = max(0, (carried - limits).max(), *(taken[s] - capacity[s] for s in taken))
            remedies[failed].append(((over, carried.max()), links, carried, taken))
    on_links: Contingencies = defaultdict(lambda: Contingency(0, NONE))
    on_substations: Contingencies = defaultdict(lambda: Contingency(0, NONE))
    for failed, choices in remedies.items():
        _, links, carried, taken = min(choices, key=lambda choice: choice[0])
        for link, amount in zip(links, carried.tolist()):
            on_links[link] = max(on_links[link], Contingency(amount, failed))
        for node, amount in taken.items():
            on_substations[node] = max(on_substations[node], Contingency(amount, failed))
    return on_links, on_substations


def _reserve_faults(
    problem: Problem, network: Network, loads: Loads, worst: tuple[Contingencies, Contingencies]
) -> Iterator[Fault]:
    """Yield a fault for each link or substation that a failure overloads.

    A link that is overloaded even in normal operation has that fault already.
    """
    on_links, on_substations = worst
    for link, (load, failed) in sorted(on_links.items()):
        if load > loads.capacity[link] >= network.load[link]:
            text = tr(
                "If {failed} fails, the cable {link} carries {load}; {cable} takes {capacity}.",
                failed=link_name(problem, network.ends[failed]),
                link=link_name(problem, network.ends[link]),
                load=problem.describe_load(load),
                cable=problem.cable_types[network.cable[link]].name,
                capacity=problem.describe_load(loads.capacity[link]),
            )
            yield on_line(network.routes[link], FaultKind.RESERVE, text)
    for node, (load, failed) in sorted(on_substations.items()):
        if load > (capacity := problem.rules.substation_capacity[node - problem.turbine_count]):
            text = tr(
                "If {failed} fails, substation {name} carries {load}; it takes {capacity}.",
                failed=link_name(problem, network.ends[failed]),
                name=problem.names[node],
                load=problem.describe_load(load),
                capacity=problem.describe_load(capacity),
            )
            yield at_node(problem, node, FaultKind.RESERVE, text)


def _shared_feeder_faults(problem: Problem, network: Network, pair: list[int]) -> Iterator[Fault]:
    """Yield a fault if a ring's two feeders share a trench beyond the convergence distance."""
    by_segment, (one, other) = links_by_segment(network.routes[pair]), network.ends[pair]
    shared = [segment for segment, links in by_segment.items() if len(set(links)) > 1]
    converging = shapely.Point(problem.points[one.max()]).buffer(problem.rules.convergence)
    if not (beyond := shapely.MultiLineString(shared) - converging).is_empty:
        text = tr(
            "{first} and {second}, the two feeders of a ring, share a trench.",
            first=link_name(problem, one),
            second=link_name(problem, other),
        )
        yield on_line(beyond, FaultKind.SHARED_FEEDERS, text)
