"""This module finds the trenches in which drawn routes lie, and prices them.

It is not compiled, so that `check` starts quickly.
"""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Flags, Floats, Ints, keys_of
from ..base.geometry import as_positions
from ..model.ground import Ground
from ..model.network import Trenches, TrenchUses
from ..model.problem import Problem
from ..model.trenching import ON_ROAD_M, Trenching
from .pricing import ground_cost, segment_lines, segments_of


def ground_by_link(problem: Problem, routes: np.ndarray) -> tuple[Floats, Ints, Trenches | None]:
    """Return each link's ground cost, the circuits in its fullest trench, and any trenches."""
    if problem.trenching is None:
        return ground_cost(problem.ground, routes), np.ones(len(routes), np.int64), None
    trenches = trenches_of(routes, problem.trenching, problem.ground)
    return trenches.shares(len(routes)), trenches.fullest(len(routes)), trenches


def trenches_of(routes: np.ndarray, trenching: Trenching, ground: Ground | None) -> Trenches:
    """Return the trenches of these routes, in which each distinct segment is dug once.

    The segments are joined into stretches. A stretch ends where trenches meet, where a route ends,
    and where the trench joins or leaves a road. It has the direction of the first route through it.
    """
    start, end, route = segments_of(routes)
    vertex = np.unique(as_positions(np.r_[start, end]), return_inverse=True)[1]
    tail, head = np.split(vertex, 2)
    keys = keys_of(np.c_[tail, head])
    _, first, segment = np.unique(keys, return_index=True, return_inverse=True)
    dug = np.sort(first)
    on_road = are_on_roads(shapely.linestrings(np.stack([start[dug], end[dug]], 1)), trenching)

    is_joint = np.bincount(np.r_[tail[dug], head[dug]]) != 2
    is_joint[tail[np.diff(route, prepend=-1) != 0]] = True
    is_joint[head[np.diff(route, append=-1) != 0]] = True
    begins = is_joint[tail[dug]] | (np.diff(dug, prepend=-2) != 1)
    begins[1:] |= on_road[1:] != on_road[:-1]
    stretch, heads = np.cumsum(begins) - 1, dug[begins]
    owner = np.r_[np.arange(len(heads)), stretch]
    order = np.argsort(owner, kind="stable")
    lines = np.zeros(0, object)
    if len(dug):
        lines = shapely.linestrings(np.r_[start[heads], end[dug]][order], indices=owner[order])

    through = np.flatnonzero(np.isin(first[segment], heads))
    entered = np.searchsorted(heads, first[segment[through]])
    uses = TrenchUses(route[through], entered, tail[through] == tail[heads[entered]])
    length = shapely.length(lines)
    digging = length * np.where(on_road[begins], trenching.road_price, trenching.price)
    cost = digging + ground_cost(ground, lines, joined=True)
    circuits = np.bincount(entered, minlength=len(lines))
    return Trenches(lines, circuits, on_road[begins], length, digging, cost, uses)


def without_loops(line: shapely.LineString) -> shapely.LineString:
    """Cut out all between two visits of one vertex, so that no segment is used twice."""
    place: dict[tuple[float, ...], int] = {}
    for point in line.coords:
        while len(place) > place.get(point, len(place)) + 1:
            place.popitem()
        place.setdefault(point, len(place))
    return shapely.LineString(list(place)) if len(place) > 1 else line


def are_on_roads(segments: np.ndarray, trenching: Trenching) -> Flags:
    """Tell which segments follow the roads from end to end."""
    return shapely.covers(verge_of(segments, trenching, ON_ROAD_M), segments)


def verge_of(segments: np.ndarray, trenching: Trenching, width: float) -> shapely.Geometry:
    """Return the strip within `width` of the roads near these segments.

    Other roads are left out, as the layer may hold those of a whole county.
    """
    pieces = segment_lines(trenching.roads)
    near = np.unique(shapely.STRtree(pieces).query(segments, "dwithin", distance=width)[1])
    verge = shapely.buffer(shapely.line_merge(shapely.multilinestrings(pieces[near])), width)
    shapely.prepare(verge)
    return verge
