"""This module designs the farm for one choice of substations, quickly or in full.

The methods get a problem that has only these substations, and no price for them. Their price and
their export cables are added afterwards.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InfeasibleError
from ...options import DesignOptions
from ..base.arrays import UNLIMITED, Floats, Ints
from ..base.control import Control
from ..base.parallel import Executor
from ..electrical.export import sized_exports
from ..model.export import ExportRoutes, Exports, GridConnection
from ..model.network import Network
from ..model.problem import Problem
from ..routes.on_ground.export import Exporter, no_export_route
from ..routes.start import Start, objective
from ..solve import Solution, solve
from ..solve_with_exports import LEAST_TIME_S, solve_with_exports
from .load_limits import load_limits


class SitingTrial(NamedTuple):
    """A `SitingTrial` is a choice of substations with its layout, or with an infinite cost.

    `chosen` says which of the problem's substations they are, and `positions` where they stand.
    `limits` are capacities that save export circuits. `cost` has the price of all the chosen
    substations, of the export cables and of any changes. The solution's own totals have none of it.
    """

    chosen: Ints
    positions: Floats
    limits: Ints | None = None
    cost: float = math.inf
    solution: Solution | None = None
    exports: Exports | None = None

    @property
    def network(self) -> Network | None:
        return self.solution.network if self.solution else None


def cheapest_first(trials: list[SitingTrial]) -> list[SitingTrial]:
    return sorted(trials, key=lambda trial: trial.cost)


def _with_only(problem: Problem, substation: int) -> Problem:
    """Return the farm with one substation, which may take all of it."""
    rules = problem.rules
    switchgear = rules.switchgear._replace(most=np.full(problem.node_count, UNLIMITED))
    capacity = np.full(problem.substation_count, UNLIMITED)
    unlimited = problem.with_rules(switchgear=switchgear, substation_capacity=capacity)
    return unlimited.with_substations(np.array([substation]))


class Designer:
    """A `Designer` makes the trials of one farm.

    The quick ones solve `quick_problem`, which a caller may simplify. If substations `may_idle`,
    one that gets no turbine saves its export cable. `failure` says why the last one had no layout.
    """

    def __init__(
        self,
        problem: Problem,
        grid: GridConnection | None,
        options: DesignOptions,
        control: Control,
        may_idle: bool = False,
    ) -> None:
        self.problem = self.quick_problem = problem
        self.grid, self.options, self.control, self.may_idle = grid, options, control, may_idle
        self.failure: InfeasibleError | None = None
        of_turbines = problem.rules.installation.for_nodes(np.arange(problem.turbine_count))
        without_sectors = problem.with_rules(installation=of_turbines)
        self._exporter = Exporter(grid, without_sectors) if grid else None
        self._sketches: dict[bytes, ExportRoutes] = {}  # by the substation's position

    def quickly(self, trial: SitingTrial, start: Start | None = None) -> SitingTrial:
        """Design the farm with the most promising limits that give a layout, or with none."""
        for designed in self.variants(trial, start, 1):
            if designed.network:
                return designed
        return designed

    def variants(self, trial: SitingTrial, start: Start | None, most: int) -> Iterator[SitingTrial]:
        """Yield quick designs with up to `most` sets of limits, and last with none.

        The export cables are only sketched, and may cross the farm's.
        """
        options = replace(self.options.for_quick_layout(), time_limit=None)
        try:
            problem = self._problem_for(self.quick_problem, trial._replace(limits=None))
            routes = self.export_routes(problem)
            if routes and len(routes.substation) < problem.substation_count:
                raise no_export_route(problem, np.setdiff1d(range(len(trial.chosen)), routes[0]))
        except InfeasibleError as error:
            yield self._failed(trial, error)
            return
        if routes and self.grid and self.grid.is_rated and problem.substation_count > 1:
            found = load_limits(problem, self.grid.cable_types, routes, self.may_idle)
            for _, limits in zip(range(most), found):
                yield self._designed(trial._replace(limits=limits), options, start, routes)
        yield self._designed(trial._replace(limits=None), options, start, routes)

    def fully(
        self, trial: SitingTrial, seconds: float, start: Start | None = None, proves: bool = False
    ) -> SitingTrial:
        """Design the farm under all of its rules, with export cables that keep clear of it."""
        options = self.options if proves else self.options.for_quick_layout()
        limit = max(seconds, LEAST_TIME_S) if seconds < math.inf else None
        options = replace(options, effort=self.options.effort, time_limit=limit)
        return self._designed(trial, options, start, is_final=True)

    def export_routes(self, problem: Problem) -> ExportRoutes | None:
        """Return a rough route from each substation that has one, or None without a grid.

        Each runs as if there were no other substation, so that it holds for every choice.
        """
        if self._exporter is None:
            return None
        places = [point.tobytes() for point in problem.points[problem.turbine_count :]]
        new = [number for number, place in enumerate(places) if place not in self._sketches]
        exporter, executor = self._exporter, Executor(self.control, self.options.threads)
        with self.control.muted():
            found = executor.map(lambda each: exporter.sketch(_with_only(problem, each)), new, "")
        self._sketches |= {places[number]: route for number, route in zip(new, found)}
        own = [self._sketches[place] for place in places]
        routes = ExportRoutes(*map(np.concatenate, zip(*own)))
        return routes._replace(substation=np.flatnonzero([len(each.routes) for each in own]))

    def _designed(
        self,
        trial: SitingTrial,
        options: DesignOptions,
        start: Start | None,
        sketch: ExportRoutes | None = None,
        is_final: bool = False,
    ) -> SitingTrial:
        self.control.raise_if_cancelled()
        if start and start.network:  # Under limits, the drawn layout must not win by breaking them.
            drawn = start.network.with_substation_cost(0)
            start = start._replace(network=drawn if is_final and trial.limits is None else None)
        exports = None
        try:
            problem = self._problem_for(self.problem if is_final else self.quick_problem, trial)
            if self._exporter and is_final:
                has_sectors = bool(problem.rules.installation.sectors)
                own = Exporter(self._exporter.grid, problem) if has_sectors else self._exporter
                solution, exports = solve_with_exports(problem, own, options, self.control, start)
            else:
                with nullcontext() if is_final else self.control.muted():
                    solution = solve(problem, options, self.control, start)
        except InfeasibleError as error:
            return self._failed(trial, error)
        if sketch and self.grid:
            network = solution.network
            sketch = sketch.of(self.grid.served_by(problem, network)) if self.may_idle else sketch
            loads = network.substation_loads(problem.substation_count)
            exports = sized_exports(self.grid.cable_types, sketch, loads)
        cost = objective(solution.network, start) + (exports.total if exports else 0)
        cost += self.problem.rules.cost_of_substations(trial.chosen)
        return trial._replace(cost=cost, solution=solution, exports=exports)

    def _problem_for(self, whole: Problem, trial: SitingTrial) -> Problem:
        problem = whole.with_substations(trial.chosen, trial.positions)
        capacity = problem.rules.substation_capacity if trial.limits is None else trial.limits
        return problem.with_rules(substation_price=None, substation_capacity=capacity)

    def _failed(self, trial: SitingTrial, error: InfeasibleError) -> SitingTrial:
        self.failure = error
        return SitingTrial(trial.chosen, trial.positions)
