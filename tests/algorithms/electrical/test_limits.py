"""Given links get the cheapest types that keep the electrical limits."""

import math

import numpy as np
import pytest
import shapely
from brute_force_limits import best_sizing, electrical_problem

from windcable.algorithms.electrical.study import study_of
from windcable.algorithms.evaluate import evaluate
from windcable.algorithms.model.network import Sections
from windcable.algorithms.routes.start import links_in
from windcable.algorithms.validation import FaultKind, find_faults, not_allowed

TWO_FEEDERS = links_in(np.array([7, 0, 1, 7, 3, 3, 5]))


def network_of(problem, ends=TWO_FEEDERS, cable=None):
    routes = shapely.linestrings(problem.points[ends])
    stated = (
        None if cable is None else Sections(np.arange(len(ends)), cable, shapely.length(routes))
    )
    return evaluate(problem, ends, routes, stated)


def with_random_limits(seed):
    rng = np.random.default_rng([seed, 5])
    charging, loss_value = rng.choice([0.0, 1.0, 3.0]), rng.choice([0.0, 0.0, 3e5])
    free = electrical_problem(seed, 7, 1, 2, charging, loss_value, allow_crossings=True)
    flow = study_of(free, network_of(free)).flow
    offered = {
        "max_voltage_rise": flow.rise_pct.max() * rng.uniform(0.55, 1),
        "max_loss": 100 * flow.loss_mw / 42 * rng.uniform(0.55, 1),
        "short_circuit_ka": rng.uniform(6, 40),
        "max_types": int(rng.integers(1, 4)),
        "type_price": rng.uniform(1e4, 1e5),
    }
    return free.with_rules(**{key: value for key, value in offered.items() if rng.random() < 0.5})


@pytest.mark.parametrize("seed", range(100))
def test_sizing_equals_a_search_over_all_types(seed):
    problem = with_random_limits(seed)
    network = network_of(problem)
    prices = [
        [
            length * (cable.cost_per_m + cable.loss_price * load**2)
            if cable.capacity >= load
            else math.inf
            for cable in problem.cable_types
        ]
        for length, load in zip(network.length, network.load)
    ]
    best, *_ = best_sizing(problem, network.ends, network.length, np.array(prices))
    faults = not_allowed(find_faults(problem, network), problem.rules)
    assert bool(faults) == network.breach.any() == (best == math.inf)
    assert faults or network.totals.total_cost == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("seed", range(30))
def test_the_validator_and_the_search_over_all_types_judge_any_types_alike(seed):
    problem, rng = with_random_limits(seed), np.random.default_rng(seed)
    cable = np.minimum(3, network_of(problem.without_limits()).cable + rng.integers(0, 4, 7))
    network = network_of(problem, cable=cable)
    only_these = np.where(cable[:, None] == np.arange(4), 1.0, math.inf)
    is_valid = best_sizing(problem, network.ends, network.length, only_these)[0] < math.inf
    assert is_valid == (not not_allowed(find_faults(problem, network), problem.rules))


def test_an_unreachable_limit_gets_the_best_types_only_where_they_help():
    problem = electrical_problem(1, 7, allow_crossings=True, charging=0.0)
    rise = study_of(problem, network_of(problem, cable=np.full(7, 3))).flow.rise_pct
    worse, better = sorted([slice(0, 3), slice(3, 7)], key=lambda feeder: -rise[feeder].max())
    problem = problem.with_rules(max_voltage_rise=0.99 * rise.max())
    network = network_of(problem)
    assert network.breach[worse].all()
    assert not network.breach[better].any()
    assert study_of(problem, network).flow.rise_pct.max() == pytest.approx(rise.max(), rel=2e-3)
    assert network.cable[better].min() < 3


def test_the_busbar_current_that_a_layout_withstands_is_where_its_faults_begin():
    problem = electrical_problem(2, 7, allow_crossings=True)
    network = network_of(problem)
    most = study_of(problem, network).withstood_at_busbar_ka.min()
    for share, count in ((0.999, 0), (1.001, 1)):
        faults = find_faults(problem.with_rules(short_circuit_ka=share * most), network)
        assert sum(fault.kind is FaultKind.SHORT_CIRCUIT for fault in faults) == count


def test_the_rise_after_a_failure_is_the_highest_of_all_failures():
    problem = electrical_problem(3, 7, ring_rating="half", allow_crossings=True)
    ends = np.array([(0, 7), (0, 1), (1, 2), (2, 7), (3, 7), (3, 4), (4, 5), (5, 6), (6, 7)])
    network, rises = network_of(problem, ends), []
    for failed in range(len(ends)):
        is_same_ring = (network.ends.min(axis=1) < 3) == (network.ends[failed].min() < 3)
        is_open = np.where(is_same_ring, np.arange(len(ends)) == failed, network.is_open)
        after = evaluate(problem, network.ends, network.routes, network.sections, is_open)
        rises.append(study_of(problem, after).flow.rise_pct.max())
    rise, _, failed = study_of(problem, network).rise_after_a_failure()
    assert (rise, failed) == (pytest.approx(max(rises)), np.argmax(rises))
