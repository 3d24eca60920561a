"""The cheapest route for one cable, or for many from one node, among given nodes and cables."""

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
from .polish import PolishSteps, polished
from .routing_space import RoutingSpace
from .segments import CableToRoute, OtherCables, others_of

BEND_M = 2.0  # a bend must save as much as this length of its cable costs, with the usual ground
DETOUR_SHARE = 0.4  # of a route's span: how far aside the first search for it looks
LEAST_DETOUR_SQUARES = 40
ONLY_PRICE = PolishSteps(0.0, 0.0, 0, False)


class Router:
    """A route is its vertices, from its first node on."""

    def __init__(self, space: RoutingSpace, problem: Problem) -> None:
        self.space, self.nodes = space, as_positions(problem.points)
        self.ground, self.allowance = problem.given_ground, problem.allowance
        self.rules = problem.rules.on_routes

    @property
    def step(self) -> float:
        return self.space.lattice.step

    @property
    def rough(self) -> PolishSteps:
        return PolishSteps(self.step / 2, self.step / 10, 1, False)

    @property
    def fine(self) -> PolishSteps:
        return PolishSteps(self.step, 0.05, 3, True)

    def cable(self, first: int, second: int, price: float) -> CableToRoute:
        """It keeps every rule. `price` is that of the cable table."""
        rules, price = self.rules, price * (1 + self.allowance.slack)
        return CableToRoute(
            complex(self.nodes[first]),
            complex(self.nodes[second]),
            float(price),
            float(BEND_M * (price + self.ground.usual_price)),
            first,
            second,
            rules,
            rules.spacing + 0.002,
            max(0.9 * rules.convergence - 1, 0.1),
            squeeze_price=math.inf,
            room=0.0,
            room_price=0.0,
        )

    def metre_price(self, cable: CableToRoute) -> float:
        return cable.price + self.ground.usual_price

    def may_lay(self, line: Positions) -> bool:
        """By the rules that no single leg tells."""
        shape, limit = np.array([line_through(line)]), self.rules.max_length
        if limit < math.inf and measure(shape, self.allowance, self.ground)[0] > limit:
            return False
        return bool(shapely.is_simple(shape)[0])

    def others(self, lines: Sequence[Positions] = (), box: Floats | None = None) -> OtherCables:
        """With the nodes, as far as they matter in this box."""
        nodes = self.nodes
        if box is not None:
            low, high = box[:2] - self.rules.clearance, box[2:] + self.rules.clearance
            nodes = nodes[(nodes.real >= low[0]) & (nodes.real <= high[0])]
            nodes = nodes[(nodes.imag >= low[1]) & (nodes.imag <= high[1])]
        return others_of(nodes, list(lines))

    def box_around(self, points: Positions) -> Floats:
        """Where routes between these points are looked for first."""
        span = np.abs(points - points[0]).max()
        margins = DETOUR_SHARE * span, LEAST_DETOUR_SQUARES * self.step, 3 * self.rules.clearance
        return box_of(points) + max(margins) * np.array([-1, -1, 1, 1])

    def fan(
        self, cable: CableToRoute, targets: Positions, others: OtherCables
    ) -> list[Positions | None]:
        """Roughly polished routes from the cable's first node to each of the targets."""
        spots, source = np.r_[cable.first, targets], cable._replace(second=cable.first)
        paths = self._paths(source, others, spots, len(targets), self.box_around(spots), FEW_STEPS)
        if any(path is None for path in paths):
            everywhere = np.array(self.space.extent)
            paths = self._paths(source, others, spots, len(targets), everywhere, FEW_STEPS)
        return [
            None
            if path is None
            else self.polish(cable._replace(second=complex(path[-1])), path, others, self.rough)[0]
            for path in paths
        ]

    def reaches(self, source: int, targets: Ints) -> Flags:
        """Whatever other nodes and cables are in the way."""
        if not len(targets):
            return np.zeros(0, bool)
        cable = self.cable(source, source, 1.0)._replace(rules=self.rules._replace(clearance=0.0))
        spots, everywhere = self.nodes[np.r_[source, targets]], np.array(self.space.extent)
        paths = self._paths(cable, self.others(), spots, len(targets), everywhere, FEW_STEPS)
        return np.array([path is not None for path in paths])

    def path(
        self, cable: CableToRoute, others: OtherCables, box: Floats, lanes: Positions
    ) -> Positions | None:
        """Not yet polished. It may also run over the points of `lanes`."""
        spots = np.r_[cable.first, cable.second, lanes]
        return self._paths(cable, others, spots, 1, box, ALL_STEPS)[0]

    def polish(
        self, cable: CableToRoute, line: Positions, others: OtherCables, care: PolishSteps
    ) -> tuple[Positions, float]:
        return polished(self.space.surface, others, cable, line, care)

    def cost(self, cable: CableToRoute, line: Positions, others: OtherCables) -> float:
        """With its bends and hindrances; infinite if it breaks a rule."""
        return self.polish(cable, line, others, ONLY_PRICE)[1]

    def _paths(
        self,
        cable: CableToRoute,
        others: OtherCables,
        spots: Positions,
        targets: int,
        box: Floats,
        steps: int,
    ) -> list[Positions | None]:
        lattice = self.space.lattice
        squares = (box.reshape(2, 2) - (lattice.corner.real, lattice.corner.imag)) / lattice.step
        low, high = (
            (squares + np.array([[0], [1]])).clip(0, lattice.position.shape).astype(int).tolist()
        )
        query = PathQuery(
            spots,
            targets,
            low[0],
            low[1],
            high[0] - low[0],
            high[1] - low[1],
            steps,
            node_reach=math.ceil(self.rules.clearance / lattice.step) + 3,
            least_price=(cable.price + self.ground.least_price) * (targets == 1),
        )
        return cheapest_paths(self.space.surface, lattice, others, cable, query)
