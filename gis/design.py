"""The one function behind QGIS, the command line and Python."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ..algorithms.control import Control
from ..algorithms.solve import solve
from ..algorithms.validation import Fault, FaultKind
from ..algorithms.warmup import warm_up
from ..errors import WindcableError
from ..messages import listing, tr
from ..options import DesignOptions
from ..version import VERSION
from .cable_layer import cable_layer
from .farm import Farm, read_farm
from .result import Design
from .sources import Source


def design(
    turbines: Source,
    substations: Source,
    cables: Source,
    *,
    control: Control | None = None,
    **options: Any,
) -> Design:
    """Design the cable network of a wind farm.

    The inputs are paths or frames. The options are those of `windcable design`, with underscores:
    `substation_capacity=42`. Raises `InputError` for bad input and `InfeasibleError` if no layout
    keeps the rules.
    """
    chosen = DesignOptions.from_keywords(options)
    control = control or Control()
    return design_farm(read_farm(turbines, substations, cables, chosen), chosen, control)


def design_farm(farm: Farm, options: DesignOptions, control: Control) -> Design:
    problem = farm.problem
    warm_up(problem, options, control)
    solution = solve(problem, options, control)
    layer, faults = cable_layer(farm, solution.parent, solution.lines)
    counts = _judge(faults, options, control)
    summary = {
        "total_cost": float(layer["cost"].sum()),
        "total_length_m": float(layer["length_m"].sum()),
        "turbines": problem.turbine_count,
        "substations": problem.substation_count,
        "feeders": int(layer["feeder"].max()),
        "crossings": counts[FaultKind.CROSSING],
        "solve_seconds": solution.seconds,
        "method": options.method,
        "seed": options.seed,
        "version": VERSION,
        "warnings": list(control.warnings),
    }
    control.progress(1, tr("Done"))
    return Design(layer, summary, farm, solution.parent)


def _judge(faults: list[Fault], options: DesignOptions, control: Control) -> Counter[FaultKind]:
    """Refuse a layout that is wrong, and warn of faults that the method does not steer by."""
    if fatal := [fault.text for fault in faults if fault.kind is not FaultKind.CROSSING]:
        text = tr(
            "The layout failed windcable's own check, so it was not written. This is a bug; "
            "please report it. {faults}",
            faults=listing(fatal),
        )
        raise WindcableError(text)
    counts = Counter(fault.kind for fault in faults)
    if counts and not options.allow_crossings:
        control.warn(tr("Crossings in this layout: {count}.", count=counts[FaultKind.CROSSING]))
    return counts
