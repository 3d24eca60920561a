"""These tests cover what the bound makes of the fault current and of the number of types."""

import math

import brute_force_limits
import numpy as np
import pytest
from brute_force_limits import electrical_problem, tiny_case
from farms import total_cost

from windcable.algorithms.base.control import Control
from windcable.algorithms.proof import bound, type_sets, whole_farm
from windcable.algorithms.proof.bound import Proof
from windcable.algorithms.solve import solve
from windcable.options import DesignOptions

PLAIN = {"charging": 0.0, "straight": True, "allow_crossings": True}


def bound_of(problem):
    proof, control = Proof(problem, Control.silent()), Control()
    list(proof.prover.begin(3, math.inf, control))
    list(proof.prover.resume(10, math.inf, control))
    return proof.bound.value


@pytest.mark.parametrize("rating", [None, "half", "full"])
@pytest.mark.parametrize("seed", range(8))
def test_no_bound_is_above_the_optimum_under_any_limits(seed, rating):
    problem, optimum = tiny_case(seed, rating)
    assert bound_of(problem) <= optimum * (1 + 1e-7)


@pytest.mark.parametrize("share", [0.0, 0.1, 0.9])
@pytest.mark.parametrize("seed", range(8))
def test_any_multiplier_for_the_fault_current_gives_a_true_bound(seed, share, monkeypatch):
    monkeypatch.setattr(whole_farm, "FAULT_SHARES", (share,))
    load = 1 + np.arange(4) % (1 + seed % 2)
    problem = electrical_problem(seed, 4, load=load, short_circuit_ka=7 + 2 * seed, **PLAIN)
    assert bound_of(problem) <= brute_force_limits.optimum(problem)[0] * (1 + 1e-7)


@pytest.mark.parametrize("rating", [None, "half"])
def test_a_feeder_pays_for_a_type_that_withstands_the_fault_current(rating):
    free = electrical_problem(1, 5, ring_rating=rating, **PLAIN)
    limited = free.with_rules(short_circuit_ka=20)
    assert bound_of(limited) > 1.05 * brute_force_limits.optimum(free)[0]


def test_the_multiplier_raises_the_bound_where_turbines_are_near_the_busbar(monkeypatch):
    problem = electrical_problem(1, 12, scale=1, bay=3e5, short_circuit_ka=18, **PLAIN)
    with_it = bound_of(problem)
    monkeypatch.setattr(whole_farm, "FAULT_SHARES", (0.0,))
    assert with_it > 1.005 * bound_of(problem)


@pytest.mark.parametrize("rating", [None, "half", "full"])
@pytest.mark.parametrize("rule", [{"max_types": 1}, {"max_types": 2}, {"type_price": 4e4}])
def test_the_bound_reaches_the_optimum_under_a_rule_on_the_types(rule, rating):
    problem = electrical_problem(3, 5, bay=2e5, ring_rating=rating, **PLAIN, **rule)
    assert bound_of(problem) == pytest.approx(brute_force_limits.optimum(problem)[0], rel=1e-6)


def test_sets_of_types_serve_regions_too(monkeypatch):
    monkeypatch.setattr(bound, "MOST_TURBINES", 0)
    free = electrical_problem(3, 5, bay=2e5, **PLAIN)
    limited = free.with_rules(max_types=1)
    best, best_limited = (brute_force_limits.optimum(each)[0] for each in (free, limited))
    assert best < bound_of(limited) <= best_limited * (1 + 1e-7)


def test_too_many_sets_of_types_are_left_out(monkeypatch):
    monkeypatch.setattr(type_sets, "MOST_SETS", 3)
    free = electrical_problem(3, 5, bay=2e5, **PLAIN)
    assert bound_of(free.with_rules(max_types=1)) == pytest.approx(bound_of(free))


def test_a_gap_is_proved_with_few_types():
    problem, control = electrical_problem(6, 14, max_types=1, **PLAIN), Control.silent()
    solution = solve(problem, DesignOptions(effort="quick", gap=0.1), control)
    assert 0.999 <= solution.bound.value / total_cost(solution) <= 1 + 1e-7
    assert control.warnings == []
