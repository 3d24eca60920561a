"""This module finds the faults and the figures of one site's drawn lines."""

from __future__ import annotations

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...algorithms import code_parts
from ...algorithms.base.arrays import NONE, Ints
from ...algorithms.base.control import Control
from ...algorithms.base.parallel import Executor
from ...algorithms.model.export import Exports
from ...algorithms.model.network import Network
from ...algorithms.model.problem import Problem
from ...algorithms.validation import Fault, FaultKind, find_faults, not_allowed
from ...algorithms.validation.faults import link_name
from ...errors import InfeasibleError
from ...gis.farm.farm import Farm
from ...gis.farm.tracing import Traced
from ...gis.results import summary_figures
from ...messages import listing, tr
from ...options import CheckOptions, DesignOptions
from .drawing import Drawing


class Findings(NamedTuple):
    farm: Farm
    network: Network
    rows: Ints  # This is the row of each section's drawn feature.
    exports: Exports | None
    faults: list[Fault]
    summary: dict[str, Any]


def findings_on(drawing: Drawing, options: CheckOptions, control: Control) -> Findings:
    farm = drawing.site.farm
    network, rows = drawing.network(options.types != "best", control)
    found = [*_loose_ends(drawing.traced), *find_faults(farm.problem, network)]
    faults = not_allowed(found, farm.problem.rules)
    summary = {
        **network.totals._asdict(),
        **summary_figures.trench_figures(network),
        **summary_figures.system_figures(farm, network),
        **_loops(farm.problem, network, control),
        **summary_figures.failure_figures(farm, network, control),
        **_outages(farm.problem, network),
        "crossings": sum(fault.kind is FaultKind.CROSSING for fault in found),
        "faults": len(faults),
        "faults_by_kind": Counter(fault.kind.value for fault in faults),
    }
    exports = _exports(farm, network, options.threads, control)
    if exports is not None:
        summary["export_cost"] = exports.total
    if (network.parent != NONE).all():
        summary |= summary_figures.electrical_figures(farm, network, control)
        if options.compare:
            summary |= _saving(farm, options, summary["total_cost"], control)
    return Findings(farm, network, rows, exports, faults, summary)


def _loops(problem: Problem, network: Network, control: Control) -> dict[str, Any]:
    if not problem.rules.has_rings:
        return {}
    ends = network.ends[summary_figures.open_links(problem, network)]
    if len(ends):
        names = ", ".join(link_name(problem, pair) for pair in ends)
        control.info(tr("The loops are open at {names}.", names=names))
    exposed = [problem.names[each] for each in summary_figures.without_reserve(problem, network)]
    if exposed:
        names = listing(exposed)
        text = tr("These turbines have no second way to a substation: {names}.", names=names)
        (control.warn if problem.rules.ring_rating == "full" else control.info)(text)
    return {
        **summary_figures.ring_figures(problem, network),
        "open_links": [[problem.names[node] for node in pair] for pair in ends],
        "turbines_without_reserve": len(exposed),
    }


def _outages(problem: Problem, network: Network) -> dict[str, Any]:
    """Return what the failure of each cable loses, with the worst cable first."""
    fields = summary_figures.failure_fields(problem, network)
    if not fields:
        return {}
    from_ids, to_ids = np.array(problem.names, object)[network.ends.T]
    table = pd.DataFrame({"from_id": from_ids, "to_id": to_ids, **fields})
    table = table.sort_values("yearly_outage_mwh", ascending=False, kind="stable")
    return {"outages": table.to_dict("records")}


def _exports(farm: Farm, network: Network, threads: int, control: Control) -> Exports | None:
    if farm.grid is None or not len(farm.grid.served_by(farm.problem, network)):
        return None
    from ...algorithms.routes.on_ground.export import Exporter  # This loads the compiled code.

    code_parts.require(["ground"], control)
    exporter, executor = Exporter(farm.grid, farm.problem), Executor(control, threads)
    try:
        return exporter.exports_past(farm.problem, network, executor)
    except InfeasibleError as error:
        control.warn(str(error))
        return None


def _loose_ends(traced: Traced) -> list[Fault]:
    text = tr("A line ends at no turbine or substation. Is the tolerance too small?")
    return [Fault(FaultKind.LOOSE_END, text, (x, y)) for x, y in traced.loose_ends.tolist()]


def _saving(farm: Farm, options: CheckOptions, cost: float, control: Control) -> dict[str, float]:
    from ..design.one_farm import design_farm  # The solver loads only for this option.

    try:
        best = design_farm(farm.as_given, options.converted(DesignOptions), control).total_cost
    except InfeasibleError as error:
        control.warn(str(error))
        return {}
    return {"auto_cost": best, "saving": 1 - best / cost}
