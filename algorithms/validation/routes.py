"""Faults in where the cables lie, found by GEOS on the lines as they are drawn."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ...messages import tr
from ..base.arrays import Ints
from ..model.network import Network
from ..model.problem import Problem
from ..model.rules import CONVERGENCE_SPACINGS
from .bends import needlessly_bent
from .faults import TOLERANCE_M, Fault, FaultKind, at_node, link_name, on_line


def route_faults(problem: Problem, network: Network) -> Iterator[Fault]:
    """Crossings are reported even where the rules allow them, as the summary counts them."""
    checks = [_crossing_faults, _area_faults]
    if problem.rules.straight:
        checks.append(_bend_faults)
    if not problem.rules.allow_crossings:
        checks += [_clearance_faults, _spacing_faults]
    for check in checks if len(network.ends) else ():
        yield from check(problem, network.ends, network.routes)


def _crossing_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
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


def _area_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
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


def _bend_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    for line in needlessly_bent(problem, ends, lines):
        text = tr("The cable {cable} is not straight.", cable=link_name(problem, ends[line]))
        yield on_line(lines[line], FaultKind.BEND, text)


def _clearance_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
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


def _spacing_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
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
