"""The load flow gives the voltages, the currents and the losses at full power.

A backward sweep adds up the currents towards the substations, and a forward sweep the voltage rises
away from them. The two take turns until the voltages settle, which is the usual load flow for a
radial network. Each substation holds the nominal voltage. Each cable is a π section, which has half
of its capacitance at each end. An open link is switched off at both ends.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import scipy

from ..base.arrays import NONE, Floats, Ints
from ..model.network import Sections
from ..model.problem import OperatingPoint, Problem
from .loading import links_upstream

MOST_SWEEPS = 100  # A load flow that has not settled by then counts as having no solution.
SETTLED = 1e-10  # The sweeps end when no voltage changes by this much, per unit.


class LoadFlow(NamedTuple):
    """A `LoadFlow` has arrays by link. `voltage` is that at a link's first end."""

    voltage: np.ndarray  # complex, per unit
    current: np.ndarray  # complex, per unit on a base of 1 MVA
    amperes: Floats  # This is the higher of the currents at the link's two ends.
    loss_mw: float
    charging_mvar: float
    highest_turbine: int

    @property
    def rise_pct(self) -> Floats:
        return 100 * (np.abs(self.voltage) - 1)


class Radial:
    """A `Radial` is a network in normal operation, over whose paths amounts can be added up.

    It has the `ohms` and the `siemens` of each link, which are 0 for an open one. A link's `parent`
    is the next one towards the substation, or NONE. An open link hangs on its first end.
    """

    def __init__(self, problem: Problem, ends: Ints, load: Ints, sections: Sections) -> None:
        types, count, sparse = problem.cable_types, len(ends), scipy.sparse
        per_metre = np.array([(each.impedance, each.susceptance) for each in types], complex)
        by_link = np.zeros((count, 2), complex)
        np.add.at(by_link, sections.link, per_metre[sections.cable] * sections.length[:, None])
        self.ohms, self.siemens = by_link.T * (load > 0)
        self.parent = np.where(load, *links_upstream(problem, ends, load).T[::-1])
        inner = np.flatnonzero(self.parent != NONE)
        children = sparse.csc_array(
            (np.ones(len(inner)), (self.parent[inner], inner)), (count,) * 2
        )
        matrix = sparse.csc_array(sparse.eye_array(count) - children, dtype=complex)
        self._tree = sparse.linalg.splu(matrix)

    def behind(self, amounts: np.ndarray) -> np.ndarray:
        """Add to each link's amount those of all links behind it."""
        return self._tree.solve(amounts)

    def along_paths(self, amounts: np.ndarray) -> np.ndarray:
        """Add to each link's amount those of all links between it and its substation."""
        return self._tree.solve(amounts, "T")


def load_flow(
    problem: Problem, point: OperatingPoint, ends: Ints, load: Ints, sections: Sections
) -> LoadFlow | None:
    """Return the load flow of the links that have a load, or None if it does not settle."""
    radial, base_ohms = Radial(problem, ends, load, sections), point.voltage_kv**2
    impedance, half = radial.ohms / base_ohms, 0.5j * radial.siemens * base_ohms
    shunt = np.r_[half, 0]
    np.add.at(shunt, radial.parent, half)
    power = np.where(load, point.power.take(ends[:, 0], mode="clip"), 0)
    voltage = np.ones(len(ends), complex)
    for _ in range(MOST_SWEEPS):
        current = radial.behind(np.conj(power / voltage) - shunt[:-1] * voltage)
        before, voltage = voltage, 1 + radial.along_paths(impedance * current)
        if np.abs(voltage - before).max() < SETTLED:
            break
    else:
        return None
    upstream = np.r_[voltage, 1][radial.parent]
    at_ends = np.maximum(np.abs(current + half * voltage), np.abs(current - half * upstream))
    return LoadFlow(
        voltage,
        current,
        amperes=at_ends * 1000 / (math.sqrt(3) * point.voltage_kv),
        loss_mw=float(np.abs(current) ** 2 @ impedance.real),
        charging_mvar=float((np.abs(voltage) ** 2 + np.abs(upstream) ** 2) @ half.imag),
        highest_turbine=int(ends[np.argmax(np.abs(voltage) * (load > 0)), 0]),
    )
