import math

import brute_force
import numpy as np
import pytest
from brute_force import case_with_rules, tiny_case
from farms import frames, plain_cost, random_problem

import windcable
from windcable.algorithms.base.control import Control
from windcable.algorithms.proof import bound, integer_program
from windcable.algorithms.proof.exact import solve_exactly
from windcable.algorithms.proof.tree_bound import tree_bound
from windcable.algorithms.routes.graph import build_graph
from windcable.algorithms.routes.start import Start, links_in
from windcable.errors import InfeasibleError


@pytest.mark.parametrize("case", [tiny_case, case_with_rules])
@pytest.mark.parametrize("seed", range(30))
def test_exact_equals_brute_force_and_no_bound_is_above_it(case, seed, monkeypatch):
    # With no start and few columns at first, the proof must bring in all that matter by itself.
    monkeypatch.setattr(integer_program, "FIRST_COLUMNS_PER_TURBINE", 2)
    problem, optimum = case(seed)
    graph = build_graph(problem, 1, None)
    if optimum == math.inf:
        tries_each_count = problem.rules.balanced and problem.rules.feeder_count is None
        message = "proved|No likely" if tries_each_count else "proved"
        with pytest.raises(InfeasibleError, match=message):
            solve_exactly(graph, None, Control())
        return
    network, proved = solve_exactly(graph, None, Control())
    assert plain_cost(problem, network.parent) == pytest.approx(optimum)
    assert proved.value == pytest.approx(optimum)
    assert 0 < tree_bound(problem) <= bound.lower_bound(problem, Control()).value
    assert bound.lower_bound(problem, Control()).value <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_exact_weighs_the_change_price_as_brute_force_does(seed):
    problem = random_problem(seed, 6, straight=True)
    earlier = np.random.default_rng(seed).integers(np.arange(6) + 1, 7)
    start = Start(earlier, links=links_in(earlier), change_price=4000.0)

    def fixed_cost(first, second):
        return 4000.0 * (earlier[min(first, second)] != max(first, second))

    network, proved = solve_exactly(build_graph(problem, 1, None, start=start), None, Control())
    paid = plain_cost(problem, network.parent) + sum(map(fixed_cost, range(6), network.parent))
    assert paid == pytest.approx(brute_force.optimum(problem, fixed_cost))
    assert proved.value <= brute_force.optimum(problem) * (1 + 1e-9)


def test_rounding_many_ratings_down_keeps_the_bound_valid(monkeypatch):
    load = np.array([150, 163, 230, 211, 150, 307])
    cables = ((400, 10.0), (900, 17.0))
    problem = random_problem(4, 6, load=load, cables=cables, allow_crossings=True)
    optimum = brute_force.optimum(problem)
    monkeypatch.setattr(bound, "MOST_LEVELS", 12)
    assert 0.8 * optimum < bound.lower_bound(problem, Control()).value <= optimum


def test_any_method_gets_a_bound_and_a_gap():
    summary = windcable.design(*frames(30), method="mqt", bound=True).summary
    optimum = windcable.design(*frames(30), method="exact", allow_crossings=True).summary
    assert optimum["optimal"]
    assert not summary["optimal"]
    assert 0.95 * optimum["total_cost"] < summary["lower_bound"] <= optimum["total_cost"] + 1e-3
    assert summary["gap"] == pytest.approx(1 - summary["lower_bound"] / summary["total_cost"])


def test_exact_answers_cancel_with_its_best_layout_and_the_gap():
    farm = frames(70)
    windcable.design(*frames(5), method="exact", straight=True)  # the warm-up
    control = Control(lambda fraction, text: text.startswith("Lower bound") and control.cancel())
    summary = windcable.design(*farm, method="exact", straight=True, control=control).summary
    assert control.cancelled
    assert 0 < summary["gap"] < 0.2
    assert not summary["optimal"]
