"""Solve a farm that has been read, and judge the result."""

from __future__ import annotations

import numpy as np

from ...algorithms.base.arrays import Ints
from ...algorithms.base.control import Control
from ...algorithms.model.export import Exports
from ...algorithms.routes.start import Start
from ...algorithms.solve import Solution, solve, with_advice_on_limits
from ...algorithms.validation import FaultKind, export_faults, not_allowed, refuse_faulty_kept_links
from ...algorithms.warmup import warm_up
from ...gis.farm.farm import Farm
from ...gis.reading.geometry.layers import Layer
from ...gis.results import summary_figures
from ...gis.results.cable_layer import cable_layer
from ...gis.results.site_record import SiteRecord
from ...messages import tr
from ...options import DesignOptions
from ...version import VERSION
from .judging import faults_as_written, judge, refuse, warn_of_idle_substations
from .proof_figures import proof_figures
from .result import Design
from .start import start_of


def design_farm(
    farm: Farm, options: DesignOptions, control: Control, start_layer: Layer | None = None
) -> Design:
    farm = farm.without_blocked_substations()
    refuse_faulty_kept_links(farm.problem)
    start = start_of(start_layer, farm, options.change_price, control) if start_layer else None
    warm_up(farm.problem, options, control, farm.grid is not None)
    with with_advice_on_limits(farm.problem, options, control):
        built, solution, exports = _solved(farm, options, control, start)
    start = start and start.renumbered(farm.problem.numbers(built))
    farm, network = farm.with_substations(built), solution.network
    problem = farm.problem
    if farm.grid and exports:
        refuse(not_allowed(export_faults(problem, network, farm.grid, exports), problem.rules))
        warn_of_idle_substations(farm, problem.names, network, control)
    layer = cable_layer(farm, network)
    counts = judge(faults_as_written(farm, network, layer), options, control)
    totals = network.totals
    changes = start.changes(network.ends) if start else len(network.ends)
    summary = {
        **{key: value for key, value in totals._asdict().items() if key != "feeders"},
        **summary_figures.trench_figures(network),
        **({} if exports is None else {"export_cost": exports.total}),
        "turbines": problem.turbine_count,
        "substations": problem.substation_count,
        "feeders": totals.feeders,
        **summary_figures.system_figures(farm, network),
        **summary_figures.ring_figures(problem, network),
        **summary_figures.failure_figures(farm, network, control),
        **({} if options.start is None else {"changed_links": changes}),
        **summary_figures.electrical_figures(farm, network, control),
        "crossings": counts[FaultKind.CROSSING],
        "clearance_faults": counts[FaultKind.CLEARANCE],
        **proof_figures(solution, totals.total_cost, options, control),
        "solve_seconds": solution.seconds,
        "method": options.method,
        "effort": options.effort,
        "seed": options.seed,
        "version": VERSION,
        "warnings": list(control.warnings),
    }
    control.progress(1, tr("Done"))
    return Design(layer, summary, [SiteRecord("", farm, network, layer, exports)], options)


def _solved(
    farm: Farm, options: DesignOptions, control: Control, start: Start | None
) -> tuple[Ints, Solution, Exports | None]:
    """Return the substations that are built, and the result for the farm that has only those.

    The code for a choice and for the export is imported only by a run that needs it.
    """
    problem, grid, every = farm.problem, farm.grid, np.arange(farm.problem.substation_count)
    if options.prices_substations or (grid and grid.is_rated and len(every) > 1):
        from ...algorithms.siting.solve import solve_with_choice

        return solve_with_choice(problem, grid, options, control, start)
    if grid is None:
        return every, solve(problem, options, control, start), None
    from ...algorithms.routes.on_ground.export import Exporter
    from ...algorithms.solve_with_exports import solve_with_exports

    return every, *solve_with_exports(problem, Exporter(grid, problem), options, control, start)
