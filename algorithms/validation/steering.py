"""These checks judge a layout by its kept and forbidden links, and the kept links by the rules."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx
import numpy as np
import shapely

from ...errors import InputError
from ...messages import listing, tr
from ..base.arrays import Ints
from ..model.problem import Problem
from .connections import switchgear_faults
from .faults import SAME_ROUTE_M, Fault, FaultKind, link_name, not_allowed, on_line
from .loads import substation_faults
from .rings import no_ring_faults
from .routes import route_faults


def steering_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    steering = problem.rules.steering
    if not steering:
        return
    drawn = {frozenset(pair): line for line, pair in enumerate(ends.tolist())}
    for pair, route in zip(steering.kept, steering.routes):
        line, name = drawn.get(frozenset(pair.tolist())), link_name(problem, pair)
        if line is None:
            text = tr("The kept link {cable} is missing.", cable=name)
            yield on_line(route, FaultKind.KEPT_LINK, text)
        elif shapely.hausdorff_distance(route, lines[line]) > SAME_ROUTE_M:
            text = tr("The kept link {cable} has left its route.", cable=name)
            yield on_line(lines[line], FaultKind.KEPT_LINK, text)
    for pair in steering.forbidden.tolist():
        if (line := drawn.get(frozenset(pair))) is not None:
            text = tr("The link {cable} is forbidden.", cable=link_name(problem, ends[line]))
            yield on_line(lines[line], FaultKind.FORBIDDEN_LINK, text)


def refuse_faulty_kept_links(problem: Problem) -> None:
    """Raise `InputError` if the kept links break a rule, whatever the other links would be."""
    ends, lines = problem.rules.steering.kept, problem.rules.steering.routes
    if not len(ends):
        return
    links = nx.Graph(map(tuple, ends.tolist()))
    causes = list(_loops(problem, ends))
    if not causes:
        faults = [
            *steering_faults(problem, ends, lines),
            *switchgear_faults(problem, links),
            *route_faults(problem, ends, lines),
        ]
        causes = [fault.text for fault in not_allowed(faults, problem.rules)]
        causes += _overloads(problem, links)
        if problem.rules.has_rings:
            causes += [fault.text for fault in no_ring_faults(problem, ends, may_be_partial=True)]
    if causes:
        more = [tr("Further faults: {count}.", count=len(causes) - 5)] * (len(causes) > 5)
        text = tr("No layout can hold the kept links. {faults}", faults=" ".join(causes[:5] + more))
        raise InputError(text)


def _loops(problem: Problem, ends: Ints) -> Iterator[str]:
    """Describe a loop among the kept links. The grid joins all substations into one node."""
    links, count = nx.MultiGraph(), problem.turbine_count
    for link, (first, second) in enumerate(np.minimum(ends, count).tolist()):
        links.add_edge(first, second, link)
    if problem.rules.has_rings:  # Rings may return to the grid.
        links.remove_edges_from([edge for edge in links.edges if edge[:2].count(count) == 1])
    if not nx.is_forest(links):
        names = (link_name(problem, ends[link]) for *_, link in nx.find_cycle(links))
        yield tr("The cables form a loop: {names}.", names=", ".join(names))


def _overloads(problem: Problem, links: nx.Graph) -> Iterator[str]:
    """Describe where the kept links put too much on a feeder, a ring or a substation.

    Turbines that kept links join are on one feeder or ring, which must carry all of them. Too many
    feeders are described here too.
    """
    rules, count = problem.rules, problem.turbine_count
    most_turbines = rules.feeder_sizes[1]
    thickest = max(cable.capacity for cable in problem.cable_types)
    taken, feeders = [0] * problem.node_count, []
    for group in nx.connected_components(links.subgraph(range(count))):
        load = int(problem.turbine_load[list(group)].sum())
        names = listing(problem.names[turbine] for turbine in sorted(group))
        for substation in nx.node_boundary(links, group):
            taken[substation] += load
            heads = sorted(group & set(links[substation]))
            feeders += [link_name(problem, np.r_[head, substation]) for head in heads]
        if rules.has_rings:
            if load > rules.feeder_or_ring_limit(thickest) or len(group) > 2 * most_turbines:
                yield tr("They put {names} in one ring, which is too much for it.", names=names)
        elif load > thickest:
            yield tr(
                "They put {names} on one feeder: {load}, where the thickest cable takes {most}.",
                names=names,
                load=problem.describe_load(load),
                most=problem.describe_load(thickest),
            )
        elif len(group) > most_turbines:
            yield tr(
                "They put {names} on one feeder, where a balanced one has at most {most} turbines.",
                names=names,
                most=most_turbines,
            )
    yield from (fault.text for fault in substation_faults(problem, taken))
    if len(feeders) > (rules.feeder_count or count):
        yield tr(
            "They hold more than {wanted} feeders: {names}.",
            wanted=rules.feeder_count,
            names=listing(feeders),
        )
