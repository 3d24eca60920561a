"""Lines that were drawn side by side become one trench: each takes the vertices of the first.

Lines that merely meet, part or cross stay as they are, so a layout of ours reads back unchanged.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ...algorithms.base.arrays import Flags, Floats
from ...algorithms.ground.pricing import segments_of
from ...algorithms.ground.trenches import without_loops
from ...algorithms.model.problem import Problem

SIDE_BY_SIDE_RATIO = (
    15  # two lines run side by side where they do so for this many times their distance
)
SAME_M = 1e-3
OWN, OTHER, OFFSET = range(
    3
)  # the columns of a station: how far along each line, and how far apart


def snapping_distance(problem: Problem, tolerance: float) -> float:
    """Under derating or with rings, trenches that are the spacing apart count as two."""
    return min(tolerance, problem.rules.spacing - 0.01) if problem.spaces_trenches else tolerance


def in_shared_trenches(lines: np.ndarray, is_exact: Flags, reach: float) -> np.ndarray:
    """An exact line does not move. Lines that a third joins are joined too, if further apart."""
    drawn = shapely.remove_repeated_points(lines)
    one, other = shapely.STRtree(drawn).query(drawn, "dwithin", distance=reach)
    one, other = one[one != other], other[one != other]
    together = shapely.length(shapely.intersection(drawn[one], shapely.buffer(drawn, reach)[other]))
    lines, moved, is_placed = drawn.copy(), np.zeros(len(drawn)), np.zeros(len(drawn), bool)
    # Each next line is the one that runs longest beside a placed one, whatever the layer's order.
    alongside, length = np.where(is_exact, np.inf, 0), shapely.length(drawn)
    for _ in drawn:
        own = int(np.where(is_placed, -1, alongside + 1e-6 * length).argmax())
        beside = np.flatnonzero((one == own) & is_placed[other] & ~is_exact[own])
        for each in other[beside[np.argsort(-together[beside])]]:
            lines[own] = _snapped_onto(lines[own], lines[each], reach + moved[each])
        moved[own] = shapely.distance(shapely.points(lines[own].coords), drawn[own]).max()
        is_placed[own] = True
        np.maximum.at(alongside, one[other == own], together[other == own])
    return with_vertices(lines, np.zeros((0, 2)))


def _snapped_onto(
    line: shapely.LineString, other: shapely.LineString, reach: float
) -> shapely.LineString:
    own, theirs = shapely.get_coordinates(line), shapely.get_coordinates(other)
    own_chainage, their_chainage = chainages_of(own), chainages_of(theirs)
    points, their_points = shapely.points(own), shapely.points(theirs)
    stations = np.r_[
        np.c_[own_chainage, other.project(points), other.distance(points)],
        np.c_[line.project(their_points), their_chainage, line.distance(their_points)],
    ]
    far = their_chainage[stations[len(own) :, OFFSET] > reach]
    stations = stations[(stations[:, OFFSET] <= reach) | (np.arange(len(stations)) < len(own))]
    parts, done = [own[:1]], 0.0
    for stretch in _parallel_stretches(
        stations[np.argsort(stations[:, OWN], kind="stable")], far, reach
    ):
        first, last = (_at_a_vertex(stretch[end, OTHER], their_chainage, reach) for end in (0, -1))
        inner = their_chainage[
            (their_chainage > min(first, last)) & (their_chainage < max(first, last))
        ]
        chainages = np.r_[first, inner[:: 1 if first < last else -1], last]
        parts.append(own[(own_chainage > done) & (own_chainage < stretch[0, OWN] - reach)])
        parts.append(
            np.column_stack([np.interp(chainages, their_chainage, axis) for axis in theirs.T])
        )
        done = stretch[-1, OWN] + reach
    if not done:
        return line
    joined = shapely.LineString(np.concatenate([*parts, own[own_chainage > done], own[-1:]]))
    return without_loops(joined)


def chainages_of(points: Floats) -> Floats:
    """From the first point to each."""
    return np.r_[0, np.hypot(*np.diff(points, axis=0).T).cumsum()]


def _at_a_vertex(chainage: float, of_vertices: Floats, reach: float) -> float:
    """If one is near, or a sliver of trench would be left between the two."""
    nearest = float(of_vertices[np.abs(of_vertices - chainage).argmin()])
    return nearest if abs(nearest - chainage) <= reach else chainage


def _parallel_stretches(stations: Floats, far: Floats, reach: float) -> Iterator[Floats]:
    """Of stations between which the lines run side by side, but not yet on each other."""
    before, after = stations[:-1], stations[1:]
    widest = np.maximum(before[:, OFFSET], after[:, OFFSET])
    goes_on = (widest <= reach) & (widest > SAME_M)
    goes_on &= np.searchsorted(far, before[:, OTHER]) == np.searchsorted(far, after[:, OTHER])
    steps = np.abs(after - before)
    goes_on &= np.abs(steps[:, OWN] - steps[:, OTHER]) <= 4 * reach
    for stretch in np.split(stations, np.flatnonzero(~goes_on) + 1):
        while len(stretch) > 1 and SIDE_BY_SIDE_RATIO * stretch[:, OFFSET].max() > np.ptp(
            stretch[:, OWN]
        ):
            stretch = stretch[1:] if stretch[0, OFFSET] > stretch[-1, OFFSET] else stretch[:-1]
        if len(stretch) > 1 and stretch[:, OFFSET].max() > SAME_M:
            yield stretch


def with_vertices(lines: np.ndarray, more: Floats) -> np.ndarray:
    """Each other's and these, where one lies on a leg. Those that hardly differ become one."""
    own, line = shapely.get_coordinates(lines, return_index=True)
    points = np.r_[own, more]
    index = shapely.STRtree(shapely.points(points))
    point, twin = index.query(index.geometries, "dwithin", distance=SAME_M)
    first = np.arange(len(points))
    np.minimum.at(first, point, twin)
    start, end, line = segments_of(shapely.linestrings(points[first[: len(own)]], indices=line))
    vertices = points[np.unique(first)]
    segments = shapely.linestrings(np.stack([start, end], axis=1))
    segment, vertex = shapely.STRtree(shapely.points(vertices)).query(
        segments, "dwithin", distance=SAME_M
    )
    order = np.lexsort((np.hypot(*(vertices[vertex] - start[segment]).T), segment))
    noded = shapely.linestrings(
        vertices[vertex[order]], indices=line[segment[order]], out=lines.copy()
    )
    return shapely.remove_repeated_points(noded)
