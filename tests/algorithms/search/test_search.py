import math

import numpy as np
import pytest
from brute_force import tiny_case
from farms import faults_of, plain_cost, problem_of, random_problem

from windcable.algorithms.base.control import Control
from windcable.algorithms.search import efforts
from windcable.algorithms.solve import solve
from windcable.errors import InfeasibleError
from windcable.options import DesignOptions


def auto(problem, control=None, **options):
    return solve(problem, DesignOptions(**{"effort": "quick", **options}), control or Control())


def grid(columns, rows):
    return [(500 * x, 500 * y) for x in range(columns) for y in range(rows)]


@pytest.mark.parametrize("seed", range(30))
def test_auto_finds_the_optimum_of_a_tiny_farm(seed):
    problem, optimum = tiny_case(seed)
    if optimum == math.inf:
        with pytest.raises(InfeasibleError):
            auto(problem)
    else:
        assert plain_cost(problem, auto(problem, effort="normal").network.parent) == pytest.approx(
            optimum
        )


def random_rules(rng):
    radial, straight = (rng.random(2) < 0.5).tolist()
    return {"radial": radial, "straight": straight, "clearance": rng.choice([0, 20, 60])}


@pytest.mark.parametrize("seed", range(40))
def test_every_rule_holds_on_random_farms(seed):
    rng = np.random.default_rng(seed)
    count, substations, rules = rng.integers(1, 60), rng.integers(1, 4), random_rules(rng)
    load = rng.integers(1, 2 + seed % 2, count)
    capacity = math.ceil(load.sum() / substations) + 3
    limits = {"capacity": capacity, "feeders": math.ceil(capacity / 6) + 1}
    problem = random_problem(seed, count, substations, load=load, **limits, **rules)
    assert faults_of(problem, auto(problem, seed=seed)) == []


DEGENERATE = {
    "an exact grid": (grid(6, 6), [(1250, 1250)]),
    "a substation in line with a row": (grid(5, 5), [(-500, 1000)]),
    "a substation in a grid's place": (
        [p for p in grid(5, 5) if p != (1000, 1000)],
        [(1000, 1000)],
    ),
    "all nodes on one line": ([(500 * x, 0) for x in range(-6, 7) if x], [(0, 0)]),
    "one turbine": ([(500, 0)], [(0, 0)]),
    "a substation that nobody needs": (grid(3, 3), [(250, 250), (90_000, 0)]),
    "a turbine within the clearance of a spare substation": (grid(3, 2), [(-5, 0), (750, 250)]),
}


@pytest.mark.parametrize("farm", DEGENERATE)
@pytest.mark.parametrize("seed", range(10))
def test_every_rule_holds_on_degenerate_farms(farm, seed):
    problem = problem_of(*DEGENERATE[farm], **random_rules(np.random.default_rng(seed)))
    assert faults_of(problem, auto(problem, seed=seed)) == []


def test_nodes_closer_than_the_clearance_are_named():
    farm = [(500, 0), (510, 0), (900, 400)], [(0, 0)]
    with pytest.raises(InfeasibleError, match=r"N0/N1\. Lower the clearance to 10\.0 m"):
        auto(problem_of(*farm))
    problem = problem_of(*farm, clearance=10)
    assert faults_of(problem, auto(problem)) == []


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_ten_full_feeders_are_found(seed):
    problem = random_problem(seed, 100, cables=[(5, 1.0), (10, 1.5)], feeders=10, straight=True)
    assert faults_of(problem, auto(problem)) == []


def test_counting_refuses_too_few_feeders_with_the_figures():
    with pytest.raises(InfeasibleError, match=r"3 in all.*6 turbines.*18 turbines.*19 turbines"):
        random_problem(1, 19, feeders=3)


def test_a_failed_search_says_what_to_loosen():
    row = [(500 * x, 0) for x in range(1, 9)]
    with pytest.raises(InfeasibleError, match="allow bends"):
        auto(problem_of(row, [(0, 0)], straight=True))


@pytest.mark.parametrize(("count", "effort"), [(40, "normal"), (600, "quick")])
def test_threads_do_not_change_the_result(count, effort):
    problem = random_problem(7, count, count // 35, capacity=40)
    one, three = (auto(problem, effort=effort, threads=threads) for threads in (1, 3))
    assert one.network.parent.tolist() == three.network.parent.tolist()
    assert faults_of(problem, one) == []


@pytest.mark.parametrize("radial", [False, True])
def test_regions_that_share_substations_keep_their_limits(radial):
    problem = random_problem(3, 400, 6, capacity=70, feeders=13, radial=radial)
    assert faults_of(problem, auto(problem)) == []


def test_a_time_limit_ends_endless_work_with_the_best_layout_so_far(monkeypatch):
    endless = efforts.Pass(100, (efforts.Round(2, 50, 0.2), efforts.Round(4, 10**9, 0.25)))
    monkeypatch.setitem(
        efforts.EFFORTS, "thorough", efforts.EFFORTS["quick"]._replace(whole=endless)
    )
    problem, texts = random_problem(1, 40), []
    auto(problem)  # compile
    control = Control(on_progress=lambda fraction, text: texts.append(text))
    assert faults_of(problem, auto(problem, control, effort="thorough", time_limit=1)) == []
    assert any(text.startswith("Best cost") for text in texts)


def test_a_time_limit_too_short_for_any_work_still_gives_a_valid_layout():
    problem = random_problem(2, 300, 8)
    assert faults_of(problem, auto(problem, time_limit=1e-4)) == []


def test_a_farm_of_several_regions_is_given_no_more_feeders_than_it_must_have():
    problem = random_problem(5, 300, 2, cables=[(10, 1.0)], feeders=15)
    assert faults_of(problem, auto(problem)) == []
