"""The user's inputs as one problem in metres, with what is needed to get back."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..algorithms.arrays import Floats, Ints
from ..algorithms.control import Control
from ..algorithms.problem import UNLIMITED, Problem, Rules
from ..errors import InputError
from ..messages import tr
from ..options import FarmOptions
from .cable_table import CableTable, read_cable_table
from .plausibility import check_positions
from .points import Points, read_substations, read_turbines
from .projection import Projection, transform
from .ratings import Ratings, read_ratings
from .site import with_site
from .sources import Source
from .tables.numbers import numbers_in


@dataclass(frozen=True, eq=False)
class Farm:
    problem: Problem
    projection: Projection
    coordinates: Floats  # of all nodes, in the turbines' CRS
    ratings: Ratings


def read_farm(
    turbines: Source, substations: Source, cables: Source, options: FarmOptions, control: Control
) -> Farm:
    sources = read_turbines(turbines, options, control)
    sinks = read_substations(substations, options, control)
    return farm_of(sources, sinks, read_cable_table(cables, options, control), options, control)


def farm_of(
    turbines: Points,
    substations: Points,
    cables: CableTable,
    options: FarmOptions,
    control: Control,
) -> Farm:
    projection = Projection.for_site(turbines.coordinates, turbines.crs)
    coordinates = np.r_[
        turbines.coordinates, transform(substations.coordinates, substations.crs, turbines.crs)
    ]
    points, names = projection.to_metres(coordinates), (*turbines.ids, *substations.ids)
    check_positions(points, names, len(turbines.ids), control)
    ratings = read_ratings(turbines.layer, cables, options, control)
    feeders = _limits(substations, options.max_feeders, options.max_feeders_field)
    problem = Problem(
        points,
        names,
        turbine_load=ratings.turbine_load,
        substation_capacity=_substation_capacity(substations, ratings, options),
        max_feeders=np.minimum(feeders, UNLIMITED).astype(np.int64),
        cable_types=ratings.cable_types(),
        rules=Rules(
            options.allow_crossings,
            options.clearance,
            options.straight,
            options.topology == "radial",
            options.cable_spacing,
        ),
        feeder_price=options.bay_price,
        unit_mw=ratings.unit_mw if ratings.mixed else None,
    )
    return Farm(with_site(problem, projection, options, control), projection, coordinates, ratings)


def _limits(substations: Points, common: float | None, field: str | None) -> Floats:
    """Infinite where there is none."""
    limits = np.full(len(substations.ids), float(common or np.inf))
    if field:
        own = numbers_in(substations.layer, substations.layer.column(field), optional=True)
        limits = np.where(np.isnan(own), limits, own)
    return limits


def _substation_capacity(substations: Points, ratings: Ratings, options: FarmOptions) -> Ints:
    capacity = _limits(substations, options.substation_capacity, options.substation_capacity_field)
    if ratings.mixed and np.isfinite(capacity).any():
        raise InputError(tr("With mixed ratings, give the substation capacity in MW."))
    megawatts = _limits(
        substations, options.substation_capacity_mw, options.substation_capacity_mw_field
    )
    if np.isfinite(megawatts).any():
        if ratings.unit_mw is None:
            raise InputError(tr("A substation capacity in MW needs --turbine-mw or --power-field."))
        capacity = np.minimum(capacity, ratings.units_in(megawatts))
    return np.minimum(capacity, UNLIMITED).astype(np.int64)
