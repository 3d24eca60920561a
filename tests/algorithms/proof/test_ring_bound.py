"""These tests cover the bound on rings: its pricing, its cuts and its branching."""

import math
from dataclasses import replace

import numpy as np
import pytest
from brute_force_rings import FAILURES, best_rings, case_with_rings
from farms import faults_of, random_problem, total_cost

from windcable.algorithms.base.control import Control
from windcable.algorithms.proof import bound
from windcable.algorithms.proof.bound import Proof
from windcable.algorithms.proof.rings import prover, relaxation
from windcable.algorithms.solve import solve
from windcable.options import DesignOptions

RATINGS = ["half", "full"]


def solved(problem, control=None, **options):
    return solve(problem, DesignOptions(**options), control or Control.silent())


def proof_of(problem, cutoff=math.inf, work=50):
    proof, control = Proof(problem, Control.silent()), Control()
    list(proof.prover.begin(work, cutoff, control))
    list(proof.prover.resume(work, cutoff, control))
    return proof


@pytest.mark.parametrize("seed", range(60))
def test_no_bound_is_above_the_best_rings_under_any_rules(seed):
    problem, optimum = case_with_rings(seed)
    assert optimum == math.inf or proof_of(problem, 1.2 * optimum).bound.value <= optimum * (
        1 + 1e-7
    )


@pytest.mark.parametrize("has_cuts", [True, False])
@pytest.mark.parametrize("seed", range(16))
def test_the_bound_reaches_the_optimum_where_the_model_has_all_rules(seed, has_cuts, monkeypatch):
    if not has_cuts:
        monkeypatch.setattr(relaxation.RingMaster, "_separate", lambda self: False)
    loss = 20.0 * (seed // 2 % 2)
    problem = random_problem(
        seed,
        7,
        1 + seed // 4 % 2,
        cables=[(2, 10.0, loss / 4), (3, 14.0, loss / 9), (4 + seed % 2, 25.0, loss / 25)],
        load=1 + np.arange(7) % (1 + seed // 8),
        bay=1500.0,
        ring_rating=RATINGS[seed % 2],
        straight=True,
        allow_crossings=True,
    )
    optimum = best_rings(problem)
    assert proof_of(problem, 1.1 * optimum).bound.value == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize("rating", RATINGS)
def test_rounding_many_ratings_down_keeps_the_bound_valid(rating, monkeypatch):
    load, cables = np.array([150, 163, 230, 211, 150, 307]), ((400, 10.0), (900, 17.0))
    rules = {"ring_rating": rating, "straight": True, "allow_crossings": True}
    problem = random_problem(4, 6, load=load, cables=cables, **rules)
    monkeypatch.setattr(bound, "MOST_LEVELS", 12)
    assert 0.8 * best_rings(problem) < proof_of(problem).bound.value <= best_rings(problem)


@pytest.mark.parametrize("seed", range(6))
def test_the_cuts_prove_a_small_gap_and_never_pass_a_layout(seed):
    cables = ((5 + 4 * (seed % 2), 10.0),) if seed < 4 else ((4, 10.0), (7, 16.0))
    rules = {"cables": cables, "ring_rating": RATINGS[seed % 2], "allow_crossings": True}
    problem = random_problem(seed, 32, 1 + seed // 2 % 2, **rules)
    cost, proof = total_cost(solved(problem)), Proof(problem, Control.silent())
    list(proof.prover.begin(3, math.inf, Control()))
    assert 0.99 * cost < proof.bound.value <= cost * (1 + 1e-7)


@pytest.mark.parametrize("rating", RATINGS)
def test_a_gap_is_proved_for_rings(rating):
    problem, control = random_problem(2, 24, ring_rating=rating), Control.silent()
    solution = solved(problem, control, gap=1, effort="quick")
    assert 0.99 <= solution.bound.value / total_cost(solution) <= 1 + 1e-7
    assert faults_of(problem, solution) == control.warnings == []


def test_threads_do_not_change_the_bound():
    problem = random_problem(5, 30, cables=((5, 10.0),), ring_rating="half")
    one, three = (solved(problem, bound=True, threads=count).bound for count in (1, 3))
    assert one == three


def test_a_farm_that_is_too_large_gets_the_bound_of_strings_and_a_warning(monkeypatch):
    monkeypatch.setattr(prover, "MOST_TURBINES", 10)
    problem, control = random_problem(2, 24, ring_rating="half"), Control.silent()
    solution = solved(problem, control, bound=True, effort="quick")
    assert 0.8 < solution.bound.value / total_cost(solution) < 1
    assert "too large for the bound on rings" in control.warnings[0]


def test_the_failures_that_the_bound_leaves_out_are_named():
    problem = replace(random_problem(2, 16, ring_rating="half"), failures=FAILURES)
    solution = solved(problem, control := Control.silent(), bound=True, effort="quick")
    share = solution.network.totals.failure_cost / total_cost(solution)
    assert f"failures cost these rings, which is {share:.1%}" in control.warnings[0]
