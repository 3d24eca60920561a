"""The user's inputs as one problem in metres, with what is needed to get back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...algorithms.base.arrays import Floats
from ...algorithms.base.control import Control
from ...algorithms.base.nearest import nearest_points
from ...algorithms.ground.area import allowed_area
from ...algorithms.model.allowance import Allowance
from ...algorithms.model.export import GridConnection
from ...algorithms.model.problem import Problem
from ...options import FarmOptions
from ..reading.cables.cable_table import read_cable_table
from ..reading.formats.opening import Source
from ..reading.geometry.layers import Layer
from ..reading.nodes.nodes import Nodes, read_farm_layers, substations_of, turbines_of
from ..reading.nodes.plausibility import check_positions
from .failures import failures_of
from .grid_connection import grid_connection, read_grid_layer
from .ground import GroundLayers, Places, check_risers, ground_of, read_ground_layers
from .projection import Projection
from .ratings import Ratings, read_ratings
from .rules import rules_of
from .site import SiteLayers, SiteShapes, read_site_layers, site_shapes, with_site
from .steering import LinkReader, SteeringLayers, read_steering_layers, steering_of
from .trenching import read_roads, trenching_of, with_kept_links_as_dug
from .unused_columns import warn_of_unused_columns

ON_A_NODE_M = 1e-4


class Surroundings(NamedTuple):
    ground: GroundLayers
    roads: list[Layer]
    grid: Layer | None
    obstacles: list[Layer]  # again, for the way to the grid


@dataclass(frozen=True, eq=False)
class Farm:
    problem: Problem
    projection: Projection
    coordinates: Floats  # of all nodes, in the turbines' CRS
    ratings: Ratings
    shapes: SiteShapes
    grid: GridConnection | None = None

    def steered(self, layers: SteeringLayers, options: FarmOptions, control: Control) -> Farm:
        """With its kept and forbidden links."""
        if not any(layers):
            return self
        problem = self.problem
        reader = LinkReader(problem.points, problem.names, self.projection, options, control)
        return replace(self, problem=problem.with_rules(steering=steering_of(layers, reader)))

    def with_output(self, crs: Any, control: Control) -> Farm:
        return replace(self, projection=self.projection.with_output(crs, control))

    def lines_as_given(self, lines: np.ndarray, drawn: Floats | None = None) -> np.ndarray:
        """In the turbines' CRS. A vertex on a node, or on a `drawn` one, has its very digits."""
        metres, line = shapely.get_coordinates(lines, return_index=True)
        vertices = self.projection.from_metres(metres).copy()
        known = [] if drawn is None else [(self.projection.to_metres(drawn), drawn)]
        for points, coordinates in [*known, (self.problem.points, self.coordinates)]:
            distance, near = nearest_points(points, metres)
            is_on_it = distance < ON_A_NODE_M
            vertices[is_on_it.any(axis=1)] = coordinates[near[is_on_it]]
        return shapely.linestrings(vertices, indices=line) if len(lines) else lines

    def on_ground(
        self,
        layers: Surroundings,
        options: FarmOptions,
        control: Control,
        drawn: Sequence[Layer] = (),
        settled: int | None = None,
    ) -> Farm:
        """It is read as far as the `drawn` lines. Nodes after the first `settled` may yet move."""
        problem, count, grid = self.problem, self.problem.turbine_count, None
        points, names = problem.points[:settled], problem.names[:settled]
        if any(layers.ground) or options.trench_price is not None:
            lines = [self.projection.shapes_in_metres(each, Control.silent()) for each in drawn]
            others = shapely.get_coordinates(
                np.concatenate([problem.rules.steering.routes, *lines])
            )
            others = others[shapely.intersects_xy(allowed_area(problem.points, None, None), others)]
            places = Places(points, names, np.r_[others, problem.points])
            trenching = trenching_of(layers.roads, places.extent, self.projection, options, control)
            problem = with_kept_links_as_dug(replace(problem, trenching=trenching), control)
        if any(layers.ground):
            ground = ground_of(layers.ground, places, self.projection, options, control)
            problem = replace(problem, ground=ground)
            if options.risers and layers.ground.elevation:
                check_risers(layers.ground.elevation, problem, options, control)
        if layers.grid:
            places = Places(points[count:], names[count:], points[:count])
            grid = grid_connection(
                layers.grid,
                layers.ground,
                layers.obstacles,
                places,
                self.projection,
                options,
                control,
            )
        return replace(self, problem=problem, grid=grid)


def read_surroundings(site: SiteLayers, options: FarmOptions, control: Control) -> Surroundings:
    options.require_partners()
    ground, roads = read_ground_layers(options, control), read_roads(options, control)
    return Surroundings(ground, roads, read_grid_layer(options, control), site.obstacles)


def read_farm(
    turbines: Source,
    substations: Source,
    cables: Source,
    options: FarmOptions,
    control: Control,
    drawn: Sequence[Layer] = (),
) -> Farm:
    sources, sinks = read_farm_layers(turbines, substations, options, control)
    nodes = turbines_of(sources, options, control), substations_of(sinks, options, control)
    ratings = read_ratings(
        nodes[0].table, read_cable_table(cables, options, control), options, control
    )
    site = read_site_layers(options, control)
    farm = farm_of(*nodes, ratings, site, options, control)
    farm = farm.steered(read_steering_layers(options, control), options, control)
    return farm.on_ground(read_surroundings(site, options, control), options, control, drawn)


def farm_of(
    turbines: Nodes,
    substations: Nodes,
    ratings: Ratings,
    site: SiteLayers | SiteShapes,
    options: FarmOptions,
    control: Control,
) -> Farm:
    projection = Projection.for_site(turbines.coordinates, turbines.crs)

    def joined(axes: slice, control: Control) -> Floats:
        adopted = projection.adopted(substations.coordinates[:, axes], substations, control)
        return np.r_[turbines.coordinates[:, axes], adopted]

    def swapped() -> Floats:
        return projection.to_metres(joined(slice(None, None, -1), Control.silent()))

    coordinates = joined(slice(None), control)
    points, names = projection.to_metres(coordinates), (*turbines.ids, *substations.ids)
    check_positions(points, names, len(turbines.ids), options.clearance, swapped, control)
    warn_of_unused_columns(turbines.table, substations.table, ratings, options, control)
    problem = Problem(
        points,
        names,
        turbine_load=ratings.turbine_load,
        rules=rules_of(substations.table, ratings, options),
        cable_types=ratings.cable_types(),
        unit_mw=ratings.unit_mw if ratings.mixed else None,
        allowance=Allowance(options.slack, options.end_length),
        failures=failures_of(ratings, control),
        operating_point=ratings.operating_point(),
    )
    shapes = (
        site
        if isinstance(site, SiteShapes)
        else site_shapes(site, points, projection, options, control)
    )
    return Farm(with_site(problem, shapes, control), projection, coordinates, ratings, shapes)
