"""This module pairs the links of two layouts by their ends, for `diff`.

No farm is needed, as the lines' ends stand for its nodes. Ends within the tolerance of each other
count as one place. In a result, the fields `from_id` and `to_id` give each place its id, by which a
node that has moved is found again.
"""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ...algorithms.base.arrays import NONE, Flags, Floats, Ints
from ...algorithms.base.geometry import as_positions
from .projection import DrawnLines
from .tracing import end_points_of, is_a_result, stated_ids

VOTES = ((1.5, 1.0), (1.0, 1.4))


@dataclass(frozen=True, eq=False)
class LayoutLinks:
    """`LayoutLinks` are the links of one layout, and their arrays are by link.

    `row` is a link's row in the layer, and `share` is its share of that row's length. `ends` has
    its two places, and `names` has the id of each place. A link `is_misnamed` if its fields name
    other nodes than those at its ends.
    """

    lines: np.ndarray
    row: Ints
    share: Floats
    ends: Ints
    names: dict[int, str]
    is_misnamed: Flags


def matched_links(
    old: DrawnLines, new: DrawnLines, tolerance: float
) -> tuple[LayoutLinks, LayoutLinks, Ints]:
    """Return the old links, the new links, and the pairs of an old and a new one.

    A link that has no partner is paired with NONE.
    """
    places = _EndPlaces(np.r_[old.lines, new.lines], tolerance)
    before, after = _links(old, places), _links(new, places)
    moved = _moved(before, after)
    waiting = defaultdict(list)
    for link, ends in enumerate(before.ends.tolist()):
        waiting[frozenset(moved.get(place, place) for place in ends)].append(link)
    arriving = defaultdict(list)
    for link, ends in enumerate(after.ends.tolist()):
        arriving[frozenset(ends)].append(link)
    partner = np.full(len(after.ends), NONE)
    old_centres, new_centres = _centres_of(before), _centres_of(after)
    for key, links in arriving.items():
        twins = np.array(waiting[key], np.int64)  # Doubled lines give several.
        centres = old_centres[twins]
        for link in links[: len(twins)]:
            nearest = np.abs(centres - new_centres[link]).argmin()
            partner[link], centres[nearest] = twins[nearest], np.inf
        waiting[key] = twins[np.isfinite(centres)].tolist()
    pairs = list(zip(partner.tolist(), range(len(partner))))
    pairs += [(link, NONE) for link in sorted(itertools.chain(*waiting.values()))]
    return before, after, np.array(pairs, np.int64).reshape(-1, 2)


def _centres_of(links: LayoutLinks) -> np.ndarray:
    """Return each route's centroid as a position, to tell routes between two places apart."""
    return as_positions(shapely.get_coordinates(shapely.centroid(links.lines)))


class _EndPlaces:
    """`_EndPlaces` numbers the places where lines end."""

    def __init__(self, lines: np.ndarray, tolerance: float) -> None:
        end_points = shapely.get_coordinates(end_points_of(lines).ravel())
        # One end stands for all that nearly coincide, as thousands would make millions of pairs.
        end_points = end_points[
            np.unique(np.round(end_points * 10 / tolerance), axis=0, return_index=True)[1]
        ]
        self._end_points, self._tolerance = KDTree(end_points), tolerance
        near = self._end_points.query_pairs(tolerance, output_type="ndarray")
        graph = sparse.coo_array((np.ones(len(near)), tuple(near.T)), shape=(len(end_points),) * 2)
        self._place = np.r_[connected_components(graph, directed=False)[1], NONE]

    def at(self, points: Floats) -> Ints:
        """Return the place within the tolerance of each point, or NONE."""
        return self._place[self._end_points.query(points, distance_upper_bound=self._tolerance)[1]]


def _links(drawn: DrawnLines, places: _EndPlaces) -> LayoutLinks:
    lines, row = drawn.lines, drawn.row
    if not is_a_result(drawn.table):  # One line may be a whole string of turbines.
        pieces = [_cut(line, places) for line in lines]
        lines = np.array([piece for each in pieces for piece in each], object)
        row = np.repeat(row, [len(each) for each in pieces])
    length = shapely.length(lines)
    share = length / np.bincount(row, length)[row]
    ends = places.at(shapely.get_coordinates(end_points_of(lines).ravel())).reshape(-1, 2)
    if not is_a_result(drawn.table):
        return LayoutLinks(lines, row, share, ends, {}, np.zeros(len(lines), bool))
    stated = stated_ids(drawn.table, row)
    names = _names(ends.tolist(), stated.tolist())
    is_misnamed = [{names[a], names[b]} != set(ids) for (a, b), ids in zip(ends.tolist(), stated)]
    return LayoutLinks(lines, row, share, ends, names, np.array(is_misnamed, bool))


def _cut(line: shapely.LineString, places: _EndPlaces) -> list[shapely.LineString]:
    """Cut a line at each vertex that lies at a place, other than those of its own ends."""
    vertices = shapely.get_coordinates(line)
    place, stops = places.at(vertices), [0]
    for vertex in np.flatnonzero(place[:-1] != NONE).tolist():
        if place[vertex] not in (place[stops[-1]], place[-1]):
            stops.append(vertex)
    stops.append(len(vertices) - 1)
    return [shapely.LineString(vertices[a : b + 1]) for a, b in zip(stops, stops[1:])]


def _names(ends: list[list[int]], stated: list[list[str]]) -> dict[int, str]:
    """Return each place's id, by a vote among the lines that end there.

    The fields of one line may be wrong, as someone may have reversed it, or dragged it there from
    another node. `VOTES` has a row for a line's first and for its last place, with the weights of
    its `from_id` and its `to_id` there.
    """
    votes: dict[tuple[int, str], float] = defaultdict(float)
    for places, ids in zip(ends, stated):
        for place, weights in zip(places, VOTES):
            for name, weight in zip(ids, weights):
                votes[place, name] += weight if name else 0
    ranked = sorted(votes, key=lambda vote: -votes[vote])
    names: dict[int, str] = {}
    used = set()
    for place, name in ranked:
        if place not in names and name not in used:
            names[place] = name
            used.add(name)
    for place, name in ranked:  # Several sites may have the same ids.
        names.setdefault(place, name)
    return names


def _moved(old: LayoutLinks, new: LayoutLinks) -> dict[int, int]:
    """Map a place that only the old layout has to one with its id that only the new one has."""

    def only_in(one: LayoutLinks, other: LayoutLinks) -> dict[str, int]:
        own = set(one.names) - set(other.ends.ravel().tolist())
        counts = Counter(one.names[place] for place in own)
        return {one.names[place]: place for place in own if counts[one.names[place]] == 1}

    gone, come = only_in(old, new), only_in(new, old)
    return {place: come[name] for name, place in gone.items() if name and name in come}
