"""The user's inputs as one problem in metres, with what is needed to get back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..algorithms.arrays import Floats, Ints
from ..algorithms.control import Control
from ..algorithms.problem import UNLIMITED, Problem, Rules
from ..errors import InputError
from ..messages import listing, tr
from ..options import FarmOptions
from .cable_table import read_cable_types
from .cells import numbers_in
from .points import Points, read_points
from .projection import Projection, transform
from .site import with_site
from .sources import Source, read_input

SAME_POSITION_M = 0.1


@dataclass(frozen=True, eq=False)
class Farm:
    problem: Problem
    projection: Projection
    coordinates: Floats  # of all nodes, in the turbines' CRS


def read_farm(
    turbines: Source, substations: Source, cables: Source, options: FarmOptions, control: Control
) -> Farm:
    sources = read_points(read_input(turbines, tr("Turbines")), "T", options.crs)
    sinks = read_points(read_input(substations, tr("Substations")), "S", options.crs)
    projection = Projection.for_site(sources.coordinates, sources.crs)
    coordinates = np.r_[sources.coordinates, transform(sinks.coordinates, sinks.crs, sources.crs)]
    problem = Problem(
        projection.to_metres(coordinates),
        names=(*sources.ids, *sinks.ids),
        turbine_load=np.ones(len(sources.ids), np.int64),
        substation_capacity=_limits(
            sinks, options.substation_capacity, options.substation_capacity_field
        ),
        max_feeders=_limits(sinks, options.max_feeders, options.max_feeders_field),
        cable_types=read_cable_types(cables),
        rules=Rules(
            options.allow_crossings,
            options.clearance,
            options.straight,
            options.topology == "radial",
            options.cable_spacing,
        ),
    )
    _check_distinct(problem)
    return Farm(with_site(problem, projection, options, control), projection, coordinates)


def _limits(substations: Points, common: float | None, field: str | None) -> Ints:
    limits = np.full(len(substations.ids), float(common or UNLIMITED))
    if field:
        own = numbers_in(substations.layer, substations.layer.column(field), optional=True)
        limits = np.where(np.isnan(own), limits, own)
    return np.minimum(limits, UNLIMITED).astype(np.int64)


def _check_distinct(problem: Problem) -> None:
    nodes = shapely.points(problem.points)
    pairs = shapely.STRtree(nodes).query(nodes, "dwithin", distance=SAME_POSITION_M).T
    twins = [f"{problem.names[a]} = {problem.names[b]}" for a, b in pairs if a < b]
    if twins:
        raise InputError(tr("Two nodes stand at one position: {names}.", names=listing(twins)))
