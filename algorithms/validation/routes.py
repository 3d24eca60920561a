"""These checks find faults in where the cables lie, with GEOS on the lines as they are drawn."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from ...messages import tr
from ..base.arrays import Floats, Ints
from ..model.problem import Problem
from .bends import needlessly_bent
from .faults import TOLERANCE_M, Fault, FaultKind, at_node, crossing_at, link_name, on_line
from .ground import along_and_risers, closed_ground_faults
from .installation import installation_faults
from .trenches import trench_faults

TOLERANCE_DEGREES = 0.01
Pair = tuple[int, int]


def route_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    """Yield the faults of these lines against all rules on routes.

    Crossings are reported even where the rules allow them, as the summary counts them.
    """
    meetings = _crossing_faults if problem.trenching is None else trench_faults
    checks = [meetings, _area_faults, _length_faults, _clearance_faults, installation_faults]
    if problem.ground is not None:
        checks.append(closed_ground_faults)
    if problem.rules.min_angle:
        checks.append(_angle_faults)
    if problem.rules.straight:
        checks.append(_bend_faults)
    if not problem.rules.allow_crossings:
        checks.append(_spacing_faults)
    for check in checks if len(ends) else ():
        yield from check(problem, ends, lines)


def lengths_to_order(problem: Problem, lines: np.ndarray) -> Floats:
    slack, end_length = problem.allowance
    along, risers = shapely.length(lines), np.zeros(len(lines))
    if problem.ground is not None and problem.ground.heights.is_given:
        along, risers = along_and_risers(problem.ground, lines)
    return along * (1 + slack) + 2 * end_length + risers


def crossings_among(problem: Problem, ends: Ints, lines: np.ndarray) -> dict[Pair, Fault]:
    """Return a fault for each pair of lines that meet anywhere but at a node that both serve.

    A key has the numbers of the two lines, the lower first.
    """
    one, other = shapely.STRtree(lines).query(lines, predicate="intersects")
    one, other = one[one < other], other[one < other]
    common = shapely.intersection(lines[one], lines[other])
    points, pair = shapely.get_coordinates(common, return_index=True)
    excused = np.zeros(len(points), bool)
    for node in ends[one[pair]].T:
        shared = (node[:, None] == ends[other[pair]]).any(axis=1)
        excused |= shared & (np.hypot(*(points - problem.points[node]).T) <= 10 * TOLERANCE_M)
    found = zip(one[pair[~excused]], other[pair[~excused]], points[~excused].tolist())
    return {(a, b): crossing_at(problem, ends[[a, b]], tuple(point)) for a, b, point in found}


def _crossing_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    yield from crossings_among(problem, ends, lines).values()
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


def _length_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    length, limit = lengths_to_order(problem, lines), problem.rules.max_length
    for line in np.flatnonzero(length > limit + 10 * TOLERANCE_M):
        text = tr(
            "The cable {cable} is {length:,.1f} m long; the limit is {limit:,.1f} m.",
            cable=link_name(problem, ends[line]),
            length=length[line],
            limit=limit,
        )
        yield on_line(lines[line], FaultKind.LENGTH, text)


def _angle_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    bearings = defaultdict(list)  # by node
    for line, shape in enumerate(shapely.remove_repeated_points(lines)):
        points = shapely.get_coordinates(shape)
        for node, step in zip(ends[line].tolist(), points[[1, -2]] - points[[0, -1]]):
            bearings[node].append((line, np.degrees(np.arctan2(*step))))
    for turbine in range(problem.turbine_count):
        for (one, first), (other, second) in itertools.combinations(bearings[turbine], 2):
            angle = 180 - abs(abs(first - second) - 180)
            if angle < problem.rules.min_angle - TOLERANCE_DEGREES:
                text = tr(
                    "The cables {first} and {second} leave {name} {angle:.1f} degrees apart; the "
                    "least is {limit:g}.",
                    first=link_name(problem, ends[one]),
                    second=link_name(problem, ends[other]),
                    name=problem.names[turbine],
                    angle=angle,
                    limit=problem.rules.min_angle,
                )
                yield at_node(problem, turbine, FaultKind.ANGLE, text)


def _bend_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    for line in needlessly_bent(problem, ends, lines):
        text = tr("The cable {cable} is not straight.", cable=link_name(problem, ends[line]))
        yield on_line(lines[line], FaultKind.BEND, text)


def _clearance_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    rules = problem.rules
    clearance = rules.clearance - TOLERANCE_M
    if clearance <= 0 or (rules.allow_crossings and not rules.always_clear):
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
    """Yield a fault where a bend of one line is too near another line.

    Two lines that do not meet are nearest at a vertex, and the clearance covers the vertices at
    nodes. So only the bends are tested.
    """
    spacing, index = problem.rules.spacing, shapely.STRtree(lines)
    for line in np.flatnonzero(shapely.get_num_coordinates(lines) > 2):
        bends = shapely.get_coordinates(lines[line])[1:-1]
        near = index.query(shapely.points(bends), "dwithin", distance=spacing - TOLERANCE_M)
        too_near = {}
        for bend, other in near.T:
            shared = problem.points[np.intersect1d(ends[line], ends[other])]
            converging = np.hypot(*(shared - bends[bend]).T) < problem.rules.convergence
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
