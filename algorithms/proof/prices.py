"""This module says what a cable of the model costs at least, under a limit on the fault current.

A feeder must withstand the busbar's whole fault current. Any other cable may be thinner if the path
from it to the busbar has enough impedance, and an arc does not know that path. So that rule is
relaxed in Lagrange's manner. Each turbine pays a multiplier for the impedance that its cable needs,
and is paid the same for the impedance that its path has. No layout that keeps the rule gets dearer
by that. The payments for the paths add up link by link, as each link knows the load behind it.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import Floats, Ints
from ..electrical.catalogue import catalogue_of
from ..electrical.short_circuit import cold, grid_impedance
from ..model.problem import Problem

RESISTANCE_WEIGHT = 0.4  # Resistance lowers a fault current by about this share of a reactance.


@dataclass(frozen=True, eq=False)
class CablePrices:
    """`CablePrices` price the cables for a list of *entries*.

    An entry is a `load` and the load for which the cable must be rated. `own_load` has that of each
    turbine, rounded as the entries are. `fault_share` gives the multiplier, as a share of the one
    at which a longer cable would cost no more.
    """

    problem: Problem
    own_load: Ints
    load: Ints
    rated_load: Ints
    fault_share: float

    @cached_property
    def by_type(self) -> Floats:
        """Return the price of a metre by entry and type. It is infinite for an unfit type."""
        return catalogue_of(self.problem).prices_by_type(self.load, self.rated_load)

    def costs(self, length: Floats, nodes: Ints) -> Floats:
        """Return the cost by tail, head and entry. The finite `length` is among the `nodes`."""
        if not self.problem.rules.short_circuit_ka:
            return length[:, :, None] * self.by_type.min(axis=1)
        own = self.own_load[nodes[: len(length)], None, None]
        behind = np.maximum(0, self.load - own)
        is_feeder, least = nodes >= len(self.own_load), self._least_impedance[nodes]
        cost = np.full((*length.shape, len(self.load)), math.inf)
        for cable in range(len(self.problem.cable_types)):
            price = self.by_type[:, cable] - self._multiplier * self._impedance[cable] * behind
            charge = self._multiplier * own * np.maximum(self._needed[cable], least)[:, None]
            charge[:, is_feeder & (self._needed[cable] > 0)] = math.inf
            np.minimum(cost, length[:, :, None] * price + charge, out=cost)
        return cost

    @cached_property
    def _cold(self) -> np.ndarray:
        return cold(np.array([cable.impedance for cable in self.problem.cable_types], complex))

    @cached_property
    def _impedance(self) -> Floats:
        """Return a metre's impedance by type, as a weighted sum of its parts, which adds up."""
        return RESISTANCE_WEIGHT * self._cold.real + self._cold.imag

    @cached_property
    def _least_impedance(self) -> Floats:
        """Return, by node, the least impedance that any path to a busbar has."""
        points = self.problem.points
        return self._impedance.min() * KDTree(points[len(self.own_load) :]).query(points)[0]

    @cached_property
    def _needed(self) -> Floats:
        """Return, by type, the least impedance to the busbar with which it withstands a fault.

        The impedances that are too low form a disc, so a path of a single type leaves it first.
        """
        rules, point = self.problem.rules, self.problem.operating_point
        grid = grid_impedance(point.voltage_kv if point else 1.0, rules.short_circuit_ka)
        withstood = np.array([cable.short_circuit_ka for cable in self.problem.cable_types])
        factor = rules.short_circuit_ka * math.sqrt(rules.clearing_time) / withstood * (1 - 1e-9)
        direction = np.exp(1j * np.angle(self._cold))
        along = (grid * direction.conj()).real
        ohms = np.sqrt(along**2 + abs(grid) ** 2 * (factor[:, None] ** 2 - 1).clip(0)) - along
        needed = (ohms * (RESISTANCE_WEIGHT * direction.real + direction.imag)).min(axis=1)
        return np.where(factor > 1, needed, 0.0)

    @cached_property
    def _multiplier(self) -> float:
        types = catalogue_of(self.problem).types
        paid = self._impedance * types.capacity
        return self.fault_share * min(types.cost_per_m[paid > 0] / paid[paid > 0], default=0.0)
