"""Lay cables side by side where they pass one corner, one turbine or one gap.

The search draws each route as if it were alone. Here a cable keeps from every centre near it the
centre's own radius, and one spacing for each cable between them. Pulled tight around those discs,
the cables keep their order and their distance (after Leiserson and Maley 1985).
"""

from __future__ import annotations

from collections import Counter, defaultdict

import numpy as np
import shapely

from ..base.arrays import Flags, Ints
from ..base.geometry import Positions, as_points
from ..ground.visibility import centre_of, visibility_of
from ..model.problem import Problem
from .finishing import finish
from .lanes import Course, Passing, line_around
from .links import Links, select, vertices_of

MOST_MOVES = 3  # A cable that makes way may come too near the next, which must then move too.
MOST_ROUNDS = 30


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
    """The lanes of the cables that have to move."""

    def __init__(self, problem: Problem, cables: Links, shapes: np.ndarray, moved: Flags) -> None:
        visibility, self.rules = visibility_of(problem), problem.rules
        self.centres, self.own_radius, self.posts = (
            visibility.centres,
            visibility.radii,
            set(visibility.posts),
        )
        self.courses = {
            cable: Course.of(
                cables.ends[cable],
                cables.pivot[cables.start[cable] : cables.start[cable + 1]],
                visibility.centres,
                self.own_radius,
            )
            for cable in np.flatnonzero(moved).tolist()
        }
        self.passings_of: dict[int, dict[int, Passing]] = {cable: {} for cable in self.courses}
        self.inner: dict[tuple[int, int], list[int]] = {}  # by centre and cable
        for centre, passings in self._passings(shapes).items():
            for passing in passings:
                self.passings_of[passing.cable][centre] = passing
                self.inner[centre, passing.cable] = [
                    other.cable
                    for other in passings
                    if other is not passing
                    and passing.is_beside(other)
                    and passing.is_outside(other)
                ]

    def _passings(self, shapes: np.ndarray) -> dict[int, list[Passing]]:
        """By centre, the cables near enough that the widest bundle could reach it."""
        moved, spacing = list(self.courses), self.rules.spacing
        bends = Counter(c for course in self.courses.values() for c in course.number[1:-1])
        most = max(bends.values(), default=0)
        reach = self.own_radius[0] + 2 * (most + 1) * spacing
        index = shapely.STRtree(shapely.points(as_points(self.centres)))
        passings: dict[int, list[Passing]] = defaultdict(list)
        for position, centre in index.query(shapes[moved], "dwithin", distance=reach).T.tolist():
            course = self.courses[moved[position]]
            if self._is_foreign(course, centre):
                passing = course.passing(moved[position], centre, self.centres[centre])
                passings[centre] += [passing] if passing else []
        return passings

    def _is_foreign(self, course: Course, centre: int) -> bool:
        """Near its own nodes a cable converges with kept routes, unless it bends around them."""
        if centre in self.posts and centre not in course.number:
            to_own_nodes = np.abs(course.centre[[0, -1]] - self.centres[centre])
            return to_own_nodes.min() > self.rules.convergence
        return centre not in (course.number[0], course.number[-1])

    def lines(self) -> dict[int, Positions]:
        """A vertex stands out from its disc, so radii and lines are refined in turn."""
        overshoot: dict[tuple[int, int], float] = {}
        lines = {}
        for _ in range(MOST_ROUNDS):
            radii, grown = self._radii(overshoot), False
            for cable, course in self.courses.items():
                vertex, pivot = line_around(
                    course, self.passings_of[cable], radii[cable], self.centres
                )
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
        radii: dict[int, dict[int, float]] = {cable: {} for cable in self.courses}
        for (centre, cable), inner in sorted(self.inner.items(), key=lambda item: len(item[1])):
            radius = self._least_radius(centre, cable)
            for other in inner:
                taken = radii[other].get(centre, 0.0) + overshoot.get((centre, other), 0.0)
                radius = max(radius, taken + self.rules.spacing + 0.01)
            # Near its own node a cable has no room for its lane; there the cables converge.
            room = np.abs(self.courses[cable].centre[[0, -1]] - self.centres[centre]).min()
            if inner and radius > 0.7 * room:
                radius = room * (1 - 0.09 / (radius / room - 0.4))
            radii[cable][centre] = radius
        return radii

    def _least_radius(self, centre: int, cable: int) -> float:
        """A cable that already passes nearer than a bend would may stay there."""
        distance = self.passings_of[cable][centre].distance
        return (
            min(self.own_radius[centre], max(distance - 1e-4, 1e-4))
            if len(self.passings_of[cable][centre].discs) > 1
            else self.own_radius[centre]
        )
