"""Shared trenches, found anew from the lines: how full they are, how near, and what they cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from ...messages import listing, tr
from ..base.arrays import Ints
from ..model.problem import Problem
from ..model.rules import CONVERGENCE_SPACINGS
from ..model.trenching import ON_ROAD_M, Trenching
from .faults import TOLERANCE_M, Fault, FaultKind, link_name, on_line
from .ground import price_range

PASSING_SPACINGS = 10  # for this long, two trenches may pass each other nearer than the spacing
Segment = tuple[tuple[float, ...], ...]


def links_by_segment(lines: np.ndarray) -> dict[Segment, list[int]]:
    links: dict[Segment, list[int]] = defaultdict(list)
    for link, line in enumerate(lines):
        points = list(line.coords)
        for one, other in zip(points, points[1:]):
            if one != other:
                links[min(one, other), max(one, other)].append(link)
    return links


def derating_factors(problem: Problem, lines: np.ndarray) -> list[float]:
    """By link, that of its fullest trench. One that is too full is a fault of its own."""
    factors = problem.derating
    lowest = [factors[0] if factors else 1.0] * len(lines)
    for links in links_by_segment(lines).values() if factors else ():
        for link in links:
            lowest[link] = min(lowest[link], factors[min(len(links), len(factors)) - 1])
    return lowest


def trench_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    by_segment = links_by_segment(lines)
    segments, users = _as_lines(list(by_segment)), list(by_segment.values())

    def names(*chosen: int) -> str:
        return listing(link_name(problem, ends[link]) for link in chosen)

    for one, other in shapely.STRtree(segments).query(segments, "crosses").T:
        if one < other:
            text = tr(
                "The cables {first} and {second} cross, touch or overlap.",
                first=names(users[one][0]),
                second=names(users[other][0]),
            )
            yield Fault(
                FaultKind.CROSSING, text, segments[one].intersection(segments[other]).coords[0]
            )
    if not problem.spaces_trenches:
        return
    most = len(problem.derating) or len(lines)
    for links, segment in {
        tuple(u): segment for u, segment in zip(users, segments) if len(u) > most
    }.items():
        text = tr(
            "A trench holds {count} circuits, and there are derating factors for {limit}: {names}.",
            count=len(links),
            limit=most,
            names=names(*links),
        )
        yield on_line(segment, FaultKind.FULL_TRENCH, text)
    for place, one, other in _side_by_side(segments, users, problem.rules.spacing):
        text = tr(
            "The trenches of {first} and {second} run less than {spacing:g} m apart.",
            first=names(users[one][0]),
            second=names(users[other][0]),
            spacing=problem.rules.spacing,
        )
        yield on_line(place, FaultKind.SPACING, text)


def _as_lines(segments: list[Segment]) -> np.ndarray:
    return shapely.linestrings(np.array(segments).reshape(-1, 2, 2))


def _joined(segments: np.ndarray) -> np.ndarray:
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(segments)))


def _side_by_side(
    segments: np.ndarray, users: list[list[int]], spacing: float
) -> Iterator[tuple[shapely.Geometry, int, int]]:
    """Where, and a leg of each. Near a place where they cross or meet, they are excused."""
    alike = defaultdict(list)
    for segment, links in zip(segments, users):
        alike[tuple(links)].append(segment)
    trenches = np.concatenate([_joined(np.array(each)) for each in alike.values()])
    reach, index = spacing - 10 * TOLERANCE_M, shapely.STRtree(segments)
    pairs = shapely.STRtree(trenches).query(trenches, "dwithin", distance=reach).T
    for one, other in trenches[pairs[pairs[:, 0] < pairs[:, 1]]]:
        meetings = shapely.multipoints(shapely.get_coordinates(one.intersection(other)))
        near = one.intersection(other.buffer(reach)) - meetings.buffer(
            CONVERGENCE_SPACINGS * spacing
        )
        for part in shapely.get_parts(near):
            if part.length > PASSING_SPACINGS * spacing:
                across = shapely.shortest_line(part.interpolate(0.5, normalized=True), other)
                yield part, *index.nearest(shapely.get_point(across, [0, 1]))
                break


def are_trenches_priced_right(
    problem: Problem, trenching: Trenching, lines: np.ndarray, cost: float
) -> bool:
    segments = _as_lines(list(links_by_segment(lines)))
    near = shapely.STRtree(trenching.roads).query(segments, "dwithin", distance=ON_ROAD_M)[1]
    verge = shapely.union_all(shapely.buffer(trenching.roads[np.unique(near)], ON_ROAD_M))
    shapely.prepare(verge)
    price = np.where(shapely.covers(verge, segments), trenching.road_price, trenching.price)
    least = most = digging = float(shapely.length(segments) @ price)
    if problem.ground is not None:
        least, most = digging + price_range(problem.ground, _joined(segments))
    return least * (1 - 1e-4) - 1e-6 <= cost <= most * (1 + 1e-4) + 1e-6
