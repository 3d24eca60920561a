"""Offer a path search points beside the routes that are laid already.

The lattice is usually much coarser than the spacing. Without these points, a path could not run
close beside another route, or between two of them.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ...base.geometry import Positions, as_points
from ...base.lines import line_through, positions_of
from .segments import CableToRoute

OFFSETS = (0.05, 0.4, 1.05)  # These are in spacings. The small ones fit between two laid routes.
SHARPEST_MITRE = 0.3  # This cosine of half a turn limits how far a lane stands out at a bend.
POINT_STEPS = 1.5  # The points of a lane are at most this many lattice steps apart.


def lanes_beside(
    lines: Sequence[Positions], cable: CableToRoute, route: Positions, step: float, reach: float
) -> Positions:
    """Return points on `route`, and those beside the other `lines` that are within `reach` of it.

    `step` is that of the lattice. Towards a node that a line shares with the cable, its lanes
    converge.
    """
    own, points = line_through(route), [_densified(route, POINT_STEPS * step)[1:-1]]
    shapely.prepare(own)
    for line in (line for line in lines if own.dwithin(line_through(line), reach)):
        dense = _densified(line, POINT_STEPS * step)
        heading = np.diff(dense) / np.abs(np.diff(dense))
        middle = (heading[:-1] + heading[1:]) / 2
        aside = 1j * cable.spacing * middle / np.maximum(np.abs(middle), SHARPEST_MITRE) ** 2
        for node in {cable.first, cable.second} & {line[0], line[-1]}:
            aside *= np.minimum(1, np.abs(dense[1:-1] - node) / cable.convergence)
        near = shapely.dwithin(own, shapely.points(as_points(dense[1:-1])), reach)
        points += [(dense[1:-1] + side * aside)[near] for each in OFFSETS for side in (each, -each)]
    return np.concatenate(points)


def _densified(line: Positions, distance: float) -> Positions:
    return positions_of(shapely.segmentize(line_through(line), distance))
