"""Lay cables side by side where they pass one corner, one turbine or one gap.

The search draws each route as if it were alone. Here a cable keeps from every centre near it the
centre's own radius, and one spacing for each cable between them. Pulled tight around those discs,
the cables keep their order and their distance (after Leiserson and Maley 1985).
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from ..base.arrays import Flags, Floats, Ints
from ..base.geometry import as_points
from ..ground.site import site_of
from ..model.problem import Problem
from ..model.rules import CONVERGENCE_SPACINGS
from .bending import CORNER_RADIUS_M, LEAST_CLEARANCE_M, node_radius
from .lanes import Course, Passage, line_around
from .links import Links, lines_of, select
from .taut import centre_of

MOST_ROUNDS = 30


def spread(problem: Problem, links: Links, laid: Ints) -> tuple[list[Floats], Flags]:
    """Each turbine's line, and which of them still lack room."""
    cables = select(links, laid)
    lines, bent = lines_of(links, laid), np.diff(cables.start) > 2
    if problem.rules.allow_crossings or not bent.any():
        return lines, np.zeros(len(laid), bool)
    owner = np.repeat(np.arange(len(laid)), np.diff(cables.start))
    shapes = shapely.linestrings(as_points(cables.vertex), indices=owner)
    cramped, moved = _cramped(problem, cables.ends, shapes, bent), np.zeros(len(laid), bool)
    original = shapes.copy()
    for _ in range(3):  # a cable that makes way may come too near the next
        if not (cramped & ~moved).any():
            break
        moved |= cramped
        for cable, line in Bundles(problem, cables, original, moved).lines().items():
            lines[cable] = line if cables.ends[cable, 0] == cable else line[::-1]
            shapes[cable], bent[cable] = shapely.LineString(line), len(line) > 2
        cramped = _cramped(problem, cables.ends, shapes, bent)
        cramped |= _trespassing(problem, cables.ends, shapes, np.flatnonzero(moved))
    return lines, cramped


class Bundles:
    """The lanes of the cables that have to move."""

    def __init__(self, problem: Problem, cables: Links, shapes: np.ndarray, moved: Flags) -> None:
        site, self.rules = site_of(problem), problem.rules
        self.centres, self.node_count = site.centres, len(site.nodes)
        self.own_radius = np.full(len(site.centres), CORNER_RADIUS_M)
        self.own_radius[: self.node_count] = node_radius(problem.rules)
        self.courses = {
            cable: Course.of(
                cables.ends[cable],
                cables.pivot[cables.start[cable] : cables.start[cable + 1]],
                site.centres,
                self.own_radius,
            )
            for cable in np.flatnonzero(moved).tolist()
        }
        self.passages: dict[int, dict[int, Passage]] = {cable: {} for cable in self.courses}
        self.inner: dict[tuple[int, int], list[int]] = {}  # by centre and cable
        for centre, passing in self._passing(shapes).items():
            for passage in passing:
                self.passages[passage.cable][centre] = passage
                self.inner[centre, passage.cable] = [
                    other.cable
                    for other in passing
                    if other is not passage
                    and passage.is_beside(other)
                    and passage.is_outside(other)
                ]

    def _passing(self, shapes: np.ndarray) -> dict[int, list[Passage]]:
        """By centre, the cables near enough that the widest bundle could reach it."""
        moved, spacing = list(self.courses), self.rules.spacing
        most = np.bincount(
            [c for course in self.courses.values() for c in course.number[1:-1]]
        ).max()
        reach = self.own_radius[0] + 2 * (most + 1) * spacing
        index = shapely.STRtree(shapely.points(as_points(self.centres)))
        passing: dict[int, list[Passage]] = defaultdict(list)
        for position, centre in index.query(shapes[moved], "dwithin", distance=reach).T.tolist():
            course = self.courses[moved[position]]
            if centre not in (course.number[0], course.number[-1]):
                passage = course.passage(moved[position], centre, self.centres[centre])
                passing[centre] += [passage] if passage else []
        return passing

    def lines(self) -> dict[int, Floats]:
        """A vertex stands out from its disc, so radii and lines are refined in turn."""
        overshoot: dict[tuple[int, int], float] = {}
        lines = {}
        for _ in range(MOST_ROUNDS):
            radii, grown = self._radii(overshoot), False
            for cable, course in self.courses.items():
                vertex, pivot = line_around(
                    course, self.passages[cable], radii[cable], self.centres
                )
                if len(vertex):
                    lines[cable] = as_points(vertex)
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
        distance = self.passages[cable][centre].distance
        return (
            min(self.own_radius[centre], max(distance - 1e-4, 1e-4))
            if len(self.passages[cable][centre].discs) > 1
            else self.own_radius[centre]
        )


def _cramped(problem: Problem, ends: Ints, shapes: np.ndarray, bent: Flags) -> Flags:
    """Cables with another's bend nearer than the spacing, and those others."""
    spacing, chosen = problem.rules.spacing, np.flatnonzero(bent)
    vertices, owner = shapely.get_coordinates(shapes[chosen], return_index=True)
    is_bend = (np.diff(owner, prepend=-1) == 0) & (np.diff(owner, append=-1) == 0)
    bends, owner = vertices[is_bend], chosen[owner[is_bend]]
    bend, other = shapely.STRtree(shapes).query(shapely.points(bends), "dwithin", distance=spacing)
    one = owner[bend]
    excused = one == other
    for node in ends[one].T:
        near = (
            np.hypot(*(bends[bend] - problem.points[node]).T) < CONVERGENCE_SPACINGS * spacing - 1
        )
        excused |= near & (node[:, None] == ends[other]).any(axis=1)
    cramped = np.zeros(len(shapes), bool)
    cramped[one[~excused]] = cramped[other[~excused]] = True

    one, other = shapely.STRtree(shapes).query(shapes[chosen], "intersects")
    one = chosen[one]
    meeting = ~shapely.relate_pattern(shapes[one], shapes[other], "FF*F*****") & (one != other)
    cramped[one[meeting]] = cramped[other[meeting]] = True
    cramped[chosen] |= ~shapely.is_simple(shapes[chosen])
    return cramped


def _trespassing(problem: Problem, ends: Ints, shapes: np.ndarray, moved: Ints) -> Flags:
    """Cables that were pushed out of the area, or too near a node."""
    wrong = np.zeros(len(shapes), bool)
    clearance = max(problem.rules.clearance - 5e-4, LEAST_CLEARANCE_M / 2)
    nodes = shapely.STRtree(shapely.points(problem.points))
    line, node = nodes.query(shapes[moved], "dwithin", distance=clearance)
    wrong[moved[line][(node[:, None] != ends[moved[line]]).all(axis=1)]] = True
    if problem.area is not None:
        wrong[moved] |= ~shapely.covers(problem.tolerant_area, shapes[moved])
    return wrong
