"""This module snaps lines that were drawn side by side into one trench.

All other code knows a shared trench by its shared vertices, so each line takes the vertices of the
one that it runs beside. Lines that merely meet, part or cross stay as they are, so a layout of ours
reads back unchanged.

A chainage is a distance along a line from its start. A station is a vertex of one of two lines,
given as its chainage on each line and the offset between the lines there.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ...algorithms.base.arrays import Flags, Floats
from ...algorithms.ground.pricing import segments_of
from ...algorithms.ground.trenches import without_loops
from ...algorithms.model.problem import Problem

SIDE_BY_SIDE_RATIO = 15  # Lines are side by side if they stay so for this many times their offset.
SAME_M = 1e-3
OWN, OTHER, OFFSET = range(3)  # These are the columns of a station.


def snapping_distance(problem: Problem, tolerance: float) -> float:
    """Return how far apart two lines may be drawn and still share a trench.

    Under derating or with rings, trenches that are the spacing apart count as two.
    """
    return min(tolerance, problem.rules.spacing - 0.01) if problem.spaces_trenches else tolerance


def in_shared_trenches(lines: np.ndarray, is_exact: Flags, reach: float) -> np.ndarray:
    """Return the lines, each snapped onto those that run beside it within `reach`.

    The lines are placed one at a time, and the exact ones come first and do not move. The next is
    always the one that runs longest beside a placed line, so the layer's order does not matter. A
    line follows a neighbour that has moved, so two lines that a third joins are joined too, even if
    they are further apart.
    """
    drawn = shapely.remove_repeated_points(lines)
    one, other = shapely.STRtree(drawn).query(drawn, "dwithin", distance=reach)
    one, other = one[one != other], other[one != other]
    together = shapely.length(shapely.intersection(drawn[one], shapely.buffer(drawn, reach)[other]))
    lines, moved, is_placed = drawn.copy(), np.zeros(len(drawn)), np.zeros(len(drawn), bool)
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
    """Return the line with the vertices of `other`, wherever the two run side by side."""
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
    """Return the distance along a line from its first point to each of its points."""
    return np.r_[0, np.hypot(*np.diff(points, axis=0).T).cumsum()]


def _at_a_vertex(chainage: float, of_vertices: Floats, reach: float) -> float:
    """Return the chainage of a vertex within reach, if any, so that no sliver of trench is left."""
    nearest = float(of_vertices[np.abs(of_vertices - chainage).argmin()])
    return nearest if abs(nearest - chainage) <= reach else chainage


def _parallel_stretches(stations: Floats, far: Floats, reach: float) -> Iterator[Floats]:
    """Yield the series of stations between which two lines run side by side, but not on each other.

    `far` has the chainages of the other line's vertices that are out of reach, each of which ends a
    stretch. A stretch that is too short for its offset is trimmed from its wider end.
    """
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
    """Give each line a vertex wherever another line's vertex, or one of `more`, lies on it.

    Vertices that hardly differ become one.
    """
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
