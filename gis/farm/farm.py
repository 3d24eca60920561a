"""This module puts the user's inputs together as one `Farm`.

A farm is read in three steps, which `read_farm` takes in turn. `farm_of` makes it from the nodes,
the cables and the area. `Farm.with_steering` adds the kept and forbidden links. `Farm.with_ground`
comes last, as the ground must reach as far as those links.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from ...algorithms.base.arrays import NONE, Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.base.nearest import nearest_points
from ...algorithms.ground.area import allowed_area
from ...algorithms.model.allowance import Allowance
from ...algorithms.model.export import GridConnection
from ...algorithms.model.problem import Problem
from ...errors import InfeasibleError, InputError
from ...options import FarmOptions
from ..reading.cables.cable_table import read_cable_table
from ..reading.formats.opening import Source
from ..reading.geometry.layers import Layer
from ..reading.nodes.nodes import Nodes, read_farm_layers, substations_of, turbines_of
from ..reading.nodes.plausibility import check_positions
from .area import AreaLayers, AreaShapes, area_shapes, read_area_layers, with_area
from .failures import failures_of
from .grid_connection import grid_connection, read_grid_layer
from .ground import PointsToCover, RoutingLayers, check_risers, ground_of, read_ground_layers
from .installation import installation_of
from .projection import Projection
from .ratings import Ratings, read_ratings
from .rules import rules_of
from .steering import LinkReader, SteeringLayers, read_steering_layers, steering_of
from .trenching import read_roads, trenching_of, with_kept_links_in_trenches
from .unused_columns import warn_of_unused_columns

ON_A_NODE_M = 1e-4


@dataclass(frozen=True, eq=False)
class Farm:
    """A `Farm` is a `Problem` in metres, with what is needed to give results in the user's terms.

    `coordinates` has all nodes in the turbines' CRS, and `rows` the number of each in its layer.
    `shapes` has the border and the obstacles from which the problem's area was made, and `grid` has
    the grid points, if there are any. If some substations are not built, they are left out, and
    `with_candidates` is the farm that has them too.
    """

    problem: Problem
    projection: Projection
    coordinates: Floats
    rows: Ints
    ratings: Ratings
    shapes: AreaShapes
    grid: GridConnection | None = None
    with_candidates: Farm | None = None

    @property
    def as_given(self) -> Farm:
        return self.with_candidates or self

    def without_blocked_substations(self) -> Farm:
        """Return the farm without the candidates whose clearance or sectors a kept link runs in."""
        problem, rules = self.problem, self.problem.rules
        if rules.substation_price is None or not len(rules.steering.kept):
            return self
        kept, count = shapely.multilinestrings(rules.steering.routes), problem.turbine_count
        required = problem.substations_in(rules.steering.kept)

        def is_free(node: int) -> bool:
            point = problem.points[[node]]
            sectors = rules.installation.for_nodes(np.array([node])).polygons(point)
            is_clear = kept.distance(shapely.points(point)[0]) >= rules.on_routes.clearance
            return is_clear and not shapely.intersects(sectors, kept).any()

        free = [each for each in range(problem.substation_count) if is_free(count + each)]
        usable = np.union1d(required, free).astype(np.int64)
        return self.with_substations(usable) if len(usable) else self

    def built_for(self, ends: Ints) -> Ints:
        """Return the substations of a drawn layout: those of these links, and of the kept ones.

        If those could never take the farm, it has all, so that its overloads can still be judged.
        """
        built = self.problem.built_for(np.r_[ends, self.problem.rules.steering.kept])
        if len(built) < self.problem.substation_count:
            with suppress(InputError, InfeasibleError):
                self.problem.with_substations(built)
                return built
        return np.arange(self.problem.substation_count)

    def with_substations(self, built: Ints) -> Farm:
        """Return the farm with only the substations that are built, which come in rising order."""
        if len(built) == self.problem.substation_count:
            return self
        stays = self.problem.numbers(built) != NONE
        return replace(
            self,
            problem=self.problem.with_substations(built),
            coordinates=self.coordinates[stays],
            rows=self.rows[stays],
            with_candidates=self.as_given,
        )

    def with_steering(self, layers: SteeringLayers, options: FarmOptions, control: Control) -> Farm:
        """Return the farm with its kept and forbidden links."""
        if not any(layers):
            return self
        problem = self.problem
        nodes = problem.points, problem.names
        certain = problem.turbine_count if options.prices_substations else None
        reader = LinkReader(*nodes, self.projection, options, control, certain)
        return replace(self, problem=problem.with_rules(steering=steering_of(layers, reader)))

    def with_output(self, crs: Any, control: Control) -> Farm:
        return replace(self, projection=self.projection.with_output(crs, control))

    def lines_from_metres(self, lines: np.ndarray, drawn: Floats | None = None) -> np.ndarray:
        """Return the lines in the turbines' CRS.

        A vertex on a node, or on one of the `drawn` coordinates, gets the very digits of the input.
        """
        metres, line = shapely.get_coordinates(lines, return_index=True)
        vertices = self.projection.from_metres(metres).copy()
        known = [] if drawn is None else [(self.projection.to_metres(drawn), drawn)]
        for points, coordinates in [*known, (self.problem.points, self.coordinates)]:
            distance, near = nearest_points(points, metres)
            is_on_it = distance < ON_A_NODE_M
            vertices[is_on_it.any(axis=1)] = coordinates[near[is_on_it]]
        return shapely.linestrings(vertices, indices=line) if len(lines) else lines

    def with_ground(
        self,
        layers: RoutingLayers,
        options: FarmOptions,
        control: Control,
        drawn: Sequence[Layer] = (),
        fixed_nodes: int | None = None,
    ) -> Farm:
        """Return the farm with its ground, its trenches and its grid connection.

        The ground is read as far as the kept links and the `drawn` lines. Only the first
        `fixed_nodes` nodes need data beneath them, as the others may yet move.
        """
        problem, projection, count = self.problem, self.projection, self.problem.turbine_count
        points, names = problem.points[:fixed_nodes], problem.names[:fixed_nodes]
        if any(layers.ground) or options.trench_price is not None:
            kept = problem.rules.steering.routes
            lines = [projection.shapes_in_metres(each, Control.silent()) for each in drawn]
            others = shapely.get_coordinates(np.concatenate([kept, *lines]))
            others = others[shapely.intersects_xy(allowed_area(problem.points, None, None), others)]
            to_cover = PointsToCover(points, names, np.r_[others, problem.points])
            trenching = trenching_of(layers.roads, to_cover.extent, projection, options, control)
            problem = with_kept_links_in_trenches(replace(problem, trenching=trenching), control)
        if any(layers.ground):
            ground = ground_of(layers.ground, to_cover, projection, options, control)
            problem = replace(problem, ground=ground)
            if options.risers and layers.ground.elevation:
                check_risers(layers.ground.elevation, problem, options, control)
        to_cover = PointsToCover(points[count:], names[count:], points[:count])
        grid = grid_connection(layers, to_cover, projection, self.ratings, options, control)
        return replace(self, problem=problem, grid=grid)


def read_routing_layers(area: AreaLayers, options: FarmOptions, control: Control) -> RoutingLayers:
    options.require_partners()
    ground, roads = read_ground_layers(options, control), read_roads(options, control)
    return RoutingLayers(ground, roads, read_grid_layer(options, control), area.obstacles)


def read_farm(
    turbines: Source,
    substations: Source,
    cables: Source,
    options: FarmOptions,
    control: Control,
    drawn: Sequence[Layer] = (),
) -> Farm:
    """Read one farm from its sources. Its ground reaches as far as the `drawn` lines too."""
    layers = read_farm_layers(turbines, substations, options, control)
    nodes = turbines_of(layers[0], options, control), substations_of(layers[1], options, control)
    cable_table = read_cable_table(cables, options, control)
    ratings = read_ratings(nodes[0].table, cable_table, options, control)
    area = read_area_layers(options, control)
    farm = farm_of(*nodes, ratings, area, options, control)
    farm = farm.with_steering(read_steering_layers(options, control), options, control)
    return farm.with_ground(read_routing_layers(area, options, control), options, control, drawn)


def farm_of(
    turbines: Nodes,
    substations: Nodes,
    ratings: Ratings,
    area: AreaLayers | AreaShapes,
    options: FarmOptions,
    control: Control,
) -> Farm:
    """Return a farm that has its rules and its area, but no kept links and no ground yet."""
    projection = Projection.for_farm(turbines.coordinates, turbines.crs)

    def joined(axes: slice, control: Control) -> Floats:
        others = projection.from_layer(substations.coordinates[:, axes], substations, control)
        return np.r_[turbines.coordinates[:, axes], others]

    def swapped() -> Floats:
        return projection.to_metres(joined(slice(None, None, -1), Control.silent()))

    coordinates = joined(slice(None), control)
    points, names = projection.to_metres(coordinates), (*turbines.ids, *substations.ids)
    clearance = options.clearance_without_trenches
    check_positions(points, names, len(turbines.ids), clearance, swapped, control)
    warn_of_unused_columns(turbines.table, substations.table, ratings, options, control)
    installation = installation_of((turbines, substations), points, projection, options)
    problem = Problem(
        points,
        names,
        turbine_load=ratings.turbine_load,
        rules=rules_of(substations.table, ratings, installation, options),
        cable_types=ratings.cable_types(),
        unit_mw=ratings.unit_mw if ratings.mixed else None,
        allowance=Allowance(options.slack, options.end_length),
        failures=failures_of(ratings, control),
        operating_point=ratings.operating_point(),
    )
    if isinstance(area, AreaLayers):
        area = area_shapes(area, points, projection, options, control)
    rows = np.r_[turbines.table.frame.index, substations.table.frame.index]
    return Farm(with_area(problem, area, control), projection, coordinates, rows, ratings, area)
