import itertools
import math
from collections import Counter

import numpy as np
import pytest
from brute_force import case_with_rules, keeps_the_rules_on_all_links
from farms import faults_of, plain_cost, problem_of, random_problem, total_cost

import windcable
from windcable.algorithms.base.control import Control
from windcable.algorithms.search import driver
from windcable.algorithms.solve import solve
from windcable.errors import InfeasibleError
from windcable.options import DesignOptions


def auto(problem, **options):
    solution = solve(problem, DesignOptions(**{"effort": "quick", **options}), Control())
    assert faults_of(problem, solution) == []
    return solution


def feeder_sizes(parent):
    heads = np.arange(len(parent))
    for _ in parent:
        heads = np.where(parent[heads] < len(parent), parent[heads], heads)
    return sorted(Counter(heads.tolist()).values())


@pytest.mark.parametrize("seed", range(25))
def test_auto_finds_the_optimum_of_a_tiny_farm_with_random_rules(seed):
    problem, optimum = case_with_rules(seed)
    if optimum < math.inf:
        parent = auto(problem, effort="normal").network.parent
        assert keeps_the_rules_on_all_links(problem, parent.tolist())
        assert plain_cost(problem, parent) == pytest.approx(optimum)
    else:
        with pytest.raises(InfeasibleError):
            auto(problem)


@pytest.mark.parametrize("seed", range(30))
def test_random_mixes_of_the_rules_hold_on_random_farms(seed):
    rng = np.random.default_rng(seed)
    count, substations = int(rng.integers(15, 50)), int(rng.integers(1, 4))
    pairs = list(itertools.combinations(range(count), 2))
    offered = {
        "most_cables": rng.integers(2, 4),
        "branch_price": 2000.0,
        "min_angle": rng.choice([30, 70]),
        "max_length": 5000.0,
        "feeder_count": math.ceil(count / 6) + int(rng.integers(1, 4)),
        "balanced": True,
        "slack": 0.03,
        "end_length": 40.0,
        "forbidden": [pairs[index] for index in rng.permutation(len(pairs))[: len(pairs) // 5]],
        "allow_crossings": True,
    }
    rules = {name: value for name, value in offered.items() if rng.random() < 0.5}
    network = auto(random_problem(seed, count, substations, **rules), seed=seed).network
    sizes = feeder_sizes(network.parent)
    assert len(sizes) == rules.get("feeder_count", len(sizes))
    assert sizes[-1] - sizes[0] <= 1 or "balanced" not in rules
    assert np.bincount(network.ends.ravel())[:count].max() <= rules.get("most_cables", count)
    assert network.length.max() <= rules.get("max_length", math.inf)


def test_regions_keep_the_number_of_feeders_and_their_balance():
    problem = random_problem(3, 410, 4, feeder_count=75, balanced=True)
    assert Counter(feeder_sizes(auto(problem).network.parent)) == {5: 40, 6: 35}


def test_balance_counts_turbines_whatever_their_ratings():
    load = np.resize([1, 1, 2], 24)
    problem = random_problem(2, 24, load=load, cables=[(8, 1.0)], feeder_count=6, balanced=True)
    assert feeder_sizes(auto(problem).network.parent) == [4] * 6


def test_a_branch_is_made_only_where_it_saves_its_price():
    farm = [(1000, 0), (1500, 500), (1500, -500)], [(0, 0)], [(3, 1.0)]
    branched, string = 1000 + 2 * math.hypot(500, 500), 2000 + math.hypot(500, 500)
    for price, cost in [(290, branched + 290), (295, string)]:
        problem = problem_of(*farm, branch_price=price)
        assert total_cost(auto(problem)) == pytest.approx(cost)


def test_end_lengths_steer_the_search():
    # A string is 500 m shorter than two feeders, but one of its cables is of the dear type.
    farm = [(500, 0), (1000, 100)], [(0, 0)], [(1, 1.0), (2, 1.5)]
    assert auto(problem_of(*farm)).network.parent.tolist() == [2, 0]
    assert auto(problem_of(*farm, end_length=300)).network.parent.tolist() == [2, 2]


ROW = [(500 * x, 90 * (x % 2)) for x in range(1, 13)], [(0, 0)]


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"feeder_count": 1}, "take 6 turbines, and the farm has 12 turbines.*to 2 or more"),
        ({"feeder_count": 13}, "13 feeders are too many.*allow 12"),
        ({"feeder_count": 4, "feeders": 3}, "4 feeders are too many.*allow 3"),
        ({"most_cables": 1, "feeders": 5}, "each of the 12 needs a feeder, and there are 5"),
        ({"max_length": 500}, "lead from N0, N1.* Allow 509 m or more"),
        ({"max_length": 550, "end_length": 30}, "Allow 569 m or more"),
        ({"max_length": 900}, "needs 2 feeders, and only 1 .* Allow 1,000 m or more"),
    ],
)
def test_counting_refuses_before_any_search(method, rules, message, monkeypatch):
    monkeypatch.delattr(driver, "Layout")
    with pytest.raises(InfeasibleError, match=message):
        auto(problem_of(*ROW, **rules), method=method)


def test_counting_refuses_balanced_feeders_that_the_substations_cannot_take():
    problem = random_problem(1, 14, 2, capacity=[12, 2], feeder_count=4, balanced=True)
    with pytest.raises(InfeasibleError, match=r"3 to 4 turbines.* room for 12 of the 14 turbines"):
        auto(problem)


def test_a_large_farm_whose_feeders_are_all_but_full_gets_a_layout():
    turbines, substations, cables = windcable.generate(turbines=500, substations=1, seed=12)[:3]
    one_type = cables[:1].assign(capacity=8)
    result = windcable.design(turbines, substations, one_type, max_feeders=63, effort="quick")
    assert (result.summary["feeders"], result.summary["crossings"]) == (63, 0)
