"""Losses and voltage rise at full power, by a backward and forward sweep over the forest."""

from __future__ import annotations

import math

import numpy as np
import scipy

from ...algorithms.base.control import Control
from ...algorithms.model.network import Network
from ...messages import tr
from ..farm.ratings import HOURS_A_YEAR, Ratings

MOST_SWEEPS = 100


def electrical_figures(ratings: Ratings, network: Network, control: Control) -> dict[str, float]:
    """Substations hold the nominal voltage. Empty if the inputs do not say enough.

    Every turbine must be connected.
    """
    options, ohms, parent = ratings.options, ratings.cables.ohms_per_m, network.parent
    if ohms is None or ratings.turbine_mw is None or options.voltage_kv is None:
        return {}
    link, cable, length = network.sections
    link_ohms = np.zeros(len(network.ends), complex)
    np.add.at(link_ohms, link, ohms[cable] * length)
    impedance = link_ohms[network.link_of] / options.voltage_kv**2  # per unit, on a base of 1 MVA
    power = ratings.turbine_mw * complex(1, math.tan(math.acos(options.power_factor)))
    count, inner = len(parent), np.flatnonzero(parent < len(parent))
    sparse = scipy.sparse
    children = sparse.csc_array((np.ones(len(inner)), (parent[inner], inner)), shape=(count, count))
    tree = sparse.linalg.splu(sparse.csc_array(sparse.eye_array(count) - children, dtype=complex))
    voltage = np.ones(count, complex)
    for _ in range(MOST_SWEEPS):
        current = tree.solve(np.conj(power / voltage))
        before, voltage = voltage, 1 + tree.solve(impedance * current, "T")
        if np.abs(voltage - before).max() < 1e-10:
            loss = float((np.abs(current) ** 2 * impedance.real).sum())
            return {
                "peak_loss_mw": loss,
                "yearly_loss_mwh": loss * HOURS_A_YEAR * options.loss_factor,
                "max_voltage_rise_pct": 100 * float(np.abs(voltage).max() - 1),
            }
    control.warn(tr("The load flow has no solution. Are the voltage and the resistances right?"))
    return {}
