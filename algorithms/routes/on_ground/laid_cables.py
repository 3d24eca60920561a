"""This module keeps a layout's routes as they lie, and finds a route for one link among them.

It stands between the `Router`, which knows one cable and a list of lines to avoid, and `laying.py`,
which decides whose turn it is.
"""

from __future__ import annotations

import math

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.control import Control
from ...base.geometry import Positions
from ...base.lines import box_of, line_through
from .lanes import lanes_beside
from .polish import PolishSteps, PricedLine
from .router import Router
from .segments import CableToRoute, OtherCables

FINAL_MARGIN_M = 0.3  # A finished route tries to stay this far from walls and closed cells.
WIDEST_PUSH = 5  # A route is not affected by those more than this many spacings outside its box.
LANE_STEPS = 6  # Lanes are first offered only within this many lattice steps of a route.


class LaidCables:
    """`LaidCables` holds each link's cable, with hard spacing, and the present line of its route.

    A link is known by its row in `ends`, and its line runs from the first of those nodes. `price`
    is that of a metre of each link's cable. A route that is ripped up is in no other route's way.
    The methods that find a line only return it; `put` lays it.
    """

    def __init__(
        self, router: Router, ends: Ints, price: Floats, lines: list[Positions], control: Control
    ) -> None:
        self.router, self.control = router, control
        self.cables = [router.cable(a, b, each) for (a, b), each in zip(ends.tolist(), price)]
        self.lines, self.is_laid = list(lines), np.ones(len(lines), bool)
        self.boxes = np.array([box_of(line) for line in lines])

    def put(self, link: int, line: Positions) -> None:
        self.lines[link], self.boxes[link], self.is_laid[link] = line, box_of(line), True

    def put_all(self, lines: dict[int, Positions]) -> None:
        for link, line in lines.items():
            self.put(link, line)

    def rip_up(self, links: list[int]) -> None:
        self.is_laid[links] = False

    def near(self, link: int, box: Floats) -> Ints:
        """Return the other links whose laid routes can affect a route inside the box."""
        reach = WIDEST_PUSH * self.router.rules.spacing
        near = (self.boxes[:, :2] <= box[2:] + reach) & (self.boxes[:, 2:] >= box[:2] - reach)
        found = np.flatnonzero(near.all(axis=1) & self.is_laid)
        return found[found != link]

    def beside(self, link: int, line: Positions, distance: float) -> list[int]:
        """Return the other links whose laid routes come within this distance of the line."""
        shape, near = line_through(line), self.near(link, box_of(line)).tolist()
        return [other for other in near if shape.dwithin(line_through(self.lines[other]), distance)]

    def cost(self, link: int, line: Positions, cable: CableToRoute | None = None) -> float:
        """Price the line on the terms of `cable`, or else on the link's own, with hard spacing."""
        return self.router.cost(cable or self.cables[link], line, self._others(link, box_of(line)))

    def breaks_a_rule(self, link: int, line: Positions) -> bool:
        return self.cost(link, line) == math.inf or not self.router.may_lay(line)

    def polished(self, link: int, cable: CableToRoute, steps: PolishSteps) -> PricedLine:
        """Return the link's present line, polished on the terms of `cable`, and its cost."""
        others = self._others(link, self.router.box_around(self.lines[link]))
        return self.router.polish(cable, self.lines[link], others, steps)

    def rerouted(
        self, link: int, line: Positions, cable: CableToRoute, steps: PolishSteps, anywhere: bool
    ) -> PricedLine:
        """Search for a new route near `line`, polish it, and return it with its cost.

        If there is none and `anywhere` is set, search the whole ground. If that fails too, return
        `line` at an infinite cost.
        """
        router = self.router
        searches = [(router.box_around(line), LANE_STEPS * router.step + 2 * cable.spacing)]
        searches += [(router.space.extent, 1e7)] * anywhere
        for box, reach in searches:
            lines, others = [self.lines[o] for o in self.near(link, box)], self._others(link, box)
            lanes = lanes_beside(lines, cable, line, router.step, reach)
            path = router.path(cable._replace(margin=0.0), others, box, lanes)
            if path is not None:
                return router.polish(cable, path, others, steps)
        return line, math.inf

    def improved(self, link: int, reroute: bool) -> Positions:
        """Return the cheapest allowed line, with hard spacing, or else the present one.

        The choice is between the present line, that line finely polished, and, with `reroute`, a
        new route near it.
        """
        router, line, cable = self.router, self.lines[link], self.cables[link]
        penalty = 2 * FINAL_MARGIN_M * router.metre_price(cable)
        cable = cable._replace(margin=FINAL_MARGIN_M, margin_penalty=penalty)
        found = [
            self.polished(link, cable, router.fine_steps),
            (line, self.cost(link, line, cable)),
        ]
        if reroute:
            found.append(self.rerouted(link, line, cable, router.fine_steps, anywhere=False))
        allowed = (each for each in found if router.may_lay(each[0]))
        return min(allowed, key=lambda each: each[1], default=(line, math.inf))[0]

    def _others(self, link: int, box: Floats) -> OtherCables:
        self.control.raise_if_cancelled()
        return self.router.others([self.lines[other] for other in self.near(link, box)], box)
