"""This module finds where drawn lines follow the roads, so that they get the price of a road.

A segment has one price, so a segment is cut where it leaves the road.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely.ops import substring

from ...algorithms.base.arrays import Flags
from ...algorithms.base.control import Control
from ...algorithms.base.geometry import as_positions
from ...algorithms.ground.pricing import segment_lines
from ...algorithms.ground.trenches import are_on_roads, trenches_of, verge_of
from ...algorithms.model.problem import Problem
from ...algorithms.model.trenching import ON_ROAD_M, Trenching
from ...messages import tr
from .drawn_trenches import (
    SIDE_BY_SIDE_RATIO,
    chainages_of,
    in_shared_trenches,
    snapping_distance,
    with_vertices,
)

STEP_M = 2.0  # between the samples of a trench
PARALLEL = np.cos(np.radians(30))  # A trench within this angle of a road keeps its direction.


def snapped_to_trenches(
    lines: np.ndarray, is_exact: Flags, problem: Problem, tolerance: float
) -> np.ndarray:
    """Return the lines in shared trenches, cut where a segment lies on a road for a part of it.

    Lines that are marked in `is_exact` do not move. Without a trench price, nothing changes.
    """
    if (trenching := problem.trenching) is None or is_exact.all():
        return lines
    lines = in_shared_trenches(lines, is_exact, snapping_distance(problem, tolerance))
    segments = segment_lines(lines[~is_exact])
    segments = segments[~are_on_roads(segments, trenching)]
    verge = verge_of(segments, trenching, 0.7 * ON_ROAD_M)
    parts = shapely.get_parts(shapely.intersection(segments, verge))
    parts = parts[shapely.length(parts) > SIDE_BY_SIDE_RATIO * ON_ROAD_M]
    return with_vertices(lines, shapely.get_coordinates(parts)) if len(parts) else lines


def with_roads_as_drawn(
    problem: Problem, lines: np.ndarray, is_exact: Flags, tolerance: float, control: Control
) -> tuple[Problem, np.ndarray]:
    """Return the problem with further roads, and the lines cut at the ends of those roads.

    Nobody draws exactly on a road's line. So each stretch of trench that runs beside a road, within
    the tolerance, becomes a road of its own.
    """
    trenching = problem.trenching
    if trenching is None or not trenching.has_cheaper_roads or is_exact.all():
        return problem, lines
    dug = trenches_of(lines, Trenching(0), None)
    inexact = np.setdiff1d(np.arange(len(dug.lines)), dug.uses.stretch[is_exact[dug.uses.link]])
    reach = snapping_distance(problem, tolerance)
    roads, trenches = shapely.STRtree(segment_lines(trenching.roads)), shapely.STRtree(dug.lines)
    found = [part for own in inexact.tolist() for part in _beside(own, trenches, roads, reach)]
    if not found:
        return problem, lines
    wider = replace(trenching, roads=np.r_[trenching.roads, found])
    cut = with_vertices(lines, shapely.get_coordinates(found))
    before, after = (trenches_of(*each, None) for each in ((lines, trenching), (cut, wider)))
    if (added_m := after.length @ after.on_road - before.length @ before.on_road) >= 1:
        text = tr(
            "{length:,.0f} m of trench are drawn up to {reach:.0f} m beside the roads' lines, and "
            "are priced as along a road.",
            length=added_m,
            reach=reach,
        )
        control.warn(text)
    return replace(problem, trenching=wider), cut


def _beside(
    own: int, trenches: shapely.STRtree, roads: shapely.STRtree, reach: float
) -> Iterator[shapely.LineString]:
    """Yield the parts of the trench `own` that run beside a road.

    The trench is sampled in short steps. A step is beside a road if it keeps the road's direction
    within `reach`, and no other trench is nearer to the road there. A part counts if it is long
    compared with its distance from the road.
    """
    line = trenches.geometries[own]
    samples = shapely.get_coordinates(shapely.segmentize(line, STEP_M))
    steps = np.diff(samples, axis=0)
    chainage, middles = chainages_of(samples), shapely.points(samples[1:] - steps / 2)
    step, road = roads.query(middles, "dwithin", distance=reach)
    first, last = as_positions(shapely.get_coordinates(roads.geometries[road])).reshape(-1, 2).T
    turn = np.angle(as_positions(steps[step]) / (last - first))
    share = ((as_positions(shapely.get_coordinates(middles[step])) - first) / (last - first)).real
    fits = (np.abs(np.cos(turn)) > PARALLEL) & (share >= 0) & (share <= 1)
    across = shapely.shortest_line(roads.geometries[road[fits]], middles[step[fits]])
    feet = shapely.get_point(across, 0)
    nearest = trenches.query_nearest(feet, return_distance=True, all_matches=False)[1]
    is_own = shapely.distance(feet, line) <= nearest + ON_ROAD_M
    offset = np.full(len(steps), np.inf)
    np.minimum.at(offset, step[fits][is_own], shapely.length(across)[is_own])
    if not len(near := np.flatnonzero(offset < np.inf)):
        return
    for stretch in np.split(near, np.flatnonzero(np.diff(chainage[near]) > reach + STEP_M) + 1):
        begin, end = chainage[stretch[0]], chainage[stretch[-1] + 1]
        if end - begin > SIDE_BY_SIDE_RATIO * max(ON_ROAD_M, np.median(offset[stretch])):
            yield substring(line, begin, end)
