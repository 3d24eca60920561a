"""This module turns the user's roads into lines that meet at their vertices, for `graph.py`.

Road layers often hold doubled lines, crossings without a vertex, and small breaks.
"""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats
from ..base.geometry import as_positions
from ..model.ground import Ground
from .digging import LONGEST_BREAK_M, ON_A_BARRIER_M, VERGE_M

SIMPLIFY_M = 0.15  # A road's vertex is left out if it is this near the line of its neighbours.


def road_lines(roads: np.ndarray, ground: Ground, box: Floats) -> np.ndarray:
    """Return the cleaned roads in the box.

    These lines only propose edges. The roads as they were given decide what an edge costs.
    """
    lines = _lines_in(shapely.clip_by_rect(roads, *box))
    if not len(lines):
        return lines
    # The union cuts lines where they cross, and drops doubles.
    noded = shapely.union_all(np.r_[lines, _beside_barriers(lines, ground.barriers.shapes)])
    lines = shapely.simplify(_lines_in(shapely.line_merge(noded)), SIMPLIFY_M)
    return _lines_in(shapely.union_all(np.r_[lines, _bridges(lines)]))


def _lines_in(shapes: np.ndarray) -> np.ndarray:
    parts = shapely.get_parts(shapes)
    return parts[shapely.length(parts) > 0]


def _beside_barriers(lines: np.ndarray, barriers: np.ndarray) -> np.ndarray:
    """Return lines on both sides of each road that runs along a barrier.

    A main road may be a barrier too, and a trench can then follow it only at its verge.
    """
    road, barrier = shapely.STRtree(barriers).query(lines, "dwithin", distance=VERGE_M)
    near = _lines_in(shapely.intersection(lines[road], shapely.buffer(barriers, VERGE_M)[barrier]))
    along = near[shapely.length(near) > 10 * VERGE_M]
    sides = shapely.buffer(shapely.multilinestrings(along), 2.2 * ON_A_BARRIER_M, quad_segs=1)
    return _lines_in(shapely.boundary(shapely.get_parts(sides)))


def _bridges(lines: np.ndarray) -> np.ndarray:
    """Return a line from each dead end to the nearest other road, if the break is short."""
    ends = shapely.get_coordinates(shapely.get_point(lines[:, None], [0, -1]))
    _, first, count = np.unique(ends, axis=0, return_index=True, return_counts=True)
    dead = first[count == 1]
    points = shapely.points(ends[dead])
    end, other = shapely.STRtree(lines).query(points, "dwithin", distance=LONGEST_BREAK_M)
    end, other = end[other != dead[end] // 2], other[other != dead[end] // 2]
    bridges = shapely.shortest_line(points[end], lines[other])
    order = np.lexsort((shapely.length(bridges), end))
    bridges = bridges[order[np.diff(end[order], prepend=-1) != 0]]
    edges = shapely.get_coordinates(bridges[shapely.length(bridges) > 0]).reshape(-1, 2, 2)
    span = edges[:, 1] - edges[:, 0]
    # A bridge overshoots the side of a road, as rounding might otherwise make it miss.
    beyond = edges[:, 1] + 1e-3 * span / np.hypot(*span.T)[:, None]
    is_end = np.isin(as_positions(edges[:, 1]), as_positions(ends))
    edges[~is_end, 1] = beyond[~is_end]
    return shapely.linestrings(edges)
