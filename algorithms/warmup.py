"""This module loads or compiles the machine code before the clock starts.

numba does so when a function is first called, which would use up a time limit. So a tiny farm is
solved first, with the settings that make it call the same functions as the real one.
"""

from __future__ import annotations

import functools
from dataclasses import replace
from importlib import import_module

import numpy as np
import shapely
from numba.core import event

from ..messages import tr
from ..options import DesignOptions
from .base.arrays import Floats
from .base.control import Control
from .base.nearest import FEW
from .evaluate import evaluate
from .methods import METHODS
from .model.cable_type import CableType
from .model.ground import Ground, Raster
from .model.installation import Installation
from .model.problem import OperatingPoint, Problem
from .model.rules import Rules
from .model.switchgear import switchgear_of
from .model.trenching import Trenching
from .routes.candidates import candidate_links
from .routes.conflicts import count_conflicts
from .routes.graph import build_graph
from .routes.rubber_band import new_band, tight_line
from .solve import solve
from .trenches.unshared import start_effort


class _CompileNotice(event.Listener):
    """A `_CompileNotice` tells the user, once, that numba has begun to compile."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self.told = False

    def on_start(self, _: event.Event) -> None:
        if not self.told:
            self.told = True
            text = tr("Compiling the solver for this computer. This happens once; please wait.")
            self.control.info(text)

    def on_end(self, _: event.Event) -> None:
        pass


def warm_up(
    problem: Problem, options: DesignOptions, control: Control, exports: bool = False
) -> None:
    """Load the code that this run will use. `exports` says that it will route export cables."""
    control.progress(0, tr("Loading the solver"))
    with event.install_listener("numba:run_pass", _CompileNotice(control)):
        _solve_tiny_farm(
            options.method,
            options.init,
            quick=start_effort(problem, options.effort) == "quick" and options.gap is None,
            allow_crossings=problem.rules.allow_crossings,
            straight=problem.rules.straight,
            bound=options.wants_bound or options.method == "exact",
            has_rings=problem.rules.has_rings,
            has_area=problem.area is not None or len(problem.rules.steering.bent_routes) > 0,
            skips_scipy=_skips_scipy(problem, options),
            has_path_limits=problem.has_path_limits,
        )
        if problem.has_limits:
            _size_tiny_farm()
        if exports or (problem.ground is not None and problem.trenching is None):
            _route_tiny_farm()
        if problem.rules.installation or problem.rules.bends_for_rules:
            _shape_tiny_farm()
        if problem.trenching is not None:
            _dig_tiny_farm(problem.has_path_limits)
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
    """Load the code that most runs use, before the farm is known."""
    with event.install_listener("numba:run_pass", _CompileNotice(control)):
        _solve_tiny_farm("auto", bound=False)


def compile_everything(control: Control) -> None:
    """Compile all code. The set-up does this, so that no later run has to wait."""
    with event.install_listener("numba:run_pass", _CompileNotice(control)):
        for done, method in enumerate(sorted(METHODS, reverse=True)):
            control.progress(done / len(METHODS), tr("Loading the solver"))
            _solve_tiny_farm(method)
            control.raise_if_cancelled()
        _solve_tiny_farm("auto", has_rings=True)
        for has_rings in (False, True):
            _solve_tiny_farm("auto", bound=False, has_rings=has_rings, has_path_limits=True)
        _route_tiny_farm()
        _shape_tiny_farm()
        _dig_tiny_farm(has_path_limits=True)


@functools.cache
def _route_tiny_farm() -> None:
    build_graph(_one_turbine(), 0, None).cost(np.array([1]))


@functools.cache
def _shape_tiny_farm() -> None:
    import_module("scipy.sparse.csgraph")
    problem = replace(_one_turbine(), ground=None).with_rules(installation=Installation(run_in=1.0))
    candidate_links(build_graph(problem, 0, None))


@functools.cache
def _dig_tiny_farm(has_path_limits: bool) -> None:
    problem = replace(_one_turbine(), trenching=Trenching(1.0, derating=(1.0,)))
    options = DesignOptions(effort="quick", threads=1)
    problem = _with_path_limits(problem) if has_path_limits else problem
    solve(problem.with_rules(allow_crossings=True), options, Control.silent())


@functools.cache
def _size_tiny_farm() -> None:
    problem = _with_path_limits(replace(_one_turbine(), ground=None))
    evaluate(problem, np.array([[0, 1]]), shapely.linestrings([problem.points]))


def _with_path_limits(problem: Problem) -> Problem:
    cable = replace(problem.cable_types[0], impedance=1e-4j, ampacity=1000.0)
    point = OperatingPoint(33.0, np.ones(problem.turbine_count, complex))
    return replace(problem, cable_types=(cable,), operating_point=point)


def _one_turbine() -> Problem:
    prices = Raster(np.ones((200, 200), np.float32), 200j)
    rules = Rules(np.array([1]), switchgear_of(1, most_feeders=np.array([1])))
    problem = _tiny_problem(np.array([(20.0, 20.0), (150.0, 120.0)]), 1, rules)
    return replace(problem, ground=Ground((0, 0, 200, 200), prices=prices))


def _tiny_problem(points: Floats, cable_capacity: int, rules: Rules) -> Problem:
    names, cable = tuple(map(str, range(len(points)))), CableType("any", cable_capacity, 1.0)
    return Problem(points, names, np.ones(rules.turbine_count, np.int64), (cable,), rules)


@functools.cache
def _solve_tiny_farm(
    method: str,
    init: str = "mst",
    quick: bool = False,
    allow_crossings: bool = False,
    straight: bool = False,
    bound: bool = True,
    has_area: bool = True,
    has_rings: bool = False,
    skips_scipy: bool = False,
    has_path_limits: bool = False,
) -> None:
    """Solve a farm of seven turbines.

    Only these settings decide which code runs. The defaults run all of the method's code for trees.
    """
    if not skips_scipy:
        import_module("scipy.spatial")
        import_module("scipy.sparse.csgraph")
    switchgear = switchgear_of(7, most_feeders=np.array([7, 7]))
    capacity = 7 if has_rings or skips_scipy else 4  # With 4, one substation is not enough.
    rules = Rules(np.full(2, capacity), switchgear, allow_crossings, straight=straight)
    if has_rings:
        rules = replace(rules, ring_rating="half")
    points = np.array([(x, y) for x in (0, 700, 1400) for y in (0, 600, 1200)], dtype=float)
    points[7:] += (300, 200)
    area = shapely.box(-900, -900, 2500, 2500) - shapely.box(300, -50, 350, 700)
    problem = replace(_tiny_problem(points, 4, rules), area=area if has_area else None)
    problem = _with_path_limits(problem) if has_path_limits else problem
    if METHODS[method].keeps_all_rules:  # Only a farm that is cut into regions runs this kernel.
        nothing = np.zeros(0, np.int64)
        count_conflicts(candidate_links(build_graph(problem, 0, None)), nothing, nothing)
    if rules.bends or has_area:  # The tiny farm itself may need no lanes.
        tight_line(new_band(2))
    options = DesignOptions(method=method, init=init, effort="quick" if quick else "normal")
    solve(problem, replace(options, threads=1), Control.silent())
    if bound:
        from .proof.bound import lower_bound

        lower_bound(problem, Control.silent())  # Without a cutoff, it gets as far as the cuts.
