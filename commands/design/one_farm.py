"""Solve a farm that has been read, and judge the result."""

from __future__ import annotations

from ...algorithms.base.control import Control
from ...algorithms.solve import solve, with_advice_on_limits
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
    problem = farm.problem
    refuse_faulty_kept_links(problem)
    start = start_of(start_layer, farm, options.change_price, control) if start_layer else None
    warm_up(problem, options, control, farm.grid is not None)
    if farm.grid is None:
        with with_advice_on_limits(problem, options, control):
            solution, exports = solve(problem, options, control, start), None
    else:
        from ...algorithms.routes.on_ground.export import Exporter
        from ...algorithms.solve_with_exports import solve_with_exports

        exporter = Exporter(farm.grid, problem)
        with with_advice_on_limits(problem, options, control):
            solution, exports = solve_with_exports(problem, exporter, options, control, start)
        faults = export_faults(problem, solution.network, farm.grid, exports)
        refuse(not_allowed(faults, problem.rules))
        warn_of_idle_substations(problem.names, solution.network, control)
    network = solution.network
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
