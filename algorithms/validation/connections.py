"""These checks find faults in the connections: loops, turbines left out, switchgear, feeders."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx
import numpy as np

from ...messages import listing, tr
from ..base.arrays import NONE
from ..model.network import Network
from ..model.problem import Problem
from .faults import Fault, FaultKind, at_node, link_name, on_line


def flow_of(network: Network) -> nx.DiGraph:
    """Return a graph with an edge along each link that carries power, in the turbines' order."""
    return nx.DiGraph(map(tuple, network.ends[network.link_of[network.link_of != NONE]].tolist()))


def connection_faults(problem: Problem, flow: nx.DiGraph) -> Iterator[Fault]:
    for loop in nx.simple_cycles(flow):  # Only a bug makes one: a drawn loop has an open link.
        text = tr("The cables form a loop: {names}.", names=listing(problem.names[n] for n in loop))
        yield at_node(problem, loop[0], FaultKind.LOOP, text)
    substations = [s for s in range(problem.turbine_count, problem.node_count) if s in flow]
    reached = {node for s in substations for node in nx.ancestors(flow, s)}
    for turbine in sorted(set(range(problem.turbine_count)) - reached):
        text = tr("{name} is not connected to a substation.", name=problem.names[turbine])
        yield at_node(problem, turbine, FaultKind.UNCONNECTED, text)


def closed_loops(problem: Problem, network: Network) -> Iterator[Fault]:
    """Yield a fault for each loop that is not allowed.

    The links that carry power form a forest, so it is always an open link that closes a loop.
    """
    if not network.is_open.any():
        return
    joined = nx.utils.UnionFind()
    joined.union(*range(problem.turbine_count, problem.node_count))  # The grid joins them.
    for link in np.argsort(network.is_open, kind="stable"):
        first, second = ends = network.ends[link]
        if first == second or (joined[first] == joined[second] and not problem.rules.has_rings):
            text = tr("The cable {cable} closes a loop.", cable=link_name(problem, ends))
            if first != second:
                text += " " + tr("If that is meant, give --topology ring.")
            yield on_line(network.routes[link], FaultKind.LOOP, text)
        joined.union(first, second)


def switchgear_faults(problem: Problem, links: nx.Graph) -> Iterator[Fault]:
    for node, cables in links.degree:
        most = problem.rules.switchgear.most[node]
        if cables <= most:
            continue
        figures = {"name": problem.names[node], "count": cables, "limit": most}
        if node < problem.turbine_count:
            text = tr("{name} has {count} cables; the limit is {limit}.", **figures)
            yield at_node(problem, node, FaultKind.BRANCH, text)
        else:
            text = tr("Substation {name} has {count} feeders; the limit is {limit}.", **figures)
            yield at_node(problem, node, FaultKind.FEEDER_LIMIT, text)


def feeder_faults(problem: Problem, flow: nx.DiGraph, links: nx.Graph) -> Iterator[Fault]:
    """Yield the faults in the number of feeders and in their balance.

    An open feeder is among the `links`, but not in the `flow`. So it counts as a feeder, but has no
    part in the balance.
    """
    rules, count = problem.rules, problem.turbine_count
    heads = [turbine for turbine, node in flow.edges if node >= count]
    feeders = sum(cables for node, cables in links.degree if node >= count)
    if rules.feeder_count not in (None, feeders):
        text = tr(
            "The layout has {count} feeders, and must have {wanted}.",
            count=feeders,
            wanted=rules.feeder_count,
        )
        yield at_node(problem, count, FaultKind.FEEDER_COUNT, text)
    if rules.balanced and heads:
        sizes = sorted((1 + len(nx.ancestors(flow, head)), head) for head in heads)
        (fewest, smallest), (most, largest) = sizes[0], sizes[-1]
        if most - fewest > 1:
            text = tr(
                "The feeders are not balanced: that from {first} has {most} turbines, and that "
                "from {second} has {fewest}.",
                first=problem.names[largest],
                most=most,
                second=problem.names[smallest],
                fewest=fewest,
            )
            yield at_node(problem, smallest, FaultKind.BALANCE, text)
