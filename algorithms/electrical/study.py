"""This module works out what an engineer's study would say of a finished network."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..base.arrays import Floats
from ..model.network import Network
from ..model.problem import OperatingPoint, Problem
from .load_flow import LoadFlow, Radial, load_flow
from .loading import group_of_links, links_upstream
from .loops import NormalOperation
from .short_circuit import cold, grid_impedance


class Study:
    """A `Study` has the load flow and the short circuits of one network. Its arrays are by link."""

    def __init__(self, problem: Problem, point: OperatingPoint, network: Network) -> None:
        self.problem, self.point, self.network = problem, point, network

    @cached_property
    def flow(self) -> LoadFlow | None:
        network = self.network
        return load_flow(self.problem, self.point, network.ends, network.load, network.sections)

    @cached_property
    def radial(self) -> Radial:
        return Radial(self.problem, self.network.ends, self.network.load, self.network.sections)

    @cached_property
    def _to_busbar(self) -> np.ndarray:
        """Return the cold ohms from both ends of each link to its substation."""
        behind = np.r_[self.radial.along_paths(cold(self.radial.ohms)), 0]
        return behind[links_upstream(self.problem, self.network.ends, self.network.load)]

    @property
    def fault_ka(self) -> Floats:
        """Return the higher fault current of a link's ends, or NaN without that of the busbar."""
        if not (busbar := self.problem.rules.short_circuit_ka):
            return np.full(len(self.network.ends), np.nan)
        grid = grid_impedance(self.point.voltage_kv, busbar)
        return busbar * abs(grid) / np.abs(grid + self._to_busbar).min(axis=1)

    @property
    def withstood_at_busbar_ka(self) -> Floats:
        """Return the highest fault current at the busbar that each cable withstands.

        The grid's ohms g, at their known angle, must bring the impedance up to the least that the
        cable needs. That is a quadratic equation for g.
        """
        rating = np.array([cable.short_circuit_ka for cable in self.problem.cable_types])
        at_one_ka = grid_impedance(self.point.voltage_kv, 1)
        seconds = self.problem.rules.clearing_time
        least = abs(at_one_ka) * math.sqrt(seconds) / rating[self.network.cable, None]
        along = self._to_busbar * abs(at_one_ka) / at_one_ka
        ohms = np.sqrt(np.maximum(0, least**2 - along.imag**2)) - along.real
        with np.errstate(divide="ignore"):
            return abs(at_one_ka) / np.maximum(0, ohms.max(axis=1))

    def rise_after_a_failure(self) -> tuple[float, int, int] | None:
        """Return the highest rise at full power with one link down, its turbine, and that link.

        A loop rises most if it is fed from one end. Loops that share no feeder are tried at once.
        """
        problem, network, worst = self.problem, self.network, None
        group = group_of_links(problem.turbine_count, network.ends)
        for turn in range(int(np.bincount(group, network.is_open).max())):
            for end in (0, -1):
                operation, failed = NormalOperation(problem, network.ends, network.is_open), {}
                seen = np.zeros(group.max() + 1, np.int64)
                for loop in list(operation.loops()):
                    seen[own := group[loop.links[loop.opening]]] += 1
                    if seen[own] == turn + 1:
                        place = np.flatnonzero(loop.links < len(group))[end]
                        operation.reopen(loop, place)
                        failed[own] = int(loop.links[place])
                ends, load = operation.link_ends, operation.link_loads[: len(group)]
                if (flow := load_flow(problem, self.point, ends, load, network.sections)) is None:
                    return None
                rise = np.where(np.isin(group, list(failed)) & (load > 0), flow.rise_pct, -math.inf)
                if failed and (worst is None or rise.max() > worst[0]):
                    link = rise.argmax()
                    worst = float(rise[link]), int(ends[link, 0]), failed[group[link]]
        return worst


def study_of(problem: Problem, network: Network) -> Study | None:
    """Return None if the inputs do not say enough, or if no link carries power."""
    point = problem.operating_point
    return Study(problem, point, network) if point and network.load.any() else None
