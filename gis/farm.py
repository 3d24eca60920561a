"""The user's inputs as one problem in metres, with what is needed to get back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..algorithms.arrays import Floats
from ..algorithms.problem import UNLIMITED, Problem, Rules
from ..errors import InputError
from ..messages import listing, tr
from ..options import FarmOptions
from .cable_table import read_cable_types
from .points import read_points
from .projection import Projection, transform
from .sources import Source, read_input

SAME_POSITION_M = 0.1


@dataclass(frozen=True, eq=False)
class Farm:
    problem: Problem
    projection: Projection
    coordinates: Floats  # of all nodes, in the turbines' CRS


def read_farm(turbines: Source, substations: Source, cables: Source, options: FarmOptions) -> Farm:
    sources = read_points(read_input(turbines, tr("Turbines")), "T", options.crs)
    sinks = read_points(read_input(substations, tr("Substations")), "S", options.crs)
    projection = Projection.for_site(sources.coordinates, sources.crs)
    coordinates = np.r_[sources.coordinates, transform(sinks.coordinates, sinks.crs, sources.crs)]
    problem = Problem(
        projection.to_metres(coordinates),
        names=(*sources.ids, *sinks.ids),
        turbine_load=np.ones(len(sources.ids), np.int64),
        substation_capacity=np.full(len(sinks.ids), options.substation_capacity or UNLIMITED),
        cable_types=read_cable_types(cables),
        rules=Rules(allow_crossings=options.allow_crossings),
    )
    _check_distinct(problem)
    return Farm(problem, projection, coordinates)


def _check_distinct(problem: Problem) -> None:
    nodes = shapely.points(problem.points)
    pairs = shapely.STRtree(nodes).query(nodes, "dwithin", distance=SAME_POSITION_M).T
    twins = [f"{problem.names[a]} = {problem.names[b]}" for a, b in pairs if a < b]
    if twins:
        raise InputError(tr("Two nodes stand at one position: {names}.", names=listing(twins)))
