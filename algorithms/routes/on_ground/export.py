"""Route the export cables, and reserve a strip for them that the farm's cables must avoid."""

from __future__ import annotations

import dataclasses
import math

import numpy as np
import shapely
from shapely.ops import substring

from ....errors import InfeasibleError
from ....messages import listing, tr
from ...base.arrays import Ints
from ...base.geometry import Positions
from ...base.lines import line_through, lines_between, positions_of
from ...base.parallel import Executor
from ...ground.area import allowed_area, polygons_of
from ...ground.measure import measure
from ...ground.pricing import ground_cost
from ...model.export import Exports, GridConnection
from ...model.problem import Problem
from ..candidates import routes_of_a_pair
from ..finishing import finish
from ..links import joined, links_along
from ..measuring import measured
from ..shaping.breaches import breach_text
from .laid_cables import LaidCables
from .laying import Laying
from .router import Router
from .routing_space import RoutingSpace

STRIP = 1.1  # No other cable comes within this many spacings of an export cable.
IN_SECTOR_M = 0.5  # The first route may cut this far into a sector, so that it reaches the node.
SWINGS_M = (-1000, -500, -250, 250, 500, 1000)  # A failed route tries these ways round its breach.
TAPER = 10  # The strip grows from the substation to its full width over this many spacings.


class Exporter:
    """An `Exporter` routes a cable from each substation to the grid point that is cheapest for it.

    It keeps its lattice, so one exporter serves many layouts and many places of the substations.
    """

    def __init__(self, grid: GridConnection, problem: Problem) -> None:
        self.grid, area, points = grid, grid.area, np.r_[problem.points, grid.points]
        if len(sectors := problem.rules.installation.polygons(problem.points)):
            # An export cable has only one route, which must not lead between two closed sectors.
            area = allowed_area(
                points, area, shapely.union_all(shapely.buffer(sectors, -IN_SECTOR_M))
            )
        self.space = RoutingSpace(grid.ground, area, points)

    def sketch(self, problem: Problem, executor: Executor) -> Exports:
        """Route each export cable roughly and alone, which is enough to compare two places."""
        _, grid_point, lines = self._alone(problem, executor)
        return self._priced(problem, grid_point, np.array(list(map(line_through, lines))))

    def route_past(
        self, problem: Problem, ends: Ints, routes: np.ndarray, executor: Executor
    ) -> Exports:
        """Lay the export cables past the farm's cables, which have these `ends` and fixed `routes`.

        Raise `InfeasibleError` if one of them finds no route that keeps the rules.
        """
        router, grid_point, lines = self._alone(problem, executor)
        substations, count = np.arange(problem.turbine_count, problem.node_count), len(lines)
        ends = np.r_[np.c_[substations, problem.node_count + grid_point], ends]
        price, movable = np.full(len(ends), self.grid.price), np.arange(len(ends)) < count
        lines += map(positions_of, routes)
        laid = LaidCables(router, ends, price, lines, executor.control)
        is_unplaced = Laying(laid, movable, executor).lay()
        if problem.rules.installation:
            return self.shaped_past(
                problem, grid_point, laid.lines[:count], ends[count:], routes, executor
            )
        routes, is_faulty = finish(self.grid.added_to(problem), ends, laid.lines)
        if len(failed := np.flatnonzero(is_unplaced | is_faulty & movable)):
            raise _no_route(problem, failed)
        return self._priced(problem, grid_point, routes[:count])

    def shaped_past(
        self,
        problem: Problem,
        grid_point: Ints,
        lines: list[Positions],
        ends: Ints,
        routes: np.ndarray,
        executor: Executor,
    ) -> Exports:
        """Shape these export lines for the installation rules, among the farm's cables.

        If one fails, it is offered the routes that pass some turbines on their other side, and
        those that swing wide of its breach.
        """
        from ..shaping.beside import laid_beside

        whole, count = self.grid.added_to(problem), len(lines)
        farm = list(map(positions_of, routes))
        spacious = self._with_space(problem) if len(ends) < problem.turbine_count else whole
        own = np.c_[problem.turbine_count + np.arange(count), problem.node_count + grid_point]
        offers = measured(spacious, links_along(spacious, own, lines))
        for has_another_try in (True, False):
            shaped = laid_beside(spacious, offers, self.grid.price, ends, farm, executor)
            routes, is_faulty = finish(whole, shaped.ends, shaped.drawn.as_list())
            if not len(failed := np.flatnonzero((is_faulty | (shaped.broken > 0))[:count])):
                return self._priced(problem, grid_point, routes[:count])
            for cable in failed if has_another_try else ():
                swings = _swings(lines[cable], shaped.place[cable])
                wide = links_along(spacious, own[[cable] * len(swings)], swings)
                offers = joined(offers, measured(spacious, wide))[0]
                offers = joined(offers, routes_of_a_pair(spacious, own[cable]))[0]
        raise InfeasibleError(f"{_no_route(problem, failed)} {breach_text(whole, shaped)}".strip())

    def _with_space(self, problem: Problem) -> Problem:
        """Return the export cables' problem, whose clearance leaves space for their strips."""
        rules = problem.rules
        clearance = max(rules.clearance, 2 * STRIP * rules.spacing, STRIP * rules.lane_width)
        return self.grid.added_to(problem).with_rules(clearance=clearance)

    def _alone(self, problem: Problem, executor: Executor) -> tuple[Router, Ints, list[Positions]]:
        """Return the router, each substation's cheapest grid point, and its rough route there."""
        router = Router(
            self.space, self._with_space(problem).with_rules(spacing=problem.rules.lane_width)
        )
        others, targets = router.others(), router.nodes[problem.node_count :]

        def cheapest(substation: int) -> tuple[int, Positions | None]:
            cable = router.cable(substation, substation, self.grid.price)
            lines = router.routes_to(cable, targets, others)
            cost = [
                math.inf if line is None else router.cost(cable._replace(second=end), line, others)
                for end, line in zip(targets.tolist(), lines)
            ]
            return (best := int(np.argmin(cost))), lines[best]

        substations = range(problem.turbine_count, problem.node_count)
        found = executor.map(cheapest, substations, tr("Finding routes"))
        lines = [line for _, line in found if line is not None]
        if len(lines) < len(found):
            raise _no_route(problem, np.flatnonzero([line is None for _, line in found]))
        return router, np.array([number for number, _ in found]), lines

    def _priced(self, problem: Problem, grid_point: Ints, routes: np.ndarray) -> Exports:
        length = measure(routes, problem.allowance, self.grid.ground)
        ground = ground_cost(self.grid.ground, routes)
        return Exports(grid_point, routes, length, length * self.grid.price, ground)


def _swings(line: Positions, place: complex) -> list[Positions]:
    """Return the line with one more vertex, at several distances to either side of the place."""
    legs = lines_between(np.c_[line[:-1], line[1:]])
    leg = shapely.distance(legs, shapely.Point(place.real, place.imag)).argmin()
    aside = 1j * np.exp(1j * np.angle(line[leg + 1] - line[leg]))
    return [np.insert(line, leg + 1, place + distance * aside) for distance in SWINGS_M]


def around_exports(problem: Problem, exports: Exports) -> Problem:
    """Take a strip along each export cable out of the area, so that every method keeps off it."""
    spacing, given, strips = problem.rules.spacing, problem.rules.installation, []
    for route in (route for route in exports.routes if route.length > 3 * spacing):
        taper = min(TAPER * spacing, route.length)
        head = substring(route, 0, taper)
        beginning = shapely.get_point(head, -1).buffer(STRIP * spacing, quad_segs=2)
        rest = substring(route, taper, route.length).buffer(STRIP * spacing, quad_segs=2)
        strips += [shapely.GeometryCollection([head, beginning]).convex_hull, rest]
        if given.separation:
            approach = shapely.get_point(route, 0).buffer(given.approach_radius)
            strips.append((route - approach).buffer(1.01 * given.separation) - approach)
    kept = shapely.union_all(shapely.buffer(problem.rules.steering.routes, 0.2, cap_style="flat"))
    area = allowed_area(problem.points, None, None) if problem.area is None else problem.area
    return dataclasses.replace(problem, area=polygons_of(area - (shapely.union_all(strips) - kept)))


def _no_route(problem: Problem, substations: Ints) -> InfeasibleError:
    text = tr(
        "Found no route for the export cable from {names} to the grid.",
        names=listing(problem.names[problem.turbine_count + each] for each in substations),
    )
    return InfeasibleError(text)
