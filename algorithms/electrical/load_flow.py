"""The load flow gives the voltages and the losses at full power.

A backward sweep adds up the currents towards the substations, and a forward sweep the voltage rises
away from them. The two take turns until the voltages settle, which is the usual load flow for a
radial network. Each substation holds the nominal voltage.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from ..base.arrays import Floats, Ints
from ..model.cable_type import CableType
from ..model.network import Sections
from ..model.problem import OperatingPoint

MOST_SWEEPS = 100  # A load flow that has not settled by then counts as having no solution.
SETTLED = 1e-10  # The sweeps end when no voltage changes by this much, per unit.


class LoadFlow(NamedTuple):
    voltage: Floats  # by turbine, per unit
    loss_mw: float


def load_flow(
    point: OperatingPoint, cable_types: tuple[CableType, ...], ends: Ints, sections: Sections
) -> LoadFlow | None:
    """Return the load flow, or None if it does not settle. Link i must be the cable of turbine i.

    Each sweep solves a linear system: a link's current, less those of its children, is the current
    of its own turbine. The transposed system adds up the voltage rises.
    """
    (voltage_kv, power), count = point, len(point.power)
    per_metre = np.array([cable.impedance for cable in cable_types], complex)
    ohms = np.zeros(len(ends), complex)
    np.add.at(ohms, sections.link, per_metre[sections.cable] * sections.length)
    impedance = ohms[:count] / voltage_kv**2  # per unit, on a base of 1 MVA

    parent, sparse = ends[:count, 1], scipy.sparse
    inner = np.flatnonzero(parent < count)
    children = sparse.csc_array((np.ones(len(inner)), (parent[inner], inner)), shape=(count, count))
    tree = sparse.linalg.splu(sparse.csc_array(sparse.eye_array(count) - children, dtype=complex))
    voltage = np.ones(count, complex)
    for _ in range(MOST_SWEEPS):
        current = tree.solve(np.conj(power / voltage))
        before, voltage = voltage, 1 + tree.solve(impedance * current, "T")
        if np.abs(voltage - before).max() < SETTLED:
            return LoadFlow(np.abs(voltage), float((np.abs(current) ** 2 * impedance.real).sum()))
    return None
