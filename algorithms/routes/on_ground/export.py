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
from ...base.parallel import ONE_THREAD, Executor
from ...electrical.export import sized_exports
from ...ground.area import allowed_area, polygons_of
from ...ground.measure import measure
from ...ground.pricing import ground_cost
from ...model.export import ExportRoutes, Exports, GridConnection
from ...model.network import Network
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

    def sketch(self, problem: Problem) -> ExportRoutes:
        """Route each export cable roughly and alone, which is enough to compare two places.

        A substation from which no route leads to the grid is left out.
        """
        _, found, lines = self._alone(problem, np.arange(problem.substation_count), ONE_THREAD)
        return self._measured(problem, found, np.array(list(map(line_through, lines)), object))

    def exports_past(self, problem: Problem, network: Network, executor: Executor) -> Exports:
        """Return the export cables that a layout needs, with their routes and their circuits."""
        served = self.grid.served_by(problem, network)
        routes = self.route_past(problem, served, network.ends, network.routes, executor)
        return self.sized(problem, routes, network)

    def sized(self, problem: Problem, routes: ExportRoutes, network: Network) -> Exports:
        """Return the export cables that a layout needs, along given routes."""
        loads = network.substation_loads(problem.substation_count)
        served = routes.of(self.grid.served_by(problem, network))
        return sized_exports(self.grid.cable_types, served, loads)

    def route_past(
        self,
        problem: Problem,
        substations: Ints,
        ends: Ints,
        routes: np.ndarray,
        executor: Executor,
    ) -> ExportRoutes:
        """Route the substations' export cables past the farm's, which have `ends` and `routes`.

        Raise `InfeasibleError` if one of them finds no route that keeps the rules.
        """
        router, found, lines = self._alone(problem, substations, executor)
        if len(failed := np.setdiff1d(substations, found[:, 0])):
            raise no_export_route(problem, failed)
        count, ends = len(lines), np.r_[_nodes_of(problem, found), ends]
        price, movable = np.full(len(ends), self.grid.price), np.arange(len(ends)) < count
        lines += map(positions_of, routes)
        laid = LaidCables(router, ends, price, lines, executor.control)
        is_unplaced = Laying(laid, movable, executor).lay()
        if problem.rules.installation:
            lines = laid.lines[:count]
            return self.shaped_past(problem, found, lines, ends[count:], routes, executor)
        routes, is_faulty = finish(self.grid.added_to(problem), ends, laid.lines)
        if len(failed := np.flatnonzero(is_unplaced | is_faulty & movable)):
            raise no_export_route(problem, substations[failed])
        return self._measured(problem, found, routes[:count])

    def shaped_past(
        self,
        problem: Problem,
        pairs: Ints,
        lines: list[Positions],
        ends: Ints,
        routes: np.ndarray,
        executor: Executor,
    ) -> ExportRoutes:
        """Shape these export lines for the installation rules, among the farm's cables.

        `pairs` has the substation and the grid point of each. If one fails, it is offered the
        routes that pass some turbines on their other side, and those that swing wide of its breach.
        """
        from ..shaping.beside import laid_beside

        whole, count = self.grid.added_to(problem), len(lines)
        farm = list(map(positions_of, routes))
        spacious = self._with_space(problem) if len(ends) < problem.turbine_count else whole
        own = _nodes_of(problem, pairs)
        offers = measured(spacious, links_along(spacious, own, lines))
        for has_another_try in (True, False):
            shaped = laid_beside(spacious, offers, self.grid.price, ends, farm, executor)
            routes, is_faulty = finish(whole, shaped.ends, shaped.drawn.as_list())
            if not len(failed := np.flatnonzero((is_faulty | (shaped.broken > 0))[:count])):
                return self._measured(problem, pairs, routes[:count])
            for cable in failed if has_another_try else ():
                swings = _swings(lines[cable], shaped.place[cable])
                wide = links_along(spacious, own[[cable] * len(swings)], swings)
                offers = joined(offers, measured(spacious, wide))[0]
                offers = joined(offers, routes_of_a_pair(spacious, own[cable]))[0]
        error = no_export_route(problem, pairs[failed, 0])
        raise InfeasibleError(f"{error} {breach_text(whole, shaped)}".strip())

    def _with_space(self, problem: Problem) -> Problem:
        """Return the export cables' problem, whose clearance leaves space for their strips."""
        rules = problem.rules
        clearance = max(rules.clearance, 2 * STRIP * rules.spacing, STRIP * rules.lane_width)
        return self.grid.added_to(problem).with_rules(clearance=clearance)

    def _alone(
        self, problem: Problem, substations: Ints, executor: Executor
    ) -> tuple[Router, Ints, list[Positions]]:
        """Return the router, and for each substation that has a way to the grid the cheapest one.

        That is a row of the substation and its grid point, and a rough line.
        """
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

        nodes = (problem.turbine_count + substations).tolist()
        found = executor.map(cheapest, nodes, tr("Finding routes"))
        pairs = [(own, point) for own, (point, line) in zip(substations, found) if line is not None]
        lines = [line for _, line in found if line is not None]
        return router, np.array(pairs, np.int64).reshape(-1, 2), lines

    def _measured(self, problem: Problem, pairs: Ints, routes: np.ndarray) -> ExportRoutes:
        length = measure(routes, problem.allowance, self.grid.ground)
        ground = ground_cost(self.grid.ground, routes)
        return ExportRoutes(pairs[:, 0], pairs[:, 1], routes, length, ground)


def _nodes_of(problem: Problem, pairs: Ints) -> Ints:
    """Return rows of a substation and a grid point as nodes of the export cables' problem."""
    return pairs + np.array([problem.turbine_count, problem.node_count])


def _swings(line: Positions, place: complex) -> list[Positions]:
    """Return the line with one more vertex, at several distances to either side of the place."""
    legs = lines_between(np.c_[line[:-1], line[1:]])
    leg = shapely.distance(legs, shapely.Point(place.real, place.imag)).argmin()
    aside = 1j * np.exp(1j * np.angle(line[leg + 1] - line[leg]))
    return [np.insert(line, leg + 1, place + distance * aside) for distance in SWINGS_M]


def around_exports(problem: Problem, exports: ExportRoutes) -> Problem:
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


def no_export_route(problem: Problem, substations: Ints) -> InfeasibleError:
    text = tr(
        "Found no route for the export cable from {names} to the grid.",
        names=listing(problem.names[problem.turbine_count + each] for each in substations),
    )
    return InfeasibleError(text)
