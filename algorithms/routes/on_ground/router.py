"""Find the cheapest route for a cable among given nodes and other cables.

A route is found in two stages. A shortest-path search on the lattice (`paths.py`) decides on which
side it passes each obstacle. Polishing (`polish.py`) then frees it from the lattice, and leaves few
bends. Both stages price a segment by `segments.py`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ...base.arrays import Flags, Floats, Ints
from ...base.geometry import Positions, as_positions
from ...base.lines import box_of, line_through
from ...ground.measure import measure
from ...model.problem import Problem
from .lattice import ALL_STEPS, FEW_STEPS
from .paths import PathQuery, cheapest_paths
from .polish import PolishSteps, PricedLine, polished
from .routing_space import RoutingSpace
from .segments import CableToRoute, CostModel, OtherCables, others_of

BEND_M = 2.0  # A bend must save the cost of this much of its cable, on usual ground.
DETOUR_SHARE = 0.4  # The first search for a route looks aside by this share of its span.
LEAST_DETOUR_SQUARES = 40  # It looks at least this far, as a short link may need a long detour.
ONLY_PRICE = PolishSteps(0.0, 0.0, 0, False)


class Router:
    """A `Router` finds, polishes and prices single routes under one problem's rules.

    A route is an array of its vertices, from its first node on. Polishing with `rough_steps` is
    enough for a candidate, `medium_steps` move a route into its lane, and `fine_steps` finish it.
    """

    def __init__(self, space: RoutingSpace, problem: Problem) -> None:
        self.space, self.nodes = space, as_positions(problem.points)
        self.ground, self.allowance = problem.given_ground, problem.allowance
        self.rules = problem.rules.on_routes

    @property
    def step(self) -> float:
        return self.space.lattice.step

    @property
    def rough_steps(self) -> PolishSteps:
        return PolishSteps(self.step / 2, self.step / 10, 1, False)

    @property
    def medium_steps(self) -> PolishSteps:
        spacing = self.rules.spacing
        return PolishSteps(max(self.step / 3, 2 * spacing), spacing / 50, 2, True)

    @property
    def fine_steps(self) -> PolishSteps:
        return PolishSteps(self.step, 0.05, 3, True)

    def cable(self, first: int, second: int, price: float) -> CableToRoute:
        """Return the cable between two nodes, with hard spacing. `price` is that of the catalogue.

        Its spacing and convergence are a little stricter than the rules, so that its route passes
        them.
        """
        rules, price = self.rules, float(price * (1 + self.allowance.slack))
        start, end = self.nodes[[first, second]].tolist()
        bend = float(BEND_M * (price + self.ground.usual_price))
        spacing, convergence = rules.spacing + 0.002, max(0.9 * rules.convergence - 1, 0.1)
        return CableToRoute(start, end, price, bend, first, second, rules, spacing, convergence)

    def metre_price(self, cable: CableToRoute) -> float:
        """Return the price of a metre of the cable on usual ground."""
        return cable.price + self.ground.usual_price

    def may_lay(self, line: Positions) -> bool:
        """Tell whether the line is short enough and simple, which no single segment shows."""
        shape, limit = np.array([line_through(line)]), self.rules.max_length
        if limit < math.inf and measure(shape, self.allowance, self.ground)[0] > limit:
            return False
        return bool(shapely.is_simple(shape)[0])

    def others(self, lines: Sequence[Positions] = (), box: Floats | None = None) -> OtherCables:
        """Return the lines and the nodes as obstacles, without nodes that are far from `box`."""
        nodes = self.nodes
        if box is not None:
            low, high = box[:2] - self.rules.clearance, box[2:] + self.rules.clearance
            nodes = nodes[(nodes.real >= low[0]) & (nodes.real <= high[0])]
            nodes = nodes[(nodes.imag >= low[1]) & (nodes.imag <= high[1])]
        return others_of(nodes, list(lines))

    def box_around(self, points: Positions) -> Floats:
        """Return the box in which routes between these points are searched for first."""
        span = np.abs(points - points[0]).max()
        margins = DETOUR_SHARE * span, LEAST_DETOUR_SQUARES * self.step, 3 * self.rules.clearance
        return box_of(points) + max(margins) * np.array([-1, -1, 1, 1])

    def routes_to(
        self, cable: CableToRoute, targets: Positions, others: OtherCables
    ) -> list[Positions | None]:
        """Return a roughly polished route, or None, from the cable's first node to each target."""
        points = np.r_[cable.first, targets]
        model = CostModel(self.space.surface, others, cable._replace(second=cable.first))
        paths = self._paths(model, points, len(targets), self.box_around(points), FEW_STEPS)
        if any(path is None for path in paths):
            paths = self._paths(model, points, len(targets), self.space.extent, FEW_STEPS)
        for target, path in enumerate(paths):
            if path is not None:
                to_target = cable._replace(second=complex(path[-1]))
                paths[target] = self.polish(to_target, path, others, self.rough_steps)[0]
        return paths

    def reaches(self, source: int, targets: Ints) -> Flags:
        """Tell which targets have a path from the source, if other nodes and cables are ignored."""
        if not len(targets):
            return np.zeros(0, bool)
        cable = self.cable(source, source, 1.0)._replace(rules=self.rules._replace(clearance=0.0))
        model = CostModel(self.space.surface, self.others(), cable)
        points = self.nodes[np.r_[source, targets]]
        paths = self._paths(model, points, len(targets), self.space.extent, FEW_STEPS)
        return np.array([path is not None for path in paths])

    def path(
        self, cable: CableToRoute, others: OtherCables, box: Floats, lanes: Positions
    ) -> Positions | None:
        """Return the unpolished path inside the box, or None. It may use the points of `lanes`."""
        model = CostModel(self.space.surface, others, cable)
        return self._paths(model, np.r_[cable.first, cable.second, lanes], 1, box, ALL_STEPS)[0]

    def polish(
        self, cable: CableToRoute, line: Positions, others: OtherCables, steps: PolishSteps
    ) -> PricedLine:
        return polished(CostModel(self.space.surface, others, cable), line, steps)

    def cost(self, cable: CableToRoute, line: Positions, others: OtherCables) -> float:
        """Return the cost with bends and penalties. It is infinite if a segment breaks a rule."""
        return self.polish(cable, line, others, ONLY_PRICE)[1]

    def _paths(
        self, model: CostModel, points: Positions, targets: int, box: Floats, steps: int
    ) -> list[Positions | None]:
        lattice = self.space.lattice
        squares = (box.reshape(2, 2) - (lattice.corner.real, lattice.corner.imag)) / lattice.step
        low, high = (squares + np.array([[0], [1]])).clip(0, lattice.position.shape).astype(int)
        (west, south), (columns, rows) = low.tolist(), (high - low).tolist()
        reach = math.ceil(self.rules.clearance / lattice.step) + 3
        least_price = (model.cable.price + self.ground.least_price) * (targets == 1)
        query = PathQuery(points, targets, west, south, columns, rows, steps, reach, least_price)
        return cheapest_paths(model, lattice, query)
