"""Strings, feeder limits and bays are one rule, so every method must keep it in any form."""

import functools
import math

import brute_force
import numpy as np
import pytest
from farms import faults_of, plain_cost, problem_of, total_cost

from windcable.algorithms.base.arrays import UNLIMITED
from windcable.algorithms.base.control import Control
from windcable.algorithms.proof.exact import solve_exactly
from windcable.algorithms.routes.graph import build_graph
from windcable.algorithms.solve import solve
from windcable.options import DesignOptions


@functools.cache
def fan(seed, most_cables, branch_price):
    """Six turbines far from the substation, so that branches pay, and their optimum."""
    angles = np.arange(5) * math.tau / 5 + np.random.default_rng(seed).uniform(0, 0.3, 5)
    turbines = [(0, 0), *(500 * np.c_[np.cos(angles), np.sin(angles)])]
    rule = {"most_cables": most_cables, "branch_price": branch_price, "bay": 2000.0}
    problem = problem_of(turbines, [(-4000, 300)], [(6, 10.0)], straight=True, **rule)
    return problem, brute_force.optimum(problem)


RULES = [(2, 0.0), (3, 0.0), (4, 0.0), (UNLIMITED, 400.0), (3, 200.0)]


def test_each_of_these_rules_changes_the_optimum():
    free = fan(0, UNLIMITED, 0.0)[1]
    assert all(fan(0, *rule)[1] > free for rule in RULES)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("rule", RULES)
def test_auto_finds_the_optimum_and_the_bound_stays_below_it(seed, rule):
    problem, optimum = fan(seed, *rule)
    solution = solve(problem, DesignOptions(bound=True), Control())
    assert faults_of(problem, solution) == []
    assert plain_cost(problem, solution.network.parent) == pytest.approx(optimum)
    assert total_cost(solution) == pytest.approx(optimum)
    assert solution.bound.value <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("most_cables", [2, 3, 4])
def test_exact_proves_the_optimum_under_a_limit(most_cables):
    problem, optimum = fan(0, most_cables, 0.0)
    network, bound = solve_exactly(build_graph(problem, 0, None), None, Control())
    assert plain_cost(problem, network.parent) == pytest.approx(optimum)
    assert bound.value == pytest.approx(optimum)
