"""Judge a drawn layout. On purpose this shares no logic with the methods."""

from __future__ import annotations

import enum
from collections.abc import Iterator
from dataclasses import dataclass

import networkx as nx
import numpy as np
import shapely

from ...messages import listing, tr
from ..base.arrays import Floats, Ints
from ..model.problem import CONVERGENCE_SPACINGS, Problem
from .bends import needlessly_bent

TOLERANCE_M = 1e-3  # of a position that went to another CRS and back


class FaultKind(enum.Enum):
    UNCONNECTED = "unconnected"
    LOOP = "loop"
    LOOSE_END = "loose end"
    OVERLOAD = "overload"
    SUBSTATION_OVERLOAD = "substation overload"
    WRONG_FIGURE = "wrong figure"
    CROSSING = "crossing"
    CLEARANCE = "clearance"
    FEEDER_LIMIT = "feeder limit"
    BRANCH = "branch"
    SPACING = "spacing"
    OUTSIDE = "outside"
    BEND = "bend"


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    text: str
    position: tuple[float, float]


@dataclass(frozen=True, eq=False)
class DrawnLayout:
    """One entry for each turbine's cable, as it will be reported."""

    parent: Ints
    lines: np.ndarray  # of LineStrings in metres
    load: Ints
    cable: Ints  # index of the cable type
    cost: Floats


def find_faults(problem: Problem, drawn: DrawnLayout) -> list[Fault]:
    """Every fault, and every crossing even where the rules allow them."""
    network = nx.DiGraph(enumerate(drawn.parent.tolist()))
    faults = list(connection_faults(problem, network))
    if faults:
        return faults
    load = loads_in(problem, network)
    ends = np.c_[np.arange(problem.turbine_count), drawn.parent]
    return [
        *load_faults(problem, network, load, drawn.cable),
        *_figure_faults(problem, drawn, load),
        *topology_faults(problem, network),
        *route_faults(problem, ends, drawn.lines),
    ]


def at_node(problem: Problem, node: int, kind: FaultKind, text: str) -> Fault:
    return Fault(kind, text, tuple(problem.points[node].tolist()))


def on_line(line: shapely.Geometry, kind: FaultKind, text: str) -> Fault:
    middle = shapely.get_parts(line)[0].interpolate(0.5, normalized=True)
    return Fault(kind, text, (middle.x, middle.y))


def connection_faults(problem: Problem, network: nx.DiGraph) -> Iterator[Fault]:
    for loop in nx.simple_cycles(network):
        text = tr("The cables form a loop: {names}.", names=listing(problem.names[n] for n in loop))
        yield at_node(problem, loop[0], FaultKind.LOOP, text)
    substations = [s for s in range(problem.turbine_count, problem.node_count) if s in network]
    reached = {node for s in substations for node in nx.ancestors(network, s)}
    for turbine in sorted(set(range(problem.turbine_count)) - reached):
        text = tr("{name} is not connected to a substation.", name=problem.names[turbine])
        yield at_node(problem, turbine, FaultKind.UNCONNECTED, text)


def loads_in(problem: Problem, network: nx.DiGraph) -> list[int]:
    load = problem.turbine_load.tolist() + [0] * problem.substation_count
    for node in nx.topological_sort(network):
        for parent in network.successors(node):
            load[parent] += load[node]
    return load


def load_faults(
    problem: Problem, network: nx.DiGraph, load: list[int], cable: Ints
) -> Iterator[Fault]:
    for turbine, _ in network.edges:
        laid = problem.cable_types[cable[turbine]]
        if load[turbine] > laid.capacity:
            text = tr(
                "The cable from {name} carries {load}; {cable} takes {capacity}.",
                name=problem.names[turbine],
                load=problem.describe_load(load[turbine]),
                cable=laid.name,
                capacity=problem.describe_load(laid.capacity),
            )
            yield at_node(problem, turbine, FaultKind.OVERLOAD, text)
    for node, capacity in enumerate(problem.substation_capacity.tolist(), problem.turbine_count):
        if load[node] > capacity:
            text = tr(
                "Substation {name} carries {load}; it takes {capacity}.",
                name=problem.names[node],
                load=problem.describe_load(load[node]),
                capacity=problem.describe_load(capacity),
            )
            yield at_node(problem, node, FaultKind.SUBSTATION_OVERLOAD, text)


def topology_faults(problem: Problem, network: nx.DiGraph) -> Iterator[Fault]:
    for node, incoming in network.in_degree:
        name, substation = problem.names[node], node - problem.turbine_count
        if substation < 0 and incoming > 1 and problem.rules.radial:
            text = tr(
                "{name} has {count} incoming cables in a radial layout.", name=name, count=incoming
            )
            yield at_node(problem, node, FaultKind.BRANCH, text)
        if substation >= 0 and incoming > problem.max_feeders[substation]:
            text = tr(
                "Substation {name} has {count} feeders; the limit is {limit}.",
                name=name,
                count=incoming,
                limit=problem.max_feeders[substation],
            )
            yield at_node(problem, node, FaultKind.FEEDER_LIMIT, text)


def _figure_faults(problem: Problem, drawn: DrawnLayout, load: list[int]) -> Iterator[Fault]:
    nodes = shapely.points(problem.points)
    miss = np.maximum(
        shapely.distance(shapely.get_point(drawn.lines, 0), nodes[: problem.turbine_count]),
        shapely.distance(shapely.get_point(drawn.lines, -1), nodes[drawn.parent]),
    )
    for turbine, length in enumerate(shapely.length(drawn.lines)):
        name, carried = problem.names[turbine], load[turbine]
        if not miss[turbine] <= 10 * TOLERANCE_M:
            text = tr("The cable from {name} does not end on its nodes.", name=name)
            yield at_node(problem, turbine, FaultKind.LOOSE_END, text)
        prices = [
            c.cost_per_m + c.loss_price * carried**2
            for c in problem.cable_types
            if c.capacity >= carried
        ]
        laid = problem.cable_types[drawn.cable[turbine]]
        if prices and (
            drawn.load[turbine] != carried
            or laid.cost_per_m + laid.loss_price * carried**2 > min(prices) * (1 + 1e-12)
            or not abs(drawn.cost[turbine] / laid.cost_per_m - length) <= 10 * TOLERANCE_M
        ):
            text = tr("The load, type or cost of the cable from {name} is wrong.", name=name)
            yield at_node(problem, turbine, FaultKind.WRONG_FIGURE, text)


def route_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    yield from crossing_faults(problem, ends, lines)
    yield from area_faults(problem, ends, lines)
    for line in needlessly_bent(problem, ends, lines) if problem.rules.straight else ():
        text = tr("The cable {cable} is not straight.", cable=link_name(problem, ends[line]))
        yield on_line(lines[line], FaultKind.BEND, text)
    if not problem.rules.allow_crossings:
        yield from clearance_faults(problem, ends, lines)
        yield from spacing_faults(problem, ends, lines)


def link_name(problem: Problem, ends: Ints) -> str:
    return f"{problem.names[ends[0]]} \N{RIGHTWARDS ARROW} {problem.names[ends[1]]}"


def crossing_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    """Two cables may meet only at a node that both serve."""
    one, other = shapely.STRtree(lines).query(lines, predicate="intersects")
    one, other = one[one < other], other[one < other]
    common = shapely.intersection(lines[one], lines[other])
    points, pair = shapely.get_coordinates(common, return_index=True)
    excused = np.zeros(len(points), bool)
    for node in ends[one[pair]].T:
        shared = (node[:, None] == ends[other[pair]]).any(axis=1)
        excused |= shared & (np.hypot(*(points - problem.points[node]).T) <= 10 * TOLERANCE_M)
    for index, point in dict(zip(pair[~excused], points[~excused].tolist())).items():
        text = tr(
            "The cables {first} and {second} cross, touch or overlap.",
            first=link_name(problem, ends[one[index]]),
            second=link_name(problem, ends[other[index]]),
        )
        yield Fault(FaultKind.CROSSING, text, tuple(point))
    for line in np.flatnonzero(~shapely.is_simple(lines)):
        text = tr("The cable {cable} crosses itself.", cable=link_name(problem, ends[line]))
        yield on_line(lines[line], FaultKind.CROSSING, text)


def clearance_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    clearance = problem.rules.clearance - TOLERANCE_M
    if clearance <= 0:
        return
    nodes = shapely.points(problem.points)
    for line, node in shapely.STRtree(nodes).query(lines, "dwithin", distance=clearance).T:
        if node not in ends[line]:
            text = tr(
                "The cable {cable} passes {name} at {distance:.1f} m.",
                cable=link_name(problem, ends[line]),
                name=problem.names[node],
                distance=lines[line].distance(nodes[node]),
            )
            yield at_node(problem, node, FaultKind.CLEARANCE, text)


def spacing_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    """Two lines that do not meet are nearest at a vertex; those at nodes have the clearance."""
    spacing, index = problem.rules.spacing, shapely.STRtree(lines)
    for line in np.flatnonzero(shapely.get_num_coordinates(lines) > 2):
        bends = shapely.get_coordinates(lines[line])[1:-1]
        near = index.query(shapely.points(bends), "dwithin", distance=spacing - TOLERANCE_M)
        too_near = {}
        for bend, other in near.T:
            shared = problem.points[np.intersect1d(ends[line], ends[other])]
            converging = np.hypot(*(shared - bends[bend]).T) < CONVERGENCE_SPACINGS * spacing
            if other != line and not converging.any():
                too_near[other] = bends[bend]
        for other, position in too_near.items():
            text = tr(
                "The cables {first} and {second} run less than {spacing:g} m apart.",
                first=link_name(problem, ends[line]),
                second=link_name(problem, ends[other]),
                spacing=spacing,
            )
            yield Fault(FaultKind.SPACING, text, tuple(position.tolist()))


def area_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    if problem.area is None:
        return
    area = problem.area.buffer(0.1)
    shapely.prepare(area)
    for line in np.flatnonzero(~shapely.covers(area, lines)):
        text = tr(
            "The cable {cable} leaves the border or enters an obstacle.",
            cable=link_name(problem, ends[line]),
        )
        yield on_line(lines[line].difference(area), FaultKind.OUTSIDE, text)
