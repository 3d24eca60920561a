"""This module loads or compiles the machine code before the clock starts.

numba does so when a function is first called, which would use up a time limit. So a run first waits
for the parts of the code that it needs (`code_parts.py`). Then it solves tiny farms, with the
settings that make them call the same functions as the real one.
"""

from __future__ import annotations

import numpy as np

from ..messages import tr
from ..options import DesignOptions
from . import code_parts, tiny_farms
from .base.control import Control
from .base.nearest import FEW
from .methods import METHODS
from .model.problem import Problem
from .trenches.unshared import start_effort


def warm_up(
    problem: Problem, options: DesignOptions, control: Control, exports: bool = False
) -> None:
    """Load the code that this run will use. `exports` says that it will route export cables."""
    rules, proves = problem.rules, options.wants_bound or options.method == "exact"
    is_trenched, has_limits = problem.trenching is not None, problem.has_path_limits
    is_thesis = not METHODS[options.method].keeps_all_rules
    wanted = {
        "thesis" if is_thesis else "plain": True,
        "rings": rules.has_rings,
        "proof": proves,
        "ground": exports or (is_thesis and problem.ground is not None),
        "sizing": problem.has_limits,
        "limits": has_limits and not is_thesis,
        "ring limits": has_limits and rules.has_rings,
        "trench limits": has_limits and is_trenched,
    }
    parts = [*filter(wanted.get, wanted), *code_parts.routers_for(problem)]
    code_parts.require(parts, control)
    control.progress(0, tr("Loading the solver"))
    tiny_farms.solve_tiny_farm(
        options.method,
        options.init,
        quick=start_effort(problem, options.effort) == "quick" and options.gap is None,
        allow_crossings=rules.allow_crossings,
        straight=rules.straight,
        has_rings=rules.has_rings,
        has_area=problem.area is not None or len(rules.steering.bent_routes) > 0,
        skips_scipy=_skips_scipy(problem, options),
        has_path_limits=has_limits,
    )
    if proves:
        tiny_farms.prove_tiny_farm(rules.has_rings)
    if problem.has_limits:
        tiny_farms.size_tiny_farm()
    if "ground" in parts:
        tiny_farms.route_tiny_farm()
    if "shaping" in parts:
        tiny_farms.shape_tiny_farm()
    if is_trenched:
        tiny_farms.dig_tiny_farm(has_limits)
    control.raise_if_cancelled()


def _skips_scipy(problem: Problem, options: DesignOptions) -> bool:
    """Return whether the run does without SciPy, whose import takes longer than such a run."""
    rules = problem.rules
    is_small = options.effort == "quick" and problem.node_count <= FEW
    has_capacity = (rules.substation_limits(problem.max_load) >= problem.total_load).all()
    has_given_links = options.start is not None or len(rules.steering.kept)
    needs_forest = has_given_links or rules.max_length < np.inf
    return bool(is_small and has_capacity and problem.ground is None and not needs_forest)


def load_the_usual(control: Control) -> None:
    """Load the code that most runs use, before the farm is known. The set-up ends with this."""
    code_parts.require(["plain"], control)
    tiny_farms.solve_tiny_farm("auto")


def compile_everything(control: Control) -> None:
    """Compile or load all code."""
    code_parts.require(list(code_parts.PARTS), control)
    for part in code_parts.PARTS.values():
        part.run()
