"""Lay flat routes side by side where they pass one corner, one turbine or one passage.

The search draws each route as if it were alone. Here a route keeps a distance from every centre
near it: the centre's own radius, and one spacing for each route between them. Pulled tight round
discs of those radii, the routes keep their order and their spacing (after Leiserson and Maley
1985).
"""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np
import shapely

from ..base.arrays import Flags, Ints
from ..base.geometry import Positions, as_points
from ..ground.visibility import centre_of, visibility_of
from ..model.problem import Problem
from .bending import is_near_an_end
from .finishing import finish
from .lanes import DiscPath, Passing, line_in_lane
from .links import Links, select, vertices_of

MOST_MOVES = 3  # A cable that makes way may come too near the next, which must then move too.
MOST_REFINEMENTS = 30  # This bounds the work if the radii of a bundle keep growing.


def spread(problem: Problem, links: Links, laid: Ints) -> tuple[np.ndarray, Flags]:
    """Return the finished routes, and which of them still break a rule. A kept one never moves."""
    cables, lines = select(links, laid), vertices_of(links, laid)
    original, is_faulty = finish(problem, cables.ends, lines)
    routes, moved = original, np.zeros(len(laid), bool)
    for _ in range(MOST_MOVES if links.rules.forbids_crossings else 0):
        if not (is_faulty & ~moved).any():
            break
        moved |= is_faulty
        for cable, line in Bundles(problem, cables, original, moved).lines().items():
            lines[cable] = line
        routes, is_faulty = finish(problem, cables.ends, lines)
    return routes, is_faulty


class Bundles:
    """`Bundles` works out the lanes of the cables that have to move.

    `paths` holds each such cable's route as it was drawn alone. `passings[cable][centre]` says how
    it passes a centre, and `inner[centre, cable]` lists the cables between it and that centre.
    """

    def __init__(self, problem: Problem, cables: Links, shapes: np.ndarray, moved: Flags) -> None:
        visibility, self.rules = visibility_of(problem), problem.rules
        self.centres, self.own_radius = visibility.centres, visibility.radii
        self.kept_corners = set(visibility.kept_corners)
        self.paths = {c: DiscPath.of(cables, c, visibility) for c in np.flatnonzero(moved).tolist()}
        self.passings: dict[int, dict[int, Passing]] = {cable: {} for cable in self.paths}
        self.inner: dict[tuple[int, int], list[int]] = {}
        for centre, passings in self._passings_by_centre(shapes).items():
            for own in passings:
                beside = (other for other in passings if other is not own and own.is_beside(other))
                self.inner[centre, own.cable] = [o.cable for o in beside if own.is_outside(o)]
                self.passings[own.cable][centre] = own

    def _passings_by_centre(self, shapes: np.ndarray) -> dict[int, list[Passing]]:
        """Return, by centre, the passings of all cables whose widest bundle could reach it."""
        moved, spacing = list(self.paths), self.rules.spacing
        bends = Counter(c for path in self.paths.values() for c in path.number[1:-1])
        most = max(bends.values(), default=0)
        reach = self.own_radius[0] + 2 * (most + 1) * spacing
        index = shapely.STRtree(shapely.points(as_points(self.centres)))
        passings: dict[int, list[Passing]] = defaultdict(list)
        for position, centre in index.query(shapes[moved], "dwithin", distance=reach).T.tolist():
            path = self.paths[moved[position]]
            if self._is_foreign(path, centre):
                passing = path.passing(moved[position], centre, self.centres[centre])
                passings[centre] += [passing] if passing else []
        return passings

    def _is_foreign(self, path: DiscPath, centre: int) -> bool:
        """Tell whether the route must keep its distance from the centre.

        Near its own nodes, a route converges with a kept route, unless it bends round that corner.
        """
        if centre in self.kept_corners and centre not in path.number:
            first, second = path.centre[[0, -1]]
            return not is_near_an_end(self.centres[centre], first, second, self.rules.convergence)
        return centre not in (path.number[0], path.number[-1])

    def lines(self) -> dict[int, Positions]:
        """Return the new line of each cable that has one.

        The vertices of a bend overshoot its disc, and the next lane must clear them. So the radii
        and the lines are refined in turn, until no overshoot grows.
        """
        overshoot: dict[tuple[int, int], float] = {}
        lines = {}
        for _ in range(MOST_REFINEMENTS):
            radii, grown = self._radii(overshoot), False
            for cable, path in self.paths.items():
                vertex, pivot = line_in_lane(path, self.passings[cable], radii[cable], self.centres)
                if len(vertex):
                    lines[cable] = vertex
                for point, centre in zip(vertex[1:-1], centre_of(pivot[1:-1]).tolist()):
                    beyond = abs(point - self.centres[centre]) - radii[cable][centre]
                    if beyond > overshoot.get((centre, cable), 0.0) + 1e-3:
                        overshoot[centre, cable], grown = beyond + 0.01, True
            if not grown:
                break
        return lines

    def _radii(self, overshoot: dict[tuple[int, int], float]) -> dict[int, dict[int, float]]:
        """Return each cable's radius at each centre, working from the inner lanes outwards.

        A disc must not cover an end of its route. Near that end the radius is therefore cut back
        smoothly, and the cables converge.
        """
        radii: dict[int, dict[int, float]] = {cable: {} for cable in self.paths}
        for (centre, cable), inner in sorted(self.inner.items(), key=lambda item: len(item[1])):
            radius = self._least_radius(centre, cable)
            for other in inner:
                taken = radii[other].get(centre, 0.0) + overshoot.get((centre, other), 0.0)
                radius = max(radius, taken + self.rules.spacing + 0.01)
            to_end = np.abs(self.paths[cable].centre[[0, -1]] - self.centres[centre]).min()
            if inner and radius > 0.7 * to_end:  # From here on, the radius tends to `to_end`.
                radius = to_end * (1 - 0.09 / (radius / to_end - 0.4))
            radii[cable][centre] = radius
        return radii

    def _least_radius(self, centre: int, cable: int) -> float:
        """Return the centre's radius, or less if the cable passes nearer without a bend there."""
        passing, radius = self.passings[cable][centre], self.own_radius[centre]
        return min(radius, max(passing.distance - 1e-4, 1e-4)) if len(passing.discs) > 1 else radius
