"""This module holds the installation rules: what a route must be like, so that it can be laid."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ...messages import tr
from ..base.arrays import Floats, Ints
from ..base.geometry import as_points, as_positions

RIM_TURN = math.radians(3)  # The rim of a drawn sector turns by at most this much at a vertex.
CROSSING_TOLERANCE_DEGREES = 0.02  # A right angle must be possible.
LEAST_RUN_M = 1.0  # With less, a crossing would have its angle only on paper.


class Sector(NamedTuple):
    """A `Sector` is a closed wedge at a node, as it lies on the map.

    It begins at the angle `first`, and spans `width` from there. Both are in radians, and count
    anticlockwise from the map's east.
    """

    first: float
    width: float
    radius: float

    def outline(self, node: complex, step: float) -> np.ndarray:
        """Return a closed line from the node round the sector, whose rim stays just outside it.

        The rim turns by at most `step` at a vertex.
        """
        count = int(np.ceil(self.width / step))
        middles = (np.arange(count) + 0.5) * self.width / count
        rim = np.r_[1, np.exp(1j * middles) / np.cos(middles[0]), np.exp(1j * self.width)]
        return node + np.r_[0, self.radius * np.exp(1j * self.first) * rim, 0]

    def polygon(self, node: complex) -> shapely.Polygon:
        return shapely.Polygon(as_points(self.outline(node, RIM_TURN)))


@dataclass(frozen=True, eq=False)
class Installation:
    """`Installation` holds the installation rules. A distance or an angle of 0 switches one off.

    `sectors` has the closed sectors of each node, which do not overlap. Nodes beyond its end have
    none.
    """

    separation: float = 0.0
    approach_radius: float = 500.0  # Within this, the cables of one node need no separation.
    run_in: float = 0.0
    bend_radius: float = 0.0
    crossing_angle: float = 0.0  # in degrees
    crossing_run: float = 0.0  # A route is straight for this far on both sides of a barrier.
    crossing_clearance: float = 0.0
    sectors: tuple[tuple[Sector, ...], ...] = ()

    def __bool__(self) -> bool:
        has_distances = self.separation or self.run_in or self.bend_radius
        return bool(has_distances or self.sectors or self.limits_crossings)

    @property
    def limits_crossings(self) -> bool:
        return bool(self.crossing_angle or self.crossing_clearance)

    @cached_property
    def sector_radius(self) -> float:
        """Return the largest radius of a sector, or 0."""
        return float(max((each.radius for own in self.sectors for each in own), default=0))

    @property
    def angle_to_lay(self) -> float:
        """Return the crossing angle that a router keeps, in radians."""
        return math.radians(max(0.0, self.crossing_angle - CROSSING_TOLERANCE_DEGREES))

    @property
    def run_to_lay(self) -> float:
        """Return the crossing run that a router keeps."""
        return float(max(self.crossing_run, LEAST_RUN_M)) if self.crossing_angle else 0.0

    @property
    def remedies(self) -> list[tuple[bool, str]]:
        """List the advice for a search that found no layout, each with whether it applies."""
        return [
            (self.separation > 0, tr("lower the separation")),
            (self.separation > 0, tr("raise the approach radius")),
            (self.run_in > 0, tr("shorten the run-in")),
            (self.bend_radius > 0, tr("lower the bend radius")),
            (bool(self.sectors), tr("narrow the closed sectors")),
            (self.crossing_angle > 0, tr("lower the crossing angle or the crossing run")),
            (self.crossing_clearance > 0, tr("lower the crossing clearance")),
        ]

    def polygons(self, points: Floats) -> np.ndarray:
        """Return a polygon for each sector of the nodes at these points, node after node."""
        nodes = zip(as_positions(points), self.sectors)
        return np.array([sector.polygon(node) for node, own in nodes for sector in own], object)

    def for_nodes(self, nodes: Ints) -> Installation:
        """Return the rules for a farm of these nodes, which may repeat."""
        sectors = (self.sectors[node] if node < len(self.sectors) else () for node in nodes)
        return replace(self, sectors=tuple(sectors) if self.sectors else ())
