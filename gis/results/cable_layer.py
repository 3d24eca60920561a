"""This module makes the cable layer of a network, in the turbines' CRS."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np

from ...algorithms.base.arrays import NONE, Floats, Ints, frozen
from ...algorithms.electrical.catalogue import catalogue_of
from ...algorithms.electrical.reasons import reasons_for_types
from ...algorithms.electrical.study import study_of
from ...algorithms.evaluate import joints_of
from ...algorithms.model.network import Network
from ...algorithms.model.parents import feeder_heads, link_loads
from ...algorithms.model.problem import Problem
from ..farm.farm import Farm
from ..farm.ratings import Ratings
from .summary_figures import failure_fields
from .trench_layer import lanes_of


def cable_layer(farm: Farm, network: Network, drawn: Floats | None = None) -> gpd.GeoDataFrame:
    """Return a feature for each link. One that reaches no substation has the feeder 0.

    A vertex on one of the `drawn` coordinates gets its very digits.
    """
    problem, load, cable = farm.problem, network.load, network.cable
    names, feeder = np.array(problem.names, dtype=object), _feeder_links(network)
    turbines = _carried(network, np.ones(problem.turbine_count))
    laid = [problem.cable_types[index] for index in cable]
    number = np.where(feeder == NONE, 0, _feeder_numbers(problem, network.ends)[feeder])

    def in_turbines(units: Ints) -> Ints:
        """Convert units of load to turbines, by the mean rating on the link.

        An open link carries no turbine, so it takes the mean rating of the farm.
        """
        of_the_farm = units * problem.turbine_count // problem.total_load
        return np.where(load, units * turbines // load.clip(1), of_the_farm)

    fields: dict[str, Any] = {
        "from_id": names[network.ends[:, 0]],
        "to_id": names[network.ends[:, 1]],
        "substation": np.where(feeder == NONE, "", names[network.ends[feeder, 1]]),
        "feeder": number,
        "cable_type": [cable_type.name for cable_type in laid],
        "load": turbines,
        "capacity": in_turbines(np.array([each.capacity for each in laid], np.int64)),
        "length_m": network.length,
        "cost": network.investment,
        "loss_cost": network.loss_cost,
        **_electrical_fields(farm.ratings, network, turbines),
        "ground_cost": network.ground_cost,
    }
    if network.trenches is not None:
        fields["util_pct"] /= catalogue_of(problem).derating_factor(network.circuits)
        fields |= {"circuits": network.circuits, "lane": lanes_of(network.trenches, len(load))}
    if problem.rules.has_rings:
        fields["ring"] = _ring_numbers(network, number)
        fields["open"] = network.is_open.astype(np.int64)
        fields["rated_load"] = in_turbines(network.rated_load).clip(1)
    fields |= failure_fields(problem, network)
    fields |= _limit_fields(problem, network)
    if farm.ratings.cables.sheet.drum_length is not None:
        fields["joints"] = joints_of(problem, network.sections)
        fields["joint_cost"] = fields["joints"] * float(problem.rules.joint_price)
    lines = farm.lines_from_metres(network.routes, drawn)
    return gpd.GeoDataFrame(fields, geometry=lines, crs=farm.projection.crs)


def _carried(network: Network, amounts: Floats) -> Ints:
    """Return, by link, the sum of the whole `amounts` of the turbines whose power it carries."""
    whole = frozen(amounts, np.int64)  # `link_loads` is compiled for this type.
    loads = link_loads(_forest(network), whole)
    return loads.take(network.ends[:, 0], mode="clip") * ~network.is_open


def _forest(network: Network) -> Ints:
    """Return each turbine's parent. One that is not connected gets the first substation."""
    return np.where(network.parent == NONE, network.turbine_count, network.parent)


def _electrical_fields(ratings: Ratings, network: Network, turbines: Ints) -> dict[str, Floats]:
    """Return each link's power, current and utilisation, or NaN if the inputs do not say enough.

    They follow from the true ratings, not from the rounded loads.
    """
    power = np.full(len(turbines), np.nan)
    if ratings.turbine_mw is not None:
        power = _carried(network, np.round(ratings.turbine_mw * 1e6)) / 1e6
    if ratings.cables.rating_unit == "turbines":
        used = turbines / ratings.cables.rating[network.cable]
    else:
        used = power / ratings.cable_mw[network.cable]
    current = power * (ratings.amperes_per_mw or np.nan)
    return {"power_mw": power, "current_a": current, "util_pct": 100 * used}


def _limit_fields(problem: Problem, network: Network) -> dict[str, np.ndarray]:
    """Return why each link has its type, the rise at its first turbine, and its fault current."""
    study, unknown = study_of(problem, network), np.full(len(network.ends), np.nan)
    is_served = np.r_[network.parent != NONE, np.ones(problem.substation_count, bool)]
    rise, fault = (study.flow.rise_pct, study.fault_ka) if study and study.flow else (unknown,) * 2
    rise, fault = (np.where(is_served[network.ends[:, 0]], each, np.nan) for each in (rise, fault))
    reasons = reasons_for_types(problem, network, study)
    return {"sized_by": reasons, "voltage_rise_pct": rise, "fault_ka": fault}


def _feeder_links(network: Network) -> Ints:
    """Return, by link, the link by which its feeder enters the substation, or NONE.

    An open link belongs to the feeder of its first end, unless it is a feeder itself.
    """
    first, second = network.ends.T
    of_first = network.link_of[feeder_heads(_forest(network))].take(first, mode="clip")
    return np.where(second >= network.turbine_count, np.arange(len(first)), of_first)


def _feeder_numbers(problem: Problem, ends: Ints) -> Ints:
    """Number the links into substations from 1, by substation and then clockwise from north."""
    feeders = np.flatnonzero(ends[:, 1] >= problem.turbine_count)
    heads, substations = ends[feeders].T
    east, north = (problem.points[heads] - problem.points[substations]).T
    order = np.lexsort((np.arctan2(east, north) % (2 * np.pi), substations))
    number = np.zeros(len(ends), np.int64)
    number[feeders[order]] = np.arange(1, len(feeders) + 1)
    return number


def _ring_numbers(network: Network, feeder: Ints) -> Ints:
    """Return each link's ring, given its feeder. Rings count from 1, by their first feeders."""
    open_links = np.flatnonzero(network.is_open & (feeder > 0))
    ends = network.ends[open_links]
    at_turbines = network.link_of.take(ends, mode="clip")
    pairs = feeder[np.where(ends < network.turbine_count, at_turbines, open_links[:, None])]
    ring = np.zeros(feeder.max(initial=0) + 1, np.int64)
    ring[pairs] = 1 + np.argsort(np.argsort(pairs.min(axis=1)))[:, None]
    return ring[feeder]
