"""Road layers as they come, made into lines that meet at their vertices."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats
from ..base.geometry import as_positions
from ..model.ground import Ground
from .digging import ON_A_BARRIER_M, VERGE_M, WIDEST_GAP_M

PLAIN_M = 0.15  # a road's vertex that is this near the line between its neighbours is left out


def road_lines(roads: np.ndarray, ground: Ground, box: Floats) -> np.ndarray:
    """Those in the box. They only propose legs; the roads as they were given set the price."""
    lines = _lines_in(shapely.clip_by_rect(roads, *box))
    if not len(lines):
        return lines
    # The union cuts lines where they cross, and drops doubles.
    noded = shapely.union_all(np.r_[lines, _beside_barriers(lines, ground.barriers.shapes)])
    lines = shapely.simplify(_lines_in(shapely.line_merge(noded)), PLAIN_M)
    return _lines_in(shapely.union_all(np.r_[lines, _bridges(lines)]))


def _lines_in(shapes: np.ndarray) -> np.ndarray:
    parts = shapely.get_parts(shapes)
    return parts[shapely.length(parts) > 0]


def _beside_barriers(lines: np.ndarray, barriers: np.ndarray) -> np.ndarray:
    """A main road may be a barrier too. A trench can follow it on either side, at its verge."""
    road, barrier = shapely.STRtree(barriers).query(lines, "dwithin", distance=VERGE_M)
    near = _lines_in(shapely.intersection(lines[road], shapely.buffer(barriers, VERGE_M)[barrier]))
    along = near[shapely.length(near) > 10 * VERGE_M]
    sides = shapely.buffer(shapely.multilinestrings(along), 2.2 * ON_A_BARRIER_M, quad_segs=1)
    return _lines_in(shapely.boundary(shapely.get_parts(sides)))


def _bridges(lines: np.ndarray) -> np.ndarray:
    """From each dead end to the nearest other road."""
    tips = shapely.get_coordinates(shapely.get_point(lines[:, None], [0, -1]))
    _, first, count = np.unique(tips, axis=0, return_index=True, return_counts=True)
    dead = first[count == 1]
    points = shapely.points(tips[dead])
    end, other = shapely.STRtree(lines).query(points, "dwithin", distance=WIDEST_GAP_M)
    end, other = end[other != dead[end] // 2], other[other != dead[end] // 2]
    ways = shapely.shortest_line(points[end], lines[other])
    order = np.lexsort((shapely.length(ways), end))
    ways = ways[order[np.diff(end[order], prepend=-1) != 0]]
    edges = shapely.get_coordinates(ways[shapely.length(ways) > 0]).reshape(-1, 2, 2)
    span = edges[:, 1] - edges[:, 0]
    beyond = edges[:, 1] + 1e-3 * span / np.hypot(*span.T)[:, None]  # or it might miss by a digit
    is_tip = np.isin(as_positions(edges[:, 1]), as_positions(tips))
    edges[~is_tip, 1] = beyond[~is_tip]
    return shapely.linestrings(edges)
