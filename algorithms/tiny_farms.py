"""This module solves tiny farms, which makes numba load or compile the code that real ones run."""

from __future__ import annotations

import functools
from dataclasses import replace
from importlib import import_module

import numpy as np
import shapely

from ..options import DesignOptions
from .base.arrays import Floats
from .base.control import Control
from .base.geometry import as_positions
from .base.randomness import new_stream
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
from .routes.conflicts import conflict_bits, count_conflicts
from .routes.graph import build_graph
from .routes.links import Links, links_along
from .routes.measuring import measured
from .routes.rubber_band import new_band, tight_line
from .search.annealing.run import TreeAnnealer
from .search.annealing.schedule import Outcome, Schedule
from .search.choices import Choices
from .search.recombination.partitioning import recombine
from .search.region import FeederQuota, RegionLimits, new_region
from .solve import solve
from .thesis.methods import THESIS_METHODS

ONLY_LINK = np.zeros(1, np.int64)


def anneal_tiny_farm() -> None:
    """Run the annealer for trees without the compiled routers, so that both compile at once."""
    annealer = _tiny_annealer()
    annealer.run(ONLY_LINK, Schedule(1, 1.0, Control().stop_flag), new_stream(1))


def recombine_tiny_farm() -> None:
    annealer = _tiny_annealer()
    pool = annealer.pool_of(ONLY_LINK)
    best = Outcome(ONLY_LINK, float(pool.cost.sum()), np.zeros(1), pool)
    met = pool._replace(layout_cost=pool.cost)
    recombine(annealer.region, best, pool, [met], new_stream(1), Control())


def _tiny_annealer() -> TreeAnnealer:
    problem = replace(_one_turbine(), ground=None).with_rules(allow_crossings=True)
    link = links_along(problem, np.array([[0, 1]]), [as_positions(problem.points)])
    choices = Choices(problem, measured(problem, link))
    limits = RegionLimits(np.ones((1, 2), np.int64), FeederQuota(), np.zeros(0, np.int64))
    return TreeAnnealer(new_region(choices, np.arange(2), ONLY_LINK, ONLY_LINK, limits, 1))


def link_tiny_farm() -> None:
    links = _tiny_candidates(_seven_turbines())
    conflict_bits(links, np.arange(len(links.ends)))
    tight_line(new_band(2))


def search_tiny_farm(has_rings: bool, has_path_limits: bool) -> None:
    solve_tiny_farm("auto", has_rings=has_rings, has_path_limits=has_path_limits)


def run_the_thesis() -> None:
    for method in THESIS_METHODS:
        solve_tiny_farm(method)


def run_the_proofs() -> None:
    prove_tiny_farm(has_rings=True)
    solve_tiny_farm("exact")


@functools.cache
def prove_tiny_farm(has_rings: bool) -> None:
    from .proof.bound import lower_bound

    # Without a cutoff, the proof gets as far as the cuts.
    lower_bound(_seven_turbines(), Control.silent())
    if has_rings:
        lower_bound(_seven_turbines(7).with_rules(ring_rating="half"), Control.silent())


@functools.cache
def route_tiny_farm() -> None:
    build_graph(_one_turbine(), 0, None).cost(np.array([1]))


@functools.cache
def shape_tiny_farm() -> None:
    import_module("scipy.sparse.csgraph")
    problem = replace(_one_turbine(), ground=None).with_rules(installation=Installation(run_in=1.0))
    candidate_links(build_graph(problem, 0, None))


@functools.cache
def dig_tiny_farm(has_path_limits: bool) -> None:
    from .trenches.steiner import routes_along_a_steiner_tree

    problem = replace(_one_turbine(), trenching=Trenching(1.0, derating=(1.0,)))
    options = DesignOptions(effort="quick", threads=1)
    problem = _with_path_limits(problem) if has_path_limits else problem
    solve(problem.with_rules(allow_crossings=True), options, Control.silent())
    routes_along_a_steiner_tree(np.array([0, 1, 1j]), np.zeros((0, 2), np.int64), new_stream(1))


@functools.cache
def size_tiny_farm() -> None:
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


def _seven_turbines(capacity: int = 4) -> Problem:
    """Return a farm with an obstacle. With a `capacity` of 4, one substation is not enough."""
    rules = Rules(np.full(2, capacity), switchgear_of(7, most_feeders=np.array([7, 7])))
    points = np.array([(x, y) for x in (0, 700, 1400) for y in (0, 600, 1200)], dtype=float)
    points[7:] += (300, 200)
    area = shapely.box(-900, -900, 2500, 2500) - shapely.box(300, -50, 350, 700)
    return replace(_tiny_problem(points, 4, rules), area=area)


def _tiny_candidates(problem: Problem) -> Links:
    """Return the candidates, and run the kernel that only a farm with regions needs."""
    links, nothing = candidate_links(build_graph(problem, 0, None)), np.zeros(0, np.int64)
    count_conflicts(links, nothing, nothing)
    return links


@functools.cache
def solve_tiny_farm(
    method: str,
    init: str = "mst",
    quick: bool = False,
    allow_crossings: bool = False,
    straight: bool = False,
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
    problem = _seven_turbines(7 if has_rings or skips_scipy else 4)
    rules = {"straight": straight, "ring_rating": "half" if has_rings else None}
    problem = problem.with_rules(allow_crossings=allow_crossings, **rules)
    problem = replace(problem, area=problem.area if has_area else None)
    problem = _with_path_limits(problem) if has_path_limits else problem
    if METHODS[method].keeps_all_rules:
        _tiny_candidates(problem)
    if problem.rules.bends or has_area:  # The tiny farm itself may need no lanes.
        tight_line(new_band(2))
    options = DesignOptions(method=method, init=init, effort="quick" if quick else "normal")
    solve(problem, replace(options, threads=1), Control.silent())
