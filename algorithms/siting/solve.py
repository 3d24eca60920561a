"""This module designs a farm whose substations, or their loads, must be chosen too."""

from __future__ import annotations

import math
import time
from typing import NamedTuple

from ...errors import InfeasibleError
from ...options import DesignOptions
from ..base.arrays import Ints
from ..base.control import Control
from ..model.export import Exports, GridConnection
from ..model.problem import Problem
from ..routes.start import Start
from ..solve import SEARCH_SHARE, Solution
from .choice import ChoiceSearch
from .trials import Designer


class Sited(NamedTuple):
    """`Sited` has the `built` substations, and the result for the farm that has only those."""

    built: Ints
    solution: Solution
    exports: Exports | None


def solve_with_choice(
    problem: Problem,
    grid: GridConnection | None,
    options: DesignOptions,
    control: Control,
    start: Start | None,
) -> Sited:
    """Return the substations, the layout and the export cables that cost least together."""
    started, proves = time.perf_counter(), options.wants_bound or options.method == "exact"
    designer = Designer(problem, grid, options, control, problem.rules.substation_price is None)
    limit, share = options.time_limit or math.inf, SEARCH_SHARE if proves else 1
    with control.stage(0, share):
        best, bound = ChoiceSearch(designer, start).best(share * limit), None
    seconds = time.perf_counter() - started
    if proves:
        from .bound import ChoiceProof  # Other runs do not wait for the proof's code.

        with control.stage(share, 1):
            best, bound = ChoiceProof(designer, start, best).run(started + limit)
    if options.survives_cancel:
        seconds = time.perf_counter() - started
    if best.solution is None:
        raise designer.failure or InfeasibleError()
    chosen = problem.with_substations(best.chosen)
    used = chosen.built_for(best.solution.network.ends)
    network = best.solution.network.renumbered(chosen.numbers(used))
    network = network.with_substation_cost(chosen.rules.cost_of_substations(used))
    was_stopped = control.cancelled or time.perf_counter() - started >= limit
    gives_way = best.solution.gives_way or grid is not None
    solution = Solution(network, bound, seconds, was_stopped, gives_way)
    return Sited(best.chosen[used], solution, best.exports and best.exports.for_substations(used))
