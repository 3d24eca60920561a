"""Points beside the cables that lie already, over which a path can run next to them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ...base.geometry import Positions, as_points
from ...base.lines import line_through, positions_of
from .segments import CableToRoute

OFFSETS = (0.05, 0.4, 1.05)  # in spacings: the narrow ones fit between two cables
SHARPEST_MITRE = 0.3  # the cosine of half a turn


def lanes_beside(
    lines: Sequence[Positions], cable: CableToRoute, wish: Positions, step: float, reach: float
) -> Positions:
    """Those within `reach` of the wish, and points on the wish itself."""
    own, points = line_through(wish), [_with_points_each(wish, 1.5 * step)[1:-1]]
    shapely.prepare(own)
    for line in (line for line in lines if own.dwithin(line_through(line), reach)):
        dense = _with_points_each(line, 1.5 * step)
        heading = np.diff(dense) / np.abs(np.diff(dense))
        middle = (heading[:-1] + heading[1:]) / 2
        aside = 1j * cable.spacing * middle / np.maximum(np.abs(middle), SHARPEST_MITRE) ** 2
        for node in {cable.first, cable.second} & {line[0], line[-1]}:
            aside *= np.minimum(1, np.abs(dense[1:-1] - node) / cable.convergence)
        near = shapely.dwithin(own, shapely.points(as_points(dense[1:-1])), reach)
        points += [(dense[1:-1] + side * aside)[near] for each in OFFSETS for side in (each, -each)]
    return np.concatenate(points)


def _with_points_each(line: Positions, distance: float) -> Positions:
    return positions_of(shapely.segmentize(line_through(line), distance))
