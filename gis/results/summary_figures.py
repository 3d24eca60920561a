"""This module works out the figures that the summaries of `design` and `check` have in common.

They are those of the load flow, the substations, the joints, the trenches, the rings and the
failures. A feature that is switched off gives no figures.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ...algorithms.base.arrays import NONE, Floats, Ints
from ...algorithms.base.control import Control
from ...algorithms.electrical.loops import NormalOperation
from ...algorithms.electrical.study import study_of
from ...algorithms.evaluate import joints_of
from ...algorithms.model.network import Network
from ...algorithms.model.problem import Problem
from ...messages import tr
from ..farm.farm import Farm
from ..farm.ratings import HOURS_A_YEAR
from ..reading.cables.cable_table import CableTable
from ..reading.tables.units import currency_name

DAYS_A_YEAR = 365
OFTEN_DOWN = 0.1  # If a feeder is down for this share of the time, its failures often overlap.


def electrical_figures(farm: Farm, network: Network, control: Control) -> dict[str, float]:
    """Return no figures if the inputs do not say enough. Every turbine must be connected."""
    if (study := study_of(farm.problem, network)) is None:
        return {}
    if (flow := study.flow) is None:
        text = tr("The load flow has no solution. Are the voltage and the resistances right?")
        control.warn(text)
        return {}
    has_capacitance = farm.ratings.cables.sheet.capacitance is not None
    return {
        "peak_loss_mw": flow.loss_mw,
        "peak_loss_pct": 100 * flow.loss_mw / float(study.point.power.real.sum()),
        "yearly_loss_mwh": flow.loss_mw * HOURS_A_YEAR * farm.ratings.options.loss_factor,
        "max_voltage_rise_pct": float(flow.rise_pct[network.link_of].max()),
        **({"charging_mvar": flow.charging_mvar} if has_capacitance else {}),
    }


def system_figures(farm: Farm, network: Network) -> dict[str, Any]:
    """Return the ids of the substations that were chosen, the joints, and the currency."""
    problem, cables, figures = farm.problem, farm.ratings.cables, dict[str, Any]()
    if problem.rules.substation_price is not None:
        built = problem.turbine_count + problem.substations_in(network.ends)
        figures["built_substations"] = [problem.names[node] for node in built]
    if cables.sheet.drum_length is not None:
        figures["joints"] = int(joints_of(problem, network.sections).sum())
    return figures | currency_figure(cables)


def currency_figure(cables: CableTable) -> dict[str, str]:
    return {"currency": currency_name(cables.currency)} if cables.currency else {}


def trench_figures(network: Network) -> dict[str, float]:
    found = network.trenches
    return {} if found is None else {"trench_length_m": float(found.length.sum())}


def open_links(problem: Problem, network: Network) -> Ints:
    """Return the open links that close a loop, and not those among turbines that are cut off."""
    is_served = np.r_[network.parent != NONE, np.ones(problem.substation_count, bool)]
    return np.flatnonzero(network.is_open & is_served[network.ends[:, 0]])


def without_reserve(problem: Problem, network: Network) -> Ints:
    """Return the turbines that one failure can cut off, as a link on their path is in no loop."""
    is_in_loop = np.zeros(len(network.ends) + problem.substation_count, bool)
    for loop in NormalOperation(problem, network.ends, network.is_open).loops():
        is_in_loop[loop.links] = True
    count, turbines = problem.turbine_count, np.flatnonzero(network.parent != NONE)
    is_exposed, node = np.zeros(count, bool), turbines
    while len(turbines):
        is_exposed[turbines] |= ~is_in_loop[network.link_of[node]]
        node = network.parent[node]
        turbines, node = turbines[node < count], node[node < count]
    return np.flatnonzero(is_exposed)


def ring_figures(problem: Problem, network: Network) -> dict[str, int]:
    return {"rings": len(open_links(problem, network))} if problem.rules.has_rings else {}


def failure_fields(problem: Problem, network: Network) -> dict[str, Floats]:
    """Return the outage and the failure cost of each link, or nothing without a failure rate."""
    if problem.failures is None:
        return {}
    outage = network.outage_mwh
    return {"yearly_outage_mwh": outage, "failure_cost": outage * problem.failures.price}


def failure_figures(farm: Farm, network: Network, control: Control) -> dict[str, Any]:
    """Return the yearly outage, and warn if failures are so frequent that it is only rough."""
    problem, options = farm.problem, farm.ratings.options
    if options.failure_rate is None:
        return {}
    feeders = max(1, np.count_nonzero(network.ends >= problem.turbine_count))
    down = options.failure_rate * network.length.sum() / 1000 / feeders * options.repair_days
    if down / DAYS_A_YEAR > OFTEN_DOWN:
        text = tr(
            "At this failure rate, a feeder is under repair for {days:,.0f} days a year. The "
            "outage neglects failures that overlap, so it is only rough. Is the rate for one km?",
            days=down,
        )
        control.warn(text)
    return {"yearly_outage_mwh": float(network.outage_mwh.sum())}
