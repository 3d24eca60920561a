"""Design a farm together with its export cables.

The two may not cross, so one of them must give way. First the farm is designed freely, and the
export cables go round its cables. If that detour is dear or impossible, a second run gives the
export cables their best routes, and designs the farm round them. The cheaper result wins.
"""

from __future__ import annotations

import dataclasses
import time

import numpy as np

from ..errors import Cancelled, InfeasibleError
from ..options import DesignOptions
from .base.control import Control
from .base.lines import positions_of
from .base.parallel import Executor
from .model.export import ExportRoutes, Exports
from .model.problem import Problem
from .routes.on_ground.export import Exporter, around_exports
from .routes.start import Start, objective
from .solve import Solution, solve

WORTH_A_SECOND_RUN = 0.002  # The export cables' detour must exceed this share of the farm's cost.
FORECAST_SHARE = 0.1  # This share of a time limit goes to foretelling that detour.
LEAST_TIME_S = 0.01  # A limit must be positive. A run that is late still finds a first layout.


def solve_with_exports(
    problem: Problem,
    exporter: Exporter,
    options: DesignOptions,
    control: Control,
    start: Start | None = None,
) -> tuple[Solution, Exports]:
    """Return the layout and the export cables that cost least together.

    The bound is always that of the first run, as only that holds wherever the export cables run.
    """
    started, executor = time.perf_counter(), Executor(control, options.threads)
    kept = problem.rules.steering
    may_give_way = not (problem.rules.straight or problem.rules.allow_crossings)

    def with_share(share: float) -> DesignOptions:
        """Return the options with this share of the time that is left as their limit."""
        if options.time_limit is None:
            return options
        left = max(options.time_limit - (time.perf_counter() - started), LEAST_TIME_S)
        return dataclasses.replace(options, time_limit=share * left)

    with control.stage(0, 0.05):
        may_serve = (problem.rules.substation_capacity > 0) | (not exporter.grid.is_rated)
        alone = exporter.route_past(
            problem, np.flatnonzero(may_serve), kept.kept, kept.routes, executor
        )
        shares_time = may_give_way and options.time_limit is not None
        shares_time = shares_time and _expects_second_run(
            problem, exporter, alone, with_share(FORECAST_SHARE), executor
        )
    with control.stage(0.05, 0.55):
        first = solve(problem, with_share(0.5 if shares_time else 1), control, start)
    may_give_way &= not control.cancelled  # After Cancel, a proof has returned its best layout.

    found: list[tuple[float, Solution, Exports]] = []
    cost = objective(first.network, start)
    try:
        with control.stage(0.55, 0.6), control.despite_cancel():
            exports = exporter.exports_past(problem, first.network, executor)
        found.append((cost + exports.total, first, exports))
        detour = exports.total - exporter.sized(problem, alone, first.network).total
        may_give_way &= shares_time or detour > WORTH_A_SECOND_RUN * cost
    except InfeasibleError:
        if not may_give_way:
            raise
    if may_give_way:
        try:
            with control.stage(0.6, 1):
                unproved = dataclasses.replace(with_share(1), bound=False, gap=None)
                start_again = start and start._replace(network=None)
                second = solve(around_exports(problem, alone), unproved, control, start_again)
                network, routes = second.network, alone
                if problem.rules.installation:  # The strips leave out the approach to a substation.
                    lines = list(map(positions_of, alone.routes))
                    pairs = np.c_[alone.substation, alone.grid_point]
                    routes = exporter.shaped_past(
                        problem, pairs, lines, network.ends, network.routes, executor
                    )
            exports = exporter.sized(problem, routes, network)
            found.append((objective(network, start) + exports.total, second, exports))
        except (InfeasibleError, Cancelled) as error:
            if not found or (isinstance(error, Cancelled) and not options.survives_cancel):
                raise
    _, best, exports = min(found, key=lambda each: each[0])
    seconds, gives_way = time.perf_counter() - started, best is not first
    return Solution(best.network, first.bound, seconds, first.was_stopped, gives_way), exports


def _expects_second_run(
    problem: Problem,
    exporter: Exporter,
    alone: ExportRoutes,
    options: DesignOptions,
    executor: Executor,
) -> bool:
    """Tell whether to save time for a second run. A quick layout without ground foretells that."""
    flat = dataclasses.replace(problem, ground=None)
    try:
        with executor.control.muted():
            network = solve(flat, options.for_quick_layout(), executor.control).network
            exports = exporter.exports_past(problem, network, executor)
    except InfeasibleError:
        return True
    detour = exports.total - exporter.sized(problem, alone, network).total
    return detour > WORTH_A_SECOND_RUN * objective(network, None)
