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

SLENDER = 15  # two lines run side by side where they do so for this many times their distance
SAME_M = 1e-3
OWN, OTHER, GAP = range(3)  # the columns of a station: how far along each line, and how far apart


def reach_within(problem: Problem, tolerance: float) -> float:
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
    claim, length = np.where(is_exact, np.inf, 0), shapely.length(drawn)
    for _ in drawn:
        own = int(np.where(is_placed, -1, claim + 1e-6 * length).argmax())
        beside = np.flatnonzero((one == own) & is_placed[other] & ~is_exact[own])
        for each in other[beside[np.argsort(-together[beside])]]:
            lines[own] = _along(lines[own], lines[each], reach + moved[each])
        moved[own] = shapely.distance(shapely.points(lines[own].coords), drawn[own]).max()
        is_placed[own] = True
        np.maximum.at(claim, one[other == own], together[other == own])
    return with_vertices(lines, np.zeros((0, 2)))


def _along(line: shapely.LineString, other: shapely.LineString, reach: float) -> shapely.LineString:
    own, theirs = shapely.get_coordinates(line), shapely.get_coordinates(other)
    own_way, their_way = ways_along(own), ways_along(theirs)
    points, their_points = shapely.points(own), shapely.points(theirs)
    stations = np.r_[
        np.c_[own_way, other.project(points), other.distance(points)],
        np.c_[line.project(their_points), their_way, line.distance(their_points)],
    ]
    far = their_way[stations[len(own) :, GAP] > reach]
    stations = stations[(stations[:, GAP] <= reach) | (np.arange(len(stations)) < len(own))]
    parts, done = [own[:1]], 0.0
    for run in _runs(stations[np.argsort(stations[:, OWN], kind="stable")], far, reach):
        first, last = (_at_a_vertex(run[end, OTHER], their_way, reach) for end in (0, -1))
        inner = their_way[(their_way > min(first, last)) & (their_way < max(first, last))]
        ways = np.r_[first, inner[:: 1 if first < last else -1], last]
        parts.append(own[(own_way > done) & (own_way < run[0, OWN] - reach)])
        parts.append(np.column_stack([np.interp(ways, their_way, axis) for axis in theirs.T]))
        done = run[-1, OWN] + reach
    if not done:
        return line
    joined = shapely.LineString(np.concatenate([*parts, own[own_way > done], own[-1:]]))
    return without_loops(joined)


def ways_along(points: Floats) -> Floats:
    """From the first point to each."""
    return np.r_[0, np.hypot(*np.diff(points, axis=0).T).cumsum()]


def _at_a_vertex(way: float, of_vertices: Floats, reach: float) -> float:
    """If one is near, or a sliver of trench would be left between the two."""
    nearest = float(of_vertices[np.abs(of_vertices - way).argmin()])
    return nearest if abs(nearest - way) <= reach else way


def _runs(stations: Floats, far: Floats, reach: float) -> Iterator[Floats]:
    """Of stations between which the lines run side by side, but not yet on each other."""
    before, after = stations[:-1], stations[1:]
    widest = np.maximum(before[:, GAP], after[:, GAP])
    goes_on = (widest <= reach) & (widest > SAME_M)
    goes_on &= np.searchsorted(far, before[:, OTHER]) == np.searchsorted(far, after[:, OTHER])
    steps = np.abs(after - before)
    goes_on &= np.abs(steps[:, OWN] - steps[:, OTHER]) <= 4 * reach
    for run in np.split(stations, np.flatnonzero(~goes_on) + 1):
        while len(run) > 1 and SLENDER * run[:, GAP].max() > np.ptp(run[:, OWN]):
            run = run[1:] if run[0, GAP] > run[-1, GAP] else run[:-1]
        if len(run) > 1 and run[:, GAP].max() > SAME_M:
            yield run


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
    legs = shapely.linestrings(np.stack([start, end], axis=1))
    leg, vertex = shapely.STRtree(shapely.points(vertices)).query(legs, "dwithin", distance=SAME_M)
    order = np.lexsort((np.hypot(*(vertices[vertex] - start[leg]).T), leg))
    noded = shapely.linestrings(vertices[vertex[order]], indices=line[leg[order]], out=lines.copy())
    return shapely.remove_repeated_points(noded)
