"""The cables as they lie at the moment, and a route for one of them among the others."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.control import Control
from ...base.geometry import Positions
from ...base.lines import box_of, line_through
from .lanes import lanes_beside
from .polish import PolishSteps
from .router import Router
from .segments import CableToRoute, OtherCables

MARGIN_M = 0.3  # that a finished route likes from walls and closed cells
WIDEST_PUSH = 5  # spacings
LANE_STEPS = 6  # of the lattice: this near a route, lanes are offered first


class LaidCables:
    """By cable. A line runs from its cable's first node. One that is not laid hinders no other."""

    def __init__(
        self,
        router: Router,
        cables: list[CableToRoute],
        lines: Sequence[Positions],
        control: Control,
    ) -> None:
        self.router, self.cables, self.control = router, cables, control
        self.lines, self.is_laid = list(lines), np.ones(len(lines), bool)
        self.boxes = np.array([box_of(line) for line in lines])

    def put(self, cable: int, line: Positions) -> None:
        self.lines[cable], self.boxes[cable], self.is_laid[cable] = line, box_of(line), True

    def near(self, cable: int, box: Floats) -> Ints:
        reach = WIDEST_PUSH * self.router.rules.spacing
        near = (self.boxes[:, :2] <= box[2:] + reach) & (self.boxes[:, 2:] >= box[:2] - reach)
        found = np.flatnonzero(near.all(axis=1) & self.is_laid)
        return found[found != cable]

    def beside(self, cable: int, line: Positions, distance: float) -> list[int]:
        """The others that come this near the line."""
        shape, near = line_through(line), self.near(cable, box_of(line)).tolist()
        return [other for other in near if shape.dwithin(line_through(self.lines[other]), distance)]

    def others(self, cable: int, box: Floats) -> OtherCables:
        self.control.raise_if_cancelled()
        return self.router.others([self.lines[other] for other in self.near(cable, box)], box)

    def cost(self, cable: int, line: Positions, manner: CableToRoute | None = None) -> float:
        return self.router.cost(
            manner or self.cables[cable], line, self.others(cable, box_of(line))
        )

    def lacks_room(self, cable: int) -> bool:
        line = self.lines[cable]
        return self.cost(cable, line) == math.inf or not self.router.may_lay(line)

    def polished(
        self, cable: int, line: Positions, manner: CableToRoute, care: PolishSteps
    ) -> tuple[Positions, float]:
        others = self.others(cable, self.router.box_around(line))
        return self.router.polish(manner, line, others, care)

    def rerouted(
        self, cable: int, wish: Positions, manner: CableToRoute, care: PolishSteps, anywhere: bool
    ) -> tuple[Positions, float]:
        """Near the wish, or if need be `anywhere`. Infinitely dear if there is no way."""
        router = self.router
        searches = [(router.box_around(wish), LANE_STEPS * router.step + 2 * manner.spacing)]
        searches += [(np.array(router.space.extent), 1e7)] * anywhere
        for box, reach in searches:
            lines, others = [self.lines[o] for o in self.near(cable, box)], self.others(cable, box)
            lanes = lanes_beside(lines, manner, wish, router.step, reach)
            path = router.path(manner._replace(room=0.0), others, box, lanes)
            if path is not None:
                return router.polish(manner, path, others, care)
        return wish, math.inf

    def improved(self, cable: int, seek: bool) -> Positions:
        """Its line polished under the rules, or with `seek` a new one if that is cheaper."""
        router, line, own = self.router, self.lines[cable], self.cables[cable]
        own = own._replace(room=MARGIN_M, room_price=2 * MARGIN_M * router.metre_price(own))
        found = [self.polished(cable, line, own, router.fine), (line, self.cost(cable, line, own))]
        if seek:
            found.append(self.rerouted(cable, line, own, router.fine, anywhere=False))
        allowed = (each for each in found if router.may_lay(each[0]))
        return min(allowed, key=lambda each: each[1], default=(line, math.inf))[0]
