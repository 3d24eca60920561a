"""A farm and its export cables together. They may not cross, so one of the two must give way."""

from __future__ import annotations

import dataclasses
import time

from ..errors import Cancelled, InfeasibleError
from ..options import DesignOptions
from .base.control import Control
from .base.parallel import Executor
from .model.export import Exports
from .model.problem import Problem
from .routes.on_ground.export import Exporter, around_exports
from .routes.start import Start, objective
from .solve import Solution, solve

WORTH_A_SECOND_RUN = 0.002  # of the farm's cost
FORECAST_SHARE = 0.1  # of a time limit
LEAST_TIME_S = 0.01  # a limit must be positive; a run that is late still finds a first layout


def solve_with_exports(
    problem: Problem,
    exporter: Exporter,
    options: DesignOptions,
    control: Control,
    start: Start | None = None,
) -> tuple[Solution, Exports]:
    """First the export cables go round the farm's. If that is dear, the reverse is tried too."""
    started, executor = time.perf_counter(), Executor(control, options.threads)
    kept = problem.rules.steering
    may_give_way = not (problem.rules.straight or problem.rules.allow_crossings)

    def with_share(share: float) -> DesignOptions:
        """Of the time that is left."""
        if options.time_limit is None:
            return options
        left = max(options.time_limit - (time.perf_counter() - started), LEAST_TIME_S)
        return dataclasses.replace(options, time_limit=share * left)

    with control.stage(0, 0.05):
        free = exporter.past(problem, kept.kept, kept.routes, executor)
        shares_time = may_give_way and options.time_limit is not None
        shares_time = shares_time and _looks_dear(
            problem, exporter, free, with_share(FORECAST_SHARE), executor
        )
    with control.stage(0.05, 0.55):
        first = solve(problem, with_share(0.5 if shares_time else 1), control, start)
    may_give_way &= not control.cancelled  # a proof has answered with its best layout

    found: list[tuple[float, Solution, Exports]] = []
    cost = objective(first.network, start)
    try:
        with control.stage(0.55, 0.6), control.despite_cancel():
            exports = exporter.past(problem, first.network.ends, first.network.routes, executor)
        found.append((cost + exports.total, first, exports))
        may_give_way &= shares_time or exports.total - free.total > WORTH_A_SECOND_RUN * cost
    except InfeasibleError:
        if not may_give_way:
            raise
    if may_give_way:
        try:
            with control.stage(0.6, 1):
                unproved = dataclasses.replace(with_share(1), bound=False, gap=None)
                start_again = start and start._replace(network=None)
                second = solve(around_exports(problem, free), unproved, control, start_again)
            found.append((objective(second.network, start) + free.total, second, free))
        except (InfeasibleError, Cancelled) as error:
            if not found or (isinstance(error, Cancelled) and not options.survives_cancel):
                raise
    _, best, exports = min(found, key=lambda each: each[0])
    # Only the first bound holds wherever the export cables run.
    seconds = time.perf_counter() - started
    return Solution(
        best.network, first.bound, seconds, first.was_stopped, best is not first
    ), exports


def _looks_dear(
    problem: Problem, exporter: Exporter, free: Exports, options: DesignOptions, executor: Executor
) -> bool:
    """Whether to save time for a second run. A quick layout on flat ground foretells it."""
    flat = dataclasses.replace(problem, ground=None)
    try:
        with executor.control.muted():
            network = solve(flat, options.for_quick_layout(), executor.control).network
            detour = (
                exporter.past(problem, network.ends, network.routes, executor).total - free.total
            )
    except InfeasibleError:
        return True
    return detour > WORTH_A_SECOND_RUN * objective(network, None)
