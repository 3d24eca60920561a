"""These checks find the trenches anew from the lines, and judge their use, spacing and cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from ...messages import listing, tr
from ..base.arrays import Ints
from ..model.network import Network
from ..model.problem import Problem
from ..model.rules import Rules
from ..model.trenching import ON_ROAD_M, Trenching
from .faults import TOLERANCE_M, Fault, FaultKind, crossing_at, link_name, on_line
from .ground import price_range

PASSING_SPACINGS = 10  # Two trenches may run too near each other for this many spacings of length.
Segment = tuple[tuple[float, ...], ...]


def links_by_segment(lines: np.ndarray) -> dict[Segment, list[int]]:
    """Return the links that run through each distinct segment, in either direction."""
    links: dict[Segment, list[int]] = defaultdict(list)
    for link, line in enumerate(lines):
        points = list(line.coords)
        for one, other in zip(points, points[1:]):
            if one != other:
                links[min(one, other), max(one, other)].append(link)
    return links


def derating_factors(problem: Problem, lines: np.ndarray) -> list[float]:
    """Return the factor of each link's fullest trench. One that is too full has the last factor."""
    factors = problem.derating
    lowest = [factors[0] if factors else 1.0] * len(lines)
    for links in links_by_segment(lines).values() if factors else ():
        for link in links:
            lowest[link] = min(lowest[link], factors[min(len(links), len(factors)) - 1])
    return lowest


def trench_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    by_segment = links_by_segment(lines)
    segments, users = _as_lines(list(by_segment)), list(by_segment.values())

    for one, other in shapely.STRtree(segments).query(segments, "crosses").T:
        if one < other:
            position = segments[one].intersection(segments[other]).coords[0]
            yield crossing_at(problem, ends[[users[one][0], users[other][0]]], position)
    if not problem.spaces_trenches:
        return
    most = len(problem.derating) or len(lines)
    too_full = {tuple(links): each for links, each in zip(users, segments) if len(links) > most}
    for links, segment in too_full.items():
        text = tr(
            "A trench holds {count} circuits, and there are derating factors for {limit}: {names}.",
            count=len(links),
            limit=most,
            names=listing(link_name(problem, ends[link]) for link in links),
        )
        yield on_line(segment, FaultKind.FULL_TRENCH, text)
    for place, one, other in _side_by_side(segments, users, problem.rules):
        text = tr(
            "The trenches of {first} and {second} run less than {spacing:g} m apart.",
            first=link_name(problem, ends[users[one][0]]),
            second=link_name(problem, ends[users[other][0]]),
            spacing=problem.rules.spacing,
        )
        yield on_line(place, FaultKind.SPACING, text)


def _as_lines(segments: list[Segment]) -> np.ndarray:
    return shapely.linestrings(np.array(segments).reshape(-1, 2, 2))


def _joined(segments: np.ndarray) -> np.ndarray:
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(segments)))


def _side_by_side(
    segments: np.ndarray, users: list[list[int]], rules: Rules
) -> Iterator[tuple[shapely.Geometry, int, int]]:
    """Yield each place where two trenches run too near each other, with a segment of each.

    Near a point where the two cross or meet, they need not keep the spacing.
    """
    alike = defaultdict(list)
    for segment, links in zip(segments, users):
        alike[tuple(links)].append(segment)
    trenches = np.concatenate([_joined(np.array(each)) for each in alike.values()])
    reach, index = rules.spacing - 10 * TOLERANCE_M, shapely.STRtree(segments)
    pairs = shapely.STRtree(trenches).query(trenches, "dwithin", distance=reach).T
    for one, other in trenches[pairs[pairs[:, 0] < pairs[:, 1]]]:
        meetings = shapely.multipoints(shapely.get_coordinates(one.intersection(other)))
        near = one.intersection(other.buffer(reach)) - meetings.buffer(rules.convergence)
        for part in shapely.get_parts(near):
            if part.length > PASSING_SPACINGS * rules.spacing:
                across = shapely.shortest_line(part.interpolate(0.5, normalized=True), other)
                yield part, *index.nearest(shapely.get_point(across, [0, 1]))
                break


def is_digging_priced_right(problem: Problem, trenching: Trenching, network: Network) -> bool:
    segments = _as_lines(list(links_by_segment(network.routes)))
    near = shapely.STRtree(trenching.roads).query(segments, "dwithin", distance=ON_ROAD_M)[1]
    verge = shapely.union_all(shapely.buffer(trenching.roads[np.unique(near)], ON_ROAD_M))
    shapely.prepare(verge)
    price = np.where(shapely.covers(verge, segments), trenching.road_price, trenching.price)
    least = most = digging = float(shapely.length(segments) @ price)
    if problem.ground is not None:
        least, most = digging + price_range(problem.ground, _joined(segments))
    return least * (1 - 1e-4) - 1e-6 <= network.ground_cost.sum() <= most * (1 + 1e-4) + 1e-6
