"""The searches keep the electrical limits, and choose links and types together."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from brute_force_limits import electrical_problem, tiny_case, with_catalogue
from farms import faults_of, problem_of, total_cost

from windcable import Control
from windcable.algorithms.electrical.study import study_of
from windcable.algorithms.evaluate import evaluate
from windcable.algorithms.model.trenching import Trenching
from windcable.algorithms.solve import solve, with_advice_on_limits
from windcable.errors import InfeasibleError
from windcable.options import DesignOptions


def solved(problem, control=None, **options):
    options, control = DesignOptions(threads=1, **options), control or Control.silent()
    with with_advice_on_limits(problem, options, control):
        return solve(problem, options, control)


def rise_and_loss(problem, solution):
    flow = study_of(problem, solution.network).flow
    return flow.rise_pct.max(), 100 * flow.loss_mw / problem.operating_point.power.real.sum()


@pytest.mark.parametrize(
    ("rating", "seed"),
    [
        *((None, seed) for seed in (*range(20), 31, 70, 72)),
        *((rating, seed) for rating in ("half", "full") for seed in (0, 1, 2, 5, 6, 7)),
    ],
)
def test_a_tiny_farm_gets_the_best_of_all_links_and_types(rating, seed):
    problem, optimum = tiny_case(seed, rating)
    solution = solved(problem, bound=True)
    assert total_cost(solution) == pytest.approx(optimum, rel=1e-7)
    assert solution.bound.value <= optimum * (1 + 1e-7)
    assert faults_of(problem, solution) == []


@pytest.mark.parametrize("seed", range(6))
def test_exact_proves_that_optimum(seed):
    problem, optimum = tiny_case(seed)
    solution = solved(problem, method="exact", effort="quick")
    assert total_cost(solution) == pytest.approx(optimum, rel=1e-7)
    assert solution.bound.value == pytest.approx(optimum, rel=1e-5)


@pytest.mark.parametrize("seed", range(16))
def test_random_limits_hold_beside_the_other_rules(seed):
    rng = np.random.default_rng([seed, 3])
    offered = {
        "load": rng.integers(1, 3, 20),
        "ring_rating": "half",
        "slack": 0.05,
        "end_length": 30.0,
        "kept": [(0, 20)],
        "allow_crossings": True,
    }
    rules = {name: value for name, value in offered.items() if rng.random() < 0.4}
    free = electrical_problem(seed, 20, 2, scale=2, charging=4.0, bay=1e5, **rules)
    if seed % 3 == 0:
        trenching = Trenching(40.0, derating=(1.0, 0.85, 0.75))
        free = replace(free, trenching=trenching).with_rules(allow_crossings=True)
    if "kept" in rules:
        free = free.with_rules(allow_crossings=True)
    rise, loss = rise_and_loss(free, solved(free, effort="quick"))
    limits = {
        "max_voltage_rise": 0.8 * rise,
        "max_loss": 0.8 * loss,
        "short_circuit_ka": 18.0,
        "max_types": 2,
    }
    problem = free.with_rules(**{key: value for key, value in limits.items() if rng.random() < 0.7})
    assert faults_of(problem, solved(problem, effort="quick")) == []


def test_other_links_keep_a_limit_that_no_types_could():
    free = electrical_problem(1, 24, bay=1e6)
    network = solved(free, effort="quick").network
    thickest = evaluate(free.with_rules(max_voltage_rise=1e-3), network.ends, network.routes)
    problem = free.with_rules(max_voltage_rise=0.85 * study_of(free, thickest).flow.rise_pct.max())
    assert evaluate(problem, network.ends, network.routes).breach.any()
    assert faults_of(problem, solved(problem, effort="quick")) == []


def test_threads_do_not_change_the_layout():
    problem = electrical_problem(2, 24, max_voltage_rise=1.6, max_types=2, max_loss=0.9)
    one, two = (
        solve(problem, DesignOptions(effort="quick", threads=threads), Control.silent()).network
        for threads in (1, 2)
    )
    assert (one.ends.tolist(), one.cable.tolist()) == (two.ends.tolist(), two.cable.tolist())


def test_a_farm_of_several_regions_keeps_the_limits():
    limits = {"max_voltage_rise": 1.5, "short_circuit_ka": 15.0, "max_types": 3}
    problem = electrical_problem(3, 300, 12, scale=1, allow_crossings=True, bay=1e5, **limits)
    assert faults_of(problem, solved(problem, effort="quick")) == []


def test_routes_that_laying_makes_too_long_are_replaced():
    """Three feeders pass one corner, so the outer ones are longer than the search has priced."""
    turbines = [(3400, -40), (3000, -400), (3000, -800)]
    area = shapely.box(-500, -3000, 3500, 3000) - shapely.box(1400, -3100, 1600, 600)
    free = with_catalogue(problem_of(turbines, [(0, 0)], area=area, spacing=60.0, most_cables=1))
    alone = solved(free.with_rules(allow_crossings=True), effort="quick")
    problem = free.with_rules(max_voltage_rise=1.001 * rise_and_loss(free, alone)[0])
    solution = solved(problem, effort="quick")
    assert faults_of(problem, solution) == []
    assert solution.network.cable.max() > alone.network.cable.max()


@pytest.mark.parametrize(
    ("name", "value", "rules"),
    [
        ("max_voltage_rise", 0.05, {}),
        ("max_voltage_rise", 0.05, {"ring_rating": "half"}),
        ("max_voltage_rise", 0.6, {"feeders": 5}),
        ("max_loss", 0.01, {}),
        ("max_loss", 0.2, {"feeders": 5}),
    ],
)
def test_the_value_that_an_error_names_does(name, value, rules):
    problem = electrical_problem(4, 18, allow_crossings=True, **rules, **{name: value})
    with pytest.raises(InfeasibleError, match=r"\bN\d+") as error:
        solved(problem, effort="quick")
    advised = float(re.search(r"a limit of ([\d.]+) % would do", str(error.value))[1])
    problem = problem.with_rules(**{name: advised})
    assert faults_of(problem, solved(problem)) == []


def test_a_fault_current_that_no_type_withstands_is_refused_with_what_would_do():
    problem = electrical_problem(4, 6, short_circuit_ka=60.0)
    with pytest.raises(InfeasibleError, match=r"strongest is c3.*45 kA would do.* 0\.56 s"):
        solved(problem)
    for limits in ({"short_circuit_ka": 45.0}, {"clearing_time": 0.56}):
        looser = problem.with_rules(**limits)
        assert faults_of(looser, solved(looser, effort="quick")) == []


@pytest.mark.parametrize("method", ["auto", "mst"])
def test_the_log_says_what_one_type_fewer_and_one_more_would_cost(method):
    def cost_with(count, control=None):
        problem = electrical_problem(5, 7, charging=0.0, bay=2e5, max_types=count)
        return total_cost(solved(problem, control, method=method))

    log = []
    cost = cost_with(2, Control(on_message=lambda level, text: log.append(text)))
    pattern = r"Cable types: 2\. One fewer would cost about ([\d,]+) more.*save about ([\d,]+)"
    fewer, more = (float(each.replace(",", "")) for each in re.search(pattern, log[-1]).groups())
    assert fewer == pytest.approx(cost_with(1) - cost, abs=1)
    assert more == pytest.approx(cost - cost_with(3), abs=1)


def test_a_bound_that_leaves_out_dear_limits_says_so():
    control = Control.silent()
    solution = solved(
        electrical_problem(6, 12, max_voltage_rise=0.6), control, effort="quick", gap=0.1
    )
    assert "electrical limits make this layout dearer" in control.warnings[0]
    assert 0 < solution.bound.value < total_cost(solution) < math.inf
